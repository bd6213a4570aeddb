//! Constant values, and the operators on them.

use std::sync::Arc;

use declan_hir_def::styx::{Basic, code::ESCAPES};
use declan_syntax::{SyntaxKind, ast::styx::kind::*};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// Arithmetic is exact up to this size, which keeps a constant that squares itself from growing.
const MAX_BITS: u64 = 4096;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Value {
    /// With its type, if it has one. Only `~` asks for that.
    Integer(BigInt, Option<Basic>),
    Bool(bool),
    String(Arc<str>),
    /// The "value" of an alias: a hash that is equal for equal types.
    Type(u64),
    /// Known only when the program runs.
    Runtime,
    /// Depends on a template parameter or on a fault that is reported. It draws no message.
    Unknown,
    /// The value of a definition on a cycle. Its users see `Unknown`.
    Cyclic,
}

impl Value {
    /// The value as `declan eval` prints it.
    pub(super) fn show(&self) -> Option<String> {
        let text = match self {
            Value::Integer(number, _) => return Some(number.to_string()),
            Value::Bool(truth) => return Some(truth.to_string()),
            Value::String(text) => text,
            _ => return None,
        };
        let mut quoted = String::from('"');
        for plain in text.chars() {
            let letter = ESCAPES.iter().find(|it| it.1 == plain).map(|it| it.0);
            let escaped = letter.or(matches!(plain, '"' | '\\').then_some(plain));
            quoted.extend(escaped.map(|_| '\\').into_iter().chain([escaped.unwrap_or(plain)]));
        }
        Some(quoted + "\"")
    }

    /// The value as a number, which a boolean is too.
    pub(super) fn number(&self) -> Option<(BigInt, Option<Basic>)> {
        match self {
            Value::Integer(number, ty) => Some((number.clone(), *ty)),
            Value::Bool(truth) => Some((u8::from(*truth).into(), None)),
            _ => None,
        }
    }

    /// What becomes of an operation on this value that has no constant result.
    fn or_runtime(&self) -> Value {
        if *self == Value::Unknown { Value::Unknown } else { Value::Runtime }
    }

    /// A cast to an integral type, which wraps.
    pub(super) fn cast(&self, ty: Basic) -> Value {
        let (Some((number, _)), Some(range)) = (self.number(), ty.range()) else {
            return self.or_runtime();
        };
        let (least, size) =
            (BigInt::from(*range.start()), BigInt::from(range.end() - range.start() + 1));
        Value::Integer((number - &least).mod_floor(&size) + least, Some(ty))
    }

    pub(super) fn prefix(&self, operator: SyntaxKind) -> Value {
        let Some((number, ty)) = self.number() else { return self.or_runtime() };
        match (operator, ty) {
            (PLUS, _) => Value::Integer(number, ty),
            (MINUS, _) => Value::Integer(-number, ty),
            (BANG, _) => Value::Bool(number.is_zero()),
            (TILDE, Some(ty @ (Basic::Unsigned(_) | Basic::Bool))) => {
                Value::Integer(!number, None).cast(ty)
            }
            (TILDE, _) => Value::Integer(!number, ty),
            _ => Value::Runtime,
        }
    }

    /// The error is a message about the right operand.
    pub(super) fn binary(&self, operator: SyntaxKind, right: &Value) -> Result<Value, String> {
        match (self, right, operator) {
            (Value::Runtime, ..) | (_, Value::Runtime, _) | (.., IN_KW | TILDE) => {
                return Ok(Value::Runtime);
            }
            (Value::Unknown, ..) | (_, Value::Unknown, _) => return Ok(Value::Unknown),
            (Value::String(a), Value::String(b), EQ_EQ | BANG_EQ) => {
                return Ok(Value::Bool((a == b) == (operator == EQ_EQ)));
            }
            (Value::Bool(a), Value::Bool(b), AMP) => return Ok(Value::Bool(a & b)),
            (Value::Bool(a), Value::Bool(b), PIPE) => return Ok(Value::Bool(a | b)),
            (Value::Bool(a), Value::Bool(b), CARET) => return Ok(Value::Bool(a ^ b)),
            _ => {}
        }
        let (Some((a, left_type)), Some((b, right_type))) = (self.number(), right.number()) else {
            return Ok(Value::Runtime);
        };
        if let Some(truth) = test(&a, operator, &b) {
            return Ok(Value::Bool(truth));
        }
        let ty = match (operator, left_type, right_type) {
            (LT_LT | GT_GT, ..) => left_type,
            (_, Some(left), Some(right)) => (left == right).then_some(left),
            _ => left_type.or(right_type),
        };
        Ok(Value::Integer(calculate(a, operator, b)?, ty))
    }
}

fn test(a: &BigInt, operator: SyntaxKind, b: &BigInt) -> Option<bool> {
    Some(match operator {
        EQ_EQ => a == b,
        BANG_EQ => a != b,
        LT => a < b,
        LT_EQ => a <= b,
        GT => a > b,
        GT_EQ => a >= b,
        AMP_AMP => !a.is_zero() && !b.is_zero(),
        PIPE_PIPE => !a.is_zero() || !b.is_zero(),
        _ => return None,
    })
}

fn calculate(a: BigInt, operator: SyntaxKind, b: BigInt) -> Result<BigInt, String> {
    let count = || {
        b.to_u8()
            .filter(|&it| it < 64)
            .ok_or_else(|| format!("a shift count must be from 0 to 63, and this is {b}"))
    };
    let result = match operator {
        SLASH | PERCENT if b.is_zero() => return Err("this divides by zero".to_owned()),
        LT_LT => a << count()?,
        GT_GT => a >> count()?,
        SLASH => a / b,
        PERCENT => a % b,
        STAR => a * b,
        PLUS => a + b,
        MINUS => a - b,
        AMP => a & b,
        PIPE => a | b,
        _ => a ^ b,
    };
    if result.bits() > MAX_BITS && matches!(operator, STAR | LT_LT) {
        return Err(format!("this makes a constant past the limit of {MAX_BITS} bits"));
    }
    Ok(result)
}
