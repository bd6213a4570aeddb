//! Keli's type checker.

use crate::Checker;

pub(crate) static CHECKER: Checker = Checker::DEFAULT;
