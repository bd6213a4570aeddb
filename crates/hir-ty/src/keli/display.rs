//! Types and signatures as source text.

use declan_hir_def::{
    DefDatabase, DefId, Name, def,
    keli::header::{Header, Shape, call, message},
};

use super::ty::{Head, Ty};

/// How many parts of a type are shown.
const MOST_PARTS: u32 = 40;

pub(super) fn name_of(db: &dyn DefDatabase, id: DefId) -> Name {
    def(db, id).map(|it| it.key.name).unwrap_or_default()
}

pub(super) fn header_of(db: &dyn DefDatabase, id: DefId) -> Option<&Header> {
    def(db, id).and_then(Header::of)
}

/// `ty`, whose declared variables are those of `header`.
pub(super) fn show(db: &dyn DefDatabase, ty: &Ty, header: Option<&Header>) -> String {
    show_within(db, ty, header, &mut { MOST_PARTS })
}

fn show_within(db: &dyn DefDatabase, ty: &Ty, header: Option<&Header>, room: &mut u32) -> String {
    let app = match ty {
        Ty::Error | Ty::Var(_) => return "_".to_owned(),
        Ty::Int => return "Int".to_owned(),
        Ty::Float => return "Float".to_owned(),
        Ty::String => return "String".to_owned(),
        Ty::Uncast => return "ffi.javascript(…)".to_owned(),
        Ty::Param(index) => {
            let variable = header.and_then(|it| it.variables.get(*index as usize));
            return variable.map_or("_", |it| &it.name).to_owned();
        }
        Ty::App(_) if *room == 0 => return "…".to_owned(),
        Ty::App(app) => app,
    };
    *room = room.saturating_sub(app.args.len() as u32);
    let (name, labels): (Name, Vec<&str>) = match &app.head {
        Head::Array => ("Array".into(), vec!["of"]),
        Head::Function => ("Function".into(), vec!["in", "out"]),
        Head::Object(keys) => ("$".into(), keys.iter().map(Name::as_str).collect()),
        Head::Union(id) => (
            name_of(db, *id),
            header_of(db, *id)
                .and_then(|it| it.labels.as_deref())
                .unwrap_or("")
                .split(' ')
                .collect(),
        ),
    };
    if app.args.is_empty() {
        return name.into();
    }
    let args = app.args.iter().map(|it| show_within(db, it, header, room));
    format!("{name}{}", message(labels.iter().zip(args)))
}

/// `{A Type} `, for each variable.
pub(super) fn variables(header: &Header) -> String {
    let each = header.variables.iter();
    each.map(|it| format!("{{{} {}}} ", it.name, header.show(&it.constraint))).collect()
}

/// The head of a function, as it is written.
pub(super) fn signature(db: &dyn DefDatabase, id: DefId) -> String {
    let name = name_of(db, id);
    let Some(header @ Header { shape: Shape::Function { params, result, .. }, .. }) =
        header_of(db, id)
    else {
        return name.into();
    };
    let params = params.iter().map(|(name, it)| format!("{name} {}", header.show(it)));
    let result = result.as_ref().map(|it| format!(" | {}", header.show(it))).unwrap_or_default();
    format!("{}{}{result}", variables(header), call(&name, params))
}
