//! The members of records and modules that can be read off the source.

use declan_base_db::File;
use declan_hir_def::{
    Binding, DefDatabase, DefId, DefKind, EdgeId, Item, ItemId, ItemKey, Key, Name, RefId,
    curv::{
        Builtin, FileKind, LIBRARIES,
        code::{Code, Definition, Expr, ExprId, Literal, Members, Role},
        included_module, operand, source_file,
    },
    def_map, item, item_tree, items, resolution,
};

use crate::Inference;

/// How many names, selections and files are followed to find one record.
const MOST_STEPS: u32 = 32;

/// A value whose fields are known.
#[derive(Clone, Copy)]
pub(super) enum Known<'db> {
    Braces(Item<'db>, &'db Expr),
    Module(File),
    Lib,
    Library(&'static str),
}

pub(super) fn infer<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> Option<&'db Inference> {
    item.body.code::<Code>()?.selects.then(|| member_targets(db, item.id.file, item.id.key))
}

#[salsa::tracked]
fn member_targets(db: &dyn DefDatabase, file: File, key: ItemKey) -> Inference {
    let Some(item) = item(db, ItemId { file, key }) else { return Inference::default() };
    let (body, mut inference) = (item.body, Inference::default());
    for (expr, _) in body.code::<Code>().into_iter().flat_map(|it| it.exprs.values()) {
        let Expr::Member { base, name } = *expr else { continue };
        let known = Search::new(db).expr(item, base);
        if let Some(member) = known.and_then(|it| it.member(db, &body[name].path.key.name)) {
            inference.resolve(name, [member]);
        }
    }
    inference
}

/// The record that the deferred use `id` selects from.
pub(super) fn base_of<'db>(
    db: &'db dyn DefDatabase,
    item: Item<'db>,
    id: RefId,
) -> Option<Known<'db>> {
    let base = item.body.code::<Code>()?.exprs.values().find_map(|(expr, _)| match *expr {
        Expr::Member { base, name } if name == id => Some(base),
        _ => None,
    });
    Search::new(db).expr(item, base?)
}

struct Search<'db> {
    db: &'db dyn DefDatabase,
    steps_left: u32,
}

impl<'db> Search<'db> {
    fn new(db: &'db dyn DefDatabase) -> Search<'db> {
        Search { db, steps_left: MOST_STEPS }
    }

    fn expr(&mut self, item: Item<'db>, id: ExprId) -> Option<Known<'db>> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let (db, body) = (self.db, item.body);
        let code = body.code::<Code>()?;
        match &code[id] {
            braces @ (Expr::Module(_) | Expr::Record(..)) => Some(Known::Braces(item, braces)),
            Expr::Let(_, body) | Expr::Do(_, body) => self.expr(item, *body),
            Expr::Name(name) => self.def(resolution(db, item).def(*name)?),
            Expr::Member { base, name } => {
                let name = &body[*name].path.key.name;
                match self.expr(item, *base)? {
                    Known::Lib => LIBRARIES.into_iter().find(|it| name == it).map(Known::Library),
                    known => self.def(known.member(db, name)?.def),
                }
            }
            Expr::Call { callee, argument } => {
                let (Expr::Name(callee), Expr::Literal(Literal::Text(path))) =
                    (&code[*callee], &code[*argument])
                else {
                    return None;
                };
                Builtin::of(resolution(db, item).def(*callee)?).filter(|it| it.name() == "file")?;
                self.file(source_file(db, &item.id.file.parent(db).join(path.as_str())))
            }
            _ => None,
        }
    }

    fn def(&mut self, def: DefId) -> Option<Known<'db>> {
        let DefId::Source(id, local) = def else {
            return (Builtin::of(def)?.name() == "lib").then_some(Known::Lib);
        };
        let item = item(self.db, id)?;
        self.expr(item, *item.body.code::<Code>()?.values.get(&local)?)
    }

    fn file(&mut self, file: File) -> Option<Known<'db>> {
        let db = self.db;
        if item_tree(db, file).detail() == Some(&FileKind::Module) {
            return Some(Known::Module(file));
        }
        let mut roles = items(db, file).rev().map(|it| (it, it.body.code::<Code>()));
        let (item, body) = roles.find_map(|(item, code)| match code?.role {
            Role::Body(body) => Some((item, body)),
            _ => None,
        })?;
        self.expr(item, body)
    }
}

impl<'db> Known<'db> {
    fn member(self, db: &'db dyn DefDatabase, name: &Name) -> Option<Binding> {
        match self {
            Known::Module(file) => def_map(db, file).output(&Key::new(*name)),
            Known::Braces(item, braces) => {
                let labels = labels(braces);
                let last = labels[..labels.partition_point(|(it, _)| it <= name)].last();
                let own = last
                    .filter(|(it, _)| it == name)
                    .map(|(_, def)| Binding::new(item.id.def(*def), item.body.def(*def).kind));
                own.or_else(|| find(included(db, item.id, braces), name))
            }
            Known::Lib => None,
            Known::Library(_) => find(self.members(db), name),
        }
    }

    pub(super) fn members(self, db: &'db dyn DefDatabase) -> Vec<(Key, Binding)> {
        match self {
            Known::Module(file) => def_map(db, file).outputs(),
            Known::Braces(item, braces) => {
                let (id, body) = (item.id, item.body);
                let own = labels(braces).iter().map(|(name, def)| {
                    (Key::new(*name), Binding::new(id.def(*def), body.def(*def).kind))
                });
                own.chain(included(db, id, braces)).collect()
            }
            Known::Lib => {
                let binding = Binding::new(DefId::Unknown, DefKind::Module);
                LIBRARIES.iter().map(|&it| (Key::new(it), binding.clone())).collect()
            }
            Known::Library(name) => {
                Builtin::of_library(name).map(|it| (Key::new(it.name()), it.binding())).collect()
            }
        }
    }
}

fn find(members: Vec<(Key, Binding)>, name: &Name) -> Option<Binding> {
    members.into_iter().find(|(key, _)| key.name == *name).map(|(_, binding)| binding)
}

fn labels(braces: &Expr) -> &Members {
    static NONE: Members = Vec::new();
    match braces {
        Expr::Module(block) => &block.members,
        Expr::Record(_, labels) => labels,
        _ => &NONE,
    }
}

/// What the includes of a module bring.
fn included(db: &dyn DefDatabase, item: ItemId, braces: &Expr) -> Vec<(Key, Binding)> {
    let Expr::Module(block) = braces else { return Vec::new() };
    let each = block.definitions.iter().filter_map(|(_, definition)| {
        let &Definition::Include(local) = definition else { return None };
        let edge = EdgeId { item, local };
        Some(match included_module(db, edge) {
            Some(file) => def_map(db, file).outputs(),
            None => db.evaluate_fields(operand(db, edge)?).bindings.clone(),
        })
    });
    each.flatten().collect()
}
