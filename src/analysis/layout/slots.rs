//! Linear scan. Every path runs through the steps from first to last, so a slot that is reserved
//! from a value's first write to its last read is safe on each of them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::format::object::{Slot, SlotKind};

const UNASSIGNED: Slot = Slot(u32::MAX);

/// The slots of one kind.
#[derive(Default)]
struct Space {
    /// The least comes first: it is short to write, and keeps the terms of a sum together.
    free: BinaryHeap<Reverse<Slot>>,
    /// For each slot, the most memory that a value in it takes.
    bytes: Vec<u64>,
}

/// Turns the slot that a value has to itself into one that it shares.
pub struct Allocator {
    spaces: [Space; SlotKind::ALL.len()],
    assigned: Vec<Slot>,
    reads_left: Vec<u32>,
}

impl Allocator {
    pub fn new(reads: Vec<u32>) -> Allocator {
        Allocator {
            spaces: Default::default(),
            assigned: vec![UNASSIGNED; reads.len()],
            reads_left: reads,
        }
    }

    #[inline]
    pub fn read(&mut self, kind: SlotKind, slot: &mut Slot) {
        let own = slot.0 as usize;
        *slot = self.assigned[own];
        self.reads_left[own] -= 1;
        self.release_if_dead(kind, own);
    }

    /// A step reads all its operands before it writes, so its result may take one's slot.
    #[inline]
    pub fn write(&mut self, kind: SlotKind, slot: &mut Slot, bytes: u64) {
        let (own, space) = (slot.0 as usize, &mut self.spaces[kind as usize]);
        if self.assigned[own] == UNASSIGNED {
            let Reverse(free) = space.free.pop().unwrap_or_else(|| {
                space.bytes.push(0);
                Reverse(Slot(space.bytes.len() as u32 - 1))
            });
            space.bytes[free.0 as usize] = bytes.max(space.bytes[free.0 as usize]);
            self.assigned[own] = free;
            self.release_if_dead(kind, own);
        }
        *slot = self.assigned[own];
    }

    #[inline]
    fn release_if_dead(&mut self, kind: SlotKind, own: usize) {
        if self.reads_left[own] == 0 {
            self.spaces[kind as usize].free.push(Reverse(self.assigned[own]));
        }
    }

    pub fn counts(&self) -> [u32; SlotKind::ALL.len()] {
        self.spaces.each_ref().map(|space| space.bytes.len() as u32)
    }

    /// The memory that all slots take when each holds its largest value.
    pub fn bytes(&self) -> u64 {
        self.spaces.iter().flat_map(|space| &space.bytes).sum()
    }
}
