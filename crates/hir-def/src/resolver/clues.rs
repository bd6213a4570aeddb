//! Why a search failed, and the message that says so.

use declan_base_db::File;

use super::{Lookup, Resolver};
use crate::{
    Anchor, At, Binding, DefId, DefMap, Diagnostic, EdgeId, Fix, ItemId, Key, Name, Path,
    Placement, Ref, RefId, codes, def_map, quoted_list,
};

/// A failure looks for clues in this many maps at most, the nearest first.
const MOST_MAPS: usize = 64;

/// What is known about a path that was not found.
#[derive(Debug, Default)]
pub struct Clues {
    /// The keys that were tried.
    pub searched: Vec<Key>,
    /// Visible keys of the same name, in another namespace or with another tag.
    pub elsewhere: Vec<(Key, Binding)>,
    /// A name that is nearly the same, and would be found.
    pub near: Option<(Name, Binding)>,
    /// A definition of it that comes too late in a sequential scope.
    pub later: Option<DefId>,
    /// A definition of it in a scope that does not reach here.
    pub out_of_scope: Option<DefId>,
}

/// The candidates that could be a slip for `wanted`, the likeliest first.
pub fn nearest<'a, T>(wanted: &str, candidates: impl Iterator<Item = (&'a str, T)>) -> Vec<T> {
    let length = wanted.chars().count();
    // Every short name is one slip from every other, so there only the case may differ.
    let most = if (3..=100).contains(&length) { (length / 3).min(3) } else { 0 };
    let lower = wanted.to_lowercase();
    let mut near: Vec<_> = candidates
        .filter(|(name, _)| *name != wanted && name.len().abs_diff(wanted.len()) <= most)
        .filter_map(|(name, it)| {
            let distance = match most {
                0 => usize::from(name.to_lowercase() != lower),
                _ => strsim::osa_distance(&name.to_lowercase(), &lower),
            };
            (distance <= most).then_some(((distance, name.len().abs_diff(wanted.len())), it))
        })
        .collect();
    near.sort_by_key(|(distance, _)| *distance);
    near.into_iter().map(|(_, it)| it).collect()
}

