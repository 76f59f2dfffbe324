//! The steps so far.

use crate::analysis::heads;
use crate::analysis::ir::SegmentId;
use crate::analysis::usage::{Method, Usage};
use crate::format::object::{Computation, Operand, Slot, Step};
use crate::isa::InstructionIndex;
use crate::machine::Width;
use crate::program::MarkNames;

pub struct StepBuffer {
    width: Width,
    /// Segment after segment, with no `Continue`.
    pub heads: Vec<u8>,
    /// For each step, the instruction that pays for it.
    pub payers: Vec<InstructionIndex>,
    /// The elements of the listed tables, one table after another.
    pub elements: Vec<Operand>,
    /// For each slot, whatever its kind, how often it is read.
    pub reads: Vec<u32>,
    /// For each instruction. Only the methods are filled in.
    pub usage: Vec<Usage>,
    /// The instruction that pays for what is written now.
    pub at: InstructionIndex,
    pub names: MarkNames,
}

impl StepBuffer {
    pub fn new(width: Width, instructions: usize) -> StepBuffer {
        StepBuffer {
            width,
            heads: Vec::new(),
            payers: Vec::new(),
            elements: Vec::new(),
            reads: Vec::new(),
            usage: vec![Usage::default(); instructions],
            at: InstructionIndex::default(),
            names: MarkNames::default(),
        }
    }

    #[inline]
    pub fn new_slot(&mut self) -> Slot {
        self.reads.push(0);
        Slot(self.reads.len() as u32 - 1)
    }

    #[inline]
    pub fn note(&mut self, method: Method) {
        self.usage[self.at.index()].methods.insert(method);
    }

    #[inline]
    pub fn push(&mut self, mut step: Step<SegmentId>) {
        step.visit_reads(|read| {
            read.slot().into_iter().for_each(|(_, slot)| self.reads[slot.0 as usize] += 1)
        });
        heads::write(&step, self.width, &mut self.heads);
        self.payers.push(self.at);
    }

    #[inline]
    pub fn compute(&mut self, computation: Computation) -> Slot {
        let result = self.new_slot();
        self.push(Step::Compute(result, computation));
        result
    }

    /// An element of the table of the next `Lookup`.
    pub fn list(&mut self, element: Operand) {
        if let Operand::Slot(slot) = element {
            self.reads[slot.0 as usize] += 1;
        }
        self.elements.push(element);
    }
}
