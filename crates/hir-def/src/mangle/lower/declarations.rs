//! Lowers a `Decl`, and checks its descriptors.

use declan_syntax::{SyntaxKind, TextRange, ast::mangle::kind::*};
use rustc_hash::FxHashMap;

use super::{AtomParts, Builder, Element, clauses::Lowerer, head_def, types, variables::Claim};
use crate::{
    At, DefKind, Diagnostic, Fix, Payload, Placement, Rank, Visibility, codes,
    mangle::{
        UPSTREAM_DIFFERS,
        builtins::arguments,
        code::{Head, Term, TermKind, Terms},
        codes::INVALID_DESCRIPTOR,
        declaration::{Declaration, Type},
        names::UNKNOWN_ARITY,
    },
    quoted_list,
};

struct DeclLowerer<'a, 'b, 't> {
    cx: Lowerer<'a, 'b, 't>,
    declaration: Declaration,
    /// The place among the arguments of each variable, and where it is written.
    parameters: FxHashMap<&'t str, (usize, TextRange)>,
    /// Where each variable is described.
    described: FxHashMap<&'t str, TextRange>,
    is_private: bool,
}

pub(super) fn lower(b: &mut Builder<'_>, decl: Element<'_>) {
    b.code.is_declaration = true;
    let Some(atom) = decl.child(ATOM) else { return };
    let head = AtomParts::of(atom);
    let Some((mut def, name)) = head_def(b, &head) else { return };
    let is_broken = def.key.tag == UNKNOWN_ARITY || decl.child(SyntaxKind::ERROR).is_some();
    let is_temporal = decl.child(TEMPORAL_KW).is_some();
    let mut it = DeclLowerer {
        cx: Lowerer::new(b),
        declaration: Declaration { is_temporal, is_broken, ..Declaration::default() },
        parameters: FxHashMap::default(),
        described: FxHashMap::default(),
        is_private: false,
    };
    let arguments = it.parameters(&head.terms);
    let descriptors = decl.children().filter(|it| it.kind() == DESCR);
    descriptors.filter_map(|it| it.child(ATOMS)).for_each(|list| it.descriptors(list));
    decl.children().filter(|it| it.kind() == BOUND).for_each(|bound| it.bound(bound, atom));
    let included = decl.child(INCLUSION).and_then(|it| it.child(ATOMS));
    included.into_iter().flat_map(Element::children).for_each(|atom| _ = it.columns(atom));
    if arguments.is_empty() && it.declaration.bounds.is_empty() && decl.child(BOUND).is_none() {
        let message = "the Go implementation's bounds checker refuses a `Decl` of no arguments without `bound []`";
        let last = decl.children().take_while(|it| !matches!(it.kind(), INCLUSION | DOT)).last();
        let fix =
            Fix::new("Add `bound []`", Placement::After, last.unwrap_or(atom).range(), " bound []");
        it.cx.b.report(Diagnostic::new(UPSTREAM_DIFFERS, name, message).fix(fix.certain()));
    }
    let DeclLowerer { cx: Lowerer { variables, .. }, declaration, is_private, .. } = it;
    variables.finish(b, DefKind::Parameter);
    def.detail_is_for_types =
        !(declaration.is_temporal || declaration.is_broken || declaration.inputs.contains(&true));
    (def.rank, def.detail) = (Rank::Primary, Some(Payload::new(declaration)));
    if is_private {
        def.visibility = Visibility::Namespace;
    }
    b.code.head = Some(Head { def: b.define(def, name).local, arguments, when: Terms::default() });
}

fn is_string(term: &Element<'_>) -> bool {
    term.kind() == STRING
}

