//! `version`: the chosen branch is spliced into the list around it, and the other is dropped.

use declan_syntax::{
    NodeOrToken, SyntaxNode, TextRange,
    ast::{
        AstNode,
        styx::{self as ast, REFUSED_BY_COMPILER, kind::*},
    },
};
use rustc_hash::FxHashMap;

use super::{Builder, List, element, name_in, name_of};
use crate::{Diagnostic, Name, Path, Ref, RefMode};

pub(super) fn splice(b: &mut Builder, node: &ast::Version, list: &mut List) {
    for (branch, is_chosen) in branches(node, &b.settings.styx.versions) {
        if is_chosen {
            branch.syntax().children().for_each(|child| element(b, child, list));
        } else {
            list.has_dropped_branch = true;
            b.item(&branch, (), dropped);
        }
    }
}

fn branches(
    node: &ast::Version,
    set: &[String],
) -> impl Iterator<Item = (ast::Branch, bool)> + use<> {
    let holds = node.condition().is_some_and(|it| holds(it.syntax(), set));
    node.branches().zip([holds, !holds])
}

fn holds(condition: &SyntaxNode, set: &[String]) -> bool {
    let (mut any, mut all, mut is_negated) = (false, true, false);
    for part in condition.children_with_tokens() {
        let atom = match (part.kind(), part) {
            (CONDITION, NodeOrToken::Node(inner)) => holds(&inner, set),
            (IDENT, NodeOrToken::Token(word)) => match &*name_in(&word) {
                "all" => true,
                "none" => false,
                name => set.iter().any(|it| it == name),
            },
            (BANG, _) => {
                is_negated = true;
                continue;
            }
            (PIPE, _) => {
                (any, all) = (any || all, true);
                continue;
            }
            _ => continue,
        };
        all &= atom != std::mem::take(&mut is_negated);
    }
    any || all
}

/// What a dropped branch mentions is needed under other settings, and must not be called unused.
fn dropped(b: &mut Builder, branch: &ast::Branch, (): ()) {
    for name in branch.syntax().descendants().filter(|it| it.kind() == NAME_REF) {
        let path = Path::plain(name_of(&name));
        let mention = Ref { mode: RefMode::Optional, is_implicit: true, ..path.into() };
        b.refer(mention, name.text_range());
    }
}

struct Twin {
    range: TextRange,
    is_function: bool,
    is_dropped: bool,
}

/// The 2018 compiler declares the names of dropped branches too, and finds them to clash.
pub(super) fn warn_of_twins(b: &mut Builder, parent: &SyntaxNode) {
    let mut names = Vec::new();
    collect_names(parent, false, &b.settings.styx.versions, &mut names);
    let mut firsts: FxHashMap<&Name, &Twin> = FxHashMap::default();
    for (name, again) in &names {
        let first = *firsts.entry(name).or_insert(again);
        let are_overloads = first.is_function && again.is_function;
        if first.range != again.range && (first.is_dropped || again.is_dropped) && !are_overloads {
            let message = format!(
                "the 2018 compiler refuses a second `{name}`, even under another `version`"
            );
            let warning = Diagnostic::new(REFUSED_BY_COMPILER, again.range, message);
            b.report(warning.related(first.range, "first declared here"));
        }
    }
}

fn collect_names(
    parent: &SyntaxNode,
    is_dropped: bool,
    set: &[String],
    out: &mut Vec<(Name, Twin)>,
) {
    for node in parent.children() {
        let is_function = node.kind() == FUNCTION;
        let name = match node.kind() {
            FUNCTION | AGGREGATE | ENUM | ALIAS | ITEM => {
                node.children().find(|it| it.kind() == NAME)
            }
            VARIABLES => {
                collect_names(&node, is_dropped, set, out);
                None
            }
            _ => None,
        };
        let twin = |it: SyntaxNode| {
            (name_of(&it), Twin { range: it.text_range(), is_function, is_dropped })
        };
        out.extend(name.map(twin));
        for (branch, is_chosen) in ast::Version::cast(node).iter().flat_map(|it| branches(it, set))
        {
            collect_names(branch.syntax(), is_dropped || !is_chosen, set, out);
        }
    }
}
