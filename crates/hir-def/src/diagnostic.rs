//! Diagnostics, and the anchors that place them without offsets.

use std::fmt::Display;

use declan_syntax::{Code, Severity};

use crate::{DeclarationId, ItemId, LocalDef, LocalEdge, Name, RefId, SpanId};

/// A place in an item. A line inserted above it changes no anchor, and so repeats no analysis.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Anchor {
    pub item: ItemId,
    pub at: At,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum At {
    /// The whole item.
    #[default]
    Item,
    /// The name of a definition.
    Def(LocalDef),
    /// The whole declaration of a definition.
    WholeDef(LocalDef),
    /// A use, with its qualifier.
    Ref(RefId),
    /// A use, without its qualifier.
    RefName(RefId),
    Edge(LocalEdge),
    Declaration(DeclarationId),
    Span(SpanId),
}

macro_rules! at_from {
    ($($variant:ident($id:ty)),*) => {$(
        impl From<$id> for At {
            fn from(id: $id) -> At {
                At::$variant(id)
            }
        }
    )*};
}

at_from!(Def(LocalDef), Ref(RefId), Edge(LocalEdge), Declaration(DeclarationId), Span(SpanId));

/// A message about a place `P`: an [`Anchor`] in queries, a range during lowering and at the end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic<P = Anchor> {
    pub code: &'static Code,
    pub severity: Severity,
    pub place: P,
    pub message: String,
    /// A few words to stand under the place.
    pub label: Option<String>,
    pub related: Vec<(P, String)>,
    pub help: Option<String>,
    pub fixes: Vec<Fix<P>>,
    /// The name that was not found. The message is dropped if a parser skipped that word, since
    /// the skipped text may have defined it.
    pub missing_name: Option<Name>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix<P = Anchor> {
    pub title: String,
    pub edits: Vec<Edit<P>>,
    /// Nothing else can be meant, so it may be applied unasked.
    pub certain: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit<P = Anchor> {
    pub place: P,
    pub placement: Placement,
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Replace,
    Before,
    After,
    /// Deletes the place with one `;` or `,` beside it, and its line if that is left blank.
    Remove,
}

impl<P> Fix<P> {
    /// A fix of one edit that is likely, though not certain.
    pub fn new(
        title: impl Into<String>,
        placement: Placement,
        place: P,
        text: impl Into<String>,
    ) -> Fix<P> {
        let edits = vec![Edit { place, placement, text: text.into() }];
        Fix { title: title.into(), edits, certain: false }
    }

    pub fn certain(self) -> Fix<P> {
        Fix { certain: true, ..self }
    }
}

impl<P> Diagnostic<P> {
    pub fn new(code: &'static Code, place: P, message: impl Into<String>) -> Diagnostic<P> {
        Diagnostic {
            code,
            severity: code.severity,
            place,
            message: message.into(),
            label: None,
            related: Vec::new(),
            help: None,
            fixes: Vec::new(),
            missing_name: None,
        }
    }

    /// A warning, whatever the code's usual severity.
    pub fn as_warning(self) -> Self {
        Diagnostic { severity: Severity::Warning, ..self }
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Diagnostic { label: Some(label.into()), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Adds a second place, if there is one.
    pub fn related(mut self, place: impl Into<Option<P>>, message: impl Into<String>) -> Self {
        self.related.extend(place.into().map(|place| (place, message.into())));
        self
    }

    pub fn fix(mut self, fix: Fix<P>) -> Self {
        self.fixes.push(fix);
        self
    }

    /// The same diagnostic with places of another sort.
    pub fn map<Q>(&self, convert: impl Fn(&P) -> Q) -> Diagnostic<Q> {
        let edit = |edit: &Edit<P>| Edit {
            place: convert(&edit.place),
            placement: edit.placement,
            text: edit.text.clone(),
        };
        let fix = |fix: &Fix<P>| Fix {
            title: fix.title.clone(),
            edits: fix.edits.iter().map(edit).collect(),
            certain: fix.certain,
        };
        Diagnostic {
            code: self.code,
            severity: self.severity,
            place: convert(&self.place),
            message: self.message.clone(),
            label: self.label.clone(),
            related: self.related.iter().map(|(at, text)| (convert(at), text.clone())).collect(),
            help: self.help.clone(),
            fixes: self.fixes.iter().map(fix).collect(),
            missing_name: self.missing_name,
        }
    }
}

/// The things in backquotes with `separator` between them. The middle of a long list is counted,
/// not shown.
pub fn quoted_list<T: Display>(things: impl IntoIterator<Item = T>, separator: &str) -> String {
    const MOST: usize = 12;
    let mut quoted: Vec<String> = things.into_iter().map(|it| format!("`{it}`")).collect();
    if quoted.len() > MOST {
        let middle = MOST - 2..quoted.len() - 1;
        quoted.splice(middle.clone(), [format!("({} more)", middle.len())]);
    }
    quoted.join(separator)
}
