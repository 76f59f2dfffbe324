//! The abstract operations. They say what is computed, and not by which method.

use super::{Argument, ShapeId, SourceId, StairsId, TableId, TermList, ValueId};
use crate::analysis::tree::Vertex;
use crate::circuit::Primitive;
use crate::isa::{InstructionIndex, index_type};
use crate::machine::Status;

index_type! {
    /// Segments are numbered as they are opened, so every edge goes to a greater number.
    SegmentId
}

/// VRAM time.
pub type Time = u32;

#[derive(Clone, Copy)]
pub struct Operation {
    pub segment: SegmentId,
    /// The instruction that pays for it.
    pub at: InstructionIndex,
    /// That of the word that it defines. Other operations have that of one bit.
    pub shape: ShapeId,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub enum Action {
    /// Arguments past the primitive's arity are the constant 0.
    Compute(Primitive, [Argument; 3]),
    /// `constant` plus the terms, modulo 2^W.
    Sum {
        terms: TermList,
        constant: u64,
    },
    /// `offset` plus how many of the places of `stairs` are at most `word`, modulo 2^W.
    Rank {
        word: Argument,
        stairs: StairsId,
        offset: i64,
    },
    /// An index that is wider than a word: the given numbers of low bits of two others.
    Join([(SourceId, u8); 2]),
    /// The one-hot vector of the bits of `index` under `mask`. Only a method that needs it keeps it.
    Decode {
        index: SourceId,
        mask: u64,
    },
    /// `hot` is there if the elements are constants, and decodes what chooses within a page.
    Load {
        index: SourceId,
        table: TableId,
        hot: Option<ValueId>,
    },
    /// An indexed store, whose `Stored` operations follow. `old` is the element that it replaces.
    Store {
        hot: ValueId,
        old: Argument,
        new: Argument,
    },
    /// An element after `store`: the new word if `wire` is the hot one, and otherwise `old`.
    Stored {
        store: ValueId,
        wire: u32,
        old: Argument,
    },
    /// A list of gates, by its number among the catalog's runs. Its `GateOutput`s follow it.
    Gates {
        run: u32,
    },
    GateOutput {
        gates: ValueId,
        word: u32,
    },
    /// A word after a merge. It lies in the merge's segment, and its `Move`s follow it in the IR.
    Phi {
        paths: u32,
    },
    Move {
        merged: ValueId,
        source: SourceId,
    },
    Mark,
    Exit(Status),
    Output(SourceId),
    Persist {
        address: u32,
        source: SourceId,
    },
    Close {
        time: Time,
        edge: Edge,
    },
}

/// One bit of a word, or its inverse.
#[derive(Clone, Copy)]
pub struct Flag {
    pub source: SourceId,
    pub bit: u8,
    pub inverted: bool,
}

/// How a segment ends.
#[derive(Clone, Copy)]
pub enum Edge {
    /// A conditional jump. If it is taken, the path goes on in the segment after `not_taken`.
    Branch {
        taken: Flag,
        not_taken: SegmentId,
    },
    Check {
        failed: Flag,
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
    /// Its place among the catalog's dominators.
    pub scope: Vertex,
}

/// An access that can reach much of an array of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WidePointer {
    pub at: InstructionIndex,
    /// The least and the greatest offset in the array that it can start at.
    pub reach: [u32; 2],
}
