//! Matchers: their tags, their bindings, and whether they cover their subject.

use declan_hir_def::{Fix, Name, Placement, codes::WRONG_ARITY, keli::code::Matcher, quoted_list};
use rustc_hash::FxHashSet;

use super::Context;
use crate::{
    codes::TYPE_MISMATCH,
    keli::{
        codes::MISSING_BRANCH,
        declarations::{Meaning, Tag, declared},
        ty::{Head, Ty},
    },
};

impl Context<'_> {
    pub(super) fn matcher(&mut self, subject: &Ty, matcher: &Matcher, expected: Option<&Ty>) -> Ty {
        if let Some((id, seen)) = &mut self.watched
            && matcher.branches.iter().any(|it| it.tag == Some(*id))
        {
            *seen = Some(subject.clone());
        }
        let union = subject.parts().and_then(|(head, arguments)| {
            let Head::Union(def) = head else { return None };
            let Meaning::Union(_, tags) = &declared(self.db, *def)?.meaning else { return None };
            Some((*def, tags, arguments))
        });
        if union.is_none() && !matches!(self.shape_of(subject), Ty::Error | Ty::Var(_)) {
            let message =
                format!("only a union can be matched, and this is `{}`", self.show(subject));
            self.report(self.error(TYPE_MISMATCH, matcher.start, message));
        }
        let result = expected.cloned().unwrap_or_else(|| self.unifier.fresh());
        let (mut covered, mut covers_rest) = (FxHashSet::default(), matcher.is_broken);
        let mut has_failed = false;
        for branch in &matcher.branches {
            let tag =
                branch.tag.zip(union).and_then(|(id, (def, tags, _))| self.tag(def, tags, id));
            // An unknown or repeated tag was probably meant for the one that is missing.
            covers_rest |= tag.is_none_or(|it| !covered.insert(it.def));
            if let Some(local) = branch.binding {
                let payload = tag
                    .zip(union)
                    .and_then(|(tag, it)| Some(tag.payload.as_ref()?.substitute(it.2)));
                if let (Some(tag), None) = (tag, &payload) {
                    let diagnostic =
                        self.error(WRONG_ARITY, local, "this tag carries nothing to bind");
                    self.report(diagnostic.related(tag.def.anchor(), "defined here"));
                }
                let unknown =
                    if matches!(subject, Ty::Var(_)) { self.unifier.fresh() } else { Ty::Error };
                self.locals.insert(local, payload.unwrap_or(unknown));
            }
            let lenient = self.is_lenient;
            self.is_lenient |= matches!(subject, Ty::Var(_));
            // A branch that failed must not settle the type for the others.
            let is_open = matches!(self.unifier.shallow(&result), Ty::Var(_));
            let ty = self.expr(branch.body, Some(&result).filter(|_| !is_open));
            self.is_lenient = lenient;
            has_failed |= ty == Ty::Error;
            if is_open && ty != Ty::Error {
                self.demand(self.code.exprs[branch.body].at, &ty, &result);
            }
        }
        if let Some((_, tags, _)) = union.filter(|_| !covers_rest) {
            self.report_missing(
                matcher,
                tags.iter().filter(|it| !covered.contains(&it.1.def)).collect(),
            );
        }
        let is_open = matches!(self.unifier.shallow(&result), Ty::Var(_));
        if is_open && (has_failed || matcher.is_broken) { Ty::Error } else { result }
    }

    fn report_missing(&mut self, matcher: &Matcher, missing: Vec<(&Name, &Tag)>) {
        let Some((_, first)) = missing.first() else { return };
        let message = format!(
            "this matcher has no branch for {}",
            quoted_list(missing.iter().map(|it| it.0), ", ")
        );
        let branches: String =
            missing.iter().map(|it| format!(" if(.{}): (undefined)", it.0)).collect();
        let fix = Fix::new(
            "Add the missing branches",
            Placement::After,
            self.id.anchor(matcher.whole),
            branches,
        );
        let diagnostic = self
            .error(MISSING_BRANCH, matcher.start, message)
            .help("add a branch for each, or an `else`");
        self.report(diagnostic.related(first.def.anchor(), "this tag is not covered").fix(fix));
    }
}
