//! The steps for a list of gates.

use super::operations::Lowering;
use crate::analysis::ir::{Action, GateRun, ValueId};
use crate::analysis::usage::Method;
use crate::circuit::bits::set_bits;
use crate::circuit::gadgets::{Unit, Wiring};
use crate::format::object::{Computation, GateStep, Slot, Step};

impl Lowering<'_> {
    /// Also lowers the `GateOutput`s of `value`, so that no two boards are ever held at once.
    pub fn gate_list(&mut self, value: ValueId, run: u32) {
        let ir = self.ir;
        let GateRun { list, netlist, words } = &ir.catalog.gates.all[run as usize];
        let (mut masks, mut outputs) = (vec![0; list.outputs.len()], Vec::new());
        for output in (1..).map(|after| value + after) {
            let Action::GateOutput { word, .. } = ir[output].action else { break };
            if self.chosen.demand.is_live(output) {
                let shape = self.result_shape(output);
                masks[word as usize] = shape.unknown;
                outputs.push((output, shape));
            }
        }
        let bits = |(mask, &bits): (u64, &u8)| (0..bits).map(move |bit| mask >> bit & 1 == 1);
        let wanted = masks.into_iter().zip(&list.outputs).flat_map(bits).collect();
        let schedule = self.schedules.of(netlist, wanted);

        self.buffer.note(Method::Gates);
        let board =
            self.buffer.compute(Computation::Gates(GateStep::Begin { wires: schedule.wires }));
        let mut first = 1;
        for &(source, mask) in words {
            let word = self.operand(source, mask);
            self.change(board, GateStep::Feed { board, first, word, mask });
            first += mask.count_ones();
        }
        for (layers, ands) in schedule.steps.iter().cloned() {
            self.change(board, GateStep::Layers { board, layers, ands });
        }
        let mut sums = schedule.results.split_inclusive(|term| term.ends_sum());
        for (output, shape) in outputs {
            let own = set_bits(shape.unknown).filter_map(|_| sums.next());
            let sums = Wiring::new(&Vec::from_iter(own.flatten().copied()));
            let word =
                self.buffer.compute(Computation::Gates(GateStep::Gather { board, sums, shape }));
            self.define(output, word);
        }
    }

    fn change(&mut self, board: Slot, step: GateStep) {
        self.buffer.push(Step::Compute(board, Computation::Gates(step)));
    }
}
