//! The list of operations. The unroller only appends to it, so two attempts at one loop can each write a
//! [sequel](Body::sequel), and the better one is kept.

use std::ops::{Index, IndexMut, Range};

use rustc_hash::FxHashMap;

use super::{Action, Argument, Catalog, Opening, Operation, SegmentId, Time, ValueId};
use crate::analysis::facts::Facts;
use crate::circuit::{Circuit, Primitive, Shape};
use crate::isa::InstructionIndex;
use crate::machine::{Status, Width};

#[derive(Default)]
pub struct Body {
    /// The numbers of its first operation and its first segment.
    first: (ValueId, SegmentId),
    pub operations: Vec<Operation>,
    pub segments: Vec<Opening>,
    /// How often each run of instructions was unrolled.
    pub visits: FxHashMap<Range<InstructionIndex>, u32>,
    /// For each status that a path can trap with, the first instruction found to do so.
    pub traps: [Option<InstructionIndex>; Status::ALL.len()],
    /// The latest time at which a segment ends.
    pub latest: Time,
    /// The segments from this one on only bring `HALT`s together, or are the exits of traps.
    pub first_exit: SegmentId,
    /// For each status that a run can end with, the segment that holds its key.
    pub exits: [Option<SegmentId>; Status::ALL.len()],
    /// What was known of each word where it was defined, if the IR is to be printed.
    pub facts: FxHashMap<ValueId, Facts>,
    /// The first few byte accesses that can reach much of their array.
    pub wide_pointers: Vec<super::WidePointer>,
    /// What was known of the accumulator after each instruction that costs and does not trap.
    #[cfg(test)]
    pub claims: Vec<(SegmentId, InstructionIndex, Facts)>,
}

impl Body {
    /// An empty IR whose numbers go on from this one's.
    pub fn sequel(&self) -> Body {
        let first = (self.next_value(), self.next_segment());
        Body { first, traps: self.traps, latest: self.latest, ..Body::default() }
    }

    pub fn append(&mut self, sequel: Body) {
        /// Moves the shorter part, so that a long one is never held twice.
        fn join<T>(first: &mut Vec<T>, mut second: Vec<T>) {
            if first.len() < second.len() {
                second.splice(..0, first.drain(..));
                *first = second;
            } else {
                first.append(&mut second);
            }
        }
        join(&mut self.operations, sequel.operations);
        join(&mut self.segments, sequel.segments);
        #[cfg(test)]
        join(&mut self.claims, sequel.claims);
        self.facts.extend(sequel.facts);
        for (instructions, times) in sequel.visits {
            *self.visits.entry(instructions).or_default() += times;
        }
        (self.traps, self.latest) = (sequel.traps, sequel.latest);
    }

    #[inline]
    pub fn next_value(&self) -> ValueId {
        self.first.0 + self.operations.len() as u32
    }

    #[inline]
    pub fn next_segment(&self) -> SegmentId {
        self.first.1 + self.segments.len() as u32
    }

    #[inline]
    pub fn push(&mut self, operation: Operation) -> ValueId {
        let value = self.next_value();
        self.operations.push(operation);
        value
    }

    /// `None` for an operation of the body that this is a sequel to.
    #[inline]
    pub fn get(&self, value: ValueId) -> Option<&Operation> {
        self.operations.get(value.index().checked_sub(self.first.0.index())?)
    }

    pub fn open(&mut self, opening: Opening) -> SegmentId {
        let segment = self.next_segment();
        self.segments.push(opening);
        segment
    }
}

/// A whole IR, and what its operations name.
pub struct Ir {
    pub width: Width,
    pub body: Body,
    pub catalog: Catalog,
}

impl Ir {
    pub fn values(&self) -> impl DoubleEndedIterator<Item = ValueId> + use<> {
        ValueId::each(ValueId(0)..self.body.next_value())
    }

    #[inline]
    pub fn shape(&self, value: ValueId) -> Shape {
        self.catalog[self[value].shape]
    }

    /// The circuit of a `Compute` operation, with all the unknown bits of its result.
    #[inline]
    pub fn circuit(
        &self,
        value: ValueId,
        primitive: Primitive,
        arguments: [Argument; 3],
    ) -> Circuit {
        let operands = arguments.map(|argument| self.catalog[argument.shape]);
        Circuit { primitive, operands, result: self.shape(value) }
    }

    /// An argument of a `Compute` or `Rank` operation, or a term of a `Sum`.
    #[inline]
    pub fn argument(&self, value: ValueId, number: u32) -> Argument {
        match self[value].action {
            Action::Compute(_, arguments) => arguments[number as usize],
            Action::Sum { terms, .. } => self.catalog.terms(terms)[number as usize].word,
            Action::Rank { word, .. } => word,
            _ => unreachable!("no other operation numbers its arguments"),
        }
    }

    /// Whether every path to the second goes through the first.
    #[inline]
    pub fn dominates(&self, first: SegmentId, second: SegmentId) -> bool {
        let scope = |segment: SegmentId| self.body.segments[segment.index()].scope;
        first == second || self.catalog.dominators.is_ancestor(scope(first), scope(second))
    }
}

impl Index<ValueId> for Ir {
    type Output = Operation;

    #[inline]
    fn index(&self, value: ValueId) -> &Operation {
        &self.body.operations[value.index()]
    }
}

impl IndexMut<ValueId> for Ir {
    #[inline]
    fn index_mut(&mut self, value: ValueId) -> &mut Operation {
        &mut self.body.operations[value.index()]
    }
}
