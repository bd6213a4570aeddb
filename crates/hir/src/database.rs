//! The Salsa database that ties the layers together.

use std::{
    fmt,
    sync::{Arc, Mutex, PoisonError},
};

use declan_base_db::{FileSystem, Inputs, Pins, SourceDatabase};
use declan_hir_def::{Computed, DefDatabase, ItemId};
use declan_hir_eval::evaluator_of;

use crate::scratch::Spare;

type QueryLog = Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>;

/// The inputs, and all that has been worked out from them. A clone is a snapshot.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    inputs: Arc<Inputs>,
    pins: Pins,
    log: Option<QueryLog>,
    pub(crate) spare: Spare,
}

impl Database {
    #[doc(hidden)]
    pub fn new(file_system: Option<Box<dyn FileSystem>>) -> Database {
        Database::with_storage(salsa::Storage::new(None), file_system)
    }

    pub(crate) fn with_storage(
        storage: salsa::Storage<Self>,
        file_system: Option<Box<dyn FileSystem>>,
    ) -> Database {
        let inputs = Arc::new(Inputs::new(file_system));
        Database { storage, inputs, pins: Pins::default(), log: None, spare: Spare::default() }
    }

    /// A snapshot whose larger results [`Module::evict`](crate::Module::evict) can drop.
    #[doc(hidden)]
    pub fn frugal(&self) -> Database {
        Database { pins: Pins::frugal(), ..self.clone() }
    }

    /// A database with no file system that notes each query that runs.
    #[doc(hidden)]
    pub fn logging() -> Database {
        let log = QueryLog::default();
        let sink = log.clone();
        let note = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                sink.lock().unwrap_or_else(PoisonError::into_inner).push(database_key);
            }
        };
        let storage = salsa::Storage::new(Some(Box::new(note)));
        Database { log: Some(log), ..Database::with_storage(storage, None) }
    }

    /// The names of the queries that ran since the last call.
    #[doc(hidden)]
    pub fn take_log(&self) -> Vec<String> {
        let Some(log) = &self.log else { return Vec::new() };
        let keys = std::mem::take(&mut *log.lock().unwrap_or_else(PoisonError::into_inner));
        let name = |key: salsa::DatabaseKeyIndex| {
            salsa::Database::ingredient_debug_name(self, key.ingredient_index()).into_owned()
        };
        keys.into_iter().map(name).collect()
    }
}

impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Database").finish_non_exhaustive()
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl SourceDatabase for Database {
    fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    fn pins(&self) -> &Pins {
        &self.pins
    }
}

#[salsa::db]
impl DefDatabase for Database {
    fn evaluate_fields(&self, item: ItemId) -> Arc<Computed> {
        (evaluator_of(self, item.file).fields)(self, item)
    }
}
