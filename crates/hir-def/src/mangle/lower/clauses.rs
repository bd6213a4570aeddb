//! Lowers facts and rules.

use declan_syntax::{
    SyntaxKind, TextRange,
    ast::mangle::{kind::*, literals},
};
use smallvec::SmallVec;

use super::{
    AtomParts, Builder, Element, head_def,
    variables::{Claim, Variables},
};
use crate::{
    At, DefKind, Diagnostic, NameRange, Path, Payload, Ref, RefMode, Search, codes,
    mangle::{
        Builtin, BuiltinKind, UPSTREAM_DIFFERS,
        code::{Atom, Head, Literal, LiteralKind, Term, TermKind, Terms, Transform, Window},
        codes::INVALID_TRANSFORM,
        declaration::Timed,
        names::{self, FUNCTION, PREDICATE},
    },
};

pub(super) struct Lowerer<'a, 'b, 't> {
    pub(super) b: &'a mut Builder<'b>,
    pub(super) variables: Variables<'t>,
    /// Upstream does not look at the calls in the head of a rule, so their faults are warnings.
    is_lenient: bool,
}

pub(super) fn lower(b: &mut Builder<'_>, clause: Element<'_>) {
    let mut cx = Lowerer::new(b);
    let count =
        clause.children().filter(|it| matches!(it.kind(), ATOM | NEGATION | COMPARISON)).count();
    let mut children = clause.children();
    if let Some(head) = children.next() {
        cx.is_lenient = count > 1;
        cx.head(head);
        cx.is_lenient = false;
    }
    let mut last = ATOM;
    for child in children {
        last = child.kind();
        match last {
            ATOM => cx.atom(child, child.range(), false),
            NEGATION => match child.child(ATOM) {
                Some(atom) => cx.atom(atom, child.range(), true),
                None => cx.b.code.is_broken = true,
            },
            COMPARISON => cx.comparison(child),
            TRANSFORM => cx.transform(child),
            SyntaxKind::ERROR => cx.b.code.is_broken = true,
            IF | LONG_ARROW if count == 1 => cx.b.code.is_broken = true,
            _ => {}
        }
    }
    cx.b.code.is_broken |= last != DOT;
    cx.variables.finish(b, DefKind::Variable);
}

impl<'a, 'b, 't> Lowerer<'a, 'b, 't> {
    pub(super) fn new(b: &'a mut Builder<'b>) -> Self {
        Lowerer { b, variables: Variables::default(), is_lenient: false }
    }

    fn head(&mut self, atom: Element<'t>) {
        let atom = AtomParts::of(atom);
        let arguments = self.terms(&atom.terms, |_| Claim::Uses);
        let when = self.when(&atom, Claim::Uses);
        let Some((mut def, name)) = head_def(self.b, &atom) else {
            self.b.code.is_broken = true;
            return;
        };
        self.b.code.is_broken |= def.key.tag == names::UNKNOWN_ARITY;
        if !self.b.code[when].iter().all(Term::is_wildcard) {
            def.detail = Some(Payload::new(Timed));
        }
        self.b.code.head = Some(Head { def: self.b.define(def, name).local, arguments, when });
    }

    fn when(&mut self, atom: &AtomParts<'t>, claim: Claim) -> Terms {
        atom.when.map(|it| self.arguments(it, |_| claim)).unwrap_or_default()
    }

