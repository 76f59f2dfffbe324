//! The runs that have reached one point of the unrolled graph by one edge.

use super::cell::Cell;
use super::memory::{Constraints, Memory, NoConstraints};
use super::trie::Blank;
use crate::analysis::ir::{SegmentId, Time};
use crate::analysis::tree::Vertex;
use crate::isa::{BinaryOp, Counters, InstructionIndex};
use crate::machine::{Status, Width};

#[derive(Clone)]
pub struct PathState {
    pub memory: Memory,
    pub constraints: Constraints,
    pub accumulator: Cell,
    /// How the accumulator was made, if a test of it may say something of the operands.
    pub derivation: Option<Derivation>,
    pub counters: Counters,
    /// The segment that its next step goes into, and that one's place among the dominators.
    pub segment: SegmentId,
    pub scope: Vertex,
    pub time: Time,
    /// The fewest instructions that any of its runs has executed.
    pub cost: u64,
    /// The instruction that it is executing, or did last.
    pub at: InstructionIndex,
}

#[derive(Clone, Copy)]
pub struct Derivation {
    pub op: BinaryOp,
    pub operands: [Cell; 2],
    /// If not, no memory holds the accumulator.
    pub is_stored: bool,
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
    /// As every run starts.
    pub fn new(width: Width) -> PathState {
        PathState {
            memory: Memory::Unwritten,
            constraints: Constraints::Unwritten,
            accumulator: Cell::constant(width, 0),
            derivation: None,
            counters: Counters::default(),
            segment: SegmentId::default(),
            scope: Vertex::default(),
            time: 0,
            cost: 0,
            at: InstructionIndex::default(),
        }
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

    /// As it waits for a merge behind so many `others`. Its constraints would be most of its memory.
    #[inline]
    pub fn behind(self, others: usize) -> PathState {
        const MOST_WITH_CONSTRAINTS: usize = 4096;
        if others < MOST_WITH_CONSTRAINTS {
            self
        } else {
            PathState { constraints: Constraints::Unwritten, ..self }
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
}
