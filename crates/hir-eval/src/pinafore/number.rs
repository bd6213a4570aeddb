//! Numbers: exact rationals of any size, and doubles.

use std::{borrow::Cow, cmp::Ordering, rc::Rc};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Result, machine::broken};
use crate::{Budget, Failure, Held};

#[derive(Clone)]
pub(super) enum Number {
    Small(i64),
    /// Any exact number that is not small.
    Big(Rc<(BigRational, Held)>),
    Double(f64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

fn words(it: &BigRational) -> u64 {
    (it.numer().bits() + it.denom().bits()) / 64 + 1
}

/// Pays for an operation whose time goes with the product of two sizes. `weight` is 1 for a product
/// or a quotient; a greatest common divisor, which works bit by bit, weighs [`GCD`].
fn pay(budget: &Budget<'_>, a: u64, b: u64, weight: u64) -> Result<()> {
    Ok(budget.steps(a.saturating_mul(b).saturating_mul(weight) / 8 + a + b)?)
}

const GCD: u64 = 128;

impl Number {
    pub(super) fn exact(value: BigRational, budget: &Budget<'_>) -> Result<Number> {
        if let Some(small) = value.numer().to_i64().filter(|_| value.is_integer()) {
            return Ok(Number::Small(small));
        }
        let held = budget.hold(words(&value) as usize * 8 + size_of::<BigRational>())?;
        Ok(Number::Big(Rc::new((value, held))))
    }

    fn whole(value: BigInt, budget: &Budget<'_>) -> Result<Number> {
        Number::exact(BigRational::from_integer(value), budget)
    }

    pub(super) fn parse(text: &str, budget: &Budget<'_>) -> Result<Number> {
        if let Ok(small) = text.parse() {
            return Ok(Number::Small(small));
        }
        if let Some(inexact) = text.strip_prefix('~').or((text == "NaN").then_some(text)) {
            return inexact.parse().map(Number::Double).map_err(|_| broken());
        }
        let size = text.len() as u64 / 19 + 1;
        pay(budget, size, size, if text.contains(['.', '/']) { GCD } else { 2 })?;
        let integer = |digits: &str| digits.parse::<BigInt>().map_err(|_| broken());
        let (numerator, denominator) = match (text.split_once('/'), text.split_once('.')) {
            (Some((top, bottom)), _) => (integer(top)?, integer(bottom)?),
            (_, Some((whole, fraction))) => {
                let (fixed, recurring) = fraction.split_once('_').unwrap_or((fraction, ""));
                let ten_to = |digits: &str| BigInt::from(10).pow(digits.len() as u32);
                let start = integer(&format!("{whole}{fixed}"))?;
                match recurring {
                    "" => (start, ten_to(fixed)),
                    _ => (
                        integer(&format!("{whole}{fixed}{recurring}"))? - start,
                        ten_to(fixed) * (ten_to(recurring) - 1),
                    ),
                }
            }
            _ => return Number::whole(integer(text)?, budget),
        };
        if denominator.is_zero() {
            return Ok(Number::Double(f64::NAN));
        }
        Number::exact(BigRational::new(numerator, denominator), budget)
    }

    pub(super) fn rational(&self) -> Option<Cow<'_, BigRational>> {
        match self {
            Number::Small(it) => Some(Cow::Owned(BigRational::from_integer((*it).into()))),
            Number::Big(it) => Some(Cow::Borrowed(&it.0)),
            Number::Double(_) => None,
        }
    }

    pub(super) fn double(&self) -> f64 {
        match self {
            Number::Small(it) => *it as f64,
            Number::Big(it) => it.0.to_f64().unwrap_or(f64::NAN),
            Number::Double(it) => *it,
        }
    }

    /// An integer as a count: none if it is negative, and as many as can be if it is huge.
    pub(super) fn count(&self) -> usize {
        self.double() as usize
    }

    pub(super) fn is_exact(&self) -> bool {
        !matches!(self, Number::Double(_))
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self, Number::Small(_)) || matches!(self, Number::Big(it) if it.0.is_integer())
    }

