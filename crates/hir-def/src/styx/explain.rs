//! Better messages for names that were not found.

use declan_syntax::{
    SyntaxNode,
    ast::styx::kind::{NAME, PARAM_GROUP, PATH_TYPE, VARIABLES},
};

use crate::{
    At, Clues, Diagnostic, Fix, ItemId, Name, Placement, RefId, Resolver, Source, imports,
};

/// The types that other languages have, and Styx's for each.
const FOREIGN_TYPES: [(&str, &str); 8] = [
    ("int", "s32"),
    ("uint", "u32"),
    ("i32", "s32"),
    ("i64", "s64"),
    ("char", "s8"),
    ("float", "f32"),
    ("double", "f64"),
    ("string", "s8[]"),
];

pub(super) fn explain(
    resolver: &Resolver<'_>,
    item: ItemId,
    id: RefId,
    _: &Clues,
    error: &mut Diagnostic,
) {
    let Some(key) = resolver.body().map(|body| &body[id].path.key) else { return };
    let name = &*key.name;
    if key.tag != 0 {
        error.message = format!("this function has no label `{name}`");
        error.related.clear();
        error.help = error.help.take().filter(|_| !error.fixes.is_empty());
        return;
    }
    let paths = imports(resolver.db, resolver.file).values().map(|it| &*it.import.path);
    let unit =
        paths.take(MOST_IMPORTS).find(|it| it.rsplit_once('.').is_some_and(|it| it.1 == name));
    let foreign = FOREIGN_TYPES.iter().find(|it| it.0 == name).map(|it| it.1);
    let (meant, help) = match (unit, foreign) {
        (Some(unit), _) => {
            (unit, format!("a qualifier is the whole name of a unit, here `{unit}`"))
        }
        (_, Some(ty)) if error.help.is_none() => (ty, format!("did you mean `{ty}`?")),
        _ => return,
    };
    let at = item.anchor(At::RefName(id));
    error.fixes = vec![Fix::new(format!("Change to `{meant}`"), Placement::Replace, at, meant)];
    error.help = Some(help);
}

/// The names in declarations that lack one. In `var count;`, it is the type that is missing.
pub(super) fn doubtful_names(source: &Source<'_>) -> Vec<Name> {
    let is_nameless = |it: &SyntaxNode| {
        let parts = || it.children().flat_map(|it| it.first_child().into_iter().chain([it]));
        matches!(it.kind(), VARIABLES | PARAM_GROUP) && parts().all(|it| it.kind() != NAME)
    };
    let types = source.root.descendants().filter(is_nameless).flat_map(|it| it.children());
    types
        .filter(|it| it.kind() == PATH_TYPE)
        .filter_map(|it| Some(it.last_token()?.text().into()))
        .collect()
}

/// How many imports are searched for a better message.
const MOST_IMPORTS: usize = 64;
