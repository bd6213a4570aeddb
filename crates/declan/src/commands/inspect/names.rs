//! `declan inspect names`: the namespace map.

use declan_ide::{Cancellable, FileId};
use serde::Serialize;

use super::{Context, Quote, Row, Symbol};

#[derive(Serialize)]
pub struct Name {
    file: String,
    name: String,
    definition: Symbol,
    route: Vec<Quote>,
}

pub fn of(from: &Context, file: FileId) -> Cancellable<Vec<Name>> {
    let file_name = from.places.file_name(file)?;
    let names = from.analysis.names(file)?.into_iter().map(|entry| {
        Ok(Name {
            file: file_name.clone(),
            definition: from.symbol(&entry.definition)?,
            route: entry.route.iter().map(|&it| from.quote(it)).collect::<Result<_, _>>()?,
            name: entry.name,
        })
    });
    names.collect()
}

impl Row for Name {
    fn heading(&self) -> Option<&str> {
        Some(&self.file)
    }

    fn lines(&self) -> Vec<String> {
        let Name { name, definition, route, .. } = self;
        let meaning = if definition.name == *name {
            definition.kind.to_owned()
        } else {
            definition.to_string()
        };
        let steps = route.iter().map(|it| format!("  through `{}`, {}", it.text, it.location));
        let first = format!("{name}: {meaning}, {}", definition.whereabouts());
        [first].into_iter().chain(steps).collect()
    }
}
