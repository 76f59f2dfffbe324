//! `--set a=12 --set v=1,2,3 --set key=hex:00ff10 --set s=text:hello`

use super::error::ValueError;
use super::filling::Filling;
use super::float::Point;
use super::slot::Slot;
use super::text::cells::{self, Separator};
use super::{json, wide};
use crate::text::{counted, quoted};

pub fn read(filling: &mut Filling<'_>, assignment: &str) -> Result<(), ValueError> {
    let (name, value) = assignment.split_once('=').ok_or_else(|| {
        ValueError(format!("{} has no `=`; write NAME=VALUE", quoted(assignment)))
    })?;
    let text = value.trim_start().strip_prefix("text:");
    if text.is_none() && value.contains('=') {
        let remedy = "give each input a `--set` of its own";
        return Err(ValueError(format!("{} has a second `=`; {remedy}", quoted(assignment))));
    }
    if let Some((array, _)) = name.split_once('[')
        && filling.slots.named(array.trim()).is_ok_and(|slot| !slot.shape.is_scalar())
    {
        let example = quoted(&format!("--set {}=1,2,3", array.trim()));
        let remedy = format!("give the whole array at once, like {example}");
        return Err(ValueError(format!("{} cannot be set alone; {remedy}", quoted(name))));
    }
    let (slot, value) = (filling.slots.named(name.trim())?.clone(), value.trim());
    if let Some(text) = text {
        let mut bytes = text.as_bytes().to_vec();
        bytes.resize(bytes.len().max(slot.words.len()), 0);
        set_bytes(filling, &slot, &bytes)
    } else if let Some(ty) = wide::element_type(slot.field).filter(|_| is_one_cell(value)) {
        wide::set(filling, &slot, ty, value)
    } else if let Some(digits) = value.strip_prefix("hex:") {
        set_bytes(filling, &slot, &hex_bytes(&slot, digits)?)
    } else if slot.shape.is_scalar() {
        filling.set_field(&slot, &[], &[value], Point::Dot)
    } else if without_brackets(value).trim_start().starts_with(['[', '{']) {
        json::read_array(filling, &slot, &value.replace('{', "[").replace('}', "]"))
    } else {
        let texts: Vec<_> = cells::of(without_brackets(value), Separator::Any).collect();
        filling.set_field(&slot, &[texts.len()], &texts, Point::Dot)
    }
}

fn is_one_cell(value: &str) -> bool {
    without_brackets(value) == value && cells::of(value, Separator::Any).nth(1).is_none()
}

/// An array may be pasted from an output, or from a source.
fn without_brackets(value: &str) -> &str {
    let inside = |open, close| value.strip_prefix(open)?.strip_suffix(close);
    inside('[', ']').or_else(|| inside('{', '}')).unwrap_or(value)
}

/// Each byte is one element, however wide those are: wider groups would need a byte order.
fn set_bytes(filling: &mut Filling<'_>, slot: &Slot<'_>, bytes: &[u8]) -> Result<(), ValueError> {
    if slot.element.float().is_some() {
        return Err(ValueError(format!("{} takes floats, not bytes; write 1.5,-2", slot.name())));
    }
    if bytes.len() != slot.words.len() {
        let (wanted, found) = (counted(slot.words.len(), "byte"), bytes.len());
        let cause =
            format!("{} takes {wanted}, one for each element, but has {found}", slot.name());
        let is_wide = slot.element.raw_bytes() > 1 && found > slot.words.len();
        let remedy = "write wider words as numbers, like 0x0011,0x2233";
        return Err(ValueError(cause).hinting(is_wide.then_some(remedy)));
    }
    filling.admit(slot, &[bytes.len()])?;
    slot.words.clone().zip(bytes).try_for_each(|(position, &byte)| {
        let value = match slot.element.raw_bytes() {
            1 => slot.element.raw_value(&[byte]),
            _ => byte.into(),
        };
        filling.put(position, Ok(value), format_args!("{byte:#04x}"))
    })
}

/// Spaces, `:` and `_` may stand between bytes.
fn hex_bytes(slot: &Slot<'_>, text: &str) -> Result<Vec<u8>, ValueError> {
    let digits = text.strip_prefix("0x").unwrap_or(text);
    let groups = digits.split(|c| cells::is_space(c) || c == ':' || c == '_');
    let digit = |digit: u8| char::from(digit).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8);
    let bytes: Option<_> = groups.flat_map(|group| group.as_bytes().chunks(2)).map(byte).collect();
    bytes.ok_or_else(|| {
        let remedy = "write two digits for each byte, like hex:00ff10";
        ValueError(format!("the value {} for {} is not hex; {remedy}", quoted(text), slot.name()))
    })
}
