//! The registration of each language's type checker.

use declan_base_db::File;
use declan_hir_def::DefDatabase;
use declan_syntax::Language;

use crate::Checker;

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