impl<'t> DeclLowerer<'_, '_, 't> {
    fn parameters(&mut self, terms: &[Element<'t>]) -> Terms {
        for (index, term) in terms.iter().enumerate() {
            let (name, range) = (term.text(), term.range());
            self.declaration.parameters.push(name.into());
            let first = self.parameters.entry(name).or_insert((index, range)).1;
            if first != range && term.kind() == VARIABLE && name != "_" {
                let message = format!("`{name}` names two arguments");
                let fault = Diagnostic::new(codes::DUPLICATE_DEFINITION, range, message);
                self.cx.b.report(fault.related(first, "the first is here"));
            }
        }
        self.cx.terms(terms, |_| Claim::Binds)
    }

    fn report(&mut self, range: TextRange, message: impl Into<String>) {
        self.cx.b.report(Diagnostic::new(INVALID_DESCRIPTOR, range, message));
    }

    fn descriptors(&mut self, list: Element<'t>) {
        self.declaration.is_broken |= list.child(SyntaxKind::ERROR).is_some();
        let (mut doc, mut external, mut modes) = (None, None, 0);
        let (mut last_arg, mut are_args_sound) = (None, true);
        for atom in list.children().filter(|it| it.kind() == ATOM) {
            let (range, mut terms) = (atom.range(), atom.terms());
            match atom.child(NAME).map_or("", Element::text) {
                "doc" => self.doc(atom, doc.replace(range)),
                "arg" => {
                    are_args_sound &= self.arg(atom);
                    last_arg = Some(range);
                }
                "mode" => modes += usize::from(self.mode(atom)),
                "external" => external = Some(range),
                "private" => self.is_private = true,
                "deferred" => self.declaration.is_deferred = true,
                "reflects" => {
                    let prefix = terms.next().filter(|it| it.kind() == CONSTANT);
                    self.declaration.reflects = prefix.map(|it| it.text().into());
                }
                "fundep" => {
                    self.declaration.key = terms.next().map(|it| self.columns(it));
                    terms.for_each(|it| _ = self.columns(it));
                }
                "merge" => {
                    let column = terms.next().and_then(|it| self.columns(it).pop());
                    self.declaration.merge =
                        column.zip(terms.find(is_string).map(|it| (*it.string()).into()));
                }
                _ => {}
            }
        }
        if let Some(range) = external.filter(|_| modes != 1) {
            self.report(
                range,
                format!("an external predicate has exactly one `mode`, and this has {modes}"),
            );
        }
        if let Some(last) = last_arg.filter(|_| are_args_sound) {
            self.check_all_described(last);
        }
    }

    fn doc(&mut self, atom: Element<'t>, earlier: Option<TextRange>) {
        if earlier.is_some() {
            let fault =
                Diagnostic::new(INVALID_DESCRIPTOR, atom.range(), "a `Decl` has one `doc` at most");
            let fault = fault.related(earlier, "the first is here");
            self.cx.b.report(fault.help("one `doc` takes any number of strings"));
        } else if atom.terms().next().is_none() {
            self.report(atom.range(), "`doc` needs at least one string");
        } else if let Some(other) = atom.terms().find(|it| !is_string(it)) {
            self.report(other.range(), "`doc` takes only strings");
        }
    }

    /// Whether it describes one more argument.
    fn arg(&mut self, atom: Element<'t>) -> bool {
        let variable = atom.terms().next().filter(|it| it.kind() == VARIABLE);
        let is_described =
            atom.terms().nth(1).is_some() && atom.terms().skip(1).all(|it| is_string(&it));
        let column = variable.and_then(|it| self.column(it));
        let Some(variable) = variable.filter(|_| is_described) else {
            self.report(atom.range(), "`arg` takes a variable and then at least one string");
            return false;
        };
        let (name, range) = (variable.text(), variable.range());
        let fault = if column.is_none() {
            let known = self.declaration.parameters.iter();
            let message = format!("`{name}` is not an argument of this `Decl`");
            let fault = Diagnostic::new(codes::UNRESOLVED_NAME, range, message);
            match known.len() {
                0 => fault,
                _ => fault.help(format!("its arguments are {}", quoted_list(known, ", "))),
            }
        } else if let Some(first) = self.described.insert(name, range) {
            Diagnostic::new(
                codes::DUPLICATE_DEFINITION,
                range,
                format!("`{name}` is already described"),
            )
            .related(first, "first described here")
        } else {
            return true;
        };
        self.cx.b.report(fault);
        false
    }

    fn check_all_described(&mut self, last_arg: TextRange) {
        let all = self.declaration.parameters.iter();
        let missing: Vec<_> = all.filter(|it| !self.described.contains_key(it.as_str())).collect();
        let Some(&(_, range)) = missing.first().and_then(|it| self.parameters.get(it.as_str()))
        else {
            return;
        };
        let message =
            format!("other arguments are described, but not {}", quoted_list(&missing, ", "));
        let added: String = missing.iter().map(|it| format!(", arg({it}, \"\")")).collect();
        let fault = Diagnostic::new(INVALID_DESCRIPTOR, range, message)
            .help("describe all arguments, or none");
        self.cx.b.report(fault.fix(Fix::new(
            "Add the missing `arg`s",
            Placement::After,
            last_arg,
            added,
        )));
    }

    /// The argument that a variable in a descriptor names. The variable becomes a use of it.
    fn column(&mut self, term: Element<'t>) -> Option<usize> {
        let (column, _) = *self.parameters.get(term.text()).filter(|_| term.kind() == VARIABLE)?;
        self.cx.b.code.terms.push(Term { kind: TermKind::Missing, at: At::Item });
        self.cx.term(term, self.cx.b.code.terms.len() - 1, Claim::Uses);
        Some(column)
    }

    fn columns(&mut self, list: Element<'t>) -> Vec<usize> {
        list.terms().filter_map(|it| self.column(it)).collect()
    }

    /// Whether it is a mode. Upstream passes over one that is malformed.
    fn mode(&mut self, atom: Element<'t>) -> bool {
        let is_mode = |it: Element<'_>| is_string(&it) && matches!(&*it.string(), "+" | "-" | "?");
        let are_modes = atom.terms().all(is_mode);
        if !are_modes || atom.terms().count() != self.declaration.parameters.len() {
            let message = "`mode` takes one of \"+\", \"-\" and \"?\" for each argument";
            self.cx
                .b
                .report(Diagnostic::new(INVALID_DESCRIPTOR, atom.range(), message).as_warning());
            return are_modes;
        }
        let inputs = &mut self.declaration.inputs;
        inputs.resize(self.declaration.parameters.len(), true);
        inputs.iter_mut().zip(atom.terms()).for_each(|(it, mode)| *it &= &*mode.string() == "+");
        true
    }

    fn bound(&mut self, bound: Element<'t>, atom: Element<'t>) {
        self.declaration.is_broken |= bound.child(R_BRACKET).is_none() || bound.has_gap();
        let b = &mut *self.cx.b;
        let mut row: Vec<Type> = bound.terms().map(|it| types::lower(b, it)).collect();
        let arity = self.declaration.parameters.len();
        if row.len() != arity {
            let name = atom.child(NAME).map_or("", Element::text);
            let plural = if row.len() == 1 { "" } else { "s" };
            let message = format!(
                "`{name}` has {}, but this bound has {} type{plural}",
                arguments(arity),
                row.len()
            );
            b.report(
                Diagnostic::new(codes::WRONG_ARITY, bound.range(), message)
                    .related(atom.range(), "declared here"),
            );
            row = vec![Type::Unknown; arity];
        }
        self.declaration.bounds.push((row, b.span(bound.range())));
    }
}
