//! Colours, which are linear, and the intensity fields that choose among them.

use std::f64::consts::TAU;

use declan_hir_def::curv::code::Binary;

use super::{Answer, Machine, Outcome, Value, broken, maths::modulo};
use crate::curv::numbers::checked;

impl<'db> Machine<'db> {
    pub(super) fn named_colour(&self, name: &str) -> Outcome<'db> {
        self.linear(&self.numbers(match name {
            "black" => [0.0, 0.0, 0.0],
            "grey" => [0.5, 0.5, 0.5],
            "white" => [1.0, 1.0, 1.0],
            "red" => [1.0, 0.0, 0.0],
            "orange" => [1.0, 0.5, 0.0],
            "yellow" => [1.0, 1.0, 0.0],
            "chartreuse" => [0.5, 1.0, 0.0],
            "green" => [0.0, 1.0, 0.0],
            "spring_green" => [0.0, 1.0, 0.5],
            "cyan" => [0.0, 1.0, 1.0],
            "azure" => [0.0, 0.5, 1.0],
            "blue" => [0.0, 0.0, 1.0],
            "indigo" => [0.5, 0.0, 1.0],
            "magenta" => [1.0, 0.0, 1.0],
            "rose" => [1.0, 0.0, 0.5],
            _ => return broken(),
        })?)
    }

    fn linear(&self, colour: &Value<'db>) -> Outcome<'db> {
        self.maths(colour, |it| it.powf(2.2))
    }

    pub(super) fn web_colour(&self, bytes: &Value<'db>) -> Outcome<'db> {
        self.linear(&self.maths(bytes, |it| it / 255.0)?)
    }

    fn hsv(&self, hue: f64, saturation: f64, value: f64) -> Outcome<'db> {
        self.linear(&self.numbers([1.0, 2.0 / 3.0, 1.0 / 3.0].map(|turn| {
            let pure = ((modulo(hue + turn, 1.0) * 6.0 - 3.0).abs() - 1.0).clamp(0.0, 1.0);
            value * (1.0 - saturation + pure * saturation)
        }))?)
    }

    pub(super) fn of_colours(
        &self,
        name: &'static str,
        given: &[Value<'db>],
        last: &Value<'db>,
    ) -> Answer<'db> {
        let axis = |n: usize| last.tuple::<4>()?[n].number();
        let wrapped = |it| checked(modulo(it, 1.0));
        Ok(Some(match (name, given) {
            ("webRGB" | "rgb", _) => self.web_colour(last)?,
            ("call", _) => self.linear(last)?,
            ("grey", _) => self.linear(&self.list(vec![last.clone(); 3])?)?,
            ("hue", _) => self.hsv(last.number()?, 1.0, 1.0)?,
            ("HSV", _) => last
                .tuple()
                .and_then(|[h, s, v]| self.hsv(h.number()?, s.number()?, v.number()?))?,
            ("i_linear", [period]) => wrapped(axis(0)? / period.number()?)?,
            ("i_concentric", [period]) => wrapped(axis(0)?.hypot(axis(1)?) / period.number()?)?,
            ("i_radial", [count]) => {
                wrapped((axis(1)?.atan2(axis(0)?) / TAU - 0.25) * count.number()?)?
            }
            ("i_gyroid", _) => {
                let term = |a, b| Ok::<_, super::Stop<'db>>(axis(a)?.cos() * axis(b)?.sin());
                checked((term(0, 1)? + term(1, 2)? + term(2, 0)? + 1.5) / 3.0)?
            }
            ("i_animate", [period, field]) => {
                let shift = checked(axis(3)? / period.number()?)?;
                let sum = self.binary(Binary::Add, &self.call(field, last.clone())?, &shift)?;
                self.maths(&sum, |it| modulo(it, 1.0))?
            }
            _ => return Ok(None),
        }))
    }
}
