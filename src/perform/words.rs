//! Fetching words, and carrying them through merges and tables.

use super::side::{Labelled, Malformed, Side, Surroundings};
use super::slots::Slots;
use crate::circuit::bits::{gather, low_bits, scatter, set_bits};
use crate::circuit::{Shape, Word};
use crate::crypto::block::PooledBlock;
use crate::crypto::field;
use crate::format::object::{BLOCK_ELEMENTS, Constants, Operand, PAGE_BITS, Packing, Selector};
use crate::format::object::{Shaped, Slot, SlotKind, memory};

/// Performs one step.
pub struct Performer<'a, S: Side, O> {
    pub side: S,
    pub slots: &'a mut Slots<S::Wires>,
    pub surroundings: &'a mut O,
}

/// A copy of a word.
#[inline]
pub(super) fn fetch<S: Side, O: Surroundings<S>>(
    side: &mut S,
    slots: &Slots<S::Wires>,
    surroundings: &mut O,
    operand: Operand,
) -> Result<S::Wires, O::Error> {
    match operand {
        Operand::Slot(slot) => Ok(side.shifted(slots.words.get(slot)?, 0)),
        Operand::Constant(word) => Ok(Word::constant(side, word).wires),
        Operand::Input(word) => surroundings.input(word, side),
        Operand::Persistent(address) => surroundings.persistent(address, side),
    }
}

/// The wires under `mask`, moved together.
#[inline]
pub(super) fn gathered<Wires: Labelled>(wires: &Wires, mask: u64) -> Wires {
    let (mut labels, count) = (PooledBlock::take(), mask.count_ones());
    if mask == low_bits(count) {
        labels.0[..count as usize].copy_from_slice(&wires.labels().0[..count as usize]);
    } else {
        labels
            .0
            .iter_mut()
            .zip(set_bits(mask))
            .for_each(|(to, from)| *to = *wires.labels().label(from));
    }
    Wires::new(labels, gather(wires.plain(), mask))
}

/// The inverse of [`gathered`]. The wires outside `mask` are left with anything.
#[inline]
fn scattered<Wires: Labelled>(wires: Wires, mask: u64) -> Wires {
    if mask == low_bits(mask.count_ones()) {
        return wires;
    }
    let mut labels = PooledBlock::take();
    wires
        .labels()
        .0
        .iter()
        .zip(set_bits(mask))
        .for_each(|(from, to)| labels.0[to as usize] = *from);
    Wires::new(labels, scatter(wires.plain(), mask))
}

/// From a label for each unknown bit to one for each chunk.
#[inline]
fn packed<Wires: Labelled>(bits: Wires, packing: Packing) -> Wires {
    if packing.kind() == SlotKind::Word {
        return bits;
    }
    let ((mut labels, plain), mut first) = (bits.into_parts(), 0);
    for (chunk, length) in packing.chunk_bits().enumerate() {
        labels.0[chunk] = field::pack(&labels.0[first..][..length as usize]);
        first += length as usize;
    }
    Wires::new(labels, plain)
}

