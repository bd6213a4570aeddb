//! Members, inheritance, and who may see what.

use std::{cell::RefCell, collections::VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Lookup, Resolver,
    inheritance::{Inheritance, inheritance},
};
use crate::{Binding, DefId, DefKind, DefMap, Key, Namespace, Position, Visibility, def_map::View};

/// The bases found so far in one search. One that is still being sought has none, which ends any
/// cycle.
pub(super) type Seeking = RefCell<FxHashMap<DefId, Vec<DefId>>>;

impl<'a> Resolver<'a> {
    /// The definitions whose member scopes enclose this place, the innermost first.
    pub fn owners(&self) -> impl Iterator<Item = DefId> + use<'a> {
        self.layers().flat_map(|(view, at)| view.map.owners.live_at(at).map(|(_, &owner)| owner))
    }

    /// The table that knows the ancestors of `owner`, unless that is local to a body, or bases are
    /// being sought for such a table.
    fn inheritance(&self, owner: DefId) -> Option<&'a Inheritance> {
        let DefId::Source(item, local) = owner else { return None };
        let applies = self.frontend.bases.is_some() && self.seeking.is_none();
        (applies && !local.0.is_inner()).then(|| inheritance(self.db, item.file))
    }

    /// What `owner` directly inherits from.
    pub fn bases(&self, owner: DefId) -> Vec<DefId> {
        if let Some(table) = self.inheritance(owner) {
            return table.bases(owner);
        }
        let (Some(bases), Some(there)) = (self.frontend.bases, self.around(owner)) else {
            return Vec::new();
        };
        let fresh = Seeking::default();
        let seeking = self.seeking.unwrap_or(&fresh);
        if let Some(known) = seeking.borrow().get(&owner) {
            return known.clone();
        }
        seeking.borrow_mut().insert(owner, Vec::new());
        let found = bases(&Resolver { seeking: Some(seeking), ..there }, owner);
        seeking.borrow_mut().insert(owner, found.clone());
        found
    }

    /// All that `owner` inherits from, the nearest first.
    pub fn ancestors(&self, owner: DefId) -> impl Iterator<Item = DefId> + use<'a> {
        let resolver = *self;
        let (mut queue, mut seen) = (VecDeque::new(), FxHashSet::default());
        let table = self.inheritance(owner);
        let mut last = self.frontend.bases.filter(|_| table.is_none()).map(|_| owner);
        let found_one_by_one = std::iter::from_fn(move || {
            let bases = resolver.bases(last?).into_iter();
            queue.extend(bases.filter(|&base| base != owner && seen.insert(base)));
            last = queue.pop_front();
            last
        });
        table.into_iter().flat_map(move |it| it.ancestors(owner)).chain(found_one_by_one)
    }

    /// The member `key` of `owner`, its own or inherited, as seen from here.
    pub fn member(&self, owner: DefId, key: &Key) -> Lookup {
        self.own_member(owner, key).or_else(|| self.inherited(owner, key))
    }

    /// The members of `owner` that may be used from here, sorted by key.
    pub fn members(&self, owner: DefId) -> Vec<(Key, Binding)> {
        let scopes = [owner].into_iter().chain(self.ancestors(owner));
        let maps = scopes.filter_map(|it| self.member_scope(it)).map(|(map, ..)| View::new(map));
        let keys: std::collections::BTreeSet<Key> =
            maps.flat_map(|view| view.keys_below(Namespace::ROOT, false)).collect();
        keys.into_iter()
            .filter_map(|key| self.member(owner, &key).found().map(|it| (key, it)))
            .collect()
    }

    /// Searches what the scopes around `at` inherit, out to the one that began at `floor`.
    pub(super) fn lookup_inherited(
        &self,
        map: &DefMap,
        at: Position,
        floor: Position,
        key: &Key,
    ) -> Lookup {
        let owners = map.owners.live_at(at).take_while(|(span, _)| span.from > floor);
        owners.fold(Lookup::Missing, |so_far, (_, &it)| so_far.or_else(|| self.inherited(it, key)))
    }

    fn inherited(&self, owner: DefId, key: &Key) -> Lookup {
        match self.inheritance(owner) {
            Some(table) => self.first_member(table.declaring(owner, key), key),
            None => self.first_member(self.ancestors(owner), key),
        }
    }

    fn first_member(&self, bases: impl Iterator<Item = DefId>, key: &Key) -> Lookup {
        let mut outcome = Lookup::Missing;
        for base in bases {
            outcome = outcome.or_else(|| self.own_member(base, key));
            if matches!(outcome, Lookup::Found(_)) {
                break;
            }
        }
        outcome
    }

    fn own_member(&self, owner: DefId, key: &Key) -> Lookup {
        // A base that could not be resolved may have any member.
        if owner == DefId::Unknown {
            return Lookup::Unknown;
        }
        let Some((map, start, last)) = self.member_scope(owner) else { return Lookup::Missing };
        let set = map.set_at(key, last, start);
        let guard = if set.iter().any(|it| needs_owner(it)) { self.guard(owner) } else { None };
        self.first_visible(set, guard).or_else(|| {
            let brought = View::new(map).find_here(key, last);
            let brought =
                brought.filter(|(from, it)| *from >= start && it.route.edges().next().is_some());
            brought.map_or(Lookup::Missing, |(_, binding)| Lookup::Found(binding))
        })
    }

    /// The map that holds the members of `owner`, and the first and last position of their scope.
    pub(super) fn member_scope(&self, owner: DefId) -> Option<(&'a DefMap, Position, Position)> {
        let map = self.around(owner)?.view.map;
        let &(start, end) = map.member_scopes.get(&owner)?;
        Some((map, start, Position(end.0 - 1)))
    }

    pub(super) fn first_visible<'b>(
        &self,
        set: impl IntoIterator<Item = &'b Binding>,
        owner: Option<DefId>,
    ) -> Lookup {
        let mut outcome = Lookup::Missing;
        for binding in set {
            if self.can_see(binding, owner) {
                return Lookup::Found(binding.clone());
            }
            outcome = outcome.or_else(|| Lookup::Hidden(binding.clone()));
        }
        outcome
    }

    /// The definition whose text may use the hidden members of `owner`. The members of an enum
    /// belong to the scope around it too, and are hidden as that scope's are.
    fn guard(&self, owner: DefId) -> Option<DefId> {
        if self.def(owner)?.kind == DefKind::Enum {
            self.around(owner)?.owners().next()
        } else {
            Some(owner)
        }
    }

    /// Whether `binding` may be used from here.
    pub fn can_use(&self, binding: &Binding) -> bool {
        let owner = || self.guard(self.around(binding.def)?.owners().next()?);
        self.can_see(binding, needs_owner(binding).then(owner).flatten())
    }

    /// Whether `binding`, a member of `owner` if that is given, may be used from here.
    pub(super) fn can_see(&self, binding: &Binding, owner: Option<DefId>) -> bool {
        match (binding.visibility, owner) {
            (Visibility::Public | Visibility::Namespace, _) => true,
            (Visibility::File, _) | (_, None) => {
                binding.def.item().is_none_or(|item| item.file == self.file)
            }
            (Visibility::Owner, Some(owner)) => self.owners().any(|it| it == owner),
            (Visibility::Heirs, Some(owner)) => {
                // A base that could not be resolved may be that very one.
                let may_be_owner = |base| base == owner || base == DefId::Unknown;
                let descends =
                    |heir| self.inheritance(heir).is_some_and(|it| it.descends(heir, owner));
                self.owners()
                    .any(|it| it == owner || descends(it) || self.ancestors(it).any(may_be_owner))
            }
        }
    }
}

fn needs_owner(binding: &Binding) -> bool {
    matches!(binding.visibility, Visibility::Owner | Visibility::Heirs)
}
