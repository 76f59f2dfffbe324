//! What each slot holds, and on which paths.
//!
//! The constructor sees the last write to a slot in the object, and an evaluator the last on its
//! path. They agree if that write lies on every path, or is a merge that every way has moved into.

use super::paths::Paths;
use super::{Flaw, require};
use crate::analysis::SegmentId;
use crate::format::object::{Packing, Slot, SlotKind};

/// All that later steps rely on in a value. Only the step that is named can give each form, so a
/// vector with no set wire can never stand for a one-hot one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Only this many of its bits have labels.
    Word {
        wires: u32,
    },
    Packed(Packing),
    /// From `Decode` or `Rank`.
    Hot {
        bits: u32,
    },
    /// From `Spread`.
    Spread {
        bits: u32,
    },
    /// From `Digits`. They stand for their word only modulo 2^`lanes`.
    Digits {
        bits: u32,
        lanes: u32,
    },
    Number {
        lanes: u32,
    },
    /// Only the wires below `written` have labels.
    Board {
        wires: u32,
        written: u32,
    },
}

impl Form {
    fn kind(self) -> SlotKind {
        match self {
            Form::Word { .. } => SlotKind::Word,
            Form::Packed(_) => SlotKind::Packed,
            Form::Hot { .. } => SlotKind::Hot,
            Form::Spread { .. } => SlotKind::Spread,
            Form::Digits { .. } => SlotKind::Digits,
            Form::Number { .. } => SlotKind::Number,
            Form::Board { .. } => SlotKind::Board,
        }
    }
}

#[derive(Clone, Copy)]
enum Definition {
    Written(SegmentId),
    Phi(Merge),
}

#[derive(Clone, Copy)]
struct Merge {
    packing: Packing,
    ways: u32,
    last_way: SegmentId,
    /// Where the ways go, once the first has ended.
    target: Option<SegmentId>,
}

pub struct Slots {
    held: [Vec<Option<(Form, Definition)>>; SlotKind::ALL.len()],
    /// The slots that the current segment has moved words into.
    moved: Vec<(SlotKind, Slot)>,
}

impl Slots {
    pub fn new(count: impl Fn(SlotKind) -> u32) -> Slots {
        Slots {
            held: SlotKind::ALL.map(|kind| vec![None; count(kind) as usize]),
            moved: Vec::new(),
        }
    }

    #[inline]
    fn content(
        &mut self,
        kind: SlotKind,
        slot: Slot,
    ) -> Result<&mut Option<(Form, Definition)>, Flaw> {
        self.held[kind as usize].get_mut(slot.0 as usize).ok_or(Flaw::Unwritten)
    }

    #[inline]
    pub fn read(&mut self, kind: SlotKind, slot: Slot, paths: &mut Paths) -> Result<Form, Flaw> {
        let (form, definition) = self.content(kind, slot)?.as_ref().ok_or(Flaw::Unwritten)?;
        let is_written = match *definition {
            Definition::Written(segment) => paths.always_passes(segment),
            Definition::Phi(Merge { ways, target, .. }) => target.is_some_and(|target| {
                paths.always_passes(target) && paths.ways_into(target) == ways
            }),
        };
        require(is_written, Flaw::Unwritten).map(|()| *form)
    }

    #[inline]
    pub fn write(&mut self, slot: Slot, form: Form, segment: SegmentId) -> Result<(), Flaw> {
        *self.content(form.kind(), slot)? = Some((form, Definition::Written(segment)));
        Ok(())
    }

    /// One way's T circuit into a merge. The free way makes the merged labels, and every other way
    /// holds an offset onto whatever labels the slot has.
    pub fn merge(
        &mut self,
        slot: Slot,
        (form, packing): (Form, Packing),
        free: bool,
        way: SegmentId,
    ) -> Result<(), Flaw> {
        self.moved.push((form.kind(), slot));
        match self.content(form.kind(), slot)? {
            Some((_, Definition::Phi(merge))) if merge.target.is_none_or(|target| way < target) => {
                require(merge.last_way != way, Flaw::TwoOffsets)?;
                require(!free, Flaw::FreeWay)?;
                (merge.ways, merge.last_way) = (merge.ways + 1, way);
                require(merge.packing == packing, Flaw::WrongForm)
            }
            content => {
                let merge = Merge { packing, ways: 1, last_way: way, target: None };
                *content = Some((form, Definition::Phi(merge)));
                require(free, Flaw::FreeWay)
            }
        }
    }

    /// Ends a segment. A run opens at most one of the segments that lead only to one same target. So
    /// it gets the free way's keystream or one offset, and never two of those.
    pub fn leave(&mut self, targets: &[SegmentId]) -> Result<(), Flaw> {
        while let Some((kind, slot)) = self.moved.pop() {
            let (&[target], Some((_, Definition::Phi(merge)))) =
                (targets, self.content(kind, slot)?)
            else {
                return Err(Flaw::TwoOffsets);
            };
            require(*merge.target.get_or_insert(target) == target, Flaw::TwoOffsets)?;
        }
        Ok(())
    }
}
