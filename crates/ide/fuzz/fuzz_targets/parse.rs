//! In every version of a language, any text gives a tree that holds it all, and errors that lie in it.

#![no_main]

use declan_ide::syntax::parse;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (language, text) = (declan_fuzz::language(), String::from_utf8_lossy(data));
    for version in language.versions().iter().copied().map(Some).chain([None]) {
        let parse = parse(language, &text, version);
        assert!(parse.syntax().text() == &*text, "the tree lost text");
        for error in parse.errors() {
            for range in error.fix.iter().map(|it| it.range).chain([error.range]) {
                assert!(text.get(range.start().into()..range.end().into()).is_some(), "{error:?}");
            }
        }
    }
});
