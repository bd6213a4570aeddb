//! The few names that every Keli file starts with.

use std::sync::{Arc, LazyLock};

use crate::{Binding, BuiltinInfo, DefId, DefKind, DefMap, Key, Rank};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Int,
    Float,
    String,
    Array,
    Function,
    Type,
    Any,
    Undefined,
    Interface,
    Required,
}

impl Builtin {
    pub const ALL: [Builtin; 10] = {
        use Builtin::*;
        [Int, Float, String, Array, Function, Type, Any, Undefined, Interface, Required]
    };

    pub fn of(def: DefId) -> Option<Builtin> {
        let DefId::Builtin(id) = def else { return None };
        Builtin::ALL.get(id as usize).copied()
    }

    /// Whether only the specification has it. Such a name yields to a declared one.
    pub fn is_weak(self) -> bool {
        self as u32 >= Builtin::Any as u32
    }

    pub fn info(self) -> BuiltinInfo {
        let (name, kind, signature) = match self {
            Builtin::Int => ("Int", DefKind::Type, None),
            Builtin::Float => ("Float", DefKind::Type, None),
            Builtin::String => ("String", DefKind::Type, None),
            Builtin::Array => ("Array", DefKind::Type, Some("Array.of(A)")),
            Builtin::Function => ("Function", DefKind::Type, Some("Function.in(A) out(B)")),
            Builtin::Type => ("Type", DefKind::Interface, None),
            Builtin::Any => ("Any", DefKind::Interface, None),
            Builtin::Undefined => ("undefined", DefKind::Constant, None),
            Builtin::Interface => ("interface", DefKind::Macro, None),
            Builtin::Required => ("required", DefKind::Macro, None),
        };
        BuiltinInfo {
            key: Key::new(name),
            kind,
            signature: signature.map(Into::into),
            module: None,
        }
    }
}

pub(super) fn prelude() -> Arc<DefMap> {
    static PRELUDE: LazyLock<Arc<DefMap>> = LazyLock::new(|| {
        Arc::new(DefMap::of(Builtin::ALL.map(|it| {
            let (info, rank) = (it.info(), if it.is_weak() { Rank::Weak } else { Rank::Normal });
            (info.key, Binding { rank, ..Binding::new(DefId::Builtin(it as u32), info.kind) })
        })))
    });
    PRELUDE.clone()
}
