//! A run's result, as lines or as JSON.

use crate::interface::{Field, Interface};
use crate::machine::{Status, Width};
use crate::text::printable;

/// How a word is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    SignedDecimal,
    /// `0x` and all W / 4 digits.
    Hex,
}

impl Notation {
    pub fn word(self, width: Width, word: u64) -> String {
        match self {
            Notation::SignedDecimal => width.signed(word).to_string(),
            Notation::Hex => format!("0x{word:0digits$x}", digits = 2 * width.bytes()),
        }
    }
}

/// One `name = value` line for each output.
pub fn output_lines(interface: &Interface, words: &[u64], notation: Notation) -> String {
    let show = |word| notation.word(interface.width, word);
    let line = |(name, value)| format!("{} = {value}\n", printable(name));
    values(&interface.outputs, words, show).map(line).collect()
}

/// One line of JSON. It has outputs only if the run halted. JSON has no hex, so that is quoted.
pub fn output_json(
    interface: &Interface,
    status: Status,
    words: &[u64],
    notation: Notation,
) -> String {
    if status != Status::Halted {
        return format!("{{\"status\": \"{status}\"}}\n");
    }
    let quote = if notation == Notation::Hex { "\"" } else { "" };
    let show = |word| format!("{quote}{}{quote}", notation.word(interface.width, word));
    let member = |(name, value)| format!("{}: {value}", serde_json::Value::from(name));
    let members: Vec<_> = values(&interface.outputs, words, show).map(member).collect();
    format!("{{\"status\": \"{status}\", \"outputs\": {{{}}}}}\n", members.join(", "))
}

fn values<'a>(
    fields: &'a [Field],
    words: &[u64],
    show: impl Fn(u64) -> String,
) -> impl Iterator<Item = (&'a str, String)> {
    let mut shown = words.iter().copied().map(show);
    fields.iter().map(move |field| {
        let elements: Vec<_> = shown.by_ref().take(field.shape.words() as usize).collect();
        let value = match field.shape.lengths() {
            [] => elements.concat(),
            _ => format!("[{}]", elements.join(", ")),
        };
        (field.name.as_str(), value)
    })
}
