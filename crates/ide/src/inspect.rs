//! The results of the chief queries.

use declan_hir::Module;

use crate::{
    Analysis, Cancellable, DispatchSet, FileId, GroupGraph, ImportEntry, ItemEntry, NameEntry,
};

impl Analysis {
    /// The item tree of `file`: its outer declarations, in the order of the text.
    pub fn items(&self, file: FileId) -> Cancellable<Vec<ItemEntry>> {
        self.with_module(file, Module::items)
    }

    /// The namespace map of `file`: what each name means at its end, and how it came there.
    pub fn names(&self, file: FileId) -> Cancellable<Vec<NameEntry>> {
        self.with_module(file, Module::names)
    }

    /// The imports of `file`, and where they lead.
    pub fn imports(&self, file: FileId) -> Cancellable<Vec<ImportEntry>> {
        self.with_module(file, Module::imports)
    }

    /// The recursive groups that `file` takes part in, each after those that it uses.
    pub fn groups(&self, file: FileId) -> Cancellable<GroupGraph> {
        self.with_module(file, Module::groups)
    }

    /// The dispatch table of `file`.
    pub fn dispatch(&self, file: FileId) -> Cancellable<Vec<DispatchSet>> {
        self.with_module(file, Module::dispatch)
    }
}
