//! The types that keywords name.

use std::ops::RangeInclusive;

use declan_syntax::{SyntaxKind, ast::styx::kind::*};

/// `usize` and `ssize` are the same as `u64` and `s64`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Basic {
    Bool,
    /// With its number of bits.
    Unsigned(u8),
    Signed(u8),
    Float(u8),
}

impl Basic {
    pub(super) fn of(keyword: SyntaxKind) -> Option<Basic> {
        Some(match keyword {
            BOOL_KW => Basic::Bool,
            U8_KW => Basic::Unsigned(8),
            U16_KW => Basic::Unsigned(16),
            U32_KW => Basic::Unsigned(32),
            U64_KW | USIZE_KW => Basic::Unsigned(64),
            S8_KW => Basic::Signed(8),
            S16_KW => Basic::Signed(16),
            S32_KW => Basic::Signed(32),
            S64_KW | SSIZE_KW => Basic::Signed(64),
            F32_KW => Basic::Float(32),
            F64_KW => Basic::Float(64),
            _ => return None,
        })
    }

    /// The values of an integral type.
    pub fn range(self) -> Option<RangeInclusive<i128>> {
        match self {
            Basic::Bool => Some(0..=1),
            Basic::Unsigned(bits) => Some(0..=(1 << bits) - 1),
            Basic::Signed(bits) => Some(-(1 << (bits - 1))..=(1 << (bits - 1)) - 1),
            Basic::Float(_) => None,
        }
    }
}

impl std::fmt::Display for Basic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Basic::Bool => f.write_str("bool"),
            Basic::Unsigned(bits) => write!(f, "u{bits}"),
            Basic::Signed(bits) => write!(f, "s{bits}"),
            Basic::Float(bits) => write!(f, "f{bits}"),
        }
    }
}
