//! The values that a party holds between steps.

use rustc_hash::FxHashMap;

use super::side::Malformed;
use crate::circuit::gadgets::{Board, Digits, Number, OneHot, Spread};
use crate::format::object::Slot;

/// Later slots are kept in a map, so that a short path through a large object takes little memory.
const LISTED_SLOTS: u32 = 2048;

pub struct Slots<Wires> {
    pub words: Space<Wires>,
    pub packed: Space<Wires>,
    pub hot: Space<OneHot>,
    /// Each with the bits of a word that it changes.
    pub spreads: Space<(Spread, u64)>,
    pub digits: Space<Digits>,
    pub numbers: Space<Number>,
    pub boards: Space<Board>,
}

impl<Wires> Default for Slots<Wires> {
    fn default() -> Slots<Wires> {
        let (words, packed, hot, spreads, digits, numbers, boards) = Default::default();
        Slots { words, packed, hot, spreads, digits, numbers, boards }
    }
}

/// The slots of one kind.
pub struct Space<T> {
    listed: Vec<Content<T>>,
    mapped: FxHashMap<Slot, Content<T>>,
}

impl<T> Default for Space<T> {
    fn default() -> Space<T> {
        Space { listed: Vec::new(), mapped: FxHashMap::default() }
    }
}

struct Content<T> {
    value: Option<T>,
    /// The memory of the largest value that it has been made ready for.
    reserved: u64,
}

impl<T> Content<T> {
    const EMPTY: Content<T> = Content { value: None, reserved: 0 };
}

impl<T> Space<T> {
    #[inline]
    pub fn get(&self, slot: Slot) -> Result<&T, Malformed> {
        let content = self.listed.get(slot.0 as usize).or_else(|| self.mapped.get(&slot));
        content.and_then(|content| content.value.as_ref()).ok_or(Malformed)
    }

    pub fn get_mut(&mut self, slot: Slot) -> Result<&mut T, Malformed> {
        let content = self.listed.get_mut(slot.0 as usize).or_else(|| self.mapped.get_mut(&slot));
        content.and_then(|content| content.value.as_mut()).ok_or(Malformed)
    }

    #[inline]
    fn content(&mut self, slot: Slot) -> &mut Content<T> {
        if slot.0 >= LISTED_SLOTS {
            return self.mapped.entry(slot).or_insert(Content::EMPTY);
        }
        if self.listed.len() <= slot.0 as usize {
            self.listed.resize_with(slot.0 as usize + 1, || Content::EMPTY);
        }
        &mut self.listed[slot.0 as usize]
    }

    /// Makes `slot` ready for a value of `bytes`. Returns how much more memory that takes.
    #[inline]
    pub fn reserve(&mut self, slot: Slot, bytes: u64) -> u64 {
        let reserved = &mut self.content(slot).reserved;
        bytes.saturating_sub(std::mem::replace(reserved, bytes.max(*reserved)))
    }

    /// Drops a large value before the next one for its slot is made.
    pub fn clear(&mut self, slot: Slot) {
        self.content(slot).value = None;
    }

    #[inline]
    pub fn set(&mut self, slot: Slot, value: T) {
        self.content(slot).value = Some(value);
    }
}
