//! A variable's declaration, with its starting values.

use super::INDENT;
use crate::isa::Region;
use crate::machine::{Form, Width};
use crate::program::Variable;
use crate::values::Notation;

const VALUES_IN_A_LINE: usize = 16;

/// In whole lines. Those lines of a list that hold only what fills the array are left out, and an
/// `.init` goes on after them.
pub fn declaration(width: Width, variable: &Variable, name: &str) -> String {
    let Variable { region, shape, ty, initial, fill, .. } = variable;
    let directive = match region {
        Region::Input => ".input",
        Region::Output => ".output",
        Region::Data => ".data",
        Region::Persist => ".persist",
    };
    let value = |&word: &u64| match *ty {
        Some(ty) if ty.form == Form::Float => Notation::Hex.typed(ty, word),
        Some(ty) => Notation::SignedDecimal.typed(ty, word),
        None => Notation::SignedDecimal.word(width, word),
    };
    let list = |lines: &[(usize, &[u64])]| {
        let line = |(_, words): &(_, &[u64])| Vec::from_iter(words.iter().map(value)).join(", ");
        match lines {
            [only] => format!("{{{}}}", line(only)),
            _ => {
                lines.iter().fold("{\n".to_owned(), |text, it| text + INDENT + &line(it) + ",\n")
                    + "}"
            }
        }
    };
    let lines = initial.chunks(VALUES_IN_A_LINE).enumerate();
    let lines = Vec::from_iter(lines.filter(|(_, words)| words.iter().any(|word| word != fill)));
    let mut stretches = lines.chunk_by(|(earlier, _), (later, _)| earlier + 1 == *later).peekable();

    let mut text = format!("{directive:7} {}", shape.declaration(name));
    text.extend(ty.map(|ty| format!(": {ty}")));
    if shape.is_scalar() {
        let start = Some(variable.initial_value(0)).filter(|&word| word != 0);
        return text + &start.map(|word| format!(" = {}", value(&word))).unwrap_or_default() + "\n";
    }
    if *fill != 0 {
        text += &format!(" = fill({})", value(fill));
    } else if let Some(first) = stretches.next_if(|stretch| stretch[0].0 == 0) {
        text += &format!(" = {}", list(first));
    }
    for stretch in stretches {
        let first = shape.element(name, (stretch[0].0 * VALUES_IN_A_LINE) as u32);
        text += &format!("\n.init   {first} = {}", list(stretch));
    }
    text + "\n"
}
