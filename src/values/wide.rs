//! An array of a `hexN` type as one number, in which the first element is the lowest.

use super::error::ValueError;
use super::filling::Filling;
use super::slot::Slot;
use crate::interface::Field;
use crate::machine::{Form, Type};
use crate::text::quoted;

/// The type of the elements of `field`, if it is an array that stands for one number.
pub fn element_type(field: &Field) -> Option<Type> {
    field.ty.filter(|ty| ty.form == Form::Hex && !field.shape.is_scalar())
}

/// `0x` and a digit for each four bits.
pub fn spell(ty: Type, words: &[u64]) -> String {
    let bits = |&word: &u64| (0..ty.bits).map(move |bit| (word >> bit & 1) as u32);
    let bits = Vec::from_iter(words.iter().flat_map(bits));
    let digit =
        |four: &[u32]| char::from_digit(four.iter().rfold(0, |sum, bit| sum << 1 | bit), 16);
    "0x".chars().chain(bits.chunks(4).rev().filter_map(digit)).collect()
}

/// Sets all the elements of `slot`, which have the type `ty`. Leading zeros may be left out.
pub fn set(
    filling: &mut Filling<'_>,
    slot: &Slot<'_>,
    ty: Type,
    text: &str,
) -> Result<(), ValueError> {
    let refuse =
        |why: &str| ValueError(format!("the value {} for {} {why}", quoted(text), slot.name()));
    let digits = digits(text).ok_or_else(|| {
        refuse("is not one number in hex; write `0x` and its digits, like 0x00ff")
    })?;
    let bit = |at: usize| digits.get(at / 4).map_or(0, |digit| digit >> (at % 4) & 1);
    let (each, words) = (usize::from(ty.bits), slot.words.len());
    let significant = (0..4 * digits.len()).rfind(|&at| bit(at) == 1).map_or(0, |top| top + 1);
    if significant > each * words {
        return Err(refuse(&format!("has {significant} bits, and only {} fit", each * words)));
    }
    filling.admit(slot, &[words])?;
    slot.words.clone().zip((0..).step_by(each)).try_for_each(|(position, first)| {
        let value = (first..first + each).rfold(0, |sum, at| sum << 1 | i128::from(bit(at)));
        filling.put(position, Ok(value), text)
    })
}

/// The lowest first. Without a prefix, `10` could be meant as ten.
fn digits(text: &str) -> Option<Vec<u32>> {
    let prefixes = ["hex:0x", "hex:", "0x", "0X"];
    let digits = prefixes.into_iter().find_map(|prefix| text.strip_prefix(prefix))?;
    let digits = digits.chars().rev().filter(|&c| c != '_');
    digits.map(|c| c.to_digit(16)).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
}
