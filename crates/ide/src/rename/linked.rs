//! The definitions that must keep one name: the clauses of one thing, those among which a use has
//! not chosen, and functions that override each other.

use declan_hir::{Definition, Module, Occurrence, Role, Semantics};
use rustc_hash::{FxHashMap, FxHashSet};

use super::RenameError;

/// The names in `modules` that mean `first`, or a definition that is linked to it.
pub(super) fn occurrences(
    semantics: Semantics<'_>,
    modules: &[Module],
    first: Definition,
) -> Result<Vec<Occurrence>, RenameError> {
    let (db, name) = (semantics.db, first.name(semantics.db));
    // Most files never spell the name, and need not be analysed.
    let word =
        name.split(|it: char| !it.is_alphanumeric()).max_by_key(|it| it.len()).unwrap_or_default();
    let spelling = modules.iter().filter(|it| it.file().text(db).contains(word));
    let mut namesakes: Vec<Occurrence> =
        spelling.flat_map(|&it| semantics.occurrences(it)).collect();
    namesakes.retain(|it| it.definitions.iter().any(|&it| it == first || it.name(db) == name));

    let (mut links, mut defined) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
    for it in &namesakes {
        let (own, mut others) = (it.definitions[0], it.definitions[1..].to_vec());
        if it.role == Role::Definition && defined.insert(own) {
            others.extend(own.clauses(db, it.location.file));
            others.extend(own.overridden(db));
        }
        for other in others {
            links.entry(own).or_default().push(other);
            links.entry(other).or_default().push(own);
        }
    }
    let (mut queue, mut reached) = (vec![first], FxHashSet::from_iter([first]));
    while let Some(definition) = queue.pop() {
        if definition.module().is_none() {
            return Err(RenameError::new(format!("a use of `{name}` may also mean a built-in")));
        }
        queue
            .extend(links.get(&definition).into_iter().flatten().filter(|it| reached.insert(**it)));
    }
    namesakes.retain(|it| reached.contains(&it.definitions[0]));
    Ok(namesakes)
}
