//! `GATES`: one operation for the list, and one for each word that it gives.

use std::sync::Arc;

use super::path::{PathState, Stop};
use super::unroller::Unroller;
use crate::analysis::facts::{Facts, Interval};
use crate::analysis::ir::{Action, GateRun};
use crate::circuit::KnownBits;
use crate::circuit::bits::low_bits;
use crate::isa::{GateCall, Literal};

/// A unit of work pays for the memory that so many gates take in a plan, or in a folded netlist.
const GATES_PER_UNIT: u64 = 4;

/// About what the wiring of a gate and its share of the rows take in an object.
const GATE_BYTES: u64 = 7;

impl Unroller<'_> {
    pub(super) fn gates(&mut self, path: &mut PathState, call: &GateCall) -> Result<(), Stop> {
        let (width, [inputs, outputs]) = (self.setting.width, call.addresses());
        let (mut known, mut words) = (Vec::new(), Vec::new());
        for (offset, &bits) in (0..).zip(&call.list.inputs) {
            let cell = self.read(path, inputs + offset);
            known.extend((0..bits).map(|bit| cell.facts.known.bit(bit.into())));
            let mask = cell.facts.known.unknown() & low_bits(bits.into());
            words.extend((mask != 0).then(|| (self.source(&cell), mask)));
        }
        let ends = (known.len() + call.list.netlist.results.len()) as u64;
        let (netlist, is_new) =
            self.setting.catalog.borrow_mut().gates.fold(&call.list.netlist, known);
        let gates = netlist.gates().len() as u64;
        let folded = if is_new { call.list.netlist.gates().len() as u64 } else { 0 };
        self.spend((ends + gates + folded) / GATES_PER_UNIT + words.len() as u64)?;

        let list = Arc::clone(&call.list);
        let results = Vec::from_iter(list.by_output(&netlist.results).map(known_bits));
        let run = {
            let runs = &mut self.setting.catalog.borrow_mut().gates.all;
            runs.push(GateRun { list, netlist, words });
            runs.len() as u32 - 1
        };
        let gates = self.record(path, Action::Gates { run }, gates * GATE_BYTES);
        for (word, known) in (0..).zip(results) {
            let facts = Facts::new(width, known, Interval::signed(width.bits()));
            let facts = facts.expect("some word has these bits");
            let cell = match facts.constant() {
                Some(constant) => self.constant(constant),
                None => {
                    let shape = self.setting.catalog.borrow_mut().shape_id(facts.shape(width));
                    let value = self.define(path, Action::GateOutput { gates, word }, shape, 0);
                    self.defined(value, facts)
                }
            };
            self.write(path, outputs + word, cell);
        }
        self.spend(0)
    }
}

fn known_bits(word: &[Literal]) -> KnownBits {
    let with_unknown_as = |unknown: bool| {
        word.iter().rfold(0, |bits, bit| bits << 1 | u64::from(bit.constant().unwrap_or(unknown)))
    };
    KnownBits { ones: with_unknown_as(false), possible: with_unknown_as(true) }
}
