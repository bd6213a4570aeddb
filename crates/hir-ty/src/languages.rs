//! The registration of each language's type checker, and of its help for editors.

use declan_base_db::File;
use declan_hir_def::DefDatabase;
use declan_syntax::Language;

use crate::{Checker, assist::Assist};

pub fn checker(language: Language) -> &'static Checker {
    match language {
        Language::Pinafore => &crate::pinafore::CHECKER,
        Language::Mangle => &crate::mangle::CHECKER,
        Language::Curv => &crate::curv::CHECKER,
        Language::Keli => &crate::keli::CHECKER,
        Language::Styx => &crate::styx::CHECKER,
        _ => &Checker::DEFAULT,
    }
}

pub fn checker_of(db: &dyn DefDatabase, file: File) -> &'static Checker {
    file.language(db).map_or(&Checker::DEFAULT, checker)
}

pub fn assist_for(language: Language) -> &'static Assist {
    match language {
        Language::Pinafore => &crate::pinafore::assist::ASSIST,
        Language::Mangle => &crate::mangle::assist::ASSIST,
        Language::Curv => &crate::curv::assist::ASSIST,
        Language::Keli => &crate::keli::assist::ASSIST,
        Language::Styx => &crate::styx::assist::ASSIST,
        _ => &Assist::DEFAULT,
    }
}
