//! Pinafore's versions: telling them from the text, and explaining syntax of the wrong one.

use text_size::{TextRange, TextSize};

use super::{grammar, kind::*, lexer::lex};
use crate::{Lexer, Output, SyntaxError, SyntaxKind, codes};

/// A version of Pinafore.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Version {
    V0_4,
    V0_5,
    V0_6,
}

impl Version {
    pub const ALL: [Version; 3] = [Version::V0_4, Version::V0_5, Version::V0_6];

    pub fn from_name(name: &str) -> Option<Version> {
        Version::ALL.into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Version::V0_4 => "0.4",
            Version::V0_5 => "0.5",
            Version::V0_6 => "0.6",
        }
    }

    /// Whether blocks are in braces, rather than closed by `in` or `end`.
    pub fn has_braces(self) -> bool {
        self == Version::V0_6
    }

    pub fn has_keyword(self, kind: SyntaxKind) -> bool {
        match kind {
            IN_KW | OF_KW | END_KW | MATCH_KW | OPENTYPE_KW | DYNAMICTYPE_KW => !self.has_braces(),
            AP_KW | IMPLY_KW | ENTITYTYPE_KW | PREDICATETYPE_KW | DOCSEC_KW => self.has_braces(),
            _ => true,
        }
    }

    /// How many more of these tokens open a block than close one. In a sound text, none.
    pub fn unclosed_blocks(self, tokens: impl Iterator<Item = SyntaxKind>) -> isize {
        let change = |kind| match kind {
            L_BRACE | BANG_L_BRACE | OF_KW | MATCH_KW => 1,
            LET_KW | WITH_KW | IMPORT_KW | DO_KW if !self.has_braces() => 1,
            R_BRACE | IN_KW | END_KW => -1,
            _ => 0,
        };
        tokens.map(change).sum()
    }

    /// The nearest version with the other way of writing blocks.
    fn other_grammar(self) -> Version {
        if self.has_braces() { Version::V0_5 } else { Version::V0_6 }
    }
}

/// Tokens that are typical of a version. Those of 0.5 are typical of 0.4 too.
struct Sign {
    version: Version,
    range: TextRange,
    /// Whether no program of the other grammar is likely to hold it.
    is_sure: bool,
}

/// The signs in tokens that were cut by the rules of 0.5.
fn signs<'a>(lexer: &'a Lexer<'_>) -> impl Iterator<Item = Sign> + 'a {
    use Version::{V0_4, V0_5, V0_6};
    let tokens = (0..lexer.kinds.len()).filter(|&it| !lexer.kinds[it].is_trivia());
    let mut recent = [(SyntaxKind::EOF, 0); 5];
    let range = |first: usize, last: usize| {
        TextRange::new(lexer.starts[first].into(), lexer.starts[last + 1].into())
    };
    tokens.filter_map(move |index| {
        let [_, a, b, c, d] = recent;
        recent = [a, b, c, d, (lexer.kinds[index], index)];
        let text = |at: usize| &lexer.text[range(recent[at].1, recent[at].1)];
        let (version, len, is_sure) = match recent.map(|(kind, _)| kind) {
            [.., LET_KW | FN_KW, L_BRACE] => (V0_6, 2, true),
            [.., LET_KW, REC_KW, L_BRACE] | [.., NAMESPACE_KW, UPPER_NAME, L_BRACE] => {
                (V0_6, 3, true)
            }
            [.., BANG_L_BRACE | BANG_EXPRESSION | BANG_DECLARATIONS] => (V0_6, 1, true),
            [.., LOWER_NAME, UPPER_NAME] if matches!(text(3), "entitytype" | "predicatetype") => {
                (V0_6, 2, true)
            }
            [.., TYPE_KW] => (V0_6, 1, false),
            [.., LOWER_NAME, L_BRACE]
                if matches!(text(3), "ap" | "imply") || text(3).starts_with("ap.") =>
            {
                (V0_6, 2, false)
            }
            [.., DO_KW, L_BRACE] => (V0_6, 2, false),
            [.., DYNAMICTYPE_KW, UPPER_NAME, EQ, UPPER_NAME] => (V0_4, 4, true),
            [DYNAMICTYPE_KW, UPPER_NAME, EQ, ANCHOR, PIPE] => (V0_4, 5, true),
            [.., IN_KW | OF_KW | END_KW | MATCH_KW | OPENTYPE_KW | DYNAMICTYPE_KW] => {
                (V0_5, 1, true)
            }
            [.., IMPORT_KW, STRING] | [.., IMPORT_KW, STRING, COMMA, STRING] => match text(4) {
                "\"gnome\"" | "\"media\"" => (V0_6, 1, false),
                "\"pinafore-gnome\"" | "\"pinafore-media\"" => (V0_5, 1, false),
                _ => return None,
            },
            _ => return None,
        };
        Some(Sign { version, range: range(recent[5 - len].1, index), is_sure })
    })
}

