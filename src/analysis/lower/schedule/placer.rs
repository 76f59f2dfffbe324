//! Gives the wires of a netlist their places on a board, and writes the layers.
//!
//! Results take the places in order, so the wiring names only what is read. When the board is full,
//! the wires that are still needed move down to its start, as in a compacting garbage collector.

use crate::circuit::gadgets::{Layer, MAX_LAYER_ANDS, Wiring};
use crate::crypto::label::LABEL_BYTES;
use crate::isa::{Literal, Netlist};

/// The most terms of an XOR that is spelt out in the sum of its only reader.
const INLINED_TERMS: u8 = 32;

/// A layer's sums end once they have this many terms.
const LAYER_TERMS: usize = 2048;

/// A step ends once it has this many numbers and rows, a row counting for 8. With a last layer, and
/// in wide numbers, it still fits a frame.
const STEP_NUMBERS: usize = 8192;

pub struct Placer<'a> {
    netlist: &'a Netlist,
    /// For each wire of the netlist: how often it is still to be read.
    reads: Vec<u32>,
    /// Likewise: its terms if it is spelt out where it is read, or else 0.
    inlined: Vec<u8>,
    /// Likewise: its place, once it has one.
    places: Vec<u32>,
    /// The wire in each place so far.
    holders: Vec<u32>,
    /// The places that may be used before the next move, and the most that were.
    room: usize,
    most_places: usize,
    /// The place of the open layer's first result, and the terms of its sums.
    first: usize,
    sums: Vec<u32>,
    /// The layers of the open step, and their ANDs.
    numbers: Vec<u32>,
    rows: usize,
    steps: Vec<(Wiring, u16)>,
}

impl<'a> Placer<'a> {
    pub fn new(netlist: &'a Netlist, results: impl Iterator<Item = Literal>) -> Placer<'a> {
        let (wires, first) = (netlist.wires() as usize, netlist.inputs() as usize + 1);
        let (mut reads, mut inlined) = (vec![0_u32; wires], vec![0_u8; wires]);
        results.for_each(|result| reads[result.wire() as usize] += 1);
        let gates = || (first..wires).zip(netlist.gates());
        for (wire, gate) in gates().rev() {
            for operand in gate.operands() {
                reads[operand.wire() as usize] += u32::from(reads[wire] > 0);
            }
        }
        for (wire, gate) in gates().filter(|&(wire, gate)| reads[wire] == 1 && !gate.is_and()) {
            let [a, b] = gate.operands().map(|operand| inlined[operand.wire() as usize].max(1));
            inlined[wire] = if a + b <= INLINED_TERMS { a + b } else { 0 };
        }
        let holders = Vec::from_iter(0..first as u32);
        let mut places = holders.clone();
        places.resize(wires, 0);
        let (room, most_places, rows) = (room_for(first), first, 0);
        let (sums, numbers, steps) = Default::default();
        Placer {
            netlist,
            reads,
            inlined,
            places,
            holders,
            room,
            most_places,
            first,
            sums,
            numbers,
            rows,
            steps,
        }
    }

    pub fn needs_place(&self, wire: u32) -> bool {
        self.reads[wire as usize] > 0 && self.inlined[wire as usize] == 0
    }

    /// Adds the XOR that drives `wire` to the open layer.
    pub fn sum(&mut self, wire: u32) {
        self.make_room(1);
        let mut sums = std::mem::take(&mut self.sums);
        self.spell(&self.operands(wire), &mut sums);
        self.sums = sums;
        self.place_sum(wire);
    }

    /// Ends the open layer with the ANDs that drive `wires`.
    pub fn ands(&mut self, wires: impl ExactSizeIterator<Item = u32> + Clone) {
        self.make_room(wires.len());
        let mut operands = Vec::new();
        for side in 0..2 {
            wires.clone().for_each(|wire| self.spell(&[self.operands(wire)[side]], &mut operands));
        }
        self.rows += wires.len();
        wires.for_each(|wire| self.place(wire));
        self.end_layer(&operands);
    }

    /// Appends the terms of the sum of `literals`.
    pub fn spell(&mut self, literals: &[Literal], terms: &mut Vec<u32>) {
        for literal in literals {
            self.spell_wire(literal.wire(), terms);
            // Wire 0 is false in a netlist, and true on a board.
            terms.extend((literal.is_inverted() != (literal.wire() == 0)).then_some(0));
        }
        *terms.last_mut().expect("a sum has a term") |= 1;
    }

    /// The board's wires, and the steps.
    pub fn finish(mut self) -> (u32, Vec<(Wiring, u16)>) {
        self.end_layer(&[]);
        self.end_step();
        (self.most_places as u32, self.steps)
    }

    fn operands(&self, wire: u32) -> [Literal; 2] {
        self.netlist.gate(wire).expect("a gate drives it").operands()
    }

    fn spell_wire(&mut self, wire: u32, terms: &mut Vec<u32>) {
        self.reads[wire as usize] -= 1;
        match self.inlined[wire as usize] {
            0 => terms.push(self.places[wire as usize] << 1),
            _ => self.operands(wire).iter().for_each(|it| self.spell_wire(it.wire(), terms)),
        }
    }

    fn place(&mut self, wire: u32) {
        self.places[wire as usize] = self.holders.len() as u32;
        self.holders.push(wire);
        self.most_places = self.most_places.max(self.holders.len());
    }

    fn place_sum(&mut self, wire: u32) {
        self.place(wire);
        if self.sums.len() >= LAYER_TERMS {
            self.end_layer(&[]);
        }
    }

    fn make_room(&mut self, results: usize) {
        if self.holders.len() + results <= self.room {
            return;
        }
        self.end_layer(&[]);
        let is_dead = |&wire: &u32| wire != 0 && self.reads[wire as usize] == 0;
        self.first = self.holders.iter().position(is_dead).unwrap_or(self.holders.len());
        for wire in self.holders.split_off(self.first) {
            if self.reads[wire as usize] > 0 {
                self.sums.push(self.places[wire as usize] << 1 | 1);
                self.place_sum(wire);
            }
        }
        self.room = self.room.max(room_for(self.holders.len()));
    }

    fn end_layer(&mut self, operands: &[u32]) {
        if self.first < self.holders.len() {
            Layer { first: self.first, sums: &self.sums, operands }.put(&mut self.numbers);
        }
        self.first = self.holders.len();
        self.sums.clear();
        if self.numbers.len() + self.rows * LABEL_BYTES / 2 >= STEP_NUMBERS {
            self.end_step();
        }
    }

    fn end_step(&mut self) {
        if !self.numbers.is_empty() {
            self.steps.push((Wiring::new(&self.numbers), std::mem::take(&mut self.rows) as u16));
        }
        self.numbers.clear();
    }
}

/// More room makes moves rarer, and less keeps the board in a cache and the numbers narrow.
fn room_for(live: usize) -> usize {
    let (least, ample) = (live + live / 2 + MAX_LAYER_ANDS, 4 * live + 8 * MAX_LAYER_ANDS);
    if least <= Wiring::NARROW_WIRES { ample.min(Wiring::NARROW_WIRES) } else { 2 * live }
}
