//! What the fuzz targets share.

use std::sync::OnceLock;

use declan_ide::Language;

/// The language of this run, which `DECLAN_FUZZ_LANGUAGE` names.
pub fn language() -> Language {
    static LANGUAGE: OnceLock<Language> = OnceLock::new();
    *LANGUAGE.get_or_init(|| {
        let name = std::env::var("DECLAN_FUZZ_LANGUAGE").unwrap_or_default();
        Language::from_name(&name).expect("set DECLAN_FUZZ_LANGUAGE to the name of a language")
    })
}
