//! The registration of each language's front end.

use declan_base_db::File;
use declan_syntax::Language;

use crate::{DefDatabase, Frontend};

pub fn frontend(language: Language) -> &'static Frontend {
    match language {
        Language::Pinafore => &crate::pinafore::FRONTEND,
        _ => &Frontend::DEFAULT,
    }
}

pub fn frontend_of(db: &dyn DefDatabase, file: File) -> &'static Frontend {
    file.language(db).map_or(&Frontend::DEFAULT, frontend)
}
