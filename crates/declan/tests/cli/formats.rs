//! The formats that programs read, and text that tries to break out of them.

use expect_test::expect;

use crate::scratch::{Scratch, transcript};

fn sample() -> Scratch {
    Scratch::new(&[("src/a b.pinafore", "let rec\n  a = “😀”;\n  a = 2\nin a\n")])
}

#[test]
fn json() {
    expect![[r#"
        {
          "diagnostics": [
            {
              "code": "stray-character",
              "column": 7,
              "end_column": 10,
              "end_line": 2,
              "file": "src/a b.pinafore",
              "fixes": [
                {
                  "certain": true,
                  "edits": [
                    {
                      "column": 7,
                      "end_column": 10,
                      "end_line": 2,
                      "file": "src/a b.pinafore",
                      "line": 2,
                      "text": "\"😀\""
                    }
                  ],
                  "title": "Use straight quotes"
                }
              ],
              "help": null,
              "label": null,
              "line": 2,
              "message": "`“` is a curly quote (U+201C), not `\"`",
              "related": [],
              "severity": "error",
              "stage": "syntax"
            },
            {
              "code": "duplicate-definition",
              "column": 3,
              "end_column": 4,
              "end_line": 3,
              "file": "src/a b.pinafore",
              "fixes": [],
              "help": null,
              "label": "defined again here",
              "line": 3,
              "message": "`a.` is already defined",
              "related": [
                {
                  "column": 3,
                  "end_column": 4,
                  "end_line": 2,
                  "file": "src/a b.pinafore",
                  "line": 2,
                  "message": "first defined here"
                }
              ],
              "severity": "error",
              "stage": "name"
            }
          ],
          "version": 1
        }
    "#]]
    .assert_eq(&format!("{:#}\n", sample().json("check --format json")));
    Scratch::new(&[("a.pinafore", "1")]).check(
        "check --format json",
        expect![[r#"
        {"version":1,"diagnostics":[]}
        exit 0
    "#]],
    );
}

#[test]
fn sarif() {
    let mut log = sample().json("check --format sarif");
    assert_eq!(log["version"], "2.1.0");
    let run = &mut log["runs"][0];
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    let ids: Vec<_> = rules.iter().map(|rule| &rule["id"]).collect();
    assert_eq!(ids, ["duplicate-definition", "stray-character"]);
    expect![[r#"
        [
          {
            "fixes": [
              {
                "artifactChanges": [
                  {
                    "artifactLocation": {
                      "uri": "src/a%20b.pinafore"
                    },
                    "replacements": [
                      {
                        "deletedRegion": {
                          "endColumn": 10,
                          "endLine": 2,
                          "startColumn": 7,
                          "startLine": 2
                        },
                        "insertedContent": {
                          "text": "\"😀\""
                        }
                      }
                    ]
                  }
                ],
                "description": {
                  "text": "Use straight quotes"
                }
              }
            ],
            "level": "error",
            "locations": [
              {
                "physicalLocation": {
                  "artifactLocation": {
                    "uri": "src/a%20b.pinafore"
                  },
                  "region": {
                    "endColumn": 10,
                    "endLine": 2,
                    "startColumn": 7,
                    "startLine": 2
                  }
                }
              }
            ],
            "message": {
              "text": "`“` is a curly quote (U+201C), not `\"`\nhelp: use straight quotes"
            },
            "relatedLocations": [],
            "ruleId": "stray-character"
          },
          {
            "fixes": [],
            "level": "error",
            "locations": [
              {
                "physicalLocation": {
                  "artifactLocation": {
                    "uri": "src/a%20b.pinafore"
                  },
                  "region": {
                    "endColumn": 4,
                    "endLine": 3,
                    "startColumn": 3,
                    "startLine": 3
                  }
                }
              }
            ],
            "message": {
              "text": "`a.` is already defined\ndefined again here"
            },
            "relatedLocations": [
              {
                "id": 0,
                "message": {
                  "text": "first defined here"
                },
                "physicalLocation": {
                  "artifactLocation": {
                    "uri": "src/a%20b.pinafore"
                  },
                  "region": {
                    "endColumn": 4,
                    "endLine": 2,
                    "startColumn": 3,
                    "startLine": 2
                  }
                }
              }
            ],
            "ruleId": "duplicate-definition"
          }
        ]
    "#]]
    .assert_eq(&format!("{:#}\n", run["results"]));
}

#[test]
fn github() {
    sample().check("check --format github", expect![[r#"
        ::error file=src/a b.pinafore,line=2,endLine=2,col=7,endColumn=10,title=stray-character::src/a b.pinafore:2:7: `“` is a curly quote (U+201C), not `"`%0Ahelp: use straight quotes
        ::error file=src/a b.pinafore,line=3,endLine=3,col=3,endColumn=4,title=duplicate-definition::src/a b.pinafore:3:3: `a.` is already defined%0Adefined again here%0Asrc/a b.pinafore:2:3: first defined here
        exit 1
    "#]]);
}

#[cfg(unix)]
#[test]
fn source_text_stays_text() {
    let name = "a,b:%\n::error::\"&lt;\\.pinafore";
    let scratch = Scratch::new(&[(name, "import \"[x](y){0}%0A\\n::stop\" in 1")]);
    scratch.check("check --format github", expect![[r#"
        ::error file=a%2Cb%3A%25%0A%3A%3Aerror%3A%3A"&lt;\.pinafore,line=1,endLine=1,col=8,endColumn=30,title=unresolved-import::a,b:%25␊::error::"&lt;\.pinafore:1:8: `[x](y){0}%250A%0A::stop` cannot be found%0Asearched `[x](y){0}%250A%0A::stop.pinafore`
        exit 1
    "#]]);
    scratch.check(
        "inspect imports . --format dot",
        expect![[r#"
        digraph imports {
          node [shape=box]
          "[x](y){0}%0A␊::stop (not found)" [style=dashed]
          "a,b:%␊::error::\"&amp;lt;\\.pinafore"
          "a,b:%␊::error::\"&amp;lt;\\.pinafore" -> "[x](y){0}%0A␊::stop (not found)"
        }
        exit 0
    "#]],
    );
    let log = scratch.json("check --format sarif");
    let result = &log["runs"][0]["results"][0];
    let uri = &result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"];
    expect![[r#"
        "a%2Cb%3A%25%0A%3A%3Aerror%3A%3A%22%26lt%3B%5C.pinafore"
        `\[x\](y){{0}}%0A
        ::stop` cannot be found
        searched `\[x\](y){{0}}%0A
        ::stop.pinafore`
    "#]]
    .assert_eq(&format!("{uri}\n{}\n", result["message"]["text"].as_str().unwrap()));
}

#[cfg(unix)]
#[test]
fn control_characters_are_never_printed_raw() {
    let controls = "\x1b[2J\x07\r\x7f\u{9b}\u{202e}";
    let text = format!("import \"{controls}\" in \x1b 1 # {controls}");
    let scratch = Scratch::new(&[(&format!("{controls}.pinafore"), &text), ("a.pinafore", &text)]);
    let formats = ["human", "short", "json", "sarif", "github"];
    let checks = formats.map(|format| format!("check --format {format}"));
    let others =
        ["parse a.pinafore", "eval .", "inspect items .", "inspect imports . --format dot"];
    for args in checks.iter().map(String::as_str).chain(others) {
        let output = transcript(&scratch.run(args));
        assert!(output.contains("[2J"), "{args}: {output:?}");
        let is_raw = |c: char| c != '\n' && c.is_control() || c == '\u{202e}';
        assert!(!output.contains(is_raw), "{args}: {output:?}");
    }
}
