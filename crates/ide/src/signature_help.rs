//! The signature of the call that is being written.

use declan_hir::{Database, Definition, assist};

use crate::{
    Analysis, Cancellable, FilePosition, Signature,
    tokens::{code_before, tree_at},
};

/// So many overloads are shown at most.
const MOST_SIGNATURES: usize = 50;

/// What a call could call, and where in it the cursor is.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignatureHelp {
    /// One for each overload. There is at least one.
    pub signatures: Vec<CallSignature>,
    /// The index of the one that fits best.
    pub active_signature: usize,
    /// The index of the argument at the cursor. It may be past the last parameter.
    pub active_parameter: usize,
}

/// Something that can be called.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallSignature {
    /// Its head.
    pub signature: Signature,
    /// What its author wrote about it, as plain text.
    pub docs: Option<String>,
}

impl Analysis {
    /// The signatures for the innermost call whose arguments hold `position`.
    pub fn signature_help(&self, position: FilePosition) -> Cancellable<Option<SignatureHelp>> {
        self.with_semantics(|it| signature_help(it.db, position))
    }
}

fn signature_help(db: &Database, position: FilePosition) -> Option<SignatureHelp> {
    let (module, root) = tree_at(db, position)?;
    let mut call =
        assist::call_at(db, module, &code_before(&root, position.offset)?, position.offset)?;
    if call.candidates.len() > MOST_SIGNATURES {
        call.candidates.sort_by_key(|it| Some(*it) != call.chosen);
        call.candidates.truncate(MOST_SIGNATURES);
    }
    let described = call.candidates.into_iter().map(|it| (it, it.signature(db)));
    let mut all: Vec<(Definition, Signature)> = described.collect();
    if all.iter().all(|(_, it)| it.parameters.is_empty()) {
        all.retain(|(it, _)| it.kind(db) == crate::DefKind::Function && call.argument == 0);
    }
    let misfit = |(definition, signature): &(Definition, Signature)| {
        (signature.parameters.len().max(1) <= call.argument, Some(*definition) != call.chosen)
    };
    let active_signature = (0..all.len()).min_by_key(|&index| misfit(&all[index]))?;
    let signatures =
        all.into_iter().map(|(it, signature)| CallSignature { signature, docs: it.docs(db) });
    Some(SignatureHelp {
        signatures: signatures.collect(),
        active_signature,
        active_parameter: call.argument,
    })
}
