//! What the text leaves unsaid: inferred types, and the values of enum members.

use declan_hir::{Database, Definition, Module, assist};

use crate::{Analysis, Cancellable, DefKind, FileId, TextRange, TextSize, tokens::tokens_from};

/// A hint is cut at this many characters.
const LONGEST: usize = 48;

/// Text to show between two characters of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InlayHint {
    /// Where to show it.
    pub offset: TextSize,
    /// The text, with any blank that it needs before it.
    pub text: String,
    /// What it tells.
    pub kind: InlayKind,
}

/// What an [`InlayHint`] tells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum InlayKind {
    /// A type that was inferred.
    Type,
    /// The value of an enum member.
    Value,
}

impl Analysis {
    /// The hints of `file`, or those in `range`, in the order of the text.
    pub fn inlay_hints(
        &self,
        file: FileId,
        range: Option<TextRange>,
    ) -> Cancellable<Vec<InlayHint>> {
        let range = range.unwrap_or(TextRange::up_to(u32::MAX.into()));
        self.with_module(file, |module, db| {
            let types = assist::type_hints(db, module, range).into_iter();
            let types = types.map(|(offset, text)| InlayHint::new(offset, text, InlayKind::Type));
            let definitions =
                module.definitions(db).into_iter().chain(module.local_definitions(db));
            let members = definitions.filter(|it| it.kind(db) == DefKind::EnumMember);
            let values = members.filter_map(|it| value_hint(db, module, it, range));
            let mut hints: Vec<_> =
                types.chain(values).filter(|it| range.contains_inclusive(it.offset)).collect();
            hints.sort_by_key(|it| it.offset);
            hints.dedup();
            hints
        })
    }
}

impl InlayHint {
    fn new(offset: TextSize, mut text: String, kind: InlayKind) -> InlayHint {
        if let Some((end, _)) = text.char_indices().nth(LONGEST) {
            text.replace_range(end.., "…");
        }
        InlayHint { offset, text, kind }
    }
}

/// The value after the member, or after its initializer unless that is the value itself.
fn value_hint(
    db: &Database,
    module: Module,
    member: Definition,
    range: TextRange,
) -> Option<InlayHint> {
    let name = member.symbol(db).location.filter(|it| it.range.intersect(range).is_some())?.range;
    let root = module.file().parse(db)?.syntax();
    let mut rest = tokens_from(&root, name.end()).filter(|it| !it.kind().is_trivia());
    let equals = rest.next().filter(|it| it.text() == "=");
    let end = equals.and_then(|it| it.parent()).map_or(name.end(), |it| it.text_range().end());
    let value = member.value(db)?;
    let is_written =
        rest.next().is_some_and(|it| it.text() == value && it.text_range().end() == end);
    (!is_written).then(|| InlayHint::new(end, format!(" = {value}"), InlayKind::Value))
}
