//! What unrolling leaves behind: every step of every way, live or not, in the order found.
//!
//! The unroller only appends to it. So two attempts at one loop can each write a
//! [sequel](Log::sequel), and the better one is kept.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cell::{Cell, Packed, Source};
use crate::circuit::Circuit;
use crate::isa::InstructionIndex;
use crate::machine::Status;

/// The number of the entry that defines a value. No two values of an object share one.
pub type ValueId = u32;

/// Segments are numbered as they are opened, so every edge goes to a greater number.
pub type SegmentId = u32;

/// VRAM time.
pub type Time = u32;

#[derive(Clone, Copy)]
pub struct Entry {
    pub segment: SegmentId,
    /// The instruction that pays for it.
    pub at: InstructionIndex,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub enum Action {
    Circuit {
        circuit: Circuit<Packed>,
        rows: u16,
    },
    /// Names the value that the ways into a merge fast-forward one word to. It is no step.
    Merged,
    FastForward {
        merged: ValueId,
        source: Packed,
    },
    /// The elements are a range of [`Log::tables`].
    Lookup {
        index: Packed,
        first: u32,
        elements: u32,
    },
    Mark,
    Exit(Status),
    Output {
        source: Packed,
        ends_group: bool,
    },
    Persist {
        address: u32,
        source: Packed,
    },
    Close {
        time: Time,
        edge: Edge,
    },
}

/// How a segment ends. A condition is a word's sign bit.
#[derive(Clone, Copy)]
pub enum Edge {
    /// A conditional jump. If it is taken, the way goes on in the segment after `not_taken`.
    Branch {
        condition: Packed,
        not_taken: SegmentId,
    },
    /// Traps if `condition` is set.
    Check {
        condition: Packed,
        trap: Status,
        passed: SegmentId,
    },
    Merge(SegmentId),
    Trap(Status),
    End,
}

/// How a segment starts.
#[derive(Clone, Copy)]
pub struct Opening {
    pub time: Time,
    pub at: InstructionIndex,
}

/// How much a log and those before it hold.
#[derive(Clone, Copy, Default)]
struct Counts {
    entries: u32,
    segments: u32,
    constants: u32,
    tables: u32,
}

#[derive(Default)]
pub struct Log {
    before: Counts,
    pub entries: Vec<Entry>,
    pub segments: Vec<Opening>,
    pub constants: Vec<u64>,
    pub tables: Vec<Packed>,
    /// How often each run of instructions was unrolled.
    pub visits: FxHashMap<Range<InstructionIndex>, u32>,
    /// For each status that a way can trap with, the first instruction found to do so.
    pub traps: [Option<InstructionIndex>; Status::ALL.len()],
    /// The latest time at which a segment ends.
    pub latest: Time,
    /// The segments from this one on only bring `HALT`s together, or are the exits of traps.
    pub first_exit: SegmentId,
    /// For each status that a run can end with, the segment that holds its key.
    pub exits: [Option<SegmentId>; Status::ALL.len()],
}

impl Log {
    fn counts(&self) -> Counts {
        Counts {
            entries: self.before.entries + self.entries.len() as u32,
            segments: self.before.segments + self.segments.len() as u32,
            constants: self.before.constants + self.constants.len() as u32,
            tables: self.before.tables + self.tables.len() as u32,
        }
    }

    /// An empty log whose numbers go on from this one's.
    pub fn sequel(&self) -> Log {
        Log { before: self.counts(), traps: self.traps, latest: self.latest, ..Log::default() }
    }

    pub fn append(&mut self, sequel: Log) {
        /// Moves the shorter part, so that a long one is never held twice.
        fn join<T>(first: &mut Vec<T>, mut second: Vec<T>) {
            if first.len() < second.len() {
                second.splice(..0, first.drain(..));
                *first = second;
            } else {
                first.append(&mut second);
            }
        }
        join(&mut self.entries, sequel.entries);
        join(&mut self.segments, sequel.segments);
        join(&mut self.constants, sequel.constants);
        join(&mut self.tables, sequel.tables);
        for (instructions, times) in sequel.visits {
            *self.visits.entry(instructions).or_default() += times;
        }
        (self.traps, self.latest) = (sequel.traps, sequel.latest);
    }

    #[inline]
    pub fn push(&mut self, entry: Entry) -> ValueId {
        self.entries.push(entry);
        self.counts().entries - 1
    }

    pub fn next_segment(&self) -> SegmentId {
        self.counts().segments
    }

    pub fn open(&mut self, opening: Opening) -> SegmentId {
        self.segments.push(opening);
        self.next_segment() - 1
    }

    /// How a step names the word in `cell`.
    #[inline]
    pub fn source(&mut self, cell: Cell) -> Packed {
        cell.source.unwrap_or_else(|| {
            if self.constants.last() != Some(&cell.known.ones) {
                self.constants.push(cell.known.ones);
            }
            Source::Constant(self.counts().constants - 1).pack()
        })
    }

    /// Returns where the table starts.
    pub fn table(&mut self, elements: impl Iterator<Item = Cell>) -> u32 {
        let first = self.counts().tables;
        for cell in elements {
            let source = self.source(cell);
            self.tables.push(source);
        }
        first
    }

    /// Shows `visit` each word that `action` reads. This must be no sequel.
    #[inline]
    pub fn sources(&self, action: Action, mut visit: impl FnMut(Source)) {
        let mut visit = |packed: Packed| visit(packed.unpack());
        match action {
            Action::Circuit { circuit, .. } => circuit.for_each_operand(visit),
            Action::Lookup { index, first, elements } => {
                visit(index);
                self.tables[first as usize..][..elements as usize].iter().copied().for_each(visit);
            }
            Action::FastForward { source, .. }
            | Action::Output { source, .. }
            | Action::Persist { source, .. }
            | Action::Close { edge: Edge::Branch { condition: source, .. }, .. }
            | Action::Close { edge: Edge::Check { condition: source, .. }, .. } => visit(source),
            Action::Merged | Action::Mark | Action::Exit(_) | Action::Close { .. } => {}
        }
    }
}
