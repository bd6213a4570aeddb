//! The registration of each language's front end.

use declan_base_db::File;
use declan_syntax::Language;

use crate::{DefDatabase, Frontend};

pub fn frontend(language: Language) -> &'static Frontend {
    match language {
        Language::Pinafore => &crate::pinafore::FRONTEND,
        Language::Mangle => &crate::mangle::FRONTEND,
        Language::Curv => &crate::curv::FRONTEND,
        Language::Keli => &crate::keli::FRONTEND,
        Language::Styx => &crate::styx::FRONTEND,
        _ => &Frontend::DEFAULT,
    }
}

pub fn frontend_of(db: &dyn DefDatabase, file: File) -> &'static Frontend {
    file.language(db).map_or(&Frontend::DEFAULT, frontend)
}