impl<S: Side, O: Surroundings<S>> Performer<'_, S, O> {
    #[inline]
    pub fn word(&mut self, operand: Operand) -> Result<S::Wires, O::Error> {
        fetch(&mut self.side, self.slots, self.surroundings, operand)
    }

    #[inline]
    pub(super) fn shaped(
        &mut self,
        Shaped { operand, shape }: Shaped,
    ) -> Result<S::Wires, O::Error> {
        self.word(operand).map(|wires| self.impose(wires, shape))
    }

    #[inline]
    pub(super) fn impose(&mut self, wires: S::Wires, shape: Shape) -> S::Wires {
        let all = self.side.width().mask();
        Word::shaped(&mut self.side, wires, shape, all).wires
    }

    /// The word whose unknown bits are `bits`.
    #[inline]
    pub(super) fn expanded(&mut self, bits: S::Wires, shape: Shape) -> S::Wires {
        self.impose(scattered(bits, shape.unknown), shape)
    }

    /// The wires of a word under `mask`, moved together. Those of an index may be more than W.
    #[inline]
    pub fn bits(&mut self, operand: Operand, mask: u64) -> Result<S::Wires, O::Error> {
        match operand {
            Operand::Slot(slot) => Ok(gathered(self.slots.words.get(slot)?, mask)),
            _ => Ok(gathered(&self.word(operand)?, mask)),
        }
    }

    /// A word as a T circuit takes it: a label for each chunk.
    #[inline]
    pub fn chunks(&mut self, operand: Operand, packing: Packing) -> Result<S::Wires, O::Error> {
        Ok(packed(self.bits(operand, packing.shape.unknown)?, packing))
    }

    /// Puts the chunks that a T circuit gives into a slot.
    #[inline]
    pub fn deliver(
        &mut self,
        result: Slot,
        chunks: S::Wires,
        packing: Packing,
    ) -> Result<(), O::Error> {
        if packing.kind() == SlotKind::Word {
            let word = self.expanded(chunks, packing.shape);
            return self.set_word(result, word);
        }
        self.surroundings.reserve(self.slots.packed.reserve(result, memory::WORD_BYTES))?;
        self.slots.packed.set(result, chunks);
        Ok(())
    }

    /// The chunks that were delivered to `slot`.
    #[inline]
    pub fn delivered(&mut self, slot: Slot, packing: Packing) -> Result<S::Wires, O::Error> {
        match packing.kind() {
            SlotKind::Word => self.chunks(Operand::Slot(slot), packing),
            _ => Ok(gathered(self.slots.packed.get(slot)?, low_bits(packing.chunks.into()))),
        }
    }

    #[inline]
    pub fn set_word(&mut self, result: Slot, word: S::Wires) -> Result<(), O::Error> {
        self.surroundings.reserve(self.slots.words.reserve(result, memory::WORD_BYTES))?;
        self.slots.words.set(result, word);
        Ok(())
    }

    /// The chunks of the constant that `hot` chooses within a page. `page` is that page's code.
    pub fn page(
        &mut self,
        page: (Slot, u64),
        table: (Selector, Constants),
        packing: Packing,
    ) -> Result<S::Wires, O::Error> {
        self.constant(page, PAGE_BITS, table, packing)
    }

    /// As [`page`](Self::page), for pages that a vector of `bits` bits chooses within.
    fn constant(
        &mut self,
        (hot, page): (Slot, u64),
        bits: u32,
        (selector, constants): (Selector, Constants),
        packing: Packing,
    ) -> Result<S::Wires, O::Error> {
        let (hot, bytes) = (self.slots.hot.get(hot)?, usize::from(constants.element_bytes));
        if hot.bits() != bits {
            return Err(Malformed.into());
        }
        let number = |wire: u64| {
            let element = selector.element(page << bits | wire)?;
            Some((wire as usize, constants.first.saturating_add(element)))
        };
        let (mut wires, mut table) =
            ((0..1 << hot.bits()).filter_map(number).peekable(), vec![0; 1 << bits]);
        while let Some(&(_, first)) = wires.peek() {
            let block = self.surroundings.block(constants, first)?;
            let is_in_block =
                |&(_, number): &(usize, u32)| number / BLOCK_ELEMENTS == first / BLOCK_ELEMENTS;
            while let Some((wire, number)) = wires.next_if(is_in_block) {
                let start = (number % BLOCK_ELEMENTS) as usize * bytes;
                let element = block.get(start..start + bytes).ok_or(Malformed)?;
                table[wire] = element.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
            }
        }
        let mut labels = PooledBlock::take();
        let plain = hot.look_up(&table, &mut labels.0[..packing.shape.top() as usize]);
        Ok(packed(gathered(&S::Wires::new(labels, plain), packing.shape.unknown), packing))
    }

    /// A load from constants that one vector chooses among.
    pub fn load(
        &mut self,
        [result, hot]: [Slot; 2],
        table: (Selector, Constants),
        shape: Shape,
    ) -> Result<(), O::Error> {
        let chunks = self.constant((hot, 0), table.0.bits(), table, Packing::plain(shape))?;
        self.deliver(result, chunks, Packing::plain(shape))
    }
}
