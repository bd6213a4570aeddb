//! The registration of each language's evaluator.

use declan_base_db::File;
use declan_hir_def::DefDatabase;
use declan_syntax::Language;

use crate::Evaluator;

pub fn evaluator(language: Language) -> &'static Evaluator {
    match language {
        Language::Pinafore => &crate::pinafore::EVALUATOR,
        Language::Mangle => &crate::mangle::EVALUATOR,
        Language::Curv => &crate::curv::EVALUATOR,
        Language::Keli => &crate::keli::EVALUATOR,
        Language::Styx => &crate::styx::EVALUATOR,
        _ => &Evaluator::DEFAULT,
    }
}

pub fn evaluator_of(db: &dyn DefDatabase, file: File) -> &'static Evaluator {
    file.language(db).map_or(&Evaluator::DEFAULT, evaluator)
}
