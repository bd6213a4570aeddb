//! What editor features need of Keli.

use crate::assist::Assist;

pub(crate) static ASSIST: Assist = Assist::DEFAULT;
