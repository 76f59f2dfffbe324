//! Where a step finds a word.

use super::super::{FormatError, Reader};
use crate::machine::Width;

/// The number of a place for a computed word. A plan reuses a slot once its word is dead.
pub type Slot = u32;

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
    /// In a table, whose rows are all of one size.
    pub const FIXED_BYTES: usize = 9;
    const CONSTANT: u8 = 3;

    fn parts(self) -> (u8, u64) {
        match self {
            Operand::Slot(slot) => (0, slot.into()),
            Operand::Input(word) => (1, word.into()),
            Operand::Persistent(address) => (2, address.into()),
            Operand::Constant(word) => (Operand::CONSTANT, word),
        }
    }

    #[inline]
    fn from_parts(width: Width, kind: u8, number: u64) -> Result<Operand, FormatError> {
        match (kind, u32::try_from(number)) {
            (0, Ok(slot)) => Ok(Operand::Slot(slot)),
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

    pub fn to_fixed(self) -> [u8; Operand::FIXED_BYTES] {
        let (kind, number) = self.parts();
        let mut bytes = [kind; Operand::FIXED_BYTES];
        bytes[1..].copy_from_slice(&number.to_le_bytes());
        bytes
    }

    pub fn read_fixed(reader: &mut Reader<'_>, width: Width) -> Result<Operand, FormatError> {
        Operand::from_parts(width, reader.u8()?, reader.u64()?)
    }
}
