//! `--set a=12 --set v=1,2,3`

use super::filling::Filling;
use super::{Schema, ValueError, cells};
use crate::text::quoted;

pub fn read(schema: Schema<'_>, assignments: &[String]) -> Result<Vec<u64>, ValueError> {
    let mut filling = Filling::new(schema);
    for assignment in assignments {
        let (name, value) = assignment.split_once('=').ok_or_else(|| {
            ValueError(format!("{} has no `=`; write NAME=VALUE", quoted(assignment)))
        })?;
        if value.contains('=') {
            let remedy = "give each input a `--set` of its own";
            return Err(ValueError(format!("{} has a second `=`; {remedy}", quoted(assignment))));
        }
        if let Some((array, _)) = name.split_once('[')
            && filling.slot(array.trim()).is_ok_and(|slot| !slot.field.shape.is_scalar())
        {
            let example = quoted(&format!("--set {}=1,2,3", array.trim()));
            let remedy = format!("give the whole array at once, like {example}");
            return Err(ValueError(format!("{} cannot be set alone; {remedy}", quoted(name))));
        }
        let (slot, value) = (filling.slot(name.trim())?, value.trim());
        let texts = match slot.field.shape.lengths() {
            [] => vec![value],
            _ => cells::of(without_brackets(value)).collect(),
        };
        filling.set_field(&slot, &texts)?;
    }
    filling.finish()
}

/// An array may be pasted from an output, or from a source.
fn without_brackets(value: &str) -> &str {
    let inside = |open, close| value.strip_prefix(open)?.strip_suffix(close);
    inside('[', ']').or_else(|| inside('{', '}')).unwrap_or(value)
}
