//! What there is to tell a reader about a definition.

use declan_hir_def::{
    Binding, DefId, DefKind, Groups, Resolver, def, frontend, item, item_tree, local_groups,
    resolution,
};
use declan_hir_eval::evaluator;
use declan_hir_ty::{assist_for, checker};

use crate::{Database, Definition, FileId, Signature};

/// A declaration that stands in for a signature is shown whole up to this many lines.
const MOST_LINES: usize = 8;
/// Each of its lines is cut at this many characters.
const LONGEST_LINE: usize = 100;

impl Definition {
    /// Its head with the types that are known, or else the start of its declaration.
    pub fn signature(self, db: &Database) -> Signature {
        (assist_for(self.language).signature)(db, self.id).unwrap_or_else(|| {
            let declaration = self.symbol(db).declaration;
            Signature::new(declaration.map_or_else(|| self.name(db), |it| head(it.text(db))))
        })
    }

    /// What its author wrote about it, as plain text.
    pub fn docs(self, db: &Database) -> Option<String> {
        (assist_for(self.language).docs)(db, self.id)
    }

    /// Its value as its language prints it, if it is a constant that is cheap to work out.
    pub fn value(self, db: &Database) -> Option<String> {
        (evaluator(self.language).value_of)(db, self.id)
    }

    /// The built-in module that holds it, in a language that has several.
    pub fn builtin_module(self) -> Option<&'static str> {
        let DefId::Builtin(row) = self.id else { return None };
        (frontend(self.language).builtin)(row)?.module
    }

    /// The definitions of its name among which a use in `seen_from` chooses, itself included.
    pub fn overloads(self, db: &Database, seen_from: FileId) -> Vec<Definition> {
        let (key, kind) = self.key_and_kind(db);
        if kind != DefKind::Function {
            return vec![self];
        }
        let mut sets = (checker(self.language).dispatch)(db, seen_from.0);
        sets.retain(|it| it.key == key && it.overloads.iter().any(|(id, _)| *id == self.id));
        let in_table = sets.iter().flat_map(|it| &it.overloads).map(|(id, _)| *id);
        let in_scope = Resolver::for_file(db, seen_from.0).around(self.id).into_iter();
        let in_scope = in_scope.flat_map(|it| it.overloads(&key, &Binding::new(self.id, kind)));
        let all = in_scope.filter(|it| it.kind == kind).map(|it| it.def).chain(in_table);
        let mut seen = rustc_hash::FxHashSet::default();
        let all = all.chain([self.id]).filter(|&id| seen.insert(id));
        all.map(|id| Definition { id, ..self }).collect()
    }

    /// The inherited functions that it takes the place of: those of its name and number of
    /// parameters.
    pub fn overridden(self, db: &Database) -> Vec<Definition> {
        let (key, kind) = self.key_and_kind(db);
        let home = self.id.item().filter(|_| kind == DefKind::Function && !self.is_local());
        let Some(resolver) = home.map(|it| Resolver::beside(db, it)) else { return Vec::new() };
        let bases = resolver.owners().take(1).flat_map(|owner| resolver.ancestors(owner));
        let inherited = bases.filter_map(|base| resolver.member(base, &key).found());
        let all =
            inherited.flat_map(|it| resolver.overloads(&key, &it)).filter(|it| it.kind == kind);
        let arity = |it: Definition| it.signature(db).parameters.len();
        let mut seen = rustc_hash::FxHashSet::default();
        let all = all.filter(|it| seen.insert(it.def)).map(|it| Definition { id: it.def, ..self });
        all.filter(|&it| it != self && arity(it) == arity(self)).collect()
    }

    /// The definitions that lie on a cycle of uses with it, itself included. Empty if it is not
    /// recursive.
    pub fn recursive_group(self, db: &Database, seen_from: FileId) -> Vec<Definition> {
        let ids = match self.is_local() {
            true => local_group(db, self.id),
            false => outer_group(db, self, seen_from)
                .or_else(|| outer_group(db, self, self.module()?.file())),
        };
        let ids = ids.filter(|it| it.contains(&self.id)).unwrap_or_default();
        ids.into_iter().map(|id| Definition { id, ..self }).collect()
    }
}

fn head(declaration: &str) -> String {
    let mut lines: Vec<&str> =
        declaration.lines().map(str::trim_end).take(MOST_LINES + 1).collect();
    let is_whole = lines.len() <= MOST_LINES;
    lines.truncate(if is_whole { MOST_LINES } else { 1 });
    // The first line has lost its indentation, so the others are shifted to match.
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared =
        lines.iter().skip(1).filter(|it| !it.is_empty()).map(|it| indent(it)).min().unwrap_or(0);
    let closes = lines.last().is_some_and(|it| it.len() <= shared + "end;".len());
    let shift = if closes { shared } else { shared.saturating_sub(4) };
    let shown = lines.iter().map(|line| {
        let line = &line[shift.min(indent(line))..];
        let cut =
            line.char_indices().nth(LONGEST_LINE).map(|(end, _)| format!("{}…", &line[..end]));
        cut.unwrap_or_else(|| line.to_owned())
    });
    shown.collect::<Vec<_>>().join("\n") + if is_whole { "" } else { " …" }
}

fn cycle_through<E>(groups: &Groups<E>, node: u32) -> &[u32] {
    let group = groups.group(groups.group_of(node));
    if group.is_recursive { group.nodes } else { &[] }
}

fn outer_group(db: &Database, it: Definition, seen_from: FileId) -> Option<Vec<DefId>> {
    let found = (checker(it.language).groups)(db, seen_from.0);
    let node = found.items.iter().position(|&item| Some(item) == it.id.item())?;
    let first_def = |&node: &u32| {
        let item = found.items[node as usize];
        Some(item.def(item_tree(db, item.file).item(item.key)?.defs().next()?.0))
    };
    Some(cycle_through(&found.groups, node as u32).iter().filter_map(first_def).collect())
}

fn local_group(db: &Database, id: DefId) -> Option<Vec<DefId>> {
    let (owner, declaration) = (id.item()?, def(db, id)?.declaration?);
    let item = item(db, owner)?;
    let groups = local_groups(owner, item.body, resolution(db, item));
    let nodes = cycle_through(&groups, declaration.into_raw().into_u32());
    let members = item.body.defs().filter(|(_, def)| {
        def.declaration.is_some_and(|it| nodes.binary_search(&it.into_raw().into_u32()).is_ok())
    });
    Some(members.map(|(local, _)| owner.def(local)).collect())
}
