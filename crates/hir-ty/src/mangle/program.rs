//! The rows of a program's predicates, and the queries that check its clauses against them.
//!
//! Clauses of predicates without a `Decl` are checked as their rows are inferred, a cluster of files
//! at a time. The others need only the result, and are checked a file at a time.

use std::sync::Arc;

use declan_base_db::{Evictable, File};
use declan_hir_def::{
    Body, DefDatabase, Diagnostic, Graph, ItemId, ItemTree, Unit, item_tree,
    mangle::{
        Cluster, Numbering, Predicate, cluster_of,
        code::Code,
        declaration::{Declaration, Type},
        declaration_of, links, program,
    },
    placed_items,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    relations::Prefixes,
    rule::{Rule, Source},
};

/// A predicate that has more rows than this has unknown types.
const MOST_ROWS: usize = 64;

pub(super) type Row = SmallVec<[Type; 2]>;
pub(super) type Rows = SmallVec<[Row; 1]>;

/// The bodies of a file's items. Two are equal if they must have the same types, so typing in a
/// string or a number checks no bounds again.
struct Shapes(Vec<Arc<Body>>);

impl PartialEq for Shapes {
    fn eq(&self, other: &Shapes) -> bool {
        let is_alike = |(a, b): (&Arc<Body>, &Arc<Body>)| {
            let codes = || a.code::<Code>().zip(b.code());
            Arc::ptr_eq(a, b)
                || (codes().is_some_and(|(a, b)| a.has_shape_of(b)) && a.defs().eq(b.defs()))
        };
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(is_alike)
    }
}

impl Shapes {
    fn of(db: &dyn DefDatabase, file: File) -> Shapes {
        Shapes(placed_items(db, file).iter().map(|it| it.body.clone()).collect())
    }
}

#[salsa::tracked]
fn shapes(db: &dyn DefDatabase, file: File) -> Evictable<Shapes> {
    Evictable::new(db, file, Shapes::of(db, file))
}

fn bodies(db: &dyn DefDatabase, file: File) -> &[Arc<Body>] {
    &shapes(db, file).get(db, || Shapes::of(db, file)).0
}

fn declaration(tree: &ItemTree, index: usize) -> Option<&Declaration> {
    declaration_of(tree.items()[index].defs().next()?.1)
}

/// The prefix types that the program's `Decl`s name.
#[salsa::tracked]
fn prefixes<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>) -> Prefixes {
    let trees = unit.files(db).iter().map(|&it| item_tree(db, it));
    let declarations =
        trees.flat_map(|tree| (0..tree.items().len()).filter_map(|it| declaration(tree, it)));
    let (mut found, mut rest) = (Prefixes::default(), Vec::new());
    for (row, _) in declarations.flat_map(|it| &it.bounds) {
        rest.extend(row);
        while let Some(ty) = rest.pop() {
            match ty {
                Type::Prefix(name) => _ = found.insert(name.as_str(), *name),
                _ => rest.extend(ty.parts()),
            }
        }
    }
    found
}

/// Finds the rows of predicates, and asks the database once for each file.
pub(super) struct Program<'db> {
    db: &'db dyn DefDatabase,
    unit: Unit<'db>,
    pub(super) prefixes: &'db Prefixes,
    trees: FxHashMap<File, &'db ItemTree>,
    inferred: FxHashMap<File, &'db [Rows]>,
}

impl<'db> Program<'db> {
    pub(super) fn new(db: &'db dyn DefDatabase, unit: Unit<'db>) -> Program<'db> {
        Program {
            db,
            unit,
            prefixes: prefixes(db, unit),
            trees: FxHashMap::default(),
            inferred: FxHashMap::default(),
        }
    }

    fn tree(&mut self, file: File) -> &'db ItemTree {
        self.trees.entry(file).or_insert_with(|| item_tree(self.db, file))
    }

    pub(super) fn source(&mut self, predicate: Option<Predicate>) -> Source<'db> {
        let Some(Predicate { file, index, is_declared, .. }) = predicate else {
            return Source::Unknown;
        };
        if !is_declared {
            let all = self
                .inferred
                .entry(file)
                .or_insert_with(|| inferred_rows(self.db, self.unit, file));
            return Source::Inferred(&all[index as usize]);
        }
        let tree = self.tree(file);
        let item = ItemId { file, key: tree.items()[index as usize].key };
        declaration(tree, index as usize)
            .filter(|it| !it.is_broken)
            .map_or(Source::Unknown, |it| Source::Declared(item, it))
    }

    /// The clause that is item `index` of `file`, ready to be checked.
    pub(super) fn rule<'a>(
        &mut self,
        file: File,
        index: usize,
        body: &'a Body,
        sources: &'a [Source<'a>],
    ) -> Option<Rule<'a>>
    where
        'db: 'a,
    {
        let item = ItemId { file, key: self.tree(file).items()[index].key };
        let code = body.code::<Code>().filter(|it| !it.is_broken && !it.is_declaration)?;
        Some(Rule::new(item, body, code, sources, self.prefixes))
    }
}

