//! The values that one word of a field may have.

use crate::interface::Field;
use crate::machine::{Form, Type, Width};

#[derive(Clone, Copy)]
pub struct Element {
    width: Width,
    declared: Option<Type>,
}

impl Element {
    pub fn of(width: Width, field: &Field) -> Element {
        Element { width, declared: field.ty }
    }

    /// The type that it prints as. A word without one is signed.
    pub fn shown_as(self) -> Type {
        self.declared.unwrap_or(Type::integer(self.width.bits() as u8, true))
    }

    /// Its type, if that is a float.
    pub fn float(self) -> Option<Type> {
        self.declared.filter(|ty| ty.form == Form::Float)
    }

    /// The word that a load of `value` gives, if it fits.
    pub fn fit(self, value: i128) -> Option<u64> {
        self.width.fit(value).filter(|_| self.declared.is_none_or(|ty| ty.holds(value)))
    }

    /// The rest of a sentence about a value that does not fit.
    pub fn misfit(self) -> String {
        let ty = self.shown_as();
        if ty.form == Form::Float {
            return format!("is too large for {ty}; write `inf` if that is meant");
        }
        let half = 1i128 << (ty.bits - 1);
        let (name, least, most) = match self.declared {
            None => (format!("{} bits", ty.bits), -half, 2 * half - 1),
            Some(ty) if ty.signed => (ty.to_string(), -half, half - 1),
            Some(ty) => (ty.to_string(), 0, 2 * half - 1),
        };
        format!("does not fit {name}; the range is {least} to {most}")
    }

    /// Its size in a raw file: 1, 2, 4 or 8.
    pub fn raw_bytes(self) -> usize {
        self.shown_as().bytes()
    }

    /// The number in some little-endian bytes, which are signed if the element is.
    pub fn raw_value(self, bytes: &[u8]) -> i128 {
        let stored = Type::integer(8 * bytes.len() as u8, self.shown_as().signed);
        stored.value(little_endian(bytes.iter()))
    }
}

pub fn little_endian<'a>(bytes: impl DoubleEndedIterator<Item = &'a u8>) -> u64 {
    bytes.rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
