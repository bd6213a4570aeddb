//! What editor features need of Curv.

use crate::assist::Assist;

pub(crate) static ASSIST: Assist = Assist::DEFAULT;
