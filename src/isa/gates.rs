//! A Boolean circuit of XORs and ANDs, as `GATES` runs it.

use std::ops::Not;
use std::sync::Arc;

use super::{Address, Place};

/// A wire, or its inverse. Wire 0 is false. The inputs come next, and then a wire for each gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal(u32);

impl Literal {
    pub const FALSE: Literal = Literal(0);

    #[inline]
    pub const fn of(wire: u32) -> Literal {
        Literal(wire << 1)
    }

    #[inline]
    pub fn input(number: u32) -> Literal {
        Literal::of(number + 1)
    }

    #[inline]
    pub fn wire(self) -> u32 {
        self.0 >> 1
    }

    #[inline]
    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn inverted_if(self, inverts: bool) -> Literal {
        Literal(self.0 ^ u32::from(inverts))
    }

    #[inline]
    pub fn constant(self) -> Option<bool> {
        (self.wire() == 0).then_some(self.is_inverted())
    }
}

impl Not for Literal {
    type Output = Literal;

    #[inline]
    fn not(self) -> Literal {
        self.inverted_if(true)
    }
}

/// Its operands are two different wires, and neither is wire 0. Those of an XOR are not inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gate([u32; 2]);

impl Gate {
    /// In the first operand, since a circuit may hold millions of gates.
    const AND: u32 = 1 << 31;

    #[inline]
    pub fn is_and(self) -> bool {
        self.0[0] & Gate::AND != 0
    }

    #[inline]
    pub fn operands(self) -> [Literal; 2] {
        [Literal(self.0[0] & !Gate::AND), Literal(self.0[1])]
    }
}

/// Gates that each read only earlier wires. There are fewer than 2^30 wires.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Netlist {
    inputs: u32,
    gates: Vec<Gate>,
    pub results: Vec<Literal>,
}

impl Netlist {
    /// With room for `gates` gates.
    pub fn new(inputs: u32, gates: usize) -> Netlist {
        Netlist { inputs, gates: Vec::with_capacity(gates), results: Vec::new() }
    }

    pub fn inputs(&self) -> u32 {
        self.inputs
    }

    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// Wire 0 among them.
    pub fn wires(&self) -> u32 {
        1 + self.inputs + self.gates.len() as u32
    }

    /// The gate that drives `wire`, unless that is an input or wire 0.
    #[inline]
    pub fn gate(&self, wire: u32) -> Option<Gate> {
        self.gates.get(wire.checked_sub(1 + self.inputs)? as usize).copied()
    }

    #[inline]
    pub fn xor(&mut self, a: Literal, b: Literal) -> Literal {
        let sum = match (a.wire(), b.wire()) {
            (0, only) | (only, 0) => Literal::of(only),
            (a, b) if a == b => Literal::FALSE,
            (a, b) => self.push(Gate([a << 1, b << 1])),
        };
        sum.inverted_if(a.is_inverted() != b.is_inverted())
    }

    #[inline]
    pub fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match (a.constant(), b.constant()) {
            (Some(false), _) | (_, Some(false)) => Literal::FALSE,
            (Some(true), _) => b,
            (_, Some(true)) => a,
            _ if a == b => a,
            _ if a == !b => Literal::FALSE,
            _ => self.push(Gate([a.0 | Gate::AND, b.0])),
        }
    }

    #[inline]
    fn push(&mut self, gate: Gate) -> Literal {
        self.gates.push(gate);
        Literal::of(self.wires() - 1)
    }

    /// The circuit of `inputs` inputs that has `literals` in the place of this one's. Gates that
    /// those decide are gone.
    pub fn substituted(&self, inputs: u32, literals: impl Iterator<Item = Literal>) -> Netlist {
        let mut new = Netlist::new(inputs, self.gates.len());
        let mut wires = Vec::with_capacity(self.wires() as usize);
        wires.extend([Literal::FALSE].into_iter().chain(literals));
        assert_eq!(wires.len(), 1 + self.inputs as usize, "there is a literal for each input");
        let replaced = |wires: &[Literal], old: Literal| {
            wires[old.wire() as usize].inverted_if(old.is_inverted())
        };
        for gate in &self.gates {
            let [a, b] = gate.operands().map(|old| replaced(&wires, old));
            wires.push(if gate.is_and() { new.and(a, b) } else { new.xor(a, b) });
        }
        new.results = self.results.iter().map(|&old| replaced(&wires, old)).collect();
        new.gates.shrink_to_fit();
        new
    }
}

/// A circuit between words. Each word takes the next wires, from its lowest bit on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GateList {
    /// For each word that it reads, how many of its low bits. They add up to the netlist's inputs.
    pub inputs: Vec<u8>,
    /// Likewise for each word that it writes, whose other bits are 0.
    pub outputs: Vec<u8>,
    pub netlist: Arc<Netlist>,
}

impl GateList {
    /// Takes a word for each of `inputs`, and gives one for each of `outputs`.
    pub fn evaluate(&self, words: &[u64]) -> Vec<u64> {
        let mut values = Vec::with_capacity(self.netlist.wires() as usize);
        values.push(false);
        for (word, &bits) in words.iter().zip(&self.inputs) {
            values.extend((0..bits).map(|bit| word >> bit & 1 == 1));
        }
        let value = |values: &[bool], it: Literal| values[it.wire() as usize] ^ it.is_inverted();
        for gate in &self.netlist.gates {
            let [a, b] = gate.operands().map(|operand| value(&values, operand));
            values.push(if gate.is_and() { a & b } else { a ^ b });
        }
        let word = |bits: &[Literal]| {
            bits.iter().rfold(0, |word, &bit| word << 1 | u64::from(value(&values, bit)))
        };
        self.by_output(&self.netlist.results).map(word).collect()
    }

    /// Cuts `bits`, which has an item for each result, into those of each word.
    pub fn by_output<'a, T>(&'a self, mut bits: &'a [T]) -> impl Iterator<Item = &'a [T]> {
        self.outputs.iter().map_while(move |&count| bits.split_off(..usize::from(count)))
    }
}

/// The operands of a `GATES`.
#[derive(Debug, PartialEq, Eq)]
pub struct GateCall {
    pub list: Arc<GateList>,
    /// The first words of the array that it reads and of the one that it writes. Both are `.data`
    /// without a type, and may be the same.
    pub arrays: [Place; 2],
}

impl GateCall {
    pub fn addresses(&self) -> [Address; 2] {
        self.arrays.each_ref().map(Place::variable_address)
    }
}
