//! Mends for a name that is not found.

use declan_syntax::ast::pinafore::Version;

use super::{Builtin, builtins, code::Code, names};
use crate::{
    Anchor, At, Binding, Body, Clues, DeclarationId, DefId, DefKind, Diagnostic, Edit, Fix,
    ItemHead, ItemId, Key, Namespace, Path, Placement, Ref, RefId, Resolver, Search, item_tree,
    nearest, quoted_list,
};

/// So many other namespaces are offered at most.
const MOST_OFFERED: usize = 4;
/// A mend wraps at most so many declarations in `let rec`.
const MOST_WRAPPED: usize = 50;

/// A use that was not found.
struct Miss<'a> {
    resolver: &'a Resolver<'a>,
    item: ItemId,
    body: &'a Body,
    code: &'a Code,
    id: RefId,
    it: &'a Ref,
    version: Version,
}

pub(super) fn explain(
    resolver: &Resolver<'_>,
    item: ItemId,
    id: RefId,
    clues: &Clues,
    diagnostic: &mut Diagnostic,
) {
    let Some((body, code)) = resolver.body().and_then(|it| Some((it, it.code()?))) else { return };
    let version = names::version(item_tree(resolver.db, item.file).version);
    let miss = Miss { resolver, item, body, code, id, it: &body[id], version };
    let name = names::spell_path(&miss.it.path);
    if miss.it.path.key.tag == names::TYPE_VARIABLE {
        diagnostic.message = format!("the type variable `{name}` is not a parameter of this type");
        let help = format!("declare it after the name of the type, as in `+{name}`");
        diagnostic.help.get_or_insert(help);
        return;
    }
    diagnostic.message = format!("`{name}` is not defined here");
    if clues.searched.len() == 1 {
        diagnostic.label = None;
    }
    if let Some(later) = clues.later {
        return miss.too_early(later, diagnostic);
    }
    if miss.in_other_module(diagnostic) {
        return;
    }
    // With a qualifier that leads somewhere, a slip in the name is likelier than a wrong namespace.
    if !miss.it.path.key.namespace.is_root() && clues.near.is_some() || clues.elsewhere.is_empty() {
        miss.misspelt(clues, diagnostic);
    } else {
        miss.in_other_namespace(clues, diagnostic);
    }
}

