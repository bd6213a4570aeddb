//! Lists of booleans as bits, the lowest first, and the hashes of `lib.noise`.

use super::{Answer, Machine, Outcome, Value};
use crate::{curv::numbers::checked, with_room};

fn word<'db>(bits: &Value<'db>) -> Outcome<'db, u32> {
    match bits.items()? {
        items if items.len() == 32 => {
            items.iter().try_rfold(0, |sum, it| Ok(sum << 1 | u32::from(it.bool()?)))
        }
        _ => bits.refuse("a list of 32 booleans"),
    }
}

fn float_bits<'db>(number: &Value<'db>) -> Outcome<'db, u32> {
    Ok((number.number()? as f32).to_bits())
}

/// A number from 0 up to 1, made of the low bits of a hash.
fn fraction(hash: u32) -> f64 {
    f64::from(hash & 0x7f_ffff) / f64::from(0x80_0000)
}

/// The shift-and-add hash of one to three words.
fn hash(words: &[u32]) -> f64 {
    let add = |x: u32, by: u32| x.wrapping_add(x >> by);
    let mix = |x: u32, by: u32| x ^ (x << by);
    let start = mix(add(words[0], 11), 7);
    let middle = match *words {
        [_, y] => mix(start.wrapping_add(y), 6),
        [_, y, z] => {
            let x = mix(start.wrapping_add(y), 3);
            mix(x.wrapping_add(z ^ (x >> 14)), 6)
        }
        _ => start,
    };
    fraction(mix(add(mix(add(middle, 15), 5), 12), 9))
}

/// Two rounds of the Tiny Encryption Algorithm.
fn tea(mut x: u32, mut y: u32) -> [f64; 2] {
    let half = |v: u32, sum: u32, a: u32, b: u32| {
        (v << 4).wrapping_add(a) ^ v.wrapping_add(sum) ^ (v >> 5).wrapping_add(b)
    };
    for sum in [0x9e37_79b9, 0x3c6e_f372] {
        x = x.wrapping_add(half(y, sum, 0xa341_316c, 0xc801_3ea4));
        y = y.wrapping_add(half(x, sum, 0xad90_777d, 0x7e95_761e));
    }
    [fraction(x), fraction(y)]
}

impl<'db> Machine<'db> {
    pub(super) fn of_bits(
        &self,
        name: &'static str,
        _: &[Value<'db>],
        x: &Value<'db>,
    ) -> Answer<'db> {
        let fold = |zero, f: fn(u32, u32) -> u32| {
            x.items()?.iter().try_fold(self.bits(zero)?, |sum, it| self.combine_words(&sum, it, f))
        };
        let words = |numbers: &[Value<'db>]| {
            numbers.iter().map(float_bits).collect::<Outcome<'db, Vec<_>>>()
        };
        let natural =
            |it: &Value<'db>| it.whole(0.0, f64::from(u32::MAX), "a whole number of 32 bits");
        Ok(Some(match name {
            "nat_to_bool32" => self.spread(x, &|it| self.bits(natural(it)? as u32))?,
            "float_to_bool32" => self.spread(x, &|it| self.bits(float_bits(it)?))?,
            "bool32_to_nat" => self.each_word(x, &|it| checked(word(it)?.into()))?,
            "bool32_to_float" => {
                self.each_word(x, &|it| checked(f32::from_bits(word(it)?).into()))?
            }
            "bool32_sum" => fold(0, u32::wrapping_add)?,
            "bool32_product" => fold(1, u32::wrapping_mul)?,
            "lshift" | "rshift" => {
                let [bits, count] = x.tuple()?;
                self.each_word(bits, &|bits| self.shift(bits.items()?, count, name == "lshift"))?
            }
            "rand1x1" => Value::Number(hash(&[float_bits(x)?])),
            "rand2x1" => Value::Number(hash(&words(x.tuple::<2>()?)?)),
            "rand3x1" => Value::Number(hash(&words(x.tuple::<3>()?)?)),
            "rand4x1" => {
                let all = words(x.tuple::<4>()?)?;
                Value::Number(hash(&[&all[..2], &all[2..]].map(|it| (hash(it) as f32).to_bits())))
            }
            "rand2x2" => {
                x.tuple().and_then(|[x, y]| self.numbers(tea(float_bits(x)?, float_bits(y)?)))?
            }
            _ => return Ok(None),
        }))
    }

    fn bits(&self, word: u32) -> Outcome<'db> {
        self.collect((0..32).map(|n| Ok(Value::Bool(word >> n & 1 == 1))))
    }

    /// Applies `f` to each innermost list.
    fn each_word(
        &self,
        value: &Value<'db>,
        f: &dyn Fn(&Value<'db>) -> Outcome<'db>,
    ) -> Outcome<'db> {
        match value.items()? {
            items @ [Value::List(_), ..] => {
                with_room(|| self.collect(items.iter().map(|it| self.each_word(it, f))))
            }
            _ => f(value),
        }
    }

    fn combine_words(
        &self,
        a: &Value<'db>,
        b: &Value<'db>,
        f: fn(u32, u32) -> u32,
    ) -> Outcome<'db> {
        match (a.items()?, b.items()?) {
            (x @ [Value::List(_), ..], y @ [Value::List(_), ..]) if x.len() == y.len() => {
                with_room(|| {
                    self.collect(x.iter().zip(y).map(|(a, b)| self.combine_words(a, b, f)))
                })
            }
            _ => self.each_word(a, &|a| self.each_word(b, &|b| self.bits(f(word(a)?, word(b)?)))),
        }
    }

    fn shift(&self, bits: &[Value<'db>], count: &Value<'db>, is_left: bool) -> Outcome<'db> {
        let count =
            count.whole(0.0, bits.len() as f64 - 1.0, "a count of fewer bits than there are")?;
        self.collect((0..bits.len()).map(|n| {
            let from = if is_left { n.checked_sub(count) } else { Some(n + count) };
            Ok(Value::Bool(from.and_then(|it| bits.get(it)).map_or(Ok(false), Value::bool)?))
        }))
    }
}
