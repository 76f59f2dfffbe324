//! The counts that a circuit's file starts with, in Bristol Fashion or in the older format.

use super::lines::Line;
use crate::import::{Blame, ImportError};
use crate::limits;
use crate::text::counted;

pub struct Header {
    /// Where the counts of gates and wires stand.
    pub line: u32,
    pub gates: u64,
    pub wires: u64,
    /// The bits of each value. A value of no bits is left out.
    pub inputs: Vec<u32>,
    pub outputs: Vec<u32>,
    pub outputs_line: u32,
}

const LAYOUT: &str = "a circuit starts with three lines: its gates and wires, then its number of \
                      inputs and the bits of each, then the same for its outputs";

impl Header {
    pub fn read<'a>(
        lines: &mut (impl Iterator<Item = Line<'a>> + Clone),
    ) -> Result<Header, ImportError> {
        let mut next = || {
            let ended = || ImportError::new(Blame::File, "the circuit ends within its header");
            lines.next().ok_or_else(|| ended().help(LAYOUT))
        };
        let (first, second) = (next()?, next()?);
        let [gates, wires] = numbers(first)?[..] else {
            return Err(first.error("expected two counts: the gates and the wires").help(LAYOUT));
        };
        let third = lines.clone().next().filter(Line::has_only_numbers);
        let (inputs, outputs) = match (third, &numbers(second)?[..]) {
            (Some(third), _) => {
                lines.next();
                (counted_values(second, "input")?, counted_values(third, "output")?)
            }
            (None, &[a, b, result]) => (values(second, &[a, b])?, values(second, &[result])?),
            (None, _) => return Err(second.error("no line of outputs follows").help(LAYOUT)),
        };
        let last = third.unwrap_or(second);
        if outputs.is_empty() {
            return Err(last.error("the circuit has no outputs").help(LAYOUT));
        }
        for (values, noun) in [(&inputs, "inputs"), (&outputs, "outputs")] {
            let bits: u32 = values.iter().sum();
            if u64::from(bits) > wires {
                let message = format!("the {noun} take {bits} wires, but there are only {wires}");
                return Err(first.error(message).help(LAYOUT));
            }
        }
        Ok(Header { line: first.number, gates, wires, inputs, outputs, outputs_line: last.number })
    }
}

fn numbers(line: Line<'_>) -> Result<Vec<u64>, ImportError> {
    let mut numbers = Vec::new();
    line.read_numbers(&mut numbers).map(|()| numbers)
}

fn counted_values(line: Line<'_>, noun: &str) -> Result<Vec<u32>, ImportError> {
    let mut bits = numbers(line)?;
    let declared = bits.remove(0);
    if declared != bits.len() as u64 {
        let found = counted(bits.len(), noun);
        let message = format!("the line counts {declared}, but gives the bits of {found}");
        return Err(line.error(message).help(LAYOUT));
    }
    values(line, &bits)
}

fn values(line: Line<'_>, bits: &[u64]) -> Result<Vec<u32>, ImportError> {
    let most = limits::CIRCUIT_VALUE_BITS;
    if bits.iter().fold(0, |sum: u64, &bits| sum.saturating_add(bits)) > most.into() {
        let message = format!("these values have more than {most} bits in all");
        return Err(line.error(message).help("cut the circuit into smaller ones, and call each"));
    }
    Ok(bits.iter().filter(|&&bits| bits > 0).map(|&bits| bits as u32).collect())
}
