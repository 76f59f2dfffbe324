//! The runs that have reached one point of the unrolled graph by one edge.

use std::cmp::Ordering;

use super::cell::Cell;
use super::memory::{Constraints, Memory, NoConstraints};
use super::stack::CallStack;
use super::trie::Blank;
use crate::analysis::ir::{SegmentId, Time};
use crate::analysis::tree::Vertex;
use crate::isa::{Counters, InstructionIndex};
use crate::machine::{Status, Width};

#[derive(Clone)]
pub struct PathState {
    pub memory: Memory,
    pub constraints: Constraints,
    pub accumulator: Cell,
    /// Whether an operation has just made the accumulator, and no memory holds it.
    pub is_unstored: bool,
    pub counters: Counters,
    pub calls: CallStack,
    /// The segment that its next step goes into, and that one's place among the dominators.
    pub segment: SegmentId,
    pub scope: Vertex,
    pub time: Time,
    /// The fewest instructions that any of its runs has executed.
    pub cost: u64,
    /// The instruction that it is executing, or did last.
    pub at: InstructionIndex,
}

/// Unrolling must stop: its work is used up, or it has found a loop that needs a budget.
pub struct Stop;

/// Why a path does not get past an instruction.
pub enum Cut {
    /// Each of its runs traps.
    Trap(Status),
    Stop,
}

impl From<Stop> for Cut {
    fn from(Stop: Stop) -> Cut {
        Cut::Stop
    }
}

impl PathState {
    /// The state in which every run starts.
    pub fn new(width: Width) -> PathState {
        PathState {
            memory: Memory::Unwritten,
            constraints: Constraints::Unwritten,
            accumulator: Cell::constant(width, 0),
            is_unstored: false,
            counters: Counters::default(),
            calls: CallStack::default(),
            segment: SegmentId::default(),
            scope: Vertex::default(),
            time: 0,
            cost: 0,
            at: InstructionIndex::default(),
        }
    }

    #[inline(always)]
    pub fn set_accumulator(&mut self, word: Cell) {
        (self.accumulator, self.is_unstored) = (word, false);
    }

    /// `cell`, with what this path's tests have shown of its word.
    #[inline(always)]
    pub fn informed(&self, width: Width, cell: Cell) -> Cell {
        let Some(source) = cell.source else { return cell };
        match self.constraints.peek(NoConstraints.height(), NoConstraints::key(source)) {
            Some(Some(found)) if found.source == cell.source => cell.narrowed(width, found),
            _ => cell,
        }
    }

    /// Notes the facts of `cell` for its word. Returns the number of trie nodes that it made.
    pub fn learn(&mut self, cell: Cell) -> u64 {
        let Some(source) = cell.source else { return 0 };
        if self.accumulator.source == cell.source {
            self.accumulator = cell;
        }
        self.constraints.set(&NoConstraints, NoConstraints::key(source), Some(cell))
    }

    /// Orders two paths at one node by their counters, those of their callers too. The counter of a
    /// `.for` is known on every iteration, so only paths that are equal here can merge.
    pub fn compare_counters(&self, other: &PathState) -> Ordering {
        let own = self.counters.values().cmp(other.counters.values());
        own.then_with(|| self.calls.compare(&other.calls))
    }
}
