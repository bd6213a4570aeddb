//! What editor features need of Mangle.

use crate::assist::Assist;

pub(crate) static ASSIST: Assist = Assist::DEFAULT;
