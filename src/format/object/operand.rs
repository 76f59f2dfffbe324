//! Where a step finds a word, and where it leaves its result.

use super::super::{FormatError, Reader};
use crate::circuit::Shape;
use crate::machine::Width;

/// The number of a place for a value. Each [`SlotKind`] has its own, and a plan uses one again once
/// its value is dead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

/// What a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SlotKind {
    /// A label for each bit.
    Word,
    /// A label for each chunk of bits.
    Packed,
    /// A one-hot vector.
    Hot,
    /// A word for each wire of a one-hot vector, all zero but one.
    Spread,
    /// A one-hot vector for each 4 bits of a word.
    Digits,
    /// An arithmetic label.
    Number,
    /// The wires of a list of gates.
    Board,
}

impl SlotKind {
    pub const ALL: [SlotKind; 7] = {
        use SlotKind::*;
        [Word, Packed, Hot, Spread, Digits, Number, Board]
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Slot(Slot),
    /// By its number among the input words.
    Input(u32),
    /// As the run found it, by its address in the chain's memory.
    Persistent(u32),
    Constant(u64),
}

impl Operand {
    const CONSTANT: u8 = 3;

    /// Its kind and its number.
    #[inline]
    pub fn parts(self) -> (u8, u64) {
        match self {
            Operand::Slot(slot) => (0, slot.0.into()),
            Operand::Input(word) => (1, word.into()),
            Operand::Persistent(address) => (2, address.into()),
            Operand::Constant(word) => (Operand::CONSTANT, word),
        }
    }

    #[inline]
    fn from_parts(width: Width, kind: u8, number: u64) -> Result<Operand, FormatError> {
        match (kind, u32::try_from(number)) {
            (0, Ok(slot)) => Ok(Operand::Slot(Slot(slot))),
            (1, Ok(word)) => Ok(Operand::Input(word)),
            (2, Ok(address)) => Ok(Operand::Persistent(address)),
            (Operand::CONSTANT, _) if number <= width.mask() => Ok(Operand::Constant(number)),
            _ => Err(FormatError::Damaged("an operand is out of range")),
        }
    }

    /// Hands `put` the numbers that stand for this operand in a step: one, or two for a constant.
    #[inline]
    pub(super) fn write(self, mut put: impl FnMut(u64)) {
        match self.parts() {
            (Operand::CONSTANT, word) => [Operand::CONSTANT.into(), word].into_iter().for_each(put),
            (kind, number) => put(number << 2 | u64::from(kind)),
        }
    }

    #[inline]
    pub(super) fn read(reader: &mut Reader<'_>, width: Width) -> Result<Operand, FormatError> {
        let first = reader.varint()?;
        match (first & 3) as u8 {
            Operand::CONSTANT => Operand::from_parts(width, Operand::CONSTANT, reader.varint()?),
            kind => Operand::from_parts(width, kind, first >> 2),
        }
    }

    /// In a table, whose entries are all of one size: its kind, and as much of its number as fits.
    pub fn write_fixed(self, bytes: &mut [u8]) {
        let ((kind, number), length) = (self.parts(), bytes.len() - 1);
        bytes[0] = kind;
        bytes[1..].copy_from_slice(&number.to_le_bytes()[..length]);
    }

    pub fn read_fixed(
        reader: &mut Reader<'_>,
        width: Width,
        number_bytes: u8,
    ) -> Result<Operand, FormatError> {
        Operand::from_parts(width, reader.u8()?, reader.little_endian(number_bytes.into())?)
    }
}

/// A word, and which of its bits need wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shaped {
    pub operand: Operand,
    pub shape: Shape,
}

/// A constant multiple of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Multiple {
    pub number: Slot,
    pub factor: i64,
}
