//! What each slot holds, and who has had which fresh labels.
//!
//! The constructor sees the last write to a slot in the object, and an evaluator the last on its
//! path. They agree if that write lies on every path, or is a merge that every way has moved into.

use super::paths::Paths;
use super::{Flaw, require};
use crate::analysis::{SegmentId, ValueId};
use crate::format::object::Slot;

#[derive(Clone, Copy)]
enum Held {
    Nothing,
    Written { segment: SegmentId },
    Merged(Merge),
}

#[derive(Clone, Copy)]
struct Merge {
    value: ValueId,
    ways: u32,
    last_way: SegmentId,
    /// Where the ways go, once the first has ended.
    target: Option<SegmentId>,
}

pub struct Slots {
    held: Vec<Held>,
    /// A bit for each value that has been written. Fresh labels are derived from its number.
    named: Vec<u64>,
    /// The slots that the current segment has moved words into.
    moved: Vec<Slot>,
}

impl Slots {
    pub fn new(slots: u32) -> Slots {
        Slots { held: vec![Held::Nothing; slots as usize], named: Vec::new(), moved: Vec::new() }
    }

    #[inline]
    pub fn is_written(&self, slot: Slot, paths: &Paths) -> bool {
        match self.held.get(slot as usize) {
            Some(&Held::Written { segment }) => paths.always_passes(segment),
            Some(&Held::Merged(Merge { ways, target: Some(target), .. })) => {
                paths.always_passes(target) && paths.ways_into(target) == ways
            }
            _ => false,
        }
    }

    #[inline]
    pub fn write(&mut self, slot: Slot, value: ValueId, segment: SegmentId) -> Result<(), Flaw> {
        self.put_new(slot, value, Held::Written { segment })
    }

    /// One way's T circuit into a merge.
    pub fn merge(&mut self, slot: Slot, value: ValueId, way: SegmentId) -> Result<(), Flaw> {
        self.moved.push(slot);
        match self.held.get_mut(slot as usize) {
            Some(Held::Merged(merge)) if merge.value == value => {
                require(merge.last_way != way, Flaw::TwoOffsets)?;
                (merge.ways, merge.last_way) = (merge.ways + 1, way);
                Ok(())
            }
            _ => {
                let merge = Merge { value, ways: 1, last_way: way, target: None };
                self.put_new(slot, value, Held::Merged(merge))
            }
        }
    }

    /// Ends a segment. A run opens at most one of the segments that lead only to one same target, and
    /// so at most one offset onto a merged value.
    pub fn leave(&mut self, targets: &[SegmentId]) -> Result<(), Flaw> {
        for slot in self.moved.drain(..) {
            let (&[target], Held::Merged(merge)) = (targets, &mut self.held[slot as usize]) else {
                return Err(Flaw::TwoOffsets);
            };
            require(*merge.target.get_or_insert(target) == target, Flaw::TwoOffsets)?;
        }
        Ok(())
    }

    #[inline]
    fn put_new(&mut self, slot: Slot, value: ValueId, held: Held) -> Result<(), Flaw> {
        let (word, bit) = (value as usize / 64, 1 << (value % 64));
        if word >= self.named.len() {
            self.named.resize(word + 1, 0);
        }
        require(self.named[word] & bit == 0, Flaw::SharedLabels)?;
        self.named[word] |= bit;
        *self.held.get_mut(slot as usize).ok_or(Flaw::Unwritten)? = held;
        Ok(())
    }
}
