//! What the analyzer knows of one word.

use super::log::ValueId;
use crate::circuit::KnownBits;
use crate::machine::Width;

/// Where a word's labels come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Value(ValueId),
    /// By its number among the input words.
    Input(u32),
    /// By its address in the chain's memory.
    Persistent(u32),
    /// By its number among the log's constants.
    Constant(u32),
}

/// A [`Source`] in four bytes, because a log holds millions. The limits keep each number below 2^30.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packed(u32);

impl Source {
    #[inline]
    pub const fn pack(self) -> Packed {
        Packed(match self {
            Source::Value(value) => value << 2,
            Source::Input(word) => word << 2 | 1,
            Source::Persistent(address) => address << 2 | 2,
            Source::Constant(number) => number << 2 | 3,
        })
    }
}

impl Packed {
    #[inline]
    pub fn unpack(self) -> Source {
        let number = self.0 >> 2;
        match self.0 & 3 {
            0 => Source::Value(number),
            1 => Source::Input(number),
            2 => Source::Persistent(number),
            _ => Source::Constant(number),
        }
    }
}

/// The content of the accumulator or of a word of memory. Equal cells have equal labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// `None` for a constant, which gets a number only when a step uses it.
    pub source: Option<Packed>,
    pub known: KnownBits,
}

impl Cell {
    #[inline]
    pub const fn constant(word: u64) -> Cell {
        Cell { source: None, known: KnownBits::exactly(word) }
    }

    /// A word of which nothing is known.
    #[inline]
    pub const fn opaque(source: Source, width: Width) -> Cell {
        Cell { source: Some(source.pack()), known: KnownBits::nothing(width) }
    }
}
