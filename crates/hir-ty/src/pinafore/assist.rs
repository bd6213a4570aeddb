//! What editor features need of Pinafore.

use crate::assist::Assist;

pub(crate) static ASSIST: Assist = Assist::DEFAULT;
