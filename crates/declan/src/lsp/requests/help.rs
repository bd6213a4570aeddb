//! What is shown while one types: hovers, completions, signatures and inlay hints.

use declan_ide::{
    CallSignature, Completion, Completions, DefKind, InlayKind, Snippet, SnippetPart, markdown_text,
};
use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, Documentation, InlayHintKind,
    InsertTextFormat, MarkupContent, MarkupKind, TextEdit,
};
use serde_json::{Value, json};

use crate::lsp::{capabilities::Client, error::Result, snapshot::Snapshot};

pub fn hover(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let Some(hover) = snapshot.analysis.hover(snapshot.position(params)?)? else {
        return Ok(Value::Null);
    };
    let contents = match snapshot.client.hover_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: hover.markdown() },
        false => MarkupContent { kind: MarkupKind::PlainText, value: hover.plain_text() },
    };
    Ok(json!({ "contents": contents, "range": snapshot.to_range(hover.location)? }))
}

pub fn completion(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let (position, client) = (snapshot.position(params)?, &snapshot.client);
    let mut found = snapshot.analysis.completions(position)?;
    if let Some(typed) = params["context"]["triggerCharacter"].as_str() {
        keep_what_follows(typed, &mut found);
    }
    let range = snapshot.lines(position.file)?.range(found.range);
    let width = found.items.len().to_string().len();
    let items = found.items.into_iter().enumerate().map(|(rank, it)| {
        let snippet = it.snippet.filter(|_| client.snippets).map(|it| snippet_text(&it));
        json!(CompletionItem {
            kind: Some(completion_kind(it.kind, client)),
            detail: it.detail,
            documentation: it.docs.map(|it| documentation(it, client.completion_markdown)),
            sort_text: Some(format!("{rank:0width$}")),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::Snippet),
            text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit {
                range,
                new_text: snippet.unwrap_or_else(|| it.label.clone()),
            })),
            label: it.label,
            ..CompletionItem::default()
        })
    });
    Ok(Value::from_iter([
        ("isIncomplete", found.is_incomplete.into()),
        ("items", Value::from_iter(items)),
    ]))
}

/// A character that opens the menu may just as well close a string, divide or end a clause. A menu of
/// all that could come next would then take the next Enter for a choice.
fn keep_what_follows(trigger: &str, found: &mut Completions) {
    if !found.range.is_empty() {
        return;
    }
    if trigger == "." {
        let is_member = |it: &Completion| match it.kind {
            Some(kind) => kind != DefKind::Predicate,
            None => it.snippet.is_some(),
        };
        found.items.retain(is_member);
    } else if found.items.iter().any(|it| it.kind != Some(DefKind::Module)) {
        *found = Completions::default();
    }
}

/// Names can hold `$`, `}` and `\`, which must not be taken for the syntax of snippets.
fn snippet_text(snippet: &Snippet) -> String {
    let escape = |text: &str| text.replace('\\', "\\\\").replace('$', "\\$");
    let mut blanks = 0;
    let parts = snippet.parts.iter().map(|part| match part {
        SnippetPart::Text(text) => escape(text),
        SnippetPart::Blank(hint) => {
            blanks += 1;
            format!("${{{blanks}:{}}}", escape(hint).replace('}', "\\}"))
        }
    });
    parts.collect()
}

fn completion_kind(kind: Option<DefKind>, client: &Client) -> CompletionItemKind {
    use CompletionItemKind as Kind;
    let Some(kind) = kind else { return Kind::Keyword };
    match (kind, client.later_completion_kinds) {
        (DefKind::Constant, true) => Kind::Constant,
        (DefKind::EnumMember, true) => Kind::EnumMember,
        (DefKind::Struct, true) => Kind::Struct,
        (DefKind::TypeParameter, true) => Kind::TypeParameter,
        (DefKind::Constant | DefKind::EnumMember, false) => Kind::Value,
        (DefKind::Function | DefKind::Predicate | DefKind::Macro, _) => Kind::Function,
        (DefKind::Constructor, _) => Kind::Constructor,
        (DefKind::Field, _) => Kind::Field,
        (DefKind::Label, _) => Kind::Reference,
        (DefKind::Enum, _) => Kind::Enum,
        (DefKind::Interface, _) => Kind::Interface,
        (DefKind::Module, _) => Kind::Module,
        (DefKind::Type | DefKind::Alias | DefKind::Class | DefKind::Template, _)
        | (DefKind::Struct | DefKind::TypeParameter, false) => Kind::Class,
        _ => Kind::Variable,
    }
}

fn documentation(text: String, as_markdown: bool) -> Documentation {
    if !as_markdown {
        return Documentation::String(text);
    }
    let value = markdown_text(&text);
    Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value })
}

pub fn signatures(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let Some(help) = snapshot.analysis.signature_help(snapshot.position(params)?)? else {
        return Ok(Value::Null);
    };
    let signatures = help.signatures.into_iter().map(|it| signature(it, &snapshot.client));
    Ok(json!({
        "signatures": Value::from_iter(signatures),
        "activeSignature": help.active_signature,
        "activeParameter": help.active_parameter,
    }))
}

fn signature(CallSignature { signature, docs, .. }: CallSignature, client: &Client) -> Value {
    let labelled = |label: Value, docs: Option<String>| {
        let docs =
            docs.map(|it| ("documentation", json!(documentation(it, client.signature_markdown))));
        Value::from_iter([("label", label)].into_iter().chain(docs))
    };
    let text = signature.text;
    // These offsets count UTF-16, whatever was agreed for positions.
    let offset = |at: usize| text[..at].encode_utf16().count();
    let parameters = signature.parameters.into_iter().map(|it| {
        let label = match client.parameter_offsets {
            true => json!([offset(it.range.start), offset(it.range.end)]),
            false => json!(text[it.range]),
        };
        labelled(label, it.docs)
    });
    let mut information = labelled(json!(text), docs);
    information["parameters"] = parameters.collect();
    information
}

pub fn inlay_hints(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let place = snapshot.range(params)?;
    let lines = snapshot.lines(place.file)?;
    let hints =
        snapshot.analysis.inlay_hints(place.file, Some(place.range))?.into_iter().map(|it| {
            let mut hint = json!({
                "position": lines.position(it.offset),
                "label": it.text.trim_start(),
                "paddingLeft": it.text.starts_with(' '),
            });
            if it.kind == InlayKind::Type {
                hint["kind"] = json!(InlayHintKind::Type);
            }
            hint
        });
    Ok(hints.collect())
}
