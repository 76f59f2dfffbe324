//! The circuit of a `GATES` as a source holds it: Bristol Fashion with `;` for a line end, and a value
//! for each word.

use std::fmt::{self, Display};
use std::sync::Arc;

use super::parse::parse;
use crate::import::{Blame, ImportError};
use crate::isa::{GateList, Literal};
use crate::machine::Width;

pub fn read_gates(text: &[u8], width: Width) -> Result<GateList, ImportError> {
    let lines = Vec::from_iter(text.iter().map(|&byte| if byte == b';' { b'\n' } else { byte }));
    let (header, netlist) = parse(&lines)?;
    let most = width.bits();
    if let Some(bits) = header.inputs.iter().chain(&header.outputs).find(|&&bits| bits > most) {
        let message = format!("a value has {bits} bits, and a word only {most}");
        return Err(ImportError::new(Blame::Width, message).help("give each word its own value"));
    }
    let words = |values: &[u32]| values.iter().map(|&bits| bits as u8).collect();
    let (inputs, outputs) = (words(&header.inputs), words(&header.outputs));
    Ok(GateList { inputs, outputs, netlist: Arc::new(netlist) })
}

/// What [`read_gates`] reads back as the same list. It has no quote, backslash or line end.
pub struct GatesText<'a>(pub &'a GateList);

impl Display for GatesText<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let GateList { inputs, outputs, netlist } = self.0;
        let operands = netlist.gates().iter().flat_map(|gate| gate.operands());
        let inversions = operands.filter(|operand| operand.is_inverted()).count();
        let gates = netlist.gates().len() + inversions + netlist.results.len();
        // The format has no wire for false. Two spare wires hold a gate's inverted operands.
        let (spare, number) = (netlist.wires() - 1, |it: Literal| it.wire() - 1);
        write!(out, "{gates} {}", spare as usize + 2 + netlist.results.len())?;
        for words in [inputs, outputs] {
            write!(out, "; {}", words.len())?;
            words.iter().try_for_each(|bits| write!(out, " {bits}"))?;
        }
        for (gate, target) in netlist.gates().iter().zip(netlist.inputs()..) {
            let mut wires = gate.operands().map(number);
            for ((operand, wire), spare) in gate.operands().iter().zip(&mut wires).zip(spare..) {
                if operand.is_inverted() {
                    write!(out, "; 1 1 {} {spare} INV", std::mem::replace(wire, spare))?;
                }
            }
            let name = if gate.is_and() { "AND" } else { "XOR" };
            write!(out, "; 2 1 {} {} {target} {name}", wires[0], wires[1])?;
        }
        netlist.results.iter().zip(spare + 2..).try_for_each(|(&result, target)| {
            match (result.constant(), result.is_inverted()) {
                (Some(bit), _) => write!(out, "; 1 1 {} {target} EQ", u8::from(bit)),
                (None, true) => write!(out, "; 1 1 {} {target} INV", number(result)),
                (None, false) => write!(out, "; 1 1 {} {target} EQW", number(result)),
            }
        })
    }
}