    fn atom(&mut self, atom: Element<'t>, range: TextRange, is_negated: bool) {
        let atom = AtomParts::of(atom);
        self.b.code.is_broken |= !atom.is_sound;
        let Some(name) = atom.name else { return };
        let binds = if is_negated { Claim::Uses } else { Claim::Binds };
        let span = self.b.span(range);
        if name.text().starts_with(':') {
            let builtin = self.builtin(name, atom.terms.len());
            let is_output = |index| builtin.is_some_and(|it| it.is_output(index));
            let arguments =
                self.terms(&atom.terms, |it| if is_output(it) { binds } else { Claim::Uses });
            let literal = builtin.map(|it| Literal {
                kind: LiteralKind::Builtin(it),
                is_negated,
                arguments,
                span,
            });
            self.b.code.is_broken |= literal.is_none();
            return self.b.code.body.extend(literal);
        }
        let key = names::key_in(crate::Namespace::ROOT, name.text(), atom.terms.len() as u32);
        let search = match key.namespace.is_root() {
            true => Search::From(self.b.namespace()),
            false => Search::Absolute,
        };
        let used = Ref {
            mode: RefMode::Optional,
            expects: Some(&PREDICATE),
            ..Path { key, search }.into()
        };
        let predicate =
            self.b.refer(used, NameRange { name: name.last_segment(), whole: name.range() });
        let window = atom.window.map(|it| self.window(it));
        let arguments = self.terms(&atom.terms, |_| binds);
        let kind = LiteralKind::Atom(Atom { predicate, when: self.when(&atom, binds), window });
        self.b.code.body.push(Literal { kind, is_negated, arguments, span });
    }

    fn window(&mut self, window: Element<'t>) -> Window {
        let operator = window.children().next().map(Element::kind);
        Window {
            is_future: matches!(operator, Some(SOMETIME_FUTURE | ALWAYS_FUTURE)),
            is_throughout: matches!(operator, Some(ALWAYS_PAST | ALWAYS_FUTURE)),
            points: self.arguments(window, |_| Claim::Uses),
        }
    }

    fn comparison(&mut self, node: Element<'t>) {
        let named = |name| Builtin::named(name).map(LiteralKind::Builtin);
        let operator = node.children().find_map(|it| match it.kind() {
            EQ => Some((LiteralKind::Equal, false)),
            BANG_EQ => Some((LiteralKind::Equal, true)),
            LT => named(":lt").zip(Some(false)),
            LT_EQ => named(":le").zip(Some(false)),
            GT => named(":gt").zip(Some(false)),
            GT_EQ => named(":ge").zip(Some(false)),
            _ => None,
        });
        let binds = operator == Some((LiteralKind::Equal, false));
        let arguments = self.arguments(node, |_| if binds { Claim::Binds } else { Claim::Uses });
        match operator.filter(|_| arguments.len() == 2) {
            Some((kind, is_negated)) => {
                let span = self.b.span(node.range());
                self.b.code.body.push(Literal { kind, is_negated, arguments, span });
            }
            None => self.b.code.is_broken = true,
        }
    }

    fn transform(&mut self, node: Element<'t>) {
        let mut transform = Transform::default();
        let call = self.arguments(node, |_| Claim::Uses);
        match self.b.code[call].first().map(|it| &it.kind) {
            Some(&TermKind::Call(Some(it), keys)) if it.name() == "fn:group_by" => {
                transform.keys = Some(keys)
            }
            Some(TermKind::Call(Some(_), _)) => {
                let call = node.terms().next().unwrap_or(node).range();
                let message = "`do` takes only `fn:group_by`";
                self.b.report(Diagnostic::new(INVALID_TRANSFORM, call, message).as_warning());
                self.b.code.is_broken = true;
            }
            _ => self.b.code.is_broken |= node.child(DO_KW).is_some() || node.child(LET).is_none(),
        }
        for definition in node.children().filter(|it| it.kind() == LET) {
            let parts =
                self.arguments(definition, |it| if it == 0 { Claim::Let } else { Claim::Uses });
            self.b.code.is_broken |= parts.len() != 2;
            transform.lets.push(parts);
        }
        if self.b.code.transform.replace(Box::new(transform)).is_some() {
            let fault =
                Diagnostic::new(INVALID_TRANSFORM, node.range(), "a rule has one `|>` at most");
            self.b.report(fault.help("join further `let`s with commas, or write a second rule"));
            self.b.code.is_broken = true;
        }
    }

    /// Lowers the terms among the children of `node`.
    fn arguments(&mut self, node: Element<'t>, claim: impl Fn(usize) -> Claim) -> Terms {
        self.terms(&node.terms().collect::<SmallVec<[_; 4]>>(), claim)
    }

