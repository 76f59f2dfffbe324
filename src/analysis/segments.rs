//! A plan's segments, in VRAM time.

use super::ir::{Edge, SegmentId};
use super::usage::Cost;
use crate::isa::InstructionIndex;
use crate::machine::Status;

#[derive(Clone)]
pub struct Segment {
    /// The time of its first tick. The entry starts at 0, with the input.
    pub start: u64,
    /// The time of its last tick, or `start` if it has none.
    pub end: u64,
    pub ticks: u64,
    /// Whether it executes a `HALT`.
    pub halts: bool,
    /// Its first instruction.
    pub at: InstructionIndex,
    /// Its bytes are those of its frames and tables.
    pub cost: Cost,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// A B circuit. The arms are for the jump not taken, and taken.
    Branch {
        at: InstructionIndex,
        arms: [SegmentId; 2],
    },
    /// A B circuit that leads to the exit for `trap`, or on to `passed`.
    Check {
        at: InstructionIndex,
        trap: Status,
        passed: SegmentId,
    },
    Merge(SegmentId),
    /// On to the exit for `trap`, whatever the input.
    Trap {
        at: InstructionIndex,
        trap: Status,
    },
    Exit(Status),
}

impl Ending {
    /// `exit` is the status of the segment, if it is an exit.
    pub(super) fn of(edge: Edge, at: InstructionIndex, exit: Status) -> Ending {
        match edge {
            Edge::Branch { not_taken, .. } => {
                Ending::Branch { at, arms: [not_taken, not_taken + 1] }
            }
            Edge::Check { trap, passed, .. } => Ending::Check { at, trap, passed },
            Edge::Merge(segment) => Ending::Merge(segment),
            Edge::Trap(trap) => Ending::Trap { at, trap },
            Edge::End => Ending::Exit(exit),
        }
    }
}
