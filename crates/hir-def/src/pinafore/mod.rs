//! Pinafore's front end.

use crate::{Frontend, ImportPolicy};

pub(crate) static FRONTEND: Frontend =
    Frontend { imports: ImportPolicy::Shadow, ..Frontend::DEFAULT };
