//! Pinafore's type checker.

pub(crate) mod assist;

use crate::Checker;

pub(crate) static CHECKER: Checker = Checker::DEFAULT;