impl Resolver<'_> {
    pub fn clues(&self, it: &Ref) -> Clues {
        let path = &it.path;
        let maps = self.view.maps(true).chain(self.distant_maps()).take(MOST_MAPS);
        let alike: Vec<&Key> = maps.flat_map(|map| map.keys_like(&path.key.name)).collect();
        let fits = |binding: &Binding| it.expects.is_none_or(|kinds| kinds.accepts(binding.kind));
        let mut clues = Clues { searched: self.keys(path).collect(), ..Clues::default() };
        for &key in alike.iter().filter(|key| key.name == path.key.name) {
            if !clues.elsewhere.iter().any(|(known, _)| known == key) {
                let binding = self.lookup_exact(key).found().filter(fits);
                clues.elsewhere.extend(binding.map(|binding| (*key, binding)));
            }
        }
        let names = alike.iter().map(|key| (key.name.as_str(), &key.name));
        clues.near = nearest(&path.key.name, names).into_iter().find_map(|name| {
            let key = Key { name: *name, ..path.key };
            let binding = self.lookup(&Path { key, search: path.search }).found()?;
            fits(&binding).then_some((*name, binding))
        });
        for (view, at) in self.layers() {
            for (def, is_later) in
                clues.searched.iter().filter_map(|key| view.map.out_of_scope(key, at))
            {
                (if is_later { &mut clues.later } else { &mut clues.out_of_scope })
                    .get_or_insert(def);
            }
        }
        clues
    }

    /// A member of `owner` that may be used from here, and whose name is nearly `name`.
    pub fn near_member(&self, owner: DefId, name: &str) -> Option<Name> {
        let scopes = [owner].into_iter().chain(self.ancestors(owner)).take(MOST_MAPS);
        let mut maps: Vec<_> = scopes.filter_map(|it| Some(self.member_scope(it)?.0)).collect();
        maps.dedup();
        near_key(name, &maps, |key| self.member(owner, key))
    }

    /// A name in the outermost scope of `file` that may be used from here, and is nearly `name`.
    pub fn near_output(&self, file: File, name: &str) -> Option<Name> {
        near_key(name, &[def_map(self.db, file)], |key| self.output_of(file, key))
    }

    /// The error for the use `id` in `item`, whose search gave `outcome`; `None` if all is well.
    pub fn complain(
        &self,
        item: ItemId,
        id: RefId,
        it: &Ref,
        outcome: &Lookup,
    ) -> Option<Diagnostic> {
        let (at, name) = (item.anchor(id), &it.path.key.name);
        match outcome {
            Lookup::Unknown => None,
            Lookup::Found(binding) => {
                let wanted = it.expects.filter(|kinds| !kinds.accepts(binding.kind))?.noun;
                let (is, wanted) = (with_article(binding.kind.noun()), with_article(wanted));
                let message = format!("`{name}` is {is}, not {wanted}");
                let diagnostic = Diagnostic::new(codes::WRONG_KIND, at, message);
                Some(diagnostic.related(binding.def.anchor(), "defined here"))
            }
            Lookup::Ambiguous(claims) => Some(ambiguous(at, name, claims)),
            Lookup::Hidden(binding) => Some(self.hidden(at, name, binding)),
            Lookup::Missing => {
                let clues = self.clues(it);
                let mut diagnostic = self.unresolved(item, id, it, &clues);
                (self.frontend.explain)(self, item, id, &clues, &mut diagnostic);
                Some(diagnostic)
            }
        }
    }

    fn hidden(&self, at: Anchor, name: &str, binding: &Binding) -> Diagnostic {
        let rule = self.def(binding.def).and_then(|def| def.hidden_by).zip(binding.def.item());
        let rule = rule.map(|(handle, holder)| handle.item(holder).anchor(handle.local));
        Diagnostic::new(codes::HIDDEN_NAME, at, format!("`{name}` exists, but is not visible here"))
            .related(binding.def.anchor(), "defined here")
            .related(rule, "and hidden by this")
    }

    fn unresolved(&self, item: ItemId, id: RefId, it: &Ref, clues: &Clues) -> Diagnostic {
        let (name, spell) = (&it.path.key.name, self.frontend.spell);
        let message = format!("`{name}` is not defined here");
        let mut diagnostic = Diagnostic::new(codes::UNRESOLVED_NAME, item.anchor(id), message);
        diagnostic.missing_name = Some(*name);
        if clues.searched.iter().any(|key| !key.namespace.is_root()) {
            let searched = quoted_list(clues.searched.iter().map(spell), ", then ");
            diagnostic.label = Some(format!("searched {searched}"));
        }
        if let Some(later) = clues.later {
            return diagnostic.related(later.anchor(), "it is defined only after this declaration");
        }
        if let Some((key, binding)) = clues.elsewhere.first() {
            let note = format!("`{}` is declared here", spell(key));
            let keys = quoted_list(clues.elsewhere.iter().map(|(key, _)| spell(key)), " or ");
            return diagnostic
                .related(binding.def.anchor(), note)
                .help(format!("did you mean {keys}?"));
        }
        if let Some((near, _)) = clues.near.as_ref().filter(|_| !it.is_implicit) {
            return diagnostic.did_you_mean(Some(*near));
        }
        let elsewhere = clues.out_of_scope.and_then(DefId::anchor);
        diagnostic.related(elsewhere, "the scope of this definition does not reach there")
    }
}

fn near_key(name: &str, maps: &[&DefMap], search: impl Fn(&Key) -> Lookup) -> Option<Name> {
    let alike = maps.iter().flat_map(|map| map.keys_like(name)).map(|key| (&*key.name, key));
    let near = nearest(name, alike).into_iter().find(|key| search(key).found().is_some());
    near.map(|key| key.name)
}

impl Diagnostic {
    /// Offers `near`, if there is one, in place of the name that the message stands at.
    pub fn did_you_mean(self, near: Option<Name>) -> Diagnostic {
        let (Some(near), At::Ref(id)) = (near, self.place.at) else { return self };
        let (title, at) = (format!("Change to `{near}`"), self.place.item.anchor(At::RefName(id)));
        let fix = Fix::new(title, Placement::Replace, at, near.as_str());
        self.help(format!("did you mean `{near}`?")).fix(fix)
    }
}

fn ambiguous(at: Anchor, name: &str, claims: &[Binding]) -> Diagnostic {
    let mut diagnostic =
        Diagnostic::new(codes::AMBIGUOUS_NAME, at, format!("`{name}` is ambiguous"));
    for claim in claims {
        let import = claim.route.edges().next().map(EdgeId::anchor);
        diagnostic = diagnostic.related(claim.def.anchor().or(import), "it could mean this");
        if let DefId::Builtin(_) = claim.def {
            diagnostic = diagnostic.label("it is also a built-in name");
        }
    }
    diagnostic
}

fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}
