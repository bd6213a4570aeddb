//! Snapshots of the `// test` and `// test_err` comments in each language's grammar.

use std::{fmt::Write, fs, path::Path};

use declan_syntax::{Language, NodeOrToken, Parse, SyntaxNode, parse};

const WIDTH: usize = 100;

/// A node as `KIND(children)`, on one line if it fits. Trivia is left out.
fn render(node: &SyntaxNode, indent: usize) -> String {
    let children: Vec<String> = node
        .children_with_tokens()
        .filter(|it| !it.kind().is_trivia())
        .map(|child| match child {
            NodeOrToken::Node(node) => render(&node, indent + 2),
            NodeOrToken::Token(token) if token.text().contains(['(', ')']) => {
                format!("'{}'", token.text())
            }
            NodeOrToken::Token(token) => token.text().replace('\n', "\\n"),
        })
        .collect();
    let line = format!("{:?}({})", node.kind(), children.join(" "));
    if indent + line.len() <= WIDTH && !line.contains('\n') {
        return line;
    }
    let separator = format!("\n{:1$}", "", indent + 2);
    format!("{:?}({separator}{})", node.kind(), children.join(&separator))
}

fn render_errors(text: &str, parse: &Parse, out: &mut String) {
    for error in parse.errors() {
        let line = text[..error.range.start().into()].matches('\n').count() + 1;
        let (severity, code) = (error.code.severity.name(), error.code.name);
        let place = &text[error.range];
        _ = writeln!(out, "{severity}[{code}] line {line} at {place:?}: {}", error.message);
        if let Some(help) = &error.help {
            _ = writeln!(out, "  help: {help}");
        }
        if let Some(fix) = &error.fix {
            let old = &text[fix.range];
            _ = writeln!(out, "  fix: {}: {old:?} -> {:?}", fix.title, fix.replacement);
        }
    }
}

fn check(language: Language) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let file = format!("{}.txt", language.name());
    let inputs = fs::read_to_string(folder.join("generated").join(&file)).unwrap();
    let mut out = String::new();
    let mut wrong = Vec::new();
    for test in inputs.split("\n==== ").skip(1) {
        let (header, text) = test.split_once('\n').unwrap();
        let parse = parse(language, text, header.split(' ').nth(2));
        assert_eq!(parse.syntax().to_string(), text);
        _ = writeln!(out, "==== {header}\n{text}----\n{}", render(&parse.syntax(), 0));
        render_errors(text, &parse, &mut out);
        out.push('\n');
        let is_as_declared = match header.starts_with("test_err") {
            true => !parse.errors().is_empty(),
            false => !parse.errors().iter().any(|it| it.is_error()),
        };
        if !is_as_declared {
            wrong.push(header);
        }
    }
    expect_test::expect_file![folder.join("snapshots").join(&file)].assert_eq(&out);
    assert!(wrong.is_empty(), "a `test` must have no error, and a `test_err` some: {wrong:?}");
}

#[test]
fn pinafore() {
    check(Language::Pinafore);
}

#[test]
fn mangle() {
    check(Language::Mangle);
}

#[test]
fn curv() {
    check(Language::Curv);
}

#[test]
fn keli() {
    check(Language::Keli);
}

#[test]
fn styx() {
    check(Language::Styx);
}