#[derive(Default, PartialEq)]
struct Inferred {
    /// For each item that is the first clause of a predicate without a `Decl`, that predicate's rows.
    rows: Arc<Vec<Rows>>,
    diagnostics: Vec<Diagnostic>,
}

#[salsa::tracked(returns(deref))]
fn inferred_rows<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>, file: File) -> Arc<Vec<Rows>> {
    infer(db, cluster_of(db, unit, file))[&file].rows.clone()
}

#[salsa::tracked]
fn infer<'db>(db: &'db dyn DefDatabase, cluster: Cluster<'db>) -> FxHashMap<File, Inferred> {
    let numbering = Numbering::new(db, cluster.unit(db), cluster.files(db));
    let number = |it: Option<Predicate>| numbering.number(it.filter(|it| !it.is_declared)?);
    let (mut uses, mut clauses) = (Vec::new(), Vec::new());
    for &(file, links) in &numbering.files {
        for (index, ((head, atoms), body)) in links.iter().zip(bodies(db, file)).enumerate() {
            let Some(from) = number(head) else { continue };
            uses.extend(atoms.iter().filter_map(|it| Some((from, number(it.target)?, ()))));
            clauses.push((from, 0, (file, index, atoms, &**body)));
        }
    }
    let count = numbering.predicates.len();
    let (groups, clauses) = (Graph::new(count, uses).into_groups(), Graph::new(count, clauses));
    let (mut program, mut found) = (Program::new(db, cluster.unit(db)), Vec::new());
    let mut rows = vec![Rows::new(); count];
    for node in groups.iter().flat_map(|it| it.nodes).copied() {
        let (mut own, mut is_open) = (Rows::new(), false);
        for &(_, (file, index, atoms, body)) in clauses.edges(node) {
            let sources = atoms.iter().map(|it| match number(it.target) {
                Some(used) if groups.group_of(used) == groups.group_of(node) => Source::Recursive,
                Some(used) => Source::Inferred(&rows[used as usize]),
                None => program.source(it.target),
            });
            let sources: SmallVec<[_; 4]> = sources.collect();
            let rule = program.rule(file, index, body, &sources);
            match rule.and_then(|it| it.infer(&mut found)) {
                Some(more) => more.into_iter().for_each(|it| add_row(&mut own, it)),
                None => is_open = true,
            }
        }
        // No rows stand for unknown types, as after a fault.
        rows[node as usize] = if is_open || own.len() > MOST_ROWS { Rows::new() } else { own };
    }
    let mut all = FxHashMap::default();
    let mut rest = numbering.predicates.iter().zip(rows).peekable();
    for &(file, links) in &numbering.files {
        let mut of_file = vec![Rows::new(); links.iter().len()];
        while let Some((predicate, rows)) = rest.next_if(|it| it.0.file == file) {
            of_file[predicate.index as usize] = rows;
        }
        all.insert(file, Inferred { rows: Arc::new(of_file), diagnostics: Vec::new() });
    }
    found
        .into_iter()
        .for_each(|it| all.entry(it.place.item.file).or_default().diagnostics.push(it));
    all
}

fn add_row(rows: &mut Rows, row: Row) {
    if rows.len() <= MOST_ROWS && !rows.contains(&row) {
        rows.push(row);
    }
}

pub(super) fn check_file(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let inferred = &infer(db, cluster_of(db, program(db, file), file))[&file];
    [&inferred.diagnostics, check_declared(db, file)].into_iter().flatten().cloned().collect()
}

/// Checks the clauses of `file` whose predicates have a `Decl`.
#[salsa::tracked]
fn check_declared(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let unit = program(db, file);
    let (mut program, mut found) = (Program::new(db, unit), Vec::new());
    for (index, ((head, atoms), body)) in
        links(db, unit, file).iter().zip(bodies(db, file)).enumerate()
    {
        let Source::Declared(item, declaration) = program.source(head.filter(|it| it.is_declared))
        else {
            continue;
        };
        let sources: SmallVec<[_; 4]> = atoms.iter().map(|it| program.source(it.target)).collect();
        if let Some(rule) = program.rule(file, index, body, &sources) {
            rule.check(item, declaration, &mut found);
        }
    }
    found
}

/// The type of each variable of the clause that is item `index` of `file`.
pub(super) fn variable_types(db: &dyn DefDatabase, file: File, index: usize) -> Vec<Type> {
    let unit = program(db, file);
    let (mut program, (head, atoms)) = (Program::new(db, unit), links(db, unit, file).get(index));
    let declaration = match program.source(head) {
        Source::Declared(_, declaration) => Some(declaration),
        _ => None,
    };
    let sources: Vec<_> = atoms.iter().map(|it| program.source(it.target)).collect();
    let rule = program.rule(file, index, &bodies(db, file)[index], &sources);
    rule.map(|it| it.variable_types(declaration)).unwrap_or_default()
}
