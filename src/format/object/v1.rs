//! The heads of format version 1. Nothing here may change.

use super::super::{FormatError, Reader};
use super::{Elements, Link, Lookup, Operand, Packing, Selector, Slot, Step};
use crate::circuit::Shape;
use crate::circuit::v1::{Circuit, Operation};
use crate::crypto::label::{LABEL_BYTES, word_label_bytes};
use crate::isa::SourceLine;
use crate::machine::{Status, Width};

/// A step of version 1.
pub enum OldStep {
    /// The payload is its rows.
    Circuit { result: Slot, circuit: Circuit<Operand>, rows: u16 },
    /// The payload is an offset for each of the W bits.
    Output(Operand),
    /// One that version 2 has too, if in other bytes.
    Kept(Step),
}

/// The first byte of each step. Those below `IS_ZERO` are positions in [`Operation::BY_CODE`].
mod codes {
    pub const IS_ZERO: u8 = 10;
    pub const SELECT: u8 = 11;
    pub const FAST_FORWARD: u8 = 12;
    pub const LOOKUP: u8 = 13;
    pub const MARK: u8 = 14;
    pub const EXIT: u8 = 15;
    pub const OUTPUT: u8 = 16;
    pub const PERSIST: u8 = 17;
    pub const CONTINUE: u8 = 18;
    pub const BRANCH: u8 = 19;
    pub const GOTO: u8 = 20;
    pub const END: u8 = 21;
}

impl OldStep {
    #[inline]
    pub fn payload_bytes(&self, width: Width) -> usize {
        match self {
            OldStep::Circuit { rows, .. } => usize::from(*rows) * LABEL_BYTES,
            OldStep::Output(_) => word_label_bytes(width),
            OldStep::Kept(step) => step.payload_bytes(width),
        }
    }

    /// Reads a head. The payload comes next.
    #[inline]
    pub fn read(reader: &mut Reader<'_>, width: Width) -> Result<OldStep, FormatError> {
        const UNKNOWN: FormatError = FormatError::Damaged("it has a step of no known kind");
        let operand = |reader: &mut Reader<'_>| Operand::read(reader, width);
        let slot = |reader: &mut Reader<'_>| reader.varint_as().map(Slot);
        let packing = Packing::plain(Shape::whole(width));
        Ok(OldStep::Kept(match reader.u8()? {
            code @ ..=codes::SELECT => {
                let empty = match code {
                    codes::IS_ZERO => Circuit::IsZero(()),
                    codes::SELECT => match reader.u8()? {
                        bit if u32::from(bit) >= width.bits() => return Err(UNKNOWN),
                        bit => Circuit::Select { selector: (), bit, if_set: (), if_clear: () },
                    },
                    _ => Circuit::Binary(Operation::BY_CODE[usize::from(code)], (), ()),
                };
                let (circuit, result) = (empty.try_map(|()| operand(reader))?, slot(reader)?);
                return Ok(OldStep::Circuit { circuit, result, rows: reader.varint_as()? });
            }
            codes::OUTPUT => return operand(reader).map(OldStep::Output),
            codes::FAST_FORWARD => {
                Step::Move { result: slot(reader)?, source: operand(reader)?, packing, free: false }
            }
            codes::LOOKUP => {
                let (result, index, count) = (slot(reader)?, operand(reader)?, reader.varint_as()?);
                let selector = Selector { mask: width.mask(), first: 0, stride: 1, count };
                let elements = Elements::Listed { number_bytes: 8 };
                Step::Lookup(result, Lookup { index, selector, packing, elements })
            }
            codes::MARK => {
                Step::Mark(SourceLine { file: reader.varint_as()?, line: reader.varint_as()? })
            }
            codes::EXIT => Step::Exit(Status::from_code(reader.u8()?).ok_or(UNKNOWN)?),
            codes::PERSIST => {
                Step::Persist { address: reader.varint_as()?, source: operand(reader)? }
            }
            codes::CONTINUE => Step::Continue(Link::read(reader)?),
            codes::BRANCH => {
                let (condition, bit) = (operand(reader)?, width.bits() as u8 - 1);
                Step::Branch { condition, bit, arms: [Link::read(reader)?, Link::read(reader)?] }
            }
            codes::GOTO => Step::Goto(Link::read(reader)?),
            codes::END => Step::End,
            _ => return Err(UNKNOWN),
        }))
    }
}
