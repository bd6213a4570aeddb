//! Matching a name against the letters that were typed for it.

/// How well a name matches; the least is the best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Match {
    Prefix,
    PrefixInOtherCase,
    Inside,
    /// The letters come in order, with others between them.
    Scattered,
}

pub(crate) fn match_name(typed: &str, name: &str) -> Option<Match> {
    if name.starts_with(typed) {
        return Some(Match::Prefix);
    }
    let (typed, name) = (typed.to_lowercase(), name.to_lowercase());
    let mut letters = name.chars();
    match name.find(&typed) {
        Some(0) => Some(Match::PrefixInOtherCase),
        Some(_) => Some(Match::Inside),
        None => typed.chars().all(|c| letters.any(|it| it == c)).then_some(Match::Scattered),
    }
}
