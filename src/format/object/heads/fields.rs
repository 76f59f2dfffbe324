//! The fields that heads are made of. Reading one checks it, so no step holds an impossible one.

use super::super::{Constants, Link, Operand, Packing, Selector, Shaped, Slot};
use crate::circuit::Shape;
use crate::circuit::bits::{length, low_bits};
use crate::format::{FormatError, Reader};
use crate::machine::Width;

pub const IMPOSSIBLE: FormatError = FormatError::Damaged("a step has an impossible field");

/// The flags in a shape's first byte. Below them is its top, less 1.
const SIGNED: u8 = 64;
const HAS_KNOWN_BITS: u8 = 128;

/// Appends fields to a head.
pub struct Put<'a>(pub &'a mut Vec<u8>);

impl Put<'_> {
    #[inline]
    pub fn byte(&mut self, byte: u8) -> &mut Self {
        self.0.push(byte);
        self
    }

    /// In LEB128.
    #[inline]
    pub fn number(&mut self, number: impl Into<u64>) -> &mut Self {
        let mut number = number.into();
        while number >= 0x80 {
            self.byte(number as u8 | 0x80);
            number >>= 7;
        }
        self.byte(number as u8)
    }

    /// With its sign in the lowest bit.
    #[inline]
    pub fn signed(&mut self, number: i64) -> &mut Self {
        self.number((number << 1 ^ number >> 63) as u64)
    }

    #[inline]
    pub fn slot(&mut self, slot: Slot) -> &mut Self {
        self.number(slot.0)
    }

    #[inline]
    pub fn operand(&mut self, operand: Operand) -> &mut Self {
        operand.write(|number| _ = self.number(number));
        self
    }

    /// One that is no constant.
    #[inline]
    pub fn shape(&mut self, shape: Shape) -> &mut Self {
        let first = (shape.top() - 1) as u8 | if shape.signed { SIGNED } else { 0 };
        match (low_bits(shape.top()) & !shape.unknown, shape.ones) {
            (0, 0) => self.byte(first),
            (gaps, ones) => self.byte(first | HAS_KNOWN_BITS).number(gaps).number(ones),
        }
    }

    #[inline]
    pub fn shaped(&mut self, Shaped { operand, shape }: Shaped) -> &mut Self {
        match operand {
            Operand::Constant(_) => self.operand(operand),
            _ => self.operand(operand).shape(shape),
        }
    }

    #[inline]
    pub fn packing(&mut self, packing: Packing) -> &mut Self {
        self.shape(packing.shape).byte(packing.chunks)
    }

    pub fn selector(&mut self, Selector { mask, first, stride, count }: Selector) -> &mut Self {
        self.number(mask).number(first).number(stride).number(count)
    }

    pub fn constants(&mut self, constants: Constants) -> &mut Self {
        let Constants { from_end, length, element_bytes, first } = constants;
        self.number(from_end).number(length).byte(element_bytes).number(first)
    }

    #[inline]
    pub fn link(&mut self, link: Link) -> &mut Self {
        self.0.extend(link.position.to_le_bytes());
        self.0.extend(link.bytes.to_le_bytes());
        self
    }
}

/// Takes fields from a head.
pub struct Take<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub width: Width,
}

#[inline]
pub fn ensure<T>(is_possible: bool, field: T) -> Result<T, FormatError> {
    if is_possible { Ok(field) } else { Err(IMPOSSIBLE) }
}

impl Take<'_, '_> {
    #[inline]
    pub fn number<T: TryFrom<u64>>(&mut self) -> Result<T, FormatError> {
        self.reader.varint_as()
    }

    #[inline]
    pub fn signed(&mut self) -> Result<i64, FormatError> {
        self.reader.varint().map(|number| (number >> 1) as i64 ^ -(number as i64 & 1))
    }

    /// A byte from 1 to `most`.
    #[inline]
    pub fn up_to(&mut self, most: u32) -> Result<u8, FormatError> {
        let byte = self.reader.u8()?;
        ensure((1..=most).contains(&byte.into()), byte)
    }

    /// A number of a word's bits.
    #[inline]
    pub fn bits(&mut self) -> Result<u8, FormatError> {
        self.up_to(self.width.bits())
    }

    #[inline]
    pub fn slot(&mut self) -> Result<Slot, FormatError> {
        self.number().map(Slot)
    }

    #[inline]
    pub fn operand(&mut self) -> Result<Operand, FormatError> {
        Operand::read(self.reader, self.width)
    }

    #[inline]
    pub fn shape(&mut self) -> Result<Shape, FormatError> {
        let first = self.reader.u8()?;
        let (top, signed) = (u32::from(first % SIGNED) + 1, first & SIGNED != 0);
        let (gaps, ones): (u64, u64) =
            if first & HAS_KNOWN_BITS == 0 { (0, 0) } else { (self.number()?, self.number()?) };
        let shape = Shape { unknown: low_bits(top) & !gaps, ones, signed };
        let fits = top + u32::from(signed) <= self.width.bits()
            && length(ones) <= if signed { top } else { self.width.bits() };
        ensure(fits && length(gaps) < top && ones & shape.unknown == 0, shape)
    }

    #[inline]
    pub fn shaped(&mut self) -> Result<Shaped, FormatError> {
        self.shaped_or(None)
    }

    /// If `implied` is given, the head holds no shape.
    #[inline]
    pub fn shaped_or(&mut self, implied: Option<Shape>) -> Result<Shaped, FormatError> {
        let operand = self.operand()?;
        let shape = match (operand, implied) {
            (Operand::Constant(word), _) => Shape::exactly(word),
            (_, Some(shape)) => shape,
            (_, None) => self.shape()?,
        };
        Ok(Shaped { operand, shape })
    }

    #[inline]
    pub fn packing(&mut self) -> Result<Packing, FormatError> {
        let packing = Packing { shape: self.shape()?, chunks: self.reader.u8()? };
        ensure(packing.is_valid(), packing)
    }

    pub fn selector(&mut self) -> Result<Selector, FormatError> {
        let (mask, first) = (self.number()?, self.number()?);
        let selector = Selector { mask, first, stride: self.number()?, count: self.number()? };
        ensure(selector.is_valid(), selector)
    }

    pub fn constants(&mut self) -> Result<Constants, FormatError> {
        let (from_end, length) = (self.number()?, self.number()?);
        let element_bytes = self.up_to(self.width.bytes() as u32)?;
        Ok(Constants { from_end, length, element_bytes, first: self.number()? })
    }

    #[inline]
    pub fn link(&mut self) -> Result<Link, FormatError> {
        Link::read(self.reader)
    }
}
