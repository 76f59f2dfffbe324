//! The third operand of `.import`, which reverses the bits or the bytes of values.

use std::sync::Arc;

use super::header::Header;
use crate::isa::{Literal, Netlist};
use crate::text::quoted;

/// For each value, inputs first, the size of the groups of bits whose order is reversed.
#[derive(PartialEq, Eq)]
pub struct Order(Vec<Option<u32>>);

pub const SYNTAX: &str = "write \"reverse bits\" or \"reverse bytes\" for all values, or name some, \
                          as in \"reverse bytes in0 in1, reverse bits out0\"";

/// Each value's name and bits, inputs first.
pub fn values(header: &Header) -> impl Iterator<Item = (String, u32)> {
    let inputs = header.inputs.iter().enumerate().map(|(at, &bits)| (format!("in{at}"), bits));
    inputs.chain(header.outputs.iter().enumerate().map(|(at, &bits)| (format!("out{at}"), bits)))
}

impl Order {
    pub fn parse(selector: Option<&str>, header: &Header) -> Result<Order, String> {
        let values = Vec::from_iter(values(header));
        let mut groups = vec![None; values.len()];
        for clause in selector.into_iter().flat_map(|selector| selector.split(',')) {
            let words = Vec::from_iter(clause.split_whitespace());
            let (group, names) = match words[..] {
                ["reverse", "bits", ref names @ ..] => (1, names),
                ["reverse", "bytes", ref names @ ..] => (8, names),
                _ => return Err(format!("{} is no order of bits", quoted(clause.trim()))),
            };
            if let Some(name) = names.iter().find(|name| values.iter().all(|it| it.0 != **name)) {
                return Err(format!("the circuit has no value {}", quoted(name)));
            }
            for ((name, bits), own) in values.iter().zip(&mut groups) {
                if !names.is_empty() && !names.contains(&name.as_str()) {
                    continue;
                }
                if bits % group != 0 {
                    return Err(format!("`{name}` has {bits} bits, which are not whole bytes"));
                }
                if own.replace(group).is_some() {
                    return Err(format!("`{name}` is reversed twice"));
                }
            }
        }
        Ok(Order(groups))
    }

    /// The circuit that takes and gives its values in this order.
    pub fn apply(&self, header: &Header, netlist: &Arc<Netlist>) -> Arc<Netlist> {
        if self.0.iter().all(Option::is_none) {
            return Arc::clone(netlist);
        }
        let (inputs, outputs) = self.0.split_at(header.inputs.len());
        let mut literals = Vec::from_iter((0..netlist.inputs()).map(Literal::input));
        reverse(&mut literals, &header.inputs, inputs);
        let mut reordered = netlist.substituted(netlist.inputs(), literals.into_iter());
        reverse(&mut reordered.results, &header.outputs, outputs);
        Arc::new(reordered)
    }
}

fn reverse(mut wires: &mut [Literal], values: &[u32], groups: &[Option<u32>]) {
    for (&bits, group) in values.iter().zip(groups) {
        let value = wires.split_off_mut(..bits as usize).expect("each value has its wires");
        if let Some(group) = *group {
            value.reverse();
            value.chunks_mut(group as usize).for_each(<[Literal]>::reverse);
        }
    }
}
