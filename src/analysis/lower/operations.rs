//! The steps for circuits, merges, branches and exits.

use super::buffer::StepBuffer;
use super::outputs::Outputs;
use super::schedule::Schedules;
use crate::analysis::check::ComputedBits;
use crate::analysis::choose::Chosen;
use crate::analysis::cost::{self, RowCounts};
use crate::analysis::ir::{Action, Argument, Edge, Flag, Ir, SegmentId, Source, SourceId, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::analysis::usage::Method;
use crate::circuit::bits::{length, low_bits};
use crate::circuit::{Circuit, Primitive, Shape};
use crate::format::object::{Computation, Operand, Packing, Shaped, Slot, SlotKind, Step};
use crate::machine::Status;
use crate::program::Program;

const NO_SLOT: Slot = Slot(u32::MAX);

pub struct Lowering<'a> {
    program: &'a Program,
    pub ir: &'a Ir,
    pub chosen: &'a Chosen,
    pub buffer: StepBuffer,
    pub rows: RowCounts,
    pub bits: ComputedBits<'a>,
    /// For each operation that has been lowered: its word, its one-hot vector or its spread.
    slots: Vec<Slot>,
    outputs: Outputs,
    pub schedules: Schedules,
}

impl<'a> Lowering<'a> {
    pub fn new(program: &'a Program, ir: &'a Ir, chosen: &'a Chosen) -> Lowering<'a> {
        let buffer = StepBuffer::new(program.width, program.instructions.len());
        let slots = vec![NO_SLOT; ir.body.operations.len()];
        Lowering {
            program,
            ir,
            chosen,
            buffer,
            rows: RowCounts::new(program.width),
            bits: ComputedBits::new(ir, &chosen.demand),
            slots,
            schedules: Schedules::default(),
            outputs: Outputs::new(&program.output_layout()),
        }
    }

    #[inline]
    pub fn slot(&self, value: ValueId) -> Slot {
        let slot = self.slots[value.index()];
        assert!(slot != NO_SLOT, "a live value is lowered before its readers");
        slot
    }

    #[inline]
    pub fn define(&mut self, value: ValueId, slot: Slot) {
        self.slots[value.index()] = slot;
    }

    /// A word as it is stored, for a step that uses the bits `used` of it.
    #[inline]
    pub fn operand(&self, source: SourceId, used: u64) -> Operand {
        let whole = Shape::whole(self.ir.width);
        self.read(source, whole, whole, used).operand
    }

    /// Likewise, for a step that reads it through all that is known of it.
    #[inline]
    pub fn shaped(&self, argument: Argument, used: u64) -> Shaped {
        let seen = self.chosen.demand.resolve(self.ir, argument);
        self.read(argument.source, self.ir.catalog[argument.shape], seen, used)
    }

    /// Every step gets its words from here, so that none escapes the check of computed bits.
    #[inline]
    fn read(&self, source: SourceId, facts: Shape, shape: Shape, used: u64) -> Shaped {
        let operand = match (shape.constant(), source.source()) {
            (Some(word), _) => Operand::Constant(word),
            (_, Source::Value(value)) if self.chosen.demand.is_live(value) => {
                Operand::Slot(self.slot(value))
            }
            (_, Source::Value(dead)) => Operand::Constant(self.ir.shape(dead).ones),
            (_, Source::Input(word)) => Operand::Input(word),
            (_, Source::Persistent(address)) => Operand::Persistent(address),
            (_, Source::Constant(shape)) => Operand::Constant(self.ir.catalog[shape].ones),
        };
        if let Some(value) = source.value() {
            reached::note_if(
                used != 0 && matches!(operand, Operand::Constant(_)),
                Optimisation::DeadWordRead,
            );
            self.bits.read(value, facts, Shaped { operand, shape }, used);
        }
        Shaped { operand, shape }
    }

    /// The shape that the step for the live word `value` gives it.
    #[inline]
    pub fn result_shape(&self, value: ValueId) -> Shape {
        let shape = self.chosen.demand.shape(self.ir, value);
        self.bits.define(value, shape);
        shape
    }

    /// Lowers an operation that is not done on arithmetic labels.
    #[inline]
    pub fn lower(&mut self, value: ValueId) {
        let slot = match self.ir[value].action {
            Action::Compute(primitive, arguments) => self.compute(value, primitive, arguments),
            Action::Sum { .. } | Action::Rank { .. } => unreachable!("these are always nodes"),
            Action::Join(parts) => self.buffer.compute(Computation::Join(
                parts.map(|(it, bits)| (self.operand(it, low_bits(bits.into())), bits)),
            )),
            // A rank has made it.
            Action::Decode { .. } if self.slots[value.index()] != NO_SLOT => return,
            Action::Decode { index, mask } => {
                self.buffer.compute(Computation::Decode { index: self.operand(index, mask), mask })
            }
            Action::Load { index, table, hot } => self.load(value, index, table, hot),
            Action::Store { hot, old, new } => self.store(value, hot, [old, new]),
            Action::Stored { store, wire, old } => self.stored(value, store, wire, old),
            Action::Gates { run } => return self.gate_list(value, run),
            Action::GateOutput { .. } => return,
            Action::Phi { .. } => self.unpacked(self.slot(value), self.packing(value)),
            Action::Move { merged, source } => return self.fast_forward(merged, source),
            Action::Mark => {
                let mark = self.buffer.names.mark(self.program, self.buffer.at);
                return self.buffer.push(Step::Mark(mark));
            }
            Action::Exit(status) => return self.buffer.push(Step::Exit(status)),
            Action::Output(source) => {
                return self.outputs.push(self.operand(source, u64::MAX), &mut self.buffer);
            }
            Action::Persist { address, source } => {
                let source = self.operand(source, u64::MAX);
                return self.buffer.push(Step::Persist { address, source });
            }
            Action::Close { edge, .. } => return self.close(edge),
        };
        self.define(value, slot);
    }

    #[inline]
    fn compute(&mut self, value: ValueId, primitive: Primitive, arguments: [Argument; 3]) -> Slot {
        let circuit = self.chosen.demand.circuit(self.ir, value, (primitive, arguments));
        let (width, whole) = (self.ir.width, self.ir.circuit(value, primitive, arguments));
        self.bits.define(value, circuit.result);
        let used = whole.reads(width, circuit.result.needed(self.chosen.demand.bits(value)));
        let words = [0, 1, 2].map(|it| {
            self.read(arguments[it].source, whole.operands[it], circuit.operands[it], used[it])
        });
        let rows = self.rows.of(&circuit);
        if let (Primitive::DivU | Primitive::ModU, Operand::Constant(divisor)) =
            (primitive, words[1].operand)
            && let bits = length(words[0].shape.known(width).possible)
            && let Some((division, price)) = cost::division(bits, divisor)
            && price.total() < cost::gates(rows).total()
        {
            self.buffer.note(Method::TableDivision);
            let remainder = primitive == Primitive::ModU;
            return self.buffer.compute(Computation::Divide {
                dividend: words[0],
                division,
                remainder,
            });
        }
        self.buffer.note(if rows == 0 { Method::Wiring } else { Method::Gates });
        self.gates(circuit, words.map(|word| word.operand), rows)
    }

    #[inline]
    pub fn gates(&mut self, circuit: Circuit, operands: [Operand; 3], rows: u32) -> Slot {
        let rows = rows.try_into().expect("the largest circuit has a few thousand rows");
        self.buffer.compute(Computation::Circuit { circuit, operands, rows })
    }

    fn packing(&self, merged: ValueId) -> Packing {
        let Action::Phi { paths } = self.ir[merged].action else {
            unreachable!("a word moves only into a merge");
        };
        let shape = self.result_shape(merged);
        reached::note_if(shape != self.ir.shape(merged), Optimisation::NarrowedPhi);
        cost::packing(shape, paths - 1).0
    }

    /// Garbling streams, so the free path is the one that comes first in the object.
    fn fast_forward(&mut self, merged: ValueId, source: SourceId) {
        let (packing, free) = (self.packing(merged), self.slots[merged.index()] == NO_SLOT);
        if free {
            self.slots[merged.index()] = self.buffer.new_slot();
        }
        self.buffer.note(if packing.kind() == SlotKind::Word {
            Method::Merge
        } else {
            Method::PackedMerge
        });
        self.buffer.push(Step::Move {
            result: self.slot(merged),
            source: self.operand(source, packing.shape.unknown),
            packing,
            free,
        });
    }

    /// The word that arrives in `packed`.
    pub fn unpacked(&mut self, packed: Slot, packing: Packing) -> Slot {
        match packing.kind() {
            SlotKind::Word => packed,
            _ => self.buffer.compute(Computation::Unpack { packed, packing }),
        }
    }

    fn close(&mut self, edge: Edge) {
        let exit = |status: Status| {
            self.ir.body.exits[usize::from(status.code())].expect("each trap has an exit")
        };
        let branch = |Flag { source, bit, inverted }, [no, yes]: [SegmentId; 2]| {
            let arms = if inverted { [yes, no] } else { [no, yes] };
            Step::Branch { condition: self.operand(source, 1 << bit), bit, arms }
        };
        let (step, method) = match edge {
            Edge::Branch { taken, not_taken } => {
                (branch(taken, [not_taken, not_taken + 1]), Some(Method::Branch))
            }
            Edge::Check { failed, trap, passed } => {
                (branch(failed, [passed, exit(trap)]), Some(Method::Check))
            }
            Edge::Merge(segment) => (Step::Goto(segment), None),
            Edge::Trap(status) => (Step::Goto(exit(status)), None),
            Edge::End => (Step::End, None),
        };
        method.into_iter().for_each(|method| self.buffer.note(method));
        self.buffer.push(step);
    }
}
