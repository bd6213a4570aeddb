//! Files that do not show their version.
//!
//! A file with no block in it reads the same in every version, and is taken as 0.5. It may still be
//! meant for 0.6, so unless the settings choose, it gets the built-in names of 0.6 too.

use declan_base_db::{File, parse, project};
use declan_syntax::{
    Language,
    ast::pinafore::{Version, kind},
};
use rustc_hash::FxHashSet;

use super::builtins;
use crate::{At, Body, DefDatabase, Resolution, Resolver, codes::UNRESOLVED_NAME};

#[salsa::tracked(returns(copy))]
fn could_be_newest(db: &dyn DefDatabase, file: File) -> bool {
    let parse = parse(db, file, Language::Pinafore);
    let tells = |kind| {
        kind == kind::L_BRACE || kind == kind::SPECIAL_FORM || !Version::V0_6.has_keyword(kind)
    };
    project(db, file).settings.pinafore.version.is_none()
        && parse.version() == Some(Version::V0_5.name())
        && !parse.syntax().descendants_with_tokens().any(|it| tells(it.kind()))
}

/// Binds the uses that only 0.6 can resolve, and takes back their errors.
pub(super) fn adopt_newer_names(resolver: &Resolver<'_>, body: &Body, resolution: &mut Resolution) {
    let mut adopted = FxHashSet::default();
    let missing = resolution.diagnostics.iter().filter(|it| it.code == UNRESOLVED_NAME);
    for at in missing.map(|it| it.place.at).collect::<Vec<At>>() {
        let At::Ref(id) = at else { continue };
        let newest = builtins::module(builtins::STANDARD, Version::V0_6);
        let found = newest.and_then(|it| it.output(&body[id].path.key));
        if found.is_some() && could_be_newest(resolver.db, resolver.file) {
            resolution.set(id, found);
            adopted.insert(at);
        }
    }
    resolution.diagnostics.retain(|it| !adopted.contains(&it.place.at));
}
