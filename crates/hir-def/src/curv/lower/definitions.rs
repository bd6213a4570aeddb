//! Definitions, and the recursive scopes that hold them.

use declan_syntax::ast::{
    AstNode,
    curv::{Phrase, kind},
};

use super::{
    Builder,
    expressions::{file_path, value},
    misplaced,
    patterns::{Binder, function, pattern},
    phrases::{flatten, name, operator, operator_range, sides, strip_parens, uncurry},
    report,
};
use crate::{
    At, DefKind, EdgeKind, Fix, Import, Payload, Placement, Repeat,
    curv::{
        code::{Block, Definition, Members, Pattern, Role},
        includes::Inclusion,
    },
};

/// What holds a definition.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Let,
    Module,
    Local,
    /// Nothing, by a mistake that is reported. It is taken as a `local` that clashes with none.
    Stray,
}

/// Lowers the definitions of the current scope, which is recursive.
pub(super) fn block(b: &mut Builder<'_>, phrases: Vec<Phrase>, owner: Owner) -> Box<Block> {
    let (mut definitions, mut members) = (Vec::new(), Members::new());
    for phrase in flatten(b, phrases) {
        let mut lowered = None;
        let declared = b.declaration(phrase.range(), |b| {
            lowered = Some(definition(b, phrase, owner, &mut members));
        });
        if let At::Declaration(id) = declared.whole.local {
            definitions.extend(lowered.map(|it| (id, it)));
        }
    }
    members.sort();
    Box::new(Block { definitions, members })
}

/// Lowers one definition. What a module's definition binds is added to `members`.
pub(super) fn definition(
    b: &mut Builder<'_>,
    phrase: Phrase,
    owner: Owner,
    members: &mut Members,
) -> Definition {
    let (left, right) = sides(&phrase);
    match phrase {
        Phrase::Definition(_) => equation(b, left, right, owner, members),
        Phrase::Include(_) => include(b, &phrase, left),
        Phrase::Test(_) => Definition::Test(value(b, left)),
        Phrase::Field(_) | Phrase::Assignment(_) => {
            let range = operator_range(&phrase);
            let text = operator(&phrase).text().unwrap_or_default();
            let message = format!("a definition is needed here, with `=` and not `{text}`");
            let fix = Fix::new("Write `=`", Placement::Replace, range, "=");
            report(b, misplaced(range, message).fix(fix));
            let is_var = |it: &&Phrase| operator(it) == kind::VAR_KW;
            let left = left.as_ref().filter(is_var).and_then(|it| sides(it).0).or(left);
            equation(b, left, right, owner, members)
        }
        Phrase::Local(_) => {
            let message = "`local` makes a statement, and a definition is needed here";
            report(b, misplaced(operator_range(&phrase), message).help("leave out `local`"));
            match left.map(strip_parens) {
                Some(inner @ Phrase::Definition(_)) => definition(b, inner, owner, members),
                _ => Definition::Test(value(b, None)),
            }
        }
        _ => {
            let help = "write `name = value`, or `test` before a statement";
            report(b, misplaced(phrase.range(), "a definition is needed here").help(help));
            // It may be the start of a definition that is still being typed.
            if name(&uncurry(phrase.clone()).0).is_some() {
                b.edge(EdgeKind::Opaque, phrase.range());
            }
            value(b, Some(phrase));
            Definition::Data(Pattern::Invalid, value(b, None))
        }
    }
}

fn equation(
    b: &mut Builder<'_>,
    left: Option<Phrase>,
    right: Option<Phrase>,
    owner: Owner,
    members: &mut Members,
) -> Definition {
    let Some((head, parameters)) = left.map(uncurry) else {
        return Definition::Test(value(b, None));
    };
    let is_lambda = !parameters.is_empty() || matches!(right, Some(Phrase::Lambda(_)));
    let plain_name = name(&head);
    let mut binder = Binder::new(DefKind::Variable);
    binder.hint_if_unused = owner != Owner::Module && plain_name.is_some() && !b.code.is_guarded;
    binder.removable = owner == Owner::Let;
    if owner == Owner::Stray {
        binder.repeat = Repeat::Shadow;
    }
    let definition = match plain_name.filter(|_| is_lambda) {
        Some(name) => {
            binder.kind = DefKind::Function;
            let def = binder.declare(b, name, head.range());
            let shown = matches!(owner, Owner::Let | Owner::Module).then_some((def, 0));
            Definition::Function(def, function(b, parameters, right, shown))
        }
        None => {
            let pattern = pattern(b, Some(head), &mut binder);
            let value = function(b, parameters, right, None);
            if let Pattern::Bind(def) = pattern {
                b.code.values.insert(def, value);
            }
            Definition::Data(pattern, value)
        }
    };
    let bound = binder.bind(b);
    if owner == Owner::Module {
        members.extend(bound);
    }
    definition
}

fn include(b: &mut Builder<'_>, whole: &Phrase, operand: Option<Phrase>) -> Definition {
    let Some(operand) = operand else {
        return Definition::Include(b.edge(EdgeKind::Opaque, whole.range()));
    };
    let (range, is_guarded) = (operand.range(), b.code.is_guarded);
    let bare = strip_parens(operand.clone());
    let library = library_path(&bare).map(|path| (path, bare.range()));
    let is_library = library.is_some();
    let evident = library.or_else(|| file_path(&bare)).filter(|_| !is_guarded);
    let operand = b.detached(range, |b| {
        // The import of an evident operand is made below, and the operand has no fault of its own.
        b.code.is_guarded = is_guarded || evident.is_some();
        b.code.role = Role::Operand(value(b, Some(operand)));
    });
    let detail = Payload::new(Inclusion { operand, is_library });
    Definition::Include(match evident {
        Some((path, range)) => {
            b.edge(EdgeKind::Import(Import { detail: Some(detail), ..Import::new(path) }), range)
        }
        None => b.edge(EdgeKind::Computed(detail), range),
    })
}

fn library_path(phrase: &Phrase) -> Option<crate::Name> {
    let (Phrase::Select(_), (Some(base), Some(field))) = (phrase, sides(phrase)) else {
        return None;
    };
    let field = name(&field).filter(|_| name(&base).is_some_and(|it| it == "lib"))?;
    Some(format!("lib.{field}").into())
}