impl Miss<'_> {
    /// `text` as a declarator that qualifies what follows.
    fn qualifier(&self, text: &str) -> String {
        format!("{text} {}", if self.version.has_braces() { "" } else { "in " })
    }

    /// A fix that puts a declarator before the item, if one can stand there.
    fn qualify_item(&self, declarator: &str) -> Option<Fix> {
        let (title, at) = (format!("Add `{declarator}`"), self.item.anchor(At::Item));
        // Before another declarator, it would change how far that one's names reach.
        let is_declarator = self.body.edges().any(|(edge, _)| !edge.0.is_inner());
        (!self.code.is_recursive && !is_declarator)
            .then(|| Fix::new(title, Placement::Before, at, self.qualifier(declarator)))
    }

    fn too_early(&self, later: DefId, diagnostic: &mut Diagnostic) {
        let Some((first, last)) = self.to_wrap(later) else {
            diagnostic.help = Some("a declaration sees only those before it".to_owned());
            return;
        };
        diagnostic.help = Some(if first == last {
            diagnostic.related.iter_mut().for_each(|it| it.1 = "it is being declared here".into());
            "a declaration sees itself only in `let rec`".to_owned()
        } else {
            "a declaration sees later ones only in `let rec`; or swap the two".to_owned()
        });
        let (open, close) = match self.version.has_braces() {
            true => ("let rec {", "}"),
            false => ("let rec ", " end"),
        };
        let edits = vec![
            Edit { place: first, placement: Placement::Before, text: open.into() },
            Edit { place: last, placement: Placement::After, text: close.into() },
        ];
        diagnostic.fixes.push(Fix { title: "Wrap in `let rec`".into(), edits, certain: false });
    }

    /// The first and last of the declarations that one `let rec` must hold to make `later` visible.
    fn to_wrap(&self, later: DefId) -> Option<(Anchor, Anchor)> {
        let (db, def) = (self.resolver.db, self.resolver.def(later)?);
        let DefId::Source(owner, local) = later else { return None };
        if def.kind == DefKind::Alias || def.kind == DefKind::Function && def.detail.is_some() {
            return None;
        }
        if local.0.is_inner() {
            let last = def.declaration?;
            let parent = |it: &DeclarationId| self.body.declarations[*it].parent;
            let mut around = std::iter::successors(self.it.declaration, parent);
            let first = around.find(|it| parent(it) == parent(&last))?;
            let rest = (first.into_raw().into_u32() + 1)..=last.into_raw().into_u32();
            let mut between = rest.map(|it| DeclarationId::from_raw(it.into()));
            let joins =
                |it| parent(&it) != parent(&last) || self.code.joining.binary_search(&it).is_ok();
            return (between.size_hint().0 <= MOST_WRAPPED && between.all(joins))
                .then(|| (self.item.anchor(first), self.item.anchor(last)));
        }
        let tree = item_tree(db, owner.file);
        let between = tree.items().get(tree.index(self.item.key)? + 1..=tree.index(owner.key)?)?;
        let joins = |head: &ItemHead| {
            let body = crate::body(db, ItemId { key: head.key, ..owner });
            body.and_then(|it| it.code::<Code>()).is_some_and(|it| it.joins_previous)
        };
        (between.len() <= MOST_WRAPPED && between.iter().all(joins))
            .then(|| (self.item.anchor(At::Item), owner.anchor(At::Item)))
    }

    /// Explains a name that a built-in module has, in this version or in another.
    fn in_other_module(&self, diagnostic: &mut Diagnostic) -> bool {
        let key = &self.it.path.key;
        let found: Vec<Builtin> =
            Builtin::named(&key.name).filter(|it| it.keys().any(|it| it == *key)).collect();
        if let Some(module) =
            found.iter().find(|it| it.version == self.version).map(|it| it.module())
        {
            let import = format!("import \"{module}\"");
            (diagnostic.related, diagnostic.fixes) = (Vec::new(), Vec::new());
            diagnostic.help = Some(format!("a built-in module has it: add `{import}`"));
            diagnostic.fixes.extend(self.qualify_item(&import));
            return true;
        }
        let Some(other) = found.iter().find(|it| it.module() == builtins::STANDARD) else {
            return false;
        };
        let (theirs, ours) = (other.version.name(), self.version.name());
        diagnostic.label = Some(format!("Pinafore {theirs} has it, but this is read as {ours}"));
        false
    }

    fn misspelt(&self, clues: &Clues, diagnostic: &mut Diagnostic) {
        let name = &self.it.path.key.name;
        let is_value = |part: &str| {
            let path = Path { key: Key::new(part), search: self.it.path.search };
            part.parse::<u64>().is_ok() || self.resolver.lookup(&path).found().is_some()
        };
        let at = self.item.anchor(At::RefName(self.id));
        let (meant, help) = if name.contains('-') && name.split('-').all(is_value) {
            let spaced = name.replace('-', " - ");
            let help = format!("a name can hold `-`; to subtract, write `{spaced}`");
            (spaced, help)
        } else if let Some((near, _)) = &clues.near {
            let mut path = self.it.path;
            path.key.name = *near;
            (near.to_string(), format!("did you mean `{}`?", names::spell_path(&path)))
        } else {
            return;
        };
        diagnostic.related.clear();
        diagnostic.help = Some(help);
        diagnostic.fixes =
            vec![Fix::new(format!("Change to `{meant}`"), Placement::Replace, at, meant)];
    }

    fn in_other_namespace(&self, clues: &Clues, diagnostic: &mut Diagnostic) {
        let is_bare = self.it.path.key.namespace.is_root();
        let found = self.likeliest(&clues.elsewhere);
        let Some(&best) = found.first() else {
            (diagnostic.related, diagnostic.help) = (Vec::new(), None);
            return;
        };
        let spellings: Vec<String> =
            found.iter().take(MOST_OFFERED).map(|(key, it)| self.shortest(key, it.def)).collect();
        let note = format!("`{}` is declared here", names::spell(&best.0));
        diagnostic.related = best.1.def.anchor().map(|it| (it, note)).into_iter().collect();
        let at = self.item.anchor(self.id);
        let write = |it: &String| Fix::new(format!("Write `{it}`"), Placement::Replace, at, it);
        diagnostic.fixes = spellings.iter().map(write).collect();
        let mut help = format!("write {}", quoted_list(&spellings, " or "));
        if found.len() > MOST_OFFERED {
            help += &format!("; {} more namespaces have it", found.len() - MOST_OFFERED);
        }
        if let Some(with) = self.with_for(best).filter(|_| found.len() == 1 && is_bare) {
            help += &format!(", or add `{with}`");
            let is_outside = Resolver::beside(self.resolver.db, self.item).lookup_exact(&best.0);
            diagnostic.fixes.extend(is_outside.found().and_then(|_| self.qualify_item(&with)));
        }
        diagnostic.help = Some(help);
    }

    /// Those of the namesakes in other namespaces that may have been meant, the best first.
    fn likeliest<'k>(&self, all: &'k [(Key, Binding)]) -> Vec<&'k (Key, Binding)> {
        let written = &self.it.path.key.namespace;
        let is_own = |it: &&(Key, Binding)| it.1.def.item().is_some();
        let mut found: Vec<_> = all.iter().collect();
        found.sort_by_key(|it| (!is_own(it), &it.0));
        let own: Vec<_> = found.iter().copied().filter(is_own).collect();
        if written.is_root() {
            return if own.is_empty() { found } else { own };
        }
        // The qualifier is misspelt, or its parts are out of order, too few or too many.
        let spelt: Vec<String> =
            found.iter().map(|it| names::spell_namespace(it.0.namespace)).collect();
        let candidates = spelt.iter().map(String::as_str).zip(found.iter().copied());
        let near = nearest(&names::spell_namespace(*written), candidates).first().copied();
        let shared = |it: &&(Key, Binding)| {
            it.0.namespace
                .segments()
                .filter(|&part| written.segments().any(|it| it == part))
                .count()
        };
        let overlapping =
            found.iter().copied().rev().filter(|it| shared(it) > 0).max_by_key(shared);
        let only = own.first().copied().filter(|_| own.len() == 1);
        let at_root = found.iter().copied().find(|it| it.0.namespace.is_root());
        near.or(overlapping).or(only).or(at_root).into_iter().collect()
    }

    fn current(&self) -> Namespace {
        self.code.namespace_of(self.id, self.it)
    }

    /// The shortest way to write `key` here.
    fn shortest(&self, key: &Key, def: DefId) -> String {
        let current = self.current();
        let relative = current.ancestors().filter_map(|it| key.namespace.below(it));
        let mut paths =
            relative.map(|it| Path { key: key.moved(it), search: Search::From(current) });
        let works =
            paths.find(|it| self.resolver.lookup(it).found().is_some_and(|it| it.def == def));
        works.map_or_else(|| names::spell(key), |it| names::spell_path(&it))
    }

    /// The `with` that brings just that name.
    fn with_for(&self, (key, _): &(Key, Binding)) -> Option<String> {
        let dot = if self.current().is_root() { "" } else { "." };
        let is_relative = self.it.path.search != Search::Absolute;
        (is_relative && !key.namespace.is_root())
            .then(|| format!("with {}{dot} ({})", names::spell_namespace(key.namespace), key.name))
    }
}
