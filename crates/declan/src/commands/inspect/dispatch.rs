//! `declan inspect dispatch`: the overloads of each name, the most specific first.

use declan_ide::{Cancellable, FileId};
use serde::Serialize;

use super::{Context, Row, Symbol};
use crate::terminal::counted;

#[derive(Serialize)]
pub struct OverloadSet {
    file: String,
    name: String,
    arity: usize,
    overloads: Vec<Overload>,
}

#[derive(Serialize)]
struct Overload {
    signature: String,
    #[serde(flatten)]
    symbol: Symbol,
}

pub fn of(from: &Context, file: FileId) -> Cancellable<Vec<OverloadSet>> {
    let file_name = from.places.file_name(file)?;
    let sets = from.analysis.dispatch(file)?.into_iter().map(|set| {
        let overloads = set.overloads.into_iter();
        let overloads = overloads
            .map(|it| Ok(Overload { symbol: from.symbol(&it.symbol)?, signature: it.signature }));
        let overloads = overloads.collect::<Cancellable<_>>()?;
        Ok(OverloadSet { file: file_name.clone(), name: set.name, arity: set.arity, overloads })
    });
    sets.collect()
}

impl Row for OverloadSet {
    fn heading(&self) -> Option<&str> {
        Some(&self.file)
    }

    fn lines(&self) -> Vec<String> {
        let head = format!("{}, {}", self.name, counted(self.arity, "parameter"));
        let line = |it: &Overload| format!("  {}, {}", it.signature, it.symbol.whereabouts());
        [head].into_iter().chain(self.overloads.iter().map(line)).collect()
    }
}
