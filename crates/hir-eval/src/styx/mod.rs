//! Styx's evaluator.

use crate::Evaluator;

pub(crate) static EVALUATOR: Evaluator = Evaluator::DEFAULT;
