//! The variables of a clause. None is declared, so one occurrence of each stands as its definition.

use declan_syntax::TextRange;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Builder;
use crate::{Def, DefKind, Key, Name, Path, Ref, RefMode, Repeat};

/// Up to this many variables are found by a scan.
const FEW: usize = 16;

/// How good a claim an occurrence has to be the definition. The first of the best is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    Uses,
    Binds,
    Let,
}

struct Variable<'a> {
    name: &'a str,
    claim: Claim,
    /// The term that defines it, and where that is.
    term: usize,
    range: TextRange,
}

#[derive(Default)]
pub(super) struct Variables<'a> {
    all: SmallVec<[Variable<'a>; 8]>,
    /// The variables past the first few.
    by_name: FxHashMap<&'a str, usize>,
    occurrences: SmallVec<[(usize, usize, TextRange); 16]>,
}

impl<'a> Variables<'a> {
    /// Notes that the code's term number `term` is this variable, and gives the variable's number.
    pub(super) fn note(
        &mut self,
        name: &'a str,
        term: usize,
        range: TextRange,
        claim: Claim,
    ) -> u32 {
        let early = self.all.iter().take(FEW).position(|it| it.name == name);
        let index = early.or_else(|| self.by_name.get(name).copied()).unwrap_or(self.all.len());
        let variable = Variable { name, claim, term, range };
        match self.all.get_mut(index) {
            Some(known) if known.claim < claim => *known = variable,
            Some(_) => {}
            None => {
                self.by_name.extend((index >= FEW).then_some((name, index)));
                self.all.push(variable);
            }
        }
        self.occurrences.push((index, term, range));
        index as u32
    }

    /// Makes the definitions and the uses. The code says which use means which, so none is sought.
    pub(super) fn finish(&self, b: &mut Builder<'_>, kind: DefKind) {
        b.code.variables = self.all.len() as u32;
        if self.all.is_empty() {
            return;
        }
        b.scope(|b| {
            let names: SmallVec<[Name; 8]> = self.all.iter().map(|it| it.name.into()).collect();
            for (it, &name) in self.all.iter().zip(&names) {
                let def = Def::new(Key::new(name), kind, Repeat::Shadow);
                b.code.terms[it.term].at = b.declare(def, it.range).local.into();
            }
            for &(index, term, range) in
                self.occurrences.iter().filter(|it| self.all[it.0].term != it.1)
            {
                let used = Ref { mode: RefMode::Deferred, ..Path::plain(names[index]).into() };
                b.code.terms[term].at = b.refer(used, range).into();
            }
        });
    }
}