    pub(super) fn is_nan(&self) -> bool {
        matches!(self, Number::Double(it) if it.is_nan())
    }

    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Number::Small(0))
    }

    pub(super) fn is_negative(&self) -> bool {
        self.compare(&Number::Small(0)) == Some(Ordering::Less)
    }

    pub(super) fn compare(&self, other: &Number) -> Option<Ordering> {
        if let (Number::Small(a), Number::Small(b)) = (self, other) {
            return Some(a.cmp(b));
        }
        match (self.rational(), other.rational()) {
            (Some(a), Some(b)) => Some((a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))),
            _ => self.double().partial_cmp(&other.double()),
        }
    }

    pub(super) fn combine(
        &self,
        how: Operation,
        other: &Number,
        budget: &Budget<'_>,
    ) -> Result<Number> {
        use Operation::{Add, Divide, Multiply, Subtract};
        if let (Number::Small(a), Number::Small(b)) = (self, other) {
            let small = match how {
                Add => a.checked_add(*b),
                Subtract => a.checked_sub(*b),
                Multiply => a.checked_mul(*b),
                Divide => a.checked_div(*b).filter(|it| it * b == *a),
            };
            if let Some(small) = small {
                return Ok(Number::Small(small));
            }
        }
        let exact =
            self.rational().zip(other.rational()).filter(|_| how != Divide || !other.is_zero());
        let Some((a, b)) = exact else {
            let (a, b) = (self.double(), other.double());
            return Ok(Number::Double(match how {
                Add => a + b,
                Subtract => a - b,
                Multiply => a * b,
                Divide => a / b,
            }));
        };
        let (a, b) = (&*a, &*b);
        // Integers need no reducing, which is by far the dearest part.
        if a.is_integer() && b.is_integer() && how != Divide {
            pay(budget, words(a), words(b), (how == Multiply).into())?;
            let (a, b) = (a.numer(), b.numer());
            let whole = match how {
                Add => a + b,
                Subtract => a - b,
                _ => a * b,
            };
            return Number::whole(whole, budget);
        }
        let size = words(a) + words(b);
        pay(budget, size, size, GCD)?;
        let result = match how {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            Divide => a / b,
        };
        Number::exact(result, budget)
    }

    pub(super) fn negate(&self, budget: &Budget<'_>) -> Result<Number> {
        match self.rational() {
            Some(exact) => Number::exact(-exact.into_owned(), budget),
            None => Ok(Number::Double(-self.double())),
        }
    }

    /// The same number as an exact one.
    fn to_exact(&self) -> Result<BigRational> {
        let exact = self.rational().map(Cow::into_owned);
        let refusal = || Failure::new("an infinite number or `NaN` has no exact value");
        exact.or_else(|| BigRational::from_float(self.double())).ok_or_else(refusal)
    }

    pub(super) fn floor(&self, budget: &Budget<'_>) -> Result<Number> {
        self.floor_divide(&Number::Small(1), budget)
    }

    /// The nearest integer, and the even one of two.
    pub(super) fn round(&self, budget: &Budget<'_>) -> Result<Number> {
        let exact = self.to_exact()?;
        pay(budget, words(&exact), words(&exact), 1)?;
        let (floor, rest) = exact.numer().div_mod_floor(exact.denom());
        let up = (rest * 2u8).cmp(exact.denom()).then(floor.is_odd().cmp(&false)).is_gt();
        Number::whole(floor + u8::from(up), budget)
    }

    pub(super) fn floor_divide(&self, other: &Number, budget: &Budget<'_>) -> Result<Number> {
        if let (Number::Small(a), Number::Small(b @ 1..)) = (self, other) {
            return Ok(Number::Small(a.div_euclid(*b)));
        }
        let (a, b) = (self.to_exact()?, other.to_exact()?);
        if b.is_zero() {
            return Err(Failure::new("division by zero"));
        }
        pay(budget, words(&a), words(&b) + a.denom().bits() / 64, 2)?;
        Number::whole((a.numer() * b.denom()).div_floor(&(b.numer() * a.denom())), budget)
    }

    pub(super) fn modulo(&self, other: &Number, budget: &Budget<'_>) -> Result<Number> {
        let whole =
            self.floor_divide(other, budget)?.combine(Operation::Multiply, other, budget)?;
        self.combine(Operation::Subtract, &whole, budget)
    }

    /// Of two integers.
    pub(super) fn gcd(&self, other: &Number, budget: &Budget<'_>) -> Result<Number> {
        let (a, b) = (self.to_exact()?, other.to_exact()?);
        let size = words(&a).max(words(&b));
        pay(budget, size, size, GCD)?;
        Number::whole(a.numer().gcd(b.numer()), budget)
    }

    /// An exact number to the power of an integer.
    pub(super) fn power(&self, exponent: &Number, budget: &Budget<'_>) -> Result<Number> {
        let Some(base) = self.rational() else { return Ok(self.clone()) };
        let times = exponent.to_exact()?.to_integer().abs();
        if base.is_zero() && exponent.is_negative() {
            return Ok(Number::Double(f64::NAN));
        }
        // Powers of 0, 1 and -1 stay small, however great the exponent.
        let times = match base.is_zero() || base.abs().is_one() {
            true if !times.is_zero() => 2 - u64::from(times.is_odd()),
            _ => times.to_u64().unwrap_or(u64::MAX),
        };
        let size = (base.numer().bits() + base.denom().bits() - 1).saturating_mul(times) / 64;
        budget.allows(size.saturating_mul(8).try_into().unwrap_or(usize::MAX))?;
        pay(budget, size, size / 4, 1)?;
        let times = u32::try_from(times).unwrap_or(u32::MAX);
        let result = BigRational::new_raw(base.numer().pow(times), base.denom().pow(times));
        Number::exact(if exponent.is_negative() { result.recip() } else { result }, budget)
    }

    /// As a program would write it.
    pub(super) fn show(&self, budget: &Budget<'_>) -> Result<String> {
        match self {
            Number::Small(it) => Ok(it.to_string()),
            Number::Big(it) => {
                pay(budget, words(&it.0), words(&it.0), 1).map(|()| it.0.to_string())
            }
            Number::Double(it) if it.is_nan() => Ok("NaN".to_owned()),
            Number::Double(it) => Ok(format!("~{}", show_double(*it))),
        }
    }

    /// As a decimal that is cut off after [`DECIMAL_PLACES`].
    pub(super) fn show_decimal(&self, budget: &Budget<'_>) -> Result<String> {
        let Some(exact) = self.rational() else {
            return Ok(self.show(budget)?.trim_start_matches('~').to_owned());
        };
        pay(budget, words(&exact), words(&exact), 2)?;
        let sign = if self.is_negative() { "-" } else { "" };
        let scaled = exact.abs() * BigInt::from(10).pow(DECIMAL_PLACES as u32);
        let digits = format!("{:0>1$}", scaled.to_integer().to_string(), DECIMAL_PLACES + 1);
        let (whole, places) = digits.split_at(digits.len() - DECIMAL_PLACES);
        let places = if scaled.is_integer() { places.trim_end_matches('0') } else { places };
        Ok(format!("{sign}{whole}{}{places}", if places.is_empty() { "" } else { "." }))
    }

    /// As a whole part and a proper fraction.
    pub(super) fn show_mixed(&self, budget: &Budget<'_>) -> Result<String> {
        let plain = self.show(budget)?;
        let exact = self.rational().filter(|it| !it.is_integer() && !it.trunc().is_zero());
        Ok(exact.map_or(plain, |it| format!("{} {}", it.trunc(), it.fract().abs())))
    }
}

const DECIMAL_PLACES: usize = 17;

/// The shortest digits, with an exponent below 0.1 and from ten million.
fn show_double(value: f64) -> String {
    let with_point = |it: &str| if it.contains('.') { it.to_owned() } else { format!("{it}.0") };
    if value.is_infinite() {
        return if value < 0.0 { "-Infinity" } else { "Infinity" }.to_owned();
    }
    if value == 0.0 || (0.1..1e7).contains(&value.abs()) {
        return with_point(&value.to_string());
    }
    let scientific = format!("{value:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    format!("{}e{exponent}", with_point(digits))
}
