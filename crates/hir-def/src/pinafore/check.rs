//! The rules that need resolved names: arguments, records, special forms and namespaces.

use declan_syntax::Code as DiagnosticCode;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Builtin, Record, Shape,
    code::{Binder, Check, Code, Expr, ExprId, Origin, Pat},
    codes, names, record, shape, versions,
};
use crate::{
    At, Binding, Body, DeclarationId, DefId, DefKind, Diagnostic, Fix, ItemId, Lookup, Namespace,
    NamespacePath, Path, Placement, RefId, Resolution, Resolver, Search, SpanId,
    codes::{WRONG_ARITY, WRONG_KIND},
    nearest, quoted_list,
};

struct Checker<'a> {
    resolver: &'a Resolver<'a>,
    item: ItemId,
    body: &'a Body,
    code: &'a Code,
    resolution: &'a mut Resolution,
}

pub(super) fn check_item(
    resolver: &Resolver<'_>,
    item: ItemId,
    body: &Body,
    resolution: &mut Resolution,
) {
    let Some(code) = body.code::<Code>() else { return };
    versions::adopt_newer_names(resolver, body, resolution);
    let mut checker = Checker { resolver, item, body, code, resolution };
    for (_, expr) in code.exprs.iter() {
        match expr {
            Expr::Name(id) => checker.bare_name(*id),
            Expr::Record(id, fields) => checker.record(*id, fields),
            Expr::Special(id, annotations) => checker.special_form(*id, annotations),
            _ => None,
        };
    }
    for (_, pat) in code.pats.iter() {
        if let Pat::Constructor(id, arguments, _) = pat {
            checker.pattern(*id, arguments.len());
        }
    }
    let mut exposed = Vec::new();
    for check in &code.checks {
        match check {
            Check::Type(id, ranges) => _ = checker.type_arguments(*id, ranges),
            Check::Namespace(path, at, span) => checker.namespace(&resolver.at(*at), path, *span),
            Check::WithItem(id) => checker.with_item(*id),
            Check::Inherited(id) => _ = checker.inherited(*id),
            Check::Exposed(id) => exposed.push(*id),
        }
    }
    checker.exposed(&exposed);
}

fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

