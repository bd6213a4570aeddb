//! What editor features need of a language, beyond what its tokens and scopes already tell.
//!
//! These functions run outside any query, so they may read syntax trees and offsets.

mod defaults;
mod text;

use declan_base_db::File;
use declan_hir_def::{At, DefDatabase, DefId, DefKind, Item, Key, Ref, RefId, Resolver};
use declan_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

pub use self::{
    defaults::{
        call_by_juxtaposition, call_in_brackets, comment_docs, comments_as_text, line_at_top,
        namespaces, node_at, one_line, relative_path, relative_paths, unresolved_member,
        visible_names,
    },
    text::{Parameter, Signature, Snippet, SnippetPart},
};

/// A language's help for editors. Write one as `Assist { signature, .., ..Assist::DEFAULT }`.
pub struct Assist {
    /// The head of a definition, built-in or not, with the types that are known. Without one, the
    /// start of its declaration is shown.
    pub signature: fn(&dyn DefDatabase, DefId) -> Option<Signature>,
    /// The documentation of a definition, as plain text.
    pub docs: fn(&dyn DefDatabase, DefId) -> Option<String>,
    /// Inferred types, each to be shown right after a place in the item: `: Int`.
    pub type_hints: fn(&dyn DefDatabase, Item<'_>) -> Vec<(At, String)>,
    /// The call whose arguments hold the offset. The token is the last one before it, trivia aside.
    pub call_at: fn(&dyn DefDatabase, File, &SyntaxToken, TextSize) -> Option<Call>,
    /// The name of a node that groups declarations and defines nothing itself.
    pub section: fn(&SyntaxNode) -> Option<SyntaxToken>,

    /// Whether the character can be in a name, or in a qualifier that is one token with it.
    pub is_name_char: fn(char) -> bool,
    /// Completion puts each of these in turn in place of the half-typed name, in a copy of the
    /// file, and joins what [`complete`](Self::complete) gives for the uses that they become. What
    /// starts with `(` is left off if one follows.
    pub placeholders: &'static [&'static str],
    /// What could stand in place of a use.
    pub complete: fn(&Site<'_>) -> Vec<Candidate>,
    /// What the file could import, each as [`Import::path`](declan_hir_def::Import) would hold it.
    pub importable: fn(&dyn DefDatabase, File) -> Vec<String>,

    /// The edit that makes the first file import the second.
    pub add_import: fn(&dyn DefDatabase, File, File) -> Option<Replacement>,

    /// The words with which to write a new name for a definition, or why it cannot have that name.
    /// That each is one token, and that no use changes its meaning, is checked afterwards.
    pub new_name: fn(&dyn DefDatabase, DefId, &str) -> NewName,
    /// What else must change in a file when the definition gets these words. An edit here takes the
    /// place of the plain one for the same range.
    pub rename_also: fn(&dyn DefDatabase, File, DefId, &[String]) -> Vec<Replacement>,
    /// A place in the file that may mean the definition, though only a run could tell.
    pub doubtful_use: fn(&dyn DefDatabase, File, DefId) -> Option<TextRange>,
}

/// The words of a name, or why it is refused.
pub type NewName = Result<Vec<String>, String>;

/// A range, and the text to put there.
pub type Replacement = (TextRange, String);

impl Assist {
    pub const DEFAULT: Assist = Assist {
        signature: |_, _| None,
        docs: comment_docs,
        type_hints: |_, _| Vec::new(),
        call_at: |_, _, token, _| call_in_brackets(token),
        section: |_| None,
        is_name_char: |it| it.is_alphanumeric() || it == '_',
        placeholders: &["zqz"],
        complete: visible_names,
        importable: relative_paths,
        add_import: |_, _, _| None,
        new_name: |_, _, name| Ok(name.split_whitespace().map(str::to_owned).collect()),
        rename_also: |_, _, _, _| Vec::new(),
        doubtful_use: |_, _, _| None,
    };
}

/// A call that is being written.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Call {
    /// Where the name of what is called starts.
    pub callee: TextSize,
    /// The index, among the [`Signature`]'s parameters, of the argument at the cursor.
    pub argument: usize,
    /// What it could call. If empty, it is what the name means, and the overloads of that.
    pub candidates: Vec<DefId>,
}

/// The use that a placeholder became.
pub struct Site<'a> {
    pub item: Item<'a>,
    pub id: RefId,
    pub used: &'a Ref,
    /// Stands at the use.
    pub resolver: Resolver<'a>,
}

/// Something to offer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Candidate {
    /// What the list shows, and what is written if there is no snippet.
    pub label: String,
    /// `None` for a keyword, or for a form such as a whole matcher.
    pub kind: Option<DefKind>,
    /// Gives the signature and the docs, unless it is `Unknown`.
    pub def: DefId,
    /// Shown in place of the signature.
    pub detail: Option<String>,
    pub snippet: Option<Snippet>,
}

impl Candidate {
    pub fn new(label: impl Into<String>, kind: DefKind, def: DefId) -> Candidate {
        Candidate { kind: Some(kind), def, ..Candidate::keyword(label) }
    }

    pub fn keyword(label: impl Into<String>) -> Candidate {
        let label = label.into();
        Candidate { label, kind: None, def: DefId::Unknown, detail: None, snippet: None }
    }

    /// One for each member from [`Resolver::members`].
    pub fn of_member((key, binding): (Key, declan_hir_def::Binding)) -> Candidate {
        Candidate::new(key.name, binding.kind, binding.def)
    }

    pub fn detail(self, detail: impl Into<String>) -> Candidate {
        Candidate { detail: Some(detail.into()), ..self }
    }

    pub fn snippet(self, snippet: Snippet) -> Candidate {
        Candidate { snippet: Some(snippet), ..self }
    }
}
