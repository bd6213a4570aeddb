//! Checks the head of a clause against the bounds of its `Decl`.

use declan_hir_def::{
    Diagnostic, ItemId,
    mangle::{
        UPSTREAM_DIFFERS,
        code::{Term, TermKind},
        declaration::{Declaration, Type},
        spell,
    },
};

use super::Rule;
use crate::mangle::{
    codes::BOUND_MISMATCH,
    program::Row,
    relations::{field, fits, has_singleton, members, passes, widen},
};

/// How many rows a row with unions in it is split into, at most.
const MOST_SPLITS: usize = 256;

/// Whether every value of `row` is in some row of the bounds. Each member of a union may be in another.
fn row_fits(
    row: &Row,
    declaration: &Declaration,
    fits: fn(&Type, &Type) -> bool,
    left: &mut usize,
) -> bool {
    if declaration.bounds.iter().any(|(bound, _)| row.iter().zip(bound).all(|(a, b)| fits(a, b))) {
        return true;
    }
    let union = row.iter().position(|it| matches!(it, Type::Union(_)));
    let Some(index) = union.filter(|_| declaration.bounds.len() > 1) else { return false };
    members(&row[index]).iter().all(|member| {
        let mut row = row.clone();
        row[index] = member.clone();
        *left = left.saturating_sub(1);
        *left == 0 || row_fits(&row, declaration, fits, left)
    })
}

impl Rule<'_> {
    pub(in crate::mangle) fn check(
        mut self,
        owner: ItemId,
        declaration: &Declaration,
        found: &mut Vec<Diagnostic>,
    ) {
        if self.run(Some(declaration)) && !declaration.bounds.is_empty() {
            let misfit = |fits| {
                let mut rows = self.typings.iter().map(|it| self.head_row(it, true));
                let row = rows.find(|it| !row_fits(it, declaration, fits, &mut { MOST_SPLITS }))?;
                self.mismatch(&row, owner, declaration, fits)
            };
            found.extend(match misfit(fits) {
                Some(fault) => misfit(passes).or_else(|| {
                    Some(fault.as_warning().label("the Go implementation lets this pass"))
                }),
                None => self.doubt(declaration),
            });
        }
        found.append(&mut self.found);
    }

    fn mismatch(
        &self,
        row: &Row,
        owner: ItemId,
        declaration: &Declaration,
        fits: fn(&Type, &Type) -> bool,
    ) -> Option<Diagnostic> {
        let misfits = |bound: &[Type]| {
            (0..row.len()).filter(|&it| !fits(&row[it], &bound[it])).collect::<Vec<_>>()
        };
        let (bound, span) = declaration.bounds.iter().min_by_key(|it| misfits(&it.0).len())?;
        let index = *misfits(bound).first()?;
        let (term, needs) = (&self.head_terms()[index], &bound[index]);
        let name = spell(&self.body.def(self.code.head?.def).key);
        let has = match &row[index] {
            Type::Singleton(name) => format!("the name `{name}`"),
            ty if has_singleton(needs) => format!("`{ty}`"),
            ty => format!("`{}`", widen(ty, self.prefixes)),
        };
        let parameter = &declaration.parameters[index];
        let message = format!(
            "{} is {has}, but `{name}` declares `{needs}` for `{parameter}`",
            self.subject(term)
        );
        let note = if declaration.bounds.len() > 1 {
            "no bound fits, and this is the nearest"
        } else {
            "declared here"
        };
        let fault = Diagnostic::new(BOUND_MISMATCH, self.anchor(term.at), message)
            .related(owner.anchor(*span), note);
        Some(Diagnostic { help: advice(&row[index], needs), ..fault })
    }

    /// A warning for a constant that fits, though upstream gives it a type that does not.
    fn doubt(&self, declaration: &Declaration) -> Option<Diagnostic> {
        self.head_terms().iter().enumerate().find_map(|(index, term)| {
            let mut column = declaration.bounds.iter().map(|it| &it.0[index]);
            let what = column.try_fold("", |_, bound| self.refused(term, bound))?;
            let message = format!(
                "this fits its bound, but the Go implementation's bounds checker refuses {what}"
            );
            Some(Diagnostic::new(UPSTREAM_DIFFERS, self.anchor(term.at), message))
        })
    }

    fn refused(&self, term: &Term, bound: &Type) -> Option<&'static str> {
        let is_fact = self.code.body.is_empty();
        match (&term.kind, bound) {
            (TermKind::Name(_), _)
                if members(bound).iter().all(|it| matches!(it, Type::Singleton(_))) =>
            {
                Some("a name constant for a `Singleton`")
            }
            (TermKind::Bytes(_), Type::Bytes) => Some("a constant for `/bytes`"),
            (TermKind::Call(..), Type::Pair(_)) if is_fact => Some("a pair or tuple in a fact"),
            (TermKind::Call(_, entries), Type::Map(_)) if entries.is_empty() => {
                Some("an empty map")
            }
            (TermKind::Call(_, elements), Type::List(it))
                if !elements.is_empty() && matches!(**it, Type::Union(_)) =>
            {
                Some("a union inside a list")
            }
            _ => None,
        }
    }
}

fn advice(has: &Type, needs: &Type) -> Option<String> {
    Some(match (has, needs) {
        (Type::Any, _) => {
            "`/any` fits only `/any`: give a `bound` to the predicate that this comes from"
                .to_owned()
        }
        (Type::Number, Type::Float) => "an integer is not a float: write `1.0` for `1`".to_owned(),
        (Type::Singleton(name), Type::Prefix(prefix)) if name == prefix => {
            format!(
                "the type `{prefix}` holds the names below it, such as `{prefix}/x`, and not itself"
            )
        }
        (_, Type::Prefix(prefix)) if !fits(has, &Type::Name) => {
            format!(
                "`{prefix}` is no built-in type, so it stands for the names that start with `{prefix}/`"
            )
        }
        (Type::Struct(fields), Type::Struct(wanted)) => {
            let missing =
                wanted.iter().find(|it| !it.is_optional && field(fields, &it.label).is_none())?;
            format!("the field `{}` is missing", missing.label)
        }
        _ => return None,
    })
}
