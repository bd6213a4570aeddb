//! The one overload table: functions by name and number of parameters, ordered by specificity and
//! indexed so that a call does not try them all.

use std::hash::{BuildHasher, Hash};

use declan_hir_def::{DefId, FxIndexMap, Key};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use thin_vec::ThinVec;

/// A hash of what a list of types has at one spot, such as the outermost constructor of the second
/// type; `None` if anything may be there. An overload cannot fit a call if the two have different
/// hashes for a spot.
pub type Probe = Option<u64>;

/// The probes of one list of types. The language chooses the spots; missing ones count as `None`.
pub type Probes = ThinVec<Probe>;

pub fn probe(what: impl Hash) -> Probe {
    Some(FxBuildHasher.hash_one(what))
}

/// One function. `S` is its language's signature.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Overload<S> {
    pub def: DefId,
    pub signature: S,
    pub probes: Probes,
}

type Overloads<S> = SmallVec<[Overload<S>; 1]>;

/// The functions of one name and number of parameters, the most specific first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OverloadSet<S> {
    overloads: Overloads<S>,
    /// For each spot, the overloads that have each probe there. Empty for a small set.
    index: ThinVec<FxHashMap<Probe, Vec<u32>>>,
}

/// A set this small is searched whole.
const SMALL: usize = 8;

impl<S> OverloadSet<S> {
    fn new(overloads: Overloads<S>) -> OverloadSet<S> {
        let spots = overloads.iter().map(|it| it.probes.len()).max().unwrap_or(0);
        let by_probe = |spot| {
            let mut by_probe: FxHashMap<Probe, Vec<u32>> = FxHashMap::default();
            for (number, overload) in (0..).zip(&overloads) {
                by_probe.entry(at(&overload.probes, spot)).or_default().push(number);
            }
            by_probe
        };
        let index = (0..if overloads.len() > SMALL { spots } else { 0 }).map(by_probe).collect();
        OverloadSet { overloads, index }
    }

    pub fn all(&self) -> &[Overload<S>] {
        &self.overloads
    }

    /// The overloads that may fit arguments with these probes, the most specific first.
    pub fn candidates(&self, arguments: &[Probe]) -> SmallVec<[&Overload<S>; 4]> {
        let may_fit = |overload: &&Overload<S>| {
            let mut pairs = overload.probes.iter().zip(arguments);
            pairs.all(|(a, b)| a.is_none() || b.is_none() || a == b)
        };
        let known = self.index.iter().zip(arguments).filter(|(_, probe)| probe.is_some());
        let lists = known.map(|(by_probe, &probe)| {
            [probe, None].map(|it| by_probe.get(&it).map_or(&[][..], Vec::as_slice))
        });
        let Some(fewest) = lists.min_by_key(|[same, open]| same.len() + open.len()) else {
            return self.overloads.iter().filter(may_fit).collect();
        };
        let mut numbers = fewest.concat();
        numbers.sort_unstable();
        numbers.into_iter().map(|it| &self.overloads[it as usize]).filter(may_fit).collect()
    }

    /// Each overload whose `identity` an earlier one has, with the first that has it.
    pub fn duplicates<'a, I: Hash + Eq>(
        &'a self,
        identity: impl Fn(&'a S) -> I,
    ) -> impl Iterator<Item = (&'a Overload<S>, &'a Overload<S>)> {
        let mut firsts = FxHashMap::default();
        self.overloads.iter().filter_map(move |overload| {
            let first = *firsts.entry(identity(&overload.signature)).or_insert(overload);
            (first.def != overload.def).then_some((overload, first))
        })
    }
}

fn at(probes: &[Probe], spot: usize) -> Probe {
    probes.get(spot).copied().flatten()
}

/// The overload sets of a module.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OverloadTable<S> {
    sets: FxIndexMap<(Key, usize), OverloadSet<S>>,
}

impl<S> Default for OverloadTable<S> {
    fn default() -> Self {
        OverloadTable { sets: FxIndexMap::default() }
    }
}

