//! Keli's front end.

use crate::Frontend;

pub(crate) static FRONTEND: Frontend = Frontend::DEFAULT;
