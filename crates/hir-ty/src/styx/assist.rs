//! What editor features need of Styx.

use crate::assist::Assist;

pub(crate) static ASSIST: Assist = Assist::DEFAULT;
