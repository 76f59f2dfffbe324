//! `v[i]`: a range check, and then a table for a load or a decoder for a store.

use std::ops::Range;

use super::instructions::Cut;
use super::{Unroller, Way, work};
use crate::analysis::cell::{Cell, Source};
use crate::analysis::log::Action;
use crate::analysis::memory::Address;
use crate::circuit::KnownBits;
use crate::isa::BinaryOp;
use crate::machine::{Status, Width};

/// `v[i + offset]`.
#[derive(Clone, Copy)]
pub(super) struct Indexed {
    base: Address,
    length: u32,
    index: Address,
    offset: i64,
}

impl Indexed {
    pub fn of(element: &crate::isa::Element) -> Indexed {
        let [index] = &element.indices[..] else { unreachable!("one dimension") };
        let (base, offset) = (element.base.0, index.offset.value(&Default::default()));
        Indexed {
            base,
            length: index.length,
            index: index.terms[0].source.variable_address().0,
            offset,
        }
    }

    fn element(&self, width: Width, index: u64) -> Option<Address> {
        let position = u32::try_from(width.signed(index).checked_add(self.offset)?).ok()?;
        (position < self.length).then(|| self.base + position)
    }
}

/// The elements that an index in range may choose.
struct Choice {
    elements: Range<Address>,
    /// Which of them, counted from 0.
    position: Cell,
}

impl Unroller<'_> {
    pub(super) fn load_indexed(&mut self, way: &mut Way, indexed: Indexed) -> Result<Cell, Cut> {
        let Choice { elements, position } = self.choose(way, indexed)?;
        let count = elements.end - elements.start;
        self.spend(work::TABLE_ROW * u64::from(count - 1))?;
        let start = &self.setting.start;
        let cells = elements.clone().map(|address| way.memory.read(start, address));
        let first_cell = self.read(way, elements.start);
        if cells.clone().skip(1).all(|cell| cell == first_cell) {
            return Ok(first_cell);
        }
        let (index, first) = (self.log.source(position), self.log.table(cells));
        let value = self.record(way, Action::Lookup { index, first, elements: count });
        Ok(Cell::opaque(Source::Value(value), self.setting.width))
    }

    pub(super) fn store_indexed(&mut self, way: &mut Way, indexed: Indexed) -> Result<(), Cut> {
        let Choice { elements, position } = self.choose(way, indexed)?;
        if elements.len() == 1 {
            self.write(way, elements.start, way.accumulator);
            return Ok(());
        }
        let bits = self.setting.width.bits();
        let chosen = self.decode(way, position, elements.end - elements.start);
        for (element, address) in (0..).zip(elements) {
            self.spend(work::INSTRUCTION)?;
            let selector = (chosen[(element / bits) as usize], element % bits);
            let cell = self.select(way, selector, way.accumulator, self.read(way, address));
            self.write(way, address, cell);
        }
        Ok(())
    }

    fn choose(&mut self, way: &mut Way, indexed: Indexed) -> Result<Choice, Cut> {
        const OUT_OF_RANGE: Cut = Cut::Trap(Status::IndexOutOfRange);
        let (width, index) = (self.setting.width, self.read(way, indexed.index));
        if let Some(word) = index.known.constant() {
            if let Some(open_loops) = &mut self.open_loops {
                open_loops.note_index(way.at, index.known);
            }
            let address = indexed.element(width, word).ok_or(OUT_OF_RANGE)?;
            return Ok(Choice { elements: address..address + 1, position: Cell::constant(0) });
        }

        let ((least, greatest), offset) = (bounds(width, index.known), i128::from(indexed.offset));
        let low = least.max(-offset);
        let high = greatest.min(i128::from(indexed.length) - 1 - offset);
        if low > high {
            return Err(OUT_OF_RANGE);
        }
        let (first, count) = (indexed.base + (low + offset) as u32, (high - low + 1) as u32);
        let lowest = Cell::constant(low as u64 & width.mask());
        let position = self.binary(way, BinaryOp::Sub, index, lowest);
        if (low, high) != (least, greatest) {
            let failed = self.is_at_least(way, position, count.into());
            self.check(way, failed, Status::IndexOutOfRange)?;
        }
        Ok(Choice { elements: first..first + count, position })
    }

    /// A word whose sign bit says whether `word`, unsigned, is at least `limit`.
    fn is_at_least(&mut self, way: &Way, word: Cell, limit: u64) -> Cell {
        let (sign, mask) = (self.setting.width.sign_bit(), self.setting.width.mask());
        let upper_half = self.binary(way, BinaryOp::And, word, Cell::constant(sign));
        // Its sign bit is the answer for the words in the same half as `limit`.
        let raised = Cell::constant(sign.wrapping_sub(limit) & mask);
        let compared = self.binary(way, BinaryOp::Add, word, raised);
        let op = if limit <= sign { BinaryOp::Or } else { BinaryOp::And };
        self.binary(way, op, upper_half, compared)
    }

    /// Words with a bit for each of `count` positions, of which only that of `position` is set.
    fn decode(&mut self, way: &Way, position: Cell, count: u32) -> Vec<Cell> {
        let bits = self.setting.width.bits();
        let low_bits = Cell::constant((count.next_power_of_two().min(bits) - 1).into());
        let within_word = self.binary(way, BinaryOp::And, position, low_bits);
        let one_hot = self.binary(way, BinaryOp::Shl, Cell::constant(1), within_word);
        if count <= bits {
            return vec![one_hot];
        }
        let word = self.binary(way, BinaryOp::Shr, position, Cell::constant(bits.ilog2().into()));
        let words = count.div_ceil(bits);
        let chosen = self.decode(way, word, words);
        let selector = |word: u32| (chosen[(word / bits) as usize], word % bits);
        (0..words)
            .map(|word| self.select(way, selector(word), one_hot, Cell::constant(0)))
            .collect()
    }
}

/// The least and the greatest signed value that a word can have.
fn bounds(width: Width, known: KnownBits) -> (i128, i128) {
    let unknown_sign = known.unknown() & width.sign_bit();
    let (least, greatest) = (known.ones | unknown_sign, known.possible & !unknown_sign);
    (width.signed(least).into(), width.signed(greatest).into())
}
