//! The macro for a call: it lays the arguments on the circuit's wires, and runs `GATES`.

use std::sync::Arc;

use super::header::Header;
use super::order::values;
use crate::import::{Argument, ArgumentKind, Blame, Call, ImportError, Translation};
use crate::isa::{GateList, Netlist};
use crate::machine::Width;
use crate::text::counted;

/// Keeps `r` during a call.
pub const SAVED: &str = "saved";

/// Writes the macro for the call at `position` in the job, after those before it.
pub fn write(
    translation: &mut Translation,
    (position, call): (usize, &Call),
    (header, netlist): (&Header, &Arc<Netlist>),
    width: Width,
) -> Result<(), ImportError> {
    let wanted = header.inputs.len() + header.outputs.len();
    if call.arguments.len() != wanted {
        let (wanted, found) = (counted(wanted, "argument"), call.arguments.len());
        let message = format!("the circuit takes {wanted}, but the call has {found}");
        return Err(ImportError::new(Blame::Call(position), message).help(expectation(header)));
    }
    let mut list = GateList { inputs: vec![], outputs: vec![], netlist: Arc::clone(netlist) };
    for (number, (argument, value)) in call.arguments.iter().zip(values(header)).enumerate() {
        let is_output = number >= header.inputs.len();
        let bits =
            element_bits(argument, value, is_output, width).map_err(|(message, remedy)| {
                let blame = Blame::Argument { call: position, argument: number };
                ImportError::new(blame, message).help(remedy)
            })?;
        let words = if is_output { &mut list.outputs } else { &mut list.inputs };
        words.extend(std::iter::repeat_n(bits, argument.shape.words() as usize));
    }

    let (inputs, outputs) = (format!("inputs_{position}"), format!("outputs_{position}"));
    let lengths = (list.inputs.len().max(1), list.outputs.len());
    translation.line(format_args!(".data {inputs}[{}], {outputs}[{}]", lengths.0, lengths.1));
    translation.open_call(position, call);
    translation.line(format_args!("STORE {SAVED}"));
    let arguments = Vec::from_iter(call.arguments.iter().enumerate());
    let (read, written) = arguments.split_at(header.inputs.len());
    for_each_word(translation, read, &inputs, |own, word| format!("LOAD {own}\nSTORE {word}"));
    translation.gate_lists.push(Arc::new(list));
    translation.line(format_args!("GATES #{position}, {inputs}, {outputs}"));
    for_each_word(translation, written, &outputs, |own, word| format!("LOAD {word}\nSTORE {own}"));
    translation.line(format_args!("LOAD {SAVED}\n.endm"));
    Ok(())
}

/// Has `copy` spell what is done for each word of `arguments`, and its place in `array`.
fn for_each_word(
    translation: &mut Translation,
    arguments: &[(usize, &Argument)],
    array: &str,
    copy: impl Fn(String, String) -> String,
) {
    let mut first = 0;
    for (number, argument) in arguments {
        let (own, words) = (argument.word(&format!("a{number}"), "i"), argument.shape.words());
        let body = copy(own, format!("{array}[{first} + i]"));
        translation.line(format_args!(".for i, 0, {words}\n{body}\n.endfor"));
        first += words;
    }
}

/// The bits that each word of `argument` has on the wires of a value, or an error and its remedy.
fn element_bits(
    argument: &Argument,
    (name, bits): (String, u32),
    is_output: bool,
    width: Width,
) -> Result<u8, (String, String)> {
    if is_output && argument.kind != ArgumentKind::Writable {
        let message = format!("the circuit writes `{name}`, but this can only be read");
        return Err((message, "pass an `.output` or `.data` variable, after the inputs".into()));
    }
    let each = match argument.kind {
        ArgumentKind::Constant => width.bits().min(bits),
        _ => argument.ty.map_or(width.bits(), |ty| ty.bits.into()),
    };
    let found = u64::from(each) * u64::from(argument.shape.words());
    if found == u64::from(bits) {
        return Ok(each as u8);
    }
    let each = widest_element(bits, width);
    let declaration = match bits / each {
        1 => format!("x: u{each}"),
        words => format!("x[{words}]: hex{each}"),
    };
    let message = format!("`{name}` of the circuit has {bits} bits, but this has {found}");
    Err((message, format!("pass a variable that is declared like `{declaration}`")))
}

/// A long list is cut short.
fn expectation(header: &Header) -> String {
    const SHOWN: usize = 8;
    let shown = values(header).take(SHOWN).map(|(name, bits)| format!("`{name}` of {bits} bits"));
    let more = if values(header).nth(SHOWN).is_some() { ", and so on" } else { "" };
    format!("give its inputs and then its outputs: {}{more}", Vec::from_iter(shown).join(", "))
}

/// The widest elements into which a value of `bits` bits divides.
pub fn widest_element(bits: u32, width: Width) -> u32 {
    (1..=width.bits()).rfind(|&each| bits.is_multiple_of(each)).unwrap_or(1)
}