impl Checker<'_> {
    /// What a use means, unless that is unknown or already reported as the wrong kind.
    fn target(&self, id: RefId) -> Option<(DefId, DefKind)> {
        let Binding { def, kind, .. } = *self.resolution.binding(id)?;
        let fits = self.body[id].expects.is_none_or(|it| it.accepts(kind));
        (fits && kind != DefKind::Unknown).then_some((def, kind))
    }

    /// A message at a use, which starts with the name and points to the declaration.
    fn about(&self, id: RefId, code: &'static DiagnosticCode, rest: &str) -> Diagnostic {
        let message = format!("`{}` {rest}", names::spell_path(&self.body[id].path));
        let declaration = self.resolution.def(id).and_then(DefId::anchor);
        Diagnostic::new(code, self.item.anchor(id), message).related(declaration, "declared here")
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Option<()> {
        self.resolution.diagnostics.push(diagnostic);
        Some(())
    }

    fn bare_name(&mut self, id: RefId) -> Option<()> {
        let (def, kind) = self.target(id)?;
        let record = match kind {
            DefKind::Macro => return self.special_form(id, &[]),
            _ if self.resolution.binding(id)?.is_plain => return None,
            DefKind::Constructor | DefKind::Function => record(self.resolver, def)?,
            _ => return None,
        };
        let (it, mut missing) = (&self.body[id], Vec::new());
        // A bare record takes each member from the variable of that name.
        let here = self.resolver.at(it.position);
        let search = Search::From(self.code.namespace_of(id, it));
        for member in &record.members {
            let path = Path { search, ..Path::plain(member.name) };
            match here.lookup(&path) {
                Lookup::Found(found) => self.resolution.imply(id, member.name, found),
                Lookup::Missing if !member.has_default => missing.push(&member.name),
                _ => {}
            }
        }
        let first = *(*missing.first()?);
        let rest = format!("needs a variable named {}", quoted_list(&missing, " and "));
        let diagnostic = self
            .about(id, codes::MISSING_RECORD_MEMBER, &rest)
            .help("without a list of members, each is taken from the variable of its name");
        self.report(Diagnostic { missing_name: Some(first), ..diagnostic })
    }

    fn record(&mut self, id: RefId, fields: &[(RefId, ExprId)]) -> Option<()> {
        let Some(record) = record(self.resolver, self.target(id)?.0) else {
            return self.report(self.about(id, WRONG_KIND, "is not a record, and has no members"));
        };
        let members: FxHashMap<_, _> = record.members.iter().map(|it| (&it.name, it.def)).collect();
        let mut given: FxHashSet<&str> =
            fields.iter().map(|it| self.body[it.0].path.key.name.as_str()).collect();
        for &(field, _) in fields {
            match members.get(&self.body[field].path.key.name) {
                Some(&def) => self.resolution.set(field, Some(Binding::new(def, DefKind::Field))),
                None if record.is_open => {}
                None => {
                    let meant = self.unknown_member(id, field, &record, &given);
                    given.extend(meant);
                }
            }
        }
        let needed = record.members.iter().filter(|it| !it.has_default).map(|it| &it.name);
        let missing: Vec<_> = needed.filter(|it| !given.contains(it.as_str())).collect();
        let first = *(*missing.first()?);
        let rest = format!("is not given {}", quoted_list(&missing, " or "));
        let diagnostic = self.about(id, codes::MISSING_RECORD_MEMBER, &rest);
        self.report(Diagnostic { missing_name: Some(first), ..diagnostic })
    }

    /// Reports `field`, and gives the member that it is a slip for.
    fn unknown_member<'r>(
        &mut self,
        id: RefId,
        field: RefId,
        record: &'r Record,
        given: &FxHashSet<&str>,
    ) -> Option<&'r str> {
        const MOST_COMPARED: usize = 200;
        let (name, place) = (&self.body[field].path.key.name, self.item.anchor(field));
        let all = record.members.iter().take(MOST_COMPARED).map(|it| it.name.as_str());
        let free = all.clone().filter(|it| !given.contains(it));
        let meant = nearest(name, free.map(|it| (it, it))).first().copied();
        let about =
            self.about(id, codes::UNKNOWN_RECORD_MEMBER, &format!("has no member `{name}`"));
        let diagnostic = Diagnostic { place, missing_name: Some(*name), ..about };
        self.report(match meant {
            Some(meant) => diagnostic.help(format!("did you mean `{meant}`?")).fix(Fix::new(
                format!("Change to `{meant}`"),
                Placement::Replace,
                place,
                meant,
            )),
            None if record.members.is_empty() => diagnostic,
            None => diagnostic.help(format!("its members are {}", quoted_list(all, ", "))),
        });
        meant
    }

    fn inherited(&mut self, id: RefId) -> Option<()> {
        let Shape::Constructor(_) = shape(self.resolver, self.target(id)?.0)? else { return None };
        self.report(self.about(id, WRONG_KIND, "is not a record, so it has no members to inherit"))
    }

    fn special_form(&mut self, id: RefId, annotations: &[ExprId]) -> Option<()> {
        let (def, kind) = self.target(id)?;
        let Some(form) = Builtin::of(def).filter(|_| kind == DefKind::Macro) else {
            let rest = "is not a special form, and takes no annotations";
            return self.report(self.about(id, WRONG_KIND, rest));
        };
        let given = annotations.iter().map(|&it| match self.code.exprs[it] {
            Expr::Type(_) => "type",
            _ => "anchor",
        });
        if given.eq(form.shape()) {
            return None;
        }
        let rest = format!("must be followed by `{}`", form.annotations());
        self.report(self.about(id, codes::WRONG_ANNOTATIONS, &rest))
    }

    fn wrong_count(&self, id: RefId, wanted: usize, given: usize) -> Diagnostic {
        let given = if given == 0 { "none".to_owned() } else { given.to_string() };
        let rest = format!("takes {}, but is given {given}", count(wanted, "argument"));
        self.about(id, WRONG_ARITY, &rest)
    }

    fn pattern(&mut self, id: RefId, given: usize) -> Option<()> {
        self.report(match shape(self.resolver, self.target(id)?.0)? {
            Shape::Constructor(arity) if arity != given => self.wrong_count(id, arity, given),
            Shape::Record { .. } if given > 0 => self
                .wrong_count(id, 0, given)
                .help("the pattern of a record binds each member under its own name"),
            _ => return None,
        })
    }

    fn type_arguments(&mut self, id: RefId, given: &[Option<SpanId>]) -> Option<()> {
        let Shape::Type(ranges) = shape(self.resolver, self.target(id)?.0)? else { return None };
        if ranges.len() != given.len() {
            return self.report(self.wrong_count(id, ranges.len(), given.len()));
        }
        let span = given.iter().zip(ranges).find_map(|(it, is_range)| it.filter(|_| !is_range))?;
        let about = self.about(id, codes::UNEXPECTED_RANGE, "takes a plain type here, not a range");
        self.report(Diagnostic { place: self.item.anchor(span), ..about })
    }

    fn namespace(&mut self, here: &Resolver<'_>, path: &NamespacePath, span: SpanId) {
        let (found, at) = (here.namespace(path), self.item.anchor(span));
        let written = names::spell_namespace(path.written);
        if here.is_opaque() {
            return;
        }
        if !here.holds_any(found) {
            let message = format!("the namespace `{written}` has no names here");
            let mut diagnostic = Diagnostic::new(codes::NOTHING_TO_BRING, at, message);
            if let Some(near) = near_namespace(here, found, path) {
                let fix = Fix::new(format!("Change to `{near}`"), Placement::Replace, at, &near);
                diagnostic = diagnostic.help(format!("did you mean `{near}`?")).fix(fix);
            }
            self.report(diagnostic);
        } else if found != path.from.join(path.written) && !found.contains(path.from) {
            // The names of an enclosing namespace are in reach whether or not they are brought.
            let (full, from) = (names::spell_namespace(found), names::spell_namespace(path.from));
            let message = format!("`{written}` is found outside the current namespace `{from}.`");
            let help =
                format!("Pinafore's interpreter tries only `{written}.{from}.`; write `{full}.`");
            let fix = Fix::new(format!("Write `{full}.`"), Placement::Replace, at, full + ".");
            self.report(Diagnostic::new(codes::OUTER_NAMESPACE, at, message).help(help).fix(fix));
        }
    }

    fn with_item(&mut self, id: RefId) {
        let it = &self.body[id];
        let (here, Search::Within(source)) = (self.resolver.at(it.position), &it.path.search)
        else {
            return;
        };
        let namespace = here.namespace(source);
        // An empty namespace has its own warning.
        if self.resolution.binding(id).is_some() || here.is_opaque() || !here.holds_any(namespace) {
            return;
        }
        let rest = format!("is not in the namespace `{}`", names::spell_namespace(namespace));
        let mut diagnostic = self.about(id, codes::NOTHING_TO_BRING, &rest);
        if let Some((near, _)) = here.clues(it).near {
            let (title, at) = (format!("Change to `{near}`"), self.item.anchor(At::RefName(id)));
            let fix = Fix::new(title, Placement::Replace, at, near.as_str());
            diagnostic = diagnostic.help(format!("did you mean `{near}`?")).fix(fix);
        }
        self.report(diagnostic);
    }

    /// Warns of each of `exposed` that depends on a parameter of a function around it.
    fn exposed(&mut self, exposed: &[RefId]) {
        if exposed.is_empty() {
            return;
        }
        let variables: FxHashMap<_, _> =
            self.code.variables.iter().map(|it| (it.binder, it)).collect();
        // For each declaration, the lowest level of a parameter that it uses.
        let mut lowest = FxHashMap::default();
        let mut dependent = FxHashSet::default();
        for (id, binding) in self.resolution.iter() {
            let DefId::Source(item, local) = binding.def else { continue };
            let Some(variable) = variables.get(&Binder::Def(local)).filter(|_| item == self.item)
            else {
                continue;
            };
            let level = match variable.origin {
                Origin::Parameter => Some(variable.level),
                _ => self.body.def(local).declaration.and_then(|it| lowest.get(&it).copied()),
            };
            let Some(level) = level.filter(|&it| it <= variable.level) else { continue };
            dependent.insert(id);
            let parent = |it: &DeclarationId| self.body.declarations[*it].parent;
            for around in std::iter::successors(self.body[id].declaration, parent) {
                lowest
                    .entry(around)
                    .and_modify(|it: &mut u32| *it = level.min(*it))
                    .or_insert(level);
            }
        }
        for &id in exposed.iter().filter(|id| dependent.contains(id)) {
            let rest = "depends on a parameter, so before 0.6 it cannot be exposed";
            self.report(self.about(id, codes::EXPOSED_PARAMETER, rest));
        }
    }
}

/// A namespace beside `missing` that `path` may be a slip for.
fn near_namespace(here: &Resolver<'_>, missing: Namespace, path: &NamespacePath) -> Option<String> {
    let (parent, last) = (missing.parent()?, missing.segments().next_back()?);
    let beside = here.namespaces_in(parent);
    let candidates = beside.iter().filter_map(|it| Some((it.segments().next_back()?, it)));
    let near = nearest(last, candidates).into_iter().find(|it| here.holds_any(**it))?;
    Some(names::spell_namespace(*near) + if path.from.is_root() { "" } else { "." })
}
