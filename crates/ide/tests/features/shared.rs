//! What the features do alike in every language.

use declan_ide::{FilePosition, Language::Pinafore, TextSize, markdown_text};
use expect_test::expect;

use crate::probe::Probe;

#[test]
fn source_text_stays_text_in_markdown() {
    let text = r#"
        let
            #| # See ![this](https://example.com/x.png), <b>*that*</b> & `a_b *c*`.
            #|     1. snake_case, _not_ ``[x](y)`` \
            fence = "```";
        in fence
    "#;
    let probe = Probe::new(Pinafore, text);
    let hover = probe.0.analysis().hover(probe.at("in $0fence")).unwrap().unwrap();
    expect![[r#"
        variable `fence.`

        ````pinafore
        fence = "```"
        ````

        \# See !\[this\](https\://example.com/x.png), \<b>\*that\*\</b> \& `a_b *c*`.␣␣
        ␣␣␣␣1\. snake_case, \_not\_ \`\`\[x\](y)\`\` \\"#]]
    .assert_eq(&hover.markdown().replace("  \n", "␣␣\n").replace('\u{a0}', "␣"));
}

#[test]
fn plain_prose_gets_no_escapes() {
    let prose = "The sum (or product) of a well-known list_item: 3.5, see `f`!";
    assert_eq!(markdown_text(prose), prose);
}

#[test]
fn prepare_rename_gives_the_name_without_its_qualifier() {
    let probe = Probe::new(Pinafore, "let namespace N of size = 1 end in size.N + 1");
    let prepare = |quote| probe.0.analysis().prepare_rename(probe.at(quote)).unwrap();
    let target = prepare("in si$0ze").unwrap();
    assert_eq!((probe.0.quote(target.location).as_str(), &*target.name), ("1:36 `size`", "size"));
    assert_eq!(prepare("l$0et").unwrap_err().message, "there is no name here that can be renamed");
}

#[test]
fn a_rename_is_refused_where_a_syntax_error_may_hide_uses() {
    let probe = Probe::broken(Pinafore, "let size = 1; a = size; b = \"open size in a");
    expect![[r#"
        $0size = 1 → bulk
            refused: a syntax error in main.pinafore may hide uses of `size`: mend it first
        $0a = size → first
            refused: a syntax error in main.pinafore may hide uses of `a`: mend it first
    "#]]
    .assert_eq(&probe.renames(&[("$0size = 1", "bulk"), ("$0a = size", "first")]));
}

#[test]
fn completion_follows_edits_and_new_files() {
    let mut probe = Probe::broken(Pinafore, "import \"lib\" in zebr");
    let labels = |probe: &Probe| -> Vec<String> {
        let found = probe.0.analysis().completions(probe.at("in zebr$0")).unwrap();
        found.items.into_iter().map(|it| it.label).collect()
    };
    assert_eq!(labels(&probe), [""; 0]);
    probe.0.write("lib.pinafore", "zebra = 1;");
    assert_eq!(labels(&probe), ["zebra"]);
    probe.0.write("lib.pinafore", "zebrine = 1;");
    assert_eq!(labels(&probe), ["zebrine"]);
    probe.0.delete("lib.pinafore");
    assert_eq!(labels(&probe), [""; 0]);
}

#[test]
fn a_long_list_of_completions_is_cut_and_says_so() {
    let names: String = (0..500).map(|it| format!("item{it} = 1; ")).collect();
    let probe = Probe::broken(Pinafore, &format!("let {names} in item49"));
    let ask = |quote| probe.0.analysis().completions(probe.at(quote)).unwrap();
    assert!(ask("in item$049").is_incomplete);
    assert!(!ask("in item49$0").is_incomplete);
    assert_eq!(ask("in item49$0").items[0].label, "item49");
}

#[test]
fn a_place_outside_the_text_or_inside_a_character_has_no_answer() {
    let probe = Probe::new(Pinafore, "\"é\"");
    for offset in [2, 5, u32::MAX] {
        let position = FilePosition { file: probe.0.main(), offset: TextSize::new(offset) };
        let analysis = probe.0.analysis();
        assert_eq!(analysis.hover(position), Ok(None));
        assert_eq!(analysis.signature_help(position), Ok(None));
        assert_eq!(analysis.selection_ranges(position), Ok(Vec::new()));
        assert_eq!(analysis.completions(position).unwrap().items, []);
    }
}
