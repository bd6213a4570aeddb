//! The built-in functions of lists and records.

use super::{Answer, Field, Machine, Outcome, Value};
use crate::curv::numbers::all;

impl<'db> Machine<'db> {
    pub(super) fn of_lists(
        &self,
        name: &'static str,
        given: &[Value<'db>],
        x: &Value<'db>,
    ) -> Answer<'db> {
        let each = || x.items().map(|it| it.iter());
        Ok(Some(match (name, given) {
            ("count", _) => Value::Number(x.items()?.len() as f64),
            ("indices", _) => self.numbers((0..x.items()?.len()).map(|it| it as f64))?,
            ("concat", _) => self.concat(x.items()?)?,
            ("reverse", _) => self.collect(each()?.rev().cloned().map(Ok))?,
            ("strcat", _) => {
                let parts = self.collect(each()?.map(|it| self.string(&self.shown(it)?)))?;
                self.concat(parts.items()?)?
            }
            ("map", [f]) => self.collect(each()?.map(|it| self.call(f, it.clone())))?,
            ("filter", [f]) => {
                let keep =
                    |it: &Value<'db>| Ok(self.call(f, it.clone())?.bool()?.then(|| it.clone()));
                self.collect(each()?.filter_map(|it| keep(it).transpose()))?
            }
            ("reduce", [fold]) => match (fold.tuple()?, x.items()?) {
                ([zero, _], []) => zero.clone(),
                ([_, f], [first, rest @ ..]) => {
                    let step = |sum, it: &Value<'db>| self.call(f, self.list([sum, it.clone()])?);
                    rest.iter().try_fold(first.clone(), step)?
                }
            },
            ("into", [f, rest]) => {
                self.call(f, self.concat(&[self.list([x.clone()])?, rest.clone()])?)?
            }
            ("contains", _) => {
                let [list, wanted] = x.tuple()?;
                Value::Bool(!all(list.items()?.iter().map(|it| Ok(!self.equal(it, wanted)?)))?)
            }
            ("sort", _) if x.items()?.len() < 2 => x.clone(),
            ("sort", _) => {
                let mut numbers = each()?.map(Value::number).collect::<Outcome<'db, Vec<_>>>()?;
                // Adding zero makes the two zeros equal, so they keep their order.
                numbers.sort_by(|a, b| (a + 0.0).total_cmp(&(b + 0.0)));
                self.numbers(numbers)?
            }
            ("merge", _) => self.merge(x.items()?)?,
            ("idmatrix", _) => {
                let range = self.range(1.0, x.number()?, 1.0, false)?;
                let count = range.items()?.len();
                self.collect(
                    (0..count).map(|i| self.numbers((0..count).map(|j| f64::from(i == j)))),
                )?
            }
            ("transpose", _) => {
                let width = x.items()?.first().map_or(Ok(0), |it| it.items().map(<[_]>::len))?;
                let column = |n| {
                    self.collect(each()?.map(|row| self.slice(row, &[Value::Number(n as f64)])))
                };
                self.collect((0..width).map(column))?
            }
            _ => return Ok(None),
        }))
    }

    /// Overlays records, or lists of pairs.
    fn merge(&self, parts: &[Value<'db>]) -> Outcome<'db> {
        let mut fields = Vec::new();
        for part in parts {
            let Value::List(pairs) = part else {
                fields.extend_from_slice(&part.record()?.fields);
                self.room_for_more(fields.len())?;
                continue;
            };
            for pair in &pairs.items {
                let [name, value] = pair.tuple()?;
                fields.push(Field::new(name.name()?, value.clone(), super::DefId::Unknown));
                self.room_for_more(fields.len())?;
            }
        }
        self.record(fields)
    }
}