/// An overload set, for a user to read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ShownSet {
    pub key: Key,
    pub arity: usize,
    /// Each overload with its signature.
    pub overloads: Vec<(DefId, String)>,
}

impl<S> OverloadTable<S> {
    /// A table of functions, each with its key and number of parameters. Within a set they are
    /// sorted by `generality`, and those that tie keep their order.
    pub fn new<G: Ord>(
        functions: impl IntoIterator<Item = (Key, usize, Overload<S>)>,
        generality: impl Fn(&S) -> G,
    ) -> OverloadTable<S> {
        let (functions, mut sets) = (functions.into_iter(), FxIndexMap::default());
        sets.reserve_exact(functions.size_hint().0);
        for (key, arity, overload) in functions {
            let empty = || OverloadSet::new(Overloads::new());
            sets.entry((key, arity)).or_insert_with(empty).overloads.push(overload);
        }
        for set in sets.values_mut().filter(|it| it.overloads.len() > 1) {
            set.overloads.sort_by_cached_key(|it| generality(&it.signature));
            *set = OverloadSet::new(std::mem::take(&mut set.overloads));
        }
        OverloadTable { sets }
    }

    pub fn get(&self, key: &Key, arity: usize) -> Option<&OverloadSet<S>> {
        self.sets.get(&(*key, arity))
    }

    /// Each set with its key and number of parameters, in the order of their first functions.
    pub fn sets(&self) -> impl Iterator<Item = (&Key, usize, &OverloadSet<S>)> {
        self.sets.iter().map(|((key, arity), set)| (key, *arity, set))
    }

    /// The table as text, sorted by name.
    pub fn show(&self, signature: impl Fn(&Overload<S>) -> String) -> Vec<ShownSet> {
        let show = |(key, arity, set): (&Key, usize, &OverloadSet<S>)| {
            let overloads = set.all().iter().map(|it| (it.def, signature(it))).collect();
            ShownSet { key: *key, arity, overloads }
        };
        let mut sets: Vec<ShownSet> = self.sets().map(show).collect();
        sets.sort_by(|a, b| (&a.key, a.arity).cmp(&(&b.key, b.arity)));
        sets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A signature is a list of numbers, and 0 takes anything.
    fn table(signatures: impl IntoIterator<Item = [u64; 2]>) -> OverloadTable<[u64; 2]> {
        let function = |(number, signature): (u32, [u64; 2])| {
            let probes = signature.iter().map(|&it| (it > 0).then_some(it)).collect();
            (Key::new("f"), 2, Overload { def: DefId::Builtin(number), signature, probes })
        };
        let open = |signature: &[u64; 2]| signature.iter().filter(|&&it| it == 0).count();
        OverloadTable::new((0..).zip(signatures).map(function), open)
    }

    #[test]
    fn candidates_are_those_that_may_fit_the_most_specific_first() {
        for many in [3, 100] {
            let table =
                table([[0, 0], [0, 2], [2, 2]].into_iter().chain((1..many).map(|n| [1, n])));
            let set = table.get(&Key::new("f"), 2).unwrap();
            let found = |arguments: [Probe; 2]| -> Vec<[u64; 2]> {
                set.candidates(&arguments).iter().map(|it| it.signature).collect()
            };
            assert_eq!(found([Some(1), Some(2)]), [[1, 2], [0, 2], [0, 0]]);
            assert_eq!(found([None, Some(2)]), [[2, 2], [1, 2], [0, 2], [0, 0]]);
            assert_eq!(found([Some(7), Some(700)]), [[0, 0]]);
            assert_eq!(found([None, None]).len(), set.all().len());
        }
    }

    #[test]
    fn a_duplicate_is_paired_with_the_first() {
        let table = table([[1, 2], [1, 3], [1, 2], [1, 2]]);
        let duplicates = table.get(&Key::new("f"), 2).unwrap().duplicates(|it| it);
        let pairs: Vec<_> = duplicates.map(|(again, first)| (again.def, first.def)).collect();
        assert_eq!(pairs, [2, 3].map(|again| (DefId::Builtin(again), DefId::Builtin(0))));
    }
}
