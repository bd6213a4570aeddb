//! Curv has no static types. This layer finds what `r.name` means where `r` is evident.

pub(crate) mod assist;
mod members;

use crate::Checker;

pub(crate) static CHECKER: Checker = Checker { infer: members::infer, ..Checker::DEFAULT };
