//! `declan inspect items`: the item tree.

use declan_ide::{Cancellable, FileId};
use serde::Serialize;

use super::{Context, Quote, Row, Symbol};

#[derive(Serialize)]
pub struct Item {
    #[serde(flatten)]
    start: Quote,
    definitions: Vec<Symbol>,
    /// What brings in names from elsewhere.
    edges: Vec<Quote>,
    owner: Option<Symbol>,
}

pub fn of(from: &Context, file: FileId) -> Cancellable<Vec<Item>> {
    let items = from.analysis.items(file)?.into_iter().map(|item| {
        let definitions = item.definitions.iter().map(|it| from.symbol(it));
        Ok(Item {
            start: from.quote(item.location)?,
            definitions: definitions.collect::<Result<_, _>>()?,
            edges: item.edges.iter().map(|&it| from.quote(it)).collect::<Result<_, _>>()?,
            owner: item.owner.map(|it| from.symbol(&it)).transpose()?,
        })
    });
    items.collect()
}

impl Row for Item {
    fn heading(&self) -> Option<&str> {
        Some(&self.start.location.source.name)
    }

    fn lines(&self) -> Vec<String> {
        let mut parts: Vec<String> = self.definitions.iter().map(Symbol::to_string).collect();
        parts.extend(self.edges.iter().map(|edge| format!("names from `{}`", edge.text)));
        if parts.is_empty() {
            parts.push(format!("`{}`", self.start.text));
        }
        parts.extend(self.owner.iter().map(|owner| format!("in {owner}")));
        let start = self.start.location.start();
        vec![format!("{:7} {}", format!("{}:{}", start.line, start.column), parts.join(", "))]
    }
}
