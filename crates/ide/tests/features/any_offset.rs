//! Every feature answers at any place of the samples, also of ones that are cut short, and its
//! ranges lie in the text.

use declan_ide::{
    Analysis, FileId, FilePosition, FileRange, Language, OutlineEntry, TextRange, TextSize,
};
use declan_test_fixture::{Fixture, sample_files};

/// The features that try an edit are slow, so they are asked only at every so many offsets.
const STRIDE: usize = 23;

fn ask_at(analysis: &Analysis, file: FileId, offset: usize, tries_edits: bool) {
    let text = analysis.text(file).unwrap();
    let position = FilePosition { file, offset: TextSize::new(offset as u32) };
    let holds_cursor = |range: TextRange| {
        assert!(
            text.get(std::ops::Range::from(range)).is_some()
                && range.contains_inclusive(position.offset),
            "{range:?} at {offset}"
        );
    };
    analysis.hover(position).unwrap().iter().for_each(|it| holds_cursor(it.location.range));
    let selections = analysis.selection_ranges(position).unwrap();
    selections.iter().copied().for_each(holds_cursor);
    assert!(selections.is_sorted_by(|inner, outer| outer.contains_range(*inner)));
    for it in analysis.signature_help(position).unwrap().iter().flat_map(|it| &it.signatures) {
        let signature = &it.signature;
        assert!(
            signature.parameters.iter().all(|it| signature.text.get(it.range.clone()).is_some())
        );
    }
    _ = analysis.prepare_rename(position).unwrap();
    if tries_edits {
        holds_cursor(analysis.completions(position).unwrap().range);
        _ = analysis.rename(position, "other").unwrap();
        analysis.highlights(position).unwrap();
        analysis.incoming_calls(position).unwrap();
        analysis.outgoing_calls(position).unwrap();
        analysis.quick_fixes(FileRange { file, range: TextRange::empty(position.offset) }).unwrap();
    }
}

fn ask_of_file(analysis: &Analysis, file: FileId) {
    fn assert_nested(entries: &[OutlineEntry], outer: TextRange) {
        for it in entries {
            assert!(outer.contains_range(it.range) && it.range.contains_range(it.name_range));
            assert_nested(&it.children, it.range);
        }
    }
    let whole = TextRange::up_to(TextSize::of(&*analysis.text(file).unwrap()));
    assert_nested(&analysis.document_symbols(file).unwrap(), whole);
    let tokens = analysis.semantic_tokens(file, None).unwrap();
    assert!(tokens.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
    let ranges = (tokens.iter().map(|it| it.range))
        .chain(analysis.folding_ranges(file).unwrap().into_iter().map(|it| it.range))
        .chain(analysis.import_links(file).unwrap().into_iter().map(|it| it.range))
        .chain(
            analysis
                .inlay_hints(file, None)
                .unwrap()
                .into_iter()
                .map(|it| TextRange::empty(it.offset)),
        );
    ranges.for_each(|it| assert!(whole.contains_range(it)));
}

#[test]
fn at_every_offset() {
    for &language in Language::ALL {
        let fixture = Fixture::sample(language);
        for file in fixture.files() {
            ask_of_file(&fixture.analysis(), file);
            for offset in 0..=fixture.text(file).len() {
                if fixture.text(file).is_char_boundary(offset) {
                    ask_at(&fixture.analysis(), file, offset, offset % STRIDE == 0);
                }
            }
        }
    }
}

#[test]
fn at_the_end_of_a_file_that_is_cut_short() {
    for &language in Language::ALL {
        let mut fixture = Fixture::sample(language);
        for (path, text) in sample_files(language) {
            for (end, _) in text.char_indices().step_by(STRIDE / 2) {
                fixture.write(&path, &text[..end]);
                ask_of_file(&fixture.analysis(), fixture.file(&path));
                ask_at(&fixture.analysis(), fixture.file(&path), end, true);
            }
            fixture.write(&path, &text);
        }
    }
}
