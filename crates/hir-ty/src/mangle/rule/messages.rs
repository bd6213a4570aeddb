//! What the walk through a body reports.

use declan_hir_def::{
    Anchor, At, Diagnostic,
    mangle::{
        UPSTREAM_DIFFERS,
        code::{Literal, LiteralKind, Term, TermKind},
        declaration::Type,
        spell,
    },
};

use super::{Conflict, Rule, Source, Typing};
use crate::mangle::{builtins, codes::DISJOINT_TYPES, relations::fits};

impl<'a> Rule<'a> {
    pub(super) fn anchor(&self, at: impl Into<At>) -> Anchor {
        self.item.anchor(at)
    }

    /// How a message speaks of a term.
    pub(super) fn subject(&self, term: &Term) -> String {
        match (term.variable(), term.at) {
            (Some(_), At::Def(def)) => format!("`{}`", self.body.def(def).key.name),
            (Some(_), At::Ref(id)) => format!("`{}`", self.body[id].path.key.name),
            _ => "this".to_owned(),
        }
    }

    pub(super) fn describe(&self, conflict: &Conflict<'_>, asker: &str) -> Diagnostic {
        let Conflict { term, has, needs } = conflict;
        let message = match needs {
            Some(needs) => {
                format!("{} is `{has}`, but {asker} needs `{needs}`", self.subject(term))
            }
            None => format!("{} is `{has}`, so {asker} can never match it", self.subject(term)),
        };
        Diagnostic::new(DISJOINT_TYPES, self.anchor(term.at), message)
    }

    /// How a message speaks of what needs `term` to have a type.
    fn asker(&self, literal: &Literal, term: &Term) -> String {
        match literal.kind {
            LiteralKind::Atom(atom) => format!("`{}`", spell(&self.body[atom.predicate].path.key)),
            LiteralKind::Builtin(it) if !matches!(it.name(), ":lt" | ":le" | ":gt" | ":ge") => {
                format!("`{}`", it.name())
            }
            _ if self.code[literal.arguments].iter().any(|it| std::ptr::eq(it, term)) => {
                "the comparison".to_owned()
            }
            _ => "the function".to_owned(),
        }
    }

    pub(super) fn report(&mut self, conflict: Conflict<'a>, literal: &Literal, source: Source<'a>) {
        let asker = self.asker(literal, conflict.term);
        let binder = self
            .code
            .terms
            .iter()
            .find(|it| it.kind == conflict.term.kind && matches!(it.at, At::Def(_)));
        let binder = binder.filter(|it| it.at != conflict.term.at).map(|it| self.anchor(it.at));
        let mut fault = self.describe(&conflict, &asker).related(binder, "it is bound here");
        if let Source::Declared(item, declaration) = source {
            fault = fault
                .related(declaration.bounds.first().map(|it| item.anchor(it.1)), "declared here");
        }
        if conflict.has == Type::Float && conflict.needs == Some(Type::Number) {
            fault = fault.help("`<`, `fn:plus` and their kin take only integers; floats have `fn:float:plus` and so on");
        }
        self.found.push(fault);
    }

    /// A constant that no row allows makes the atom false, though upstream lets it pass.
    pub(super) fn warn_of_constants(&mut self, literal: &Literal, rows: &[&[Type]]) {
        for (index, term) in self.code[literal.arguments].iter().enumerate() {
            if matches!(term.kind, TermKind::Variable(_) | TermKind::Wildcard | TermKind::Call(..))
            {
                continue;
            }
            let [exact, has] = [true, false].map(|it| self.type_with(term, &Typing::new(), it));
            if rows.iter().all(|row| !fits(&exact, &row[index])) {
                let needs = Some(Type::union(rows.iter().map(|row| row[index].clone())));
                self.found.push(
                    self.describe(&Conflict { term, has, needs }, &self.asker(literal, term))
                        .as_warning(),
                );
            }
        }
    }

    pub(super) fn warn_of_call(&mut self, call: &Term) {
        let TermKind::Call(Some(function), arguments) = call.kind else { return };
        let is_always = |it: usize, ty| self.typings.iter().all(|all| all[it].as_ref() == Some(ty));
        let doubt = |term: &'a Term| match term.variable()? {
            it if is_always(it, &Type::Any) => Some((term, "is `/any`")),
            it if is_always(it, &Type::Unknown) && self.from_recursion.contains(&it) => {
                Some((term, "comes from a recursion with no `Decl`"))
            }
            _ => None,
        };
        let is_arithmetic = matches!(builtins::parameter(function, 0), Type::Number | Type::Float);
        let refused = match self.code[arguments].iter().find_map(doubt) {
            Some((term, why)) if is_arithmetic => {
                format!("arithmetic on {}, which {why}", self.subject(term))
            }
            _ if function.name() == "fn:string:replace" => {
                "`fn:string:replace` after `=`".to_owned()
            }
            _ => return,
        };
        let message = format!("the Go implementation's bounds checker refuses {refused}");
        self.found.push(Diagnostic::new(UPSTREAM_DIFFERS, self.anchor(call.at), message));
    }
}