    pub(super) fn terms(&mut self, terms: &[Element<'t>], claim: impl Fn(usize) -> Claim) -> Terms {
        let (start, len) = (self.b.code.terms.len(), terms.len());
        self.b.code.terms.resize(start + len, Term { kind: TermKind::Missing, at: At::Item });
        for (index, &term) in terms.iter().enumerate() {
            self.term(term, start + index, claim(index));
        }
        Terms { start: start as u32, len: len as u32 }
    }

    /// Fills the code's term number `slot`.
    pub(super) fn term(&mut self, term: Element<'t>, slot: usize, claim: Claim) {
        let (text, range) = (term.text(), term.range());
        let kind = match term.kind() {
            VARIABLE if text.starts_with('_') => TermKind::Wildcard,
            VARIABLE => {
                self.b.code.terms[slot].kind =
                    TermKind::Variable(self.variables.note(text, slot, range, claim));
                return;
            }
            CONSTANT => TermKind::Name(text.into()),
            INT => TermKind::Number(text.parse().unwrap_or_default()),
            FLOAT => TermKind::Float(text.parse::<f64>().unwrap_or_default().to_bits()),
            STRING => TermKind::String(term.string()),
            BYTES => TermKind::Bytes(term.bytes().into()),
            TIME => TermKind::Time(literals::time(text).unwrap_or_default()),
            DURATION => TermKind::Duration(literals::duration(text).unwrap_or_default()),
            NOW_KW => TermKind::Now,
            SyntaxKind::ERROR => {
                self.b.code.is_broken = true;
                TermKind::Missing
            }
            _ => self.call(term),
        };
        self.b.code.terms[slot] = Term { kind, at: self.b.span(range).into() };
    }

    fn call(&mut self, call: Element<'t>) -> TermKind {
        self.b.code.is_broken |= call.has_gap();
        let function = match call.kind() {
            LIST => Builtin::named("fn:list"),
            MAP => Builtin::named("fn:map"),
            STRUCT => Builtin::named("fn:struct"),
            CALL => call.child(NAME).and_then(|name| self.builtin(name, call.terms().count())),
            _ => None,
        };
        let is_type =
            function.map_or(call.kind() == TYPE_CALL, |it| it.kind() == BuiltinKind::Type);
        if is_type {
            let fault =
                Diagnostic::new(codes::WRONG_KIND, call.range(), "this is a type, not a value");
            self.report(
                fault.help("the functions that make values are in lower case, as `fn:list` is"),
            );
        }
        TermKind::Call(function.filter(|_| !is_type), self.arguments(call, |_| Claim::Uses))
    }

    /// Records a use of a built-in, and gives it if it exists and takes `count` arguments.
    fn builtin(&mut self, name: Element<'t>, count: usize) -> Option<Builtin> {
        let (text, range) = (name.text(), name.range());
        let expects = if text.starts_with(':') { &PREDICATE } else { &FUNCTION };
        let builtin = Builtin::named(text);
        let is_lenient = self.is_lenient || builtin.is_some();
        let mode = if is_lenient { RefMode::Optional } else { RefMode::Required };
        self.b.refer(Ref { mode, expects: Some(expects), ..Path::plain(text).into() }, range);
        if let Some(takes) = builtin?.refuses(count) {
            let message = format!("`{text}` takes {takes}, but is given {count}");
            self.report(Diagnostic::new(codes::WRONG_ARITY, range, message));
            return None;
        }
        let fault = match text {
            "fn:map:get" | "fn:count_distinct" | ":within_distance" => "refuses",
            "fn:some" | "fn:pick_any" => "cannot evaluate",
            _ => return builtin,
        };
        let message = format!("the Go implementation {fault} `{text}`");
        self.b.report(Diagnostic::new(UPSTREAM_DIFFERS, range, message));
        builtin
    }

    fn report(&mut self, fault: Diagnostic<TextRange>) {
        self.b.report(if self.is_lenient { fault.as_warning() } else { fault });
    }
}
