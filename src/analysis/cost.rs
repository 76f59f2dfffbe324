//! The one cost model. Every choice between methods compares its prices.
//!
//! A price is in bytes of the object. Hashing counts a little too, so that a method does not win by
//! a few bytes at many times the work.

use std::iter::Sum;
use std::ops::Add;

use rustc_hash::FxHashMap;

use crate::circuit::gadgets::{
    self, Digits, Division, MAX_DIVISION_INDEX_BITS, Number, Search, Spread,
};
use crate::circuit::{Circuit, Primitive, Shape};
use crate::crypto::label::LABEL_BYTES;
use crate::format::CHECKSUM_BYTES;
use crate::format::object::{Packing, Selector};
use crate::machine::Width;

/// A step without its payload, usually.
pub const HEAD_BYTES: u64 = 6;
/// The key and the link at a segment's end, and its checksum, usually.
pub const EDGE_BYTES: u64 = 64;
/// The AES blocks that weigh as much as one byte.
const BLOCKS_PER_BYTE: u64 = 8;
/// To garble a half gate hashes two labels, with two blocks each.
const BLOCKS_PER_GATE: u64 = 4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Price {
    pub bytes: u64,
    blocks: u64,
}

impl Price {
    const fn of_bytes(bytes: u64) -> Price {
        Price { bytes, blocks: 0 }
    }

    /// What is compared.
    #[inline]
    pub fn total(self) -> u64 {
        self.bytes + self.blocks / BLOCKS_PER_BYTE
    }
}

impl Add for Price {
    type Output = Price;

    #[inline]
    fn add(self, other: Price) -> Price {
        Price { bytes: self.bytes + other.bytes, blocks: self.blocks + other.blocks }
    }
}

impl Sum for Price {
    fn sum<I: Iterator<Item = Price>>(prices: I) -> Price {
        prices.fold(Price::default(), Price::add)
    }
}

/// A step that has no rows.
pub const HEAD: Price = Price::of_bytes(HEAD_BYTES);

#[inline]
pub fn bytes_of_rows(rows: u32) -> u64 {
    u64::from(rows) * LABEL_BYTES as u64
}

#[inline]
fn gadget(cost: gadgets::Cost) -> Price {
    HEAD + Price { bytes: (cost.rows * LABEL_BYTES) as u64, blocks: cost.blocks as u64 }
}

/// Counts the rows of circuits. A loop meets the same few in every iteration, so it keeps the large ones'.
pub struct RowCounts {
    width: Width,
    counted: FxHashMap<Circuit, u32>,
}

impl RowCounts {
    const REMEMBERED: usize = 4096;

    pub fn new(width: Width) -> RowCounts {
        RowCounts { width, counted: FxHashMap::default() }
    }

    #[inline]
    pub fn of(&mut self, circuit: &Circuit) -> u32 {
        use Primitive::{Div, DivU, Mod, ModU, Mul};
        if circuit.only_moves_wires() {
            return 0;
        }
        if !matches!(circuit.primitive, Mul | Div | Mod | DivU | ModU) {
            return circuit.measure(self.width).1;
        }
        if self.counted.len() == RowCounts::REMEMBERED {
            self.counted.clear();
        }
        *self.counted.entry(*circuit).or_insert_with(|| circuit.measure(self.width).1)
    }
}

/// A Boolean circuit.
#[inline]
pub fn gates(rows: u32) -> Price {
    HEAD + Price { bytes: bytes_of_rows(rows), blocks: u64::from(rows) * BLOCKS_PER_GATE }
}

/// In bytes, for whole words.
pub fn merge(width: Width, paths: usize, words: usize) -> u64 {
    let (paths, words) = (paths as u64, words as u64);
    paths * (EDGE_BYTES + words * HEAD_BYTES) + (paths - 1) * words * bytes_of_rows(width.bits())
}

/// The cheapest way to bring a word to one place through this many T circuits.
pub fn packing(shape: Shape, circuits: u32) -> (Packing, Price) {
    let priced = |packing: Packing| {
        let offsets = Price::of_bytes(u64::from(circuits) * bytes_of_rows(packing.chunks.into()));
        match packing == Packing::plain(shape) {
            true => (packing, offsets),
            false => (packing, offsets + gadget(packing.cost_to_unpack())),
        }
    };
    let plain = priced(Packing::plain(shape));
    // To put two bits under one label saves a row in each circuit, and takes three to undo.
    let packed = Packing::each(shape).take_while(|_| circuits > 3).map(priced);
    packed.fold(plain, |best, next| if next.1.total() < best.1.total() { next } else { best })
}

/// An indexed load, without the one-hot vector that one from constants takes.
pub fn load(shape: Shape, selector: Selector, of_constants: bool) -> Price {
    const OPERAND_BYTES: u64 = 2;
    let table = |entries: u32| {
        let wrapping = u64::from(entries) * (OPERAND_BYTES + CHECKSUM_BYTES as u64);
        Price::of_bytes(wrapping) + packing(shape, entries).1
    };
    match (of_constants, selector.is_paged()) {
        _ if shape.constant().is_some() => Price::default(),
        (true, false) => HEAD,
        (true, true) => HEAD + table(selector.pages().count),
        (false, _) => HEAD + table(selector.count),
    }
}

/// The one-hot vector of so many bits.
pub fn decode(bits: u32) -> Price {
    gadget(gadgets::OneHot::cost(bits))
}

pub fn spread(index_bits: u32, word_bits: u32) -> Price {
    gadget(Spread::cost(index_bits, word_bits))
}

/// The cheapest long division of `bits` bits by tables, if the divisor is small enough.
pub fn division(bits: u32, divisor: u64) -> Option<(Division, Price)> {
    let divisions =
        (1..=MAX_DIVISION_INDEX_BITS).filter_map(|index| Division::new(bits, divisor, index));
    divisions.map(|division| (division, gadget(division.cost()))).min_by_key(|(_, it)| it.total())
}

pub fn digits(bits: u8) -> Price {
    gadget(Digits::cost(bits.into()))
}

/// A lift, or a product.
pub fn scale(digits: u8, lanes: u8) -> Price {
    gadget(Number::multiply_cost(digits.into(), lanes.into()))
}

pub fn split(bits: u8) -> Price {
    gadget(Number::split_cost(bits.into()))
}

/// Its head is longer than most.
pub fn search(search: Search, places: u32, is_split: bool) -> Price {
    HEAD + gadget(search.cost(places, is_split))
}