/// The version that the tokens point to, if any, and a digest of the signs.
fn tell(lexer: &Lexer<'_>) -> (Option<Version>, u64) {
    // How many signs there are for each grammar. Counting keeps one slip from turning a file over.
    let (mut old, mut new, mut unions) = (0u64, 0, 0);
    for sign in signs(lexer) {
        let weight = if sign.is_sure { 4 } else { 1 };
        *(if sign.version.has_braces() { &mut new } else { &mut old }) += weight;
        unions += u64::from(sign.version == Version::V0_4);
    }
    let version = match (old, new) {
        (0, 0) => None,
        _ if new >= old => Some(Version::V0_6),
        _ if unions > 0 => Some(Version::V0_4),
        _ => Some(Version::V0_5),
    };
    (version, old ^ new.rotate_left(24) ^ unions.rotate_left(48))
}

fn parse_as(text: &str, version: Version) -> Output<'_> {
    grammar::parse(lex(text, version), version)
}

// test_err whole_file_of_another_version 0.4
// let {a = 1} fn {0 => a; n => n}

// test_err one_line_of_another_version
// let {a = 1}
// let b = 2 in
// let {c = 3} a + b + c
pub(super) fn parse<'t>(text: &'t str, asked: Option<&'static str>) -> Output<'t> {
    let asked = asked.and_then(Version::from_name);
    let (version, is_guess, mut output) = match asked {
        Some(version) => (version, false, parse_as(text, version)),
        None => {
            let lexer = lex(text, Version::V0_5);
            let (told, signs) = tell(&lexer);
            let version = told.unwrap_or(Version::V0_5);
            let lexer = if version.has_braces() { lex(text, version) } else { lexer };
            (version, told.is_none(), Output { signs, ..grammar::parse(lexer, version) })
        }
    };
    if output.error_count() == 0 {
        return output;
    }
    let mut other = parse_as(text, version.other_grammar()).file_wide_if(true);
    if asked.is_none() {
        let is_better = other.error_count() < if is_guess { output.error_count() } else { 1 };
        // A broken old file can pass for 0.6, where `in` and `end` are names.
        let is_accident = !version.has_braces() && !is_guess && !has_sure_0_6_sign(text);
        if is_better && !is_accident {
            return other;
        }
    }
    let lexer = lex(text, Version::V0_5);
    let is_foreign = |it: &Sign| it.version.has_braces() != version.has_braces();
    let foreign: Vec<Sign> = signs(&lexer).filter(is_foreign).collect();
    if let Some(first) = foreign.first().filter(|_| other.error_count() == 0) {
        // The whole file is of the other version: say so once, and analyse it as what it is.
        other.lexer.errors.push(wrong_version(text, first, version));
        return other;
    }
    explain_errors(text, &mut output.lexer.errors, &foreign, version);
    output.file_wide_if(!foreign.is_empty())
}

fn has_sure_0_6_sign(text: &str) -> bool {
    signs(&lex(text, Version::V0_5)).any(|it| it.is_sure && it.version.has_braces())
}

/// Replaces the errors on each line that holds syntax of another version by one that says so.
fn explain_errors(text: &str, errors: &mut Vec<SyntaxError>, foreign: &[Sign], version: Version) {
    if foreign.is_empty() {
        return;
    }
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line = |at: TextSize| line_ends.partition_point(|&end| end < usize::from(at));
    let mut explained = None;
    errors.sort_by_key(|it| it.range.start());
    errors.retain_mut(|error| {
        let here = line(error.range.start());
        let sign = foreign.get(foreign.partition_point(|it| line(it.range.end()) < here));
        let Some(sign) = sign.filter(|it| line(it.range.start()) <= here) else { return true };
        if error.code != codes::SYNTAX_ERROR {
            return true;
        }
        *error = wrong_version(text, sign, version);
        explained.replace(sign.range) != Some(sign.range)
    });
}

fn wrong_version(text: &str, sign: &Sign, used: Version) -> SyntaxError {
    let words = text[sign.range].split_whitespace().collect::<Vec<_>>().join(" ");
    let (versions, style) = match sign.version.has_braces() {
        true => ("0.6", "closes blocks with `in` or `end`"),
        false => ("0.4 and 0.5", "puts blocks in braces"),
    };
    let used = used.name();
    let message = format!("`{words}` belongs to Pinafore {versions}, but this is read as {used}");
    SyntaxError::new(codes::WRONG_VERSION, sign.range, message)
        .with_help(format!("{used} {style}; `version` in `declan.toml` chooses the version"))
}
