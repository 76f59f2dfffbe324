//! A run's result: as lines, as JSON, or raw.

use super::element::Element;
use super::schema::Schema;
use super::{ieee, wide};
use crate::interface::Interface;
use crate::machine::{Form, Status, Type, Width};
use crate::text::printable;

/// How a word is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As the word's type has it. A word without one is signed.
    SignedDecimal,
    /// `0x` and a digit for each four bits of the word, or of its type.
    Hex,
}

impl Notation {
    pub fn word(self, width: Width, word: u64) -> String {
        self.typed(Type::integer(width.bits() as u8, true), word)
    }

    pub fn typed(self, ty: Type, word: u64) -> String {
        match (self, ty.form) {
            (Notation::SignedDecimal, Form::Integer) => ty.value(word).to_string(),
            (Notation::SignedDecimal, Form::Float) => ieee::spell(ty, word & ty.mask()),
            (Notation::Hex, _) | (_, Form::Hex) => {
                format!("0x{:0digits$x}", word & ty.mask(), digits = ty.bits.div_ceil(4).into())
            }
        }
    }
}

/// One `name = value` line for each output.
pub fn output_lines(interface: &Interface, words: &[u64], notation: Notation) -> String {
    let line = |(name, value)| format!("{} = {value}\n", printable(name));
    values(interface, words, notation, |text| text).map(line).collect()
}

/// One line of JSON. It has outputs only if the run halted.
pub fn output_json(
    interface: &Interface,
    status: Status,
    words: &[u64],
    notation: Notation,
) -> String {
    if status != Status::Halted {
        return format!("{{\"status\": \"{status}\"}}\n");
    }
    // JSON has no hex, infinity or NaN, so those are quoted.
    let show = |text: String| if text.contains(['x', 'n']) { format!("\"{text}\"") } else { text };
    let member = |(name, value)| format!("{}: {value}", serde_json::Value::from(name));
    let members: Vec<_> = values(interface, words, notation, show).map(member).collect();
    format!("{{\"status\": \"{status}\", \"outputs\": {{{}}}}}\n", members.join(", "))
}

/// The outputs in the form of a raw input.
pub fn output_bytes(interface: &Interface, words: &[u64]) -> Vec<u8> {
    let bytes = |(element, &word): (Element, _)| {
        element.shown_as().value(word).to_le_bytes().into_iter().take(element.raw_bytes())
    };
    let schema = Schema::inputs(interface.width, &interface.outputs);
    schema.elements().zip(words).flat_map(bytes).collect()
}

/// Each output's name and value. An array has brackets for each dimension.
fn values<'a>(
    interface: &'a Interface,
    mut words: &'a [u64],
    notation: Notation,
    show: impl Fn(String) -> String,
) -> impl Iterator<Item = (&'a str, String)> {
    interface.outputs.iter().map(move |field| {
        let ty = Element::of(interface.width, field).shown_as();
        let own = words.split_off(..words.len().min(field.shape.words() as usize)).unwrap_or(&[]);
        if wide::element_type(field).is_some() {
            return (field.name.as_str(), show(wide::spell(ty, own)));
        }
        let mut parts: Vec<_> = own.iter().map(|&word| show(notation.typed(ty, word))).collect();
        for &length in field.shape.lengths().iter().rev() {
            let rows = parts.chunks(length as usize);
            parts = rows.map(|row| format!("[{}]", row.join(", "))).collect();
        }
        (field.name.as_str(), parts.concat())
    })
}
