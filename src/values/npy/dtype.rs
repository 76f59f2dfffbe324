//! NumPy's element types.

use std::fmt;

use crate::machine::Type;
use crate::text::quoted;
use crate::values::element::little_endian;
use crate::values::error::ValueError;
use crate::values::fault::Fault;
use crate::values::{float, ieee};

pub struct Dtype {
    kind: Kind,
    pub bytes: usize,
    is_big_endian: bool,
}

enum Kind {
    /// Any byte but 0 is true.
    Boolean,
    Integer(Type),
    Half,
    Single,
    Double,
}

#[derive(Clone, Copy)]
pub enum Number {
    Integer(i128),
    /// With the bits in its significand.
    Float(f64, u32),
}

impl Dtype {
    /// From a byte order, a letter and a size, such as `<i4`.
    pub fn parse(text: &str) -> Result<Dtype, ValueError> {
        let unknown = || {
            let remedy = "convert it with `.astype(numpy.int64)`";
            ValueError(format!("its elements have the type {}; {remedy}", quoted(text)))
        };
        let &[order, letter, size @ (b'1' | b'2' | b'4' | b'8')] = text.as_bytes() else {
            return Err(unknown());
        };
        let bytes = size - b'0';
        let kind = match (letter, bytes) {
            (b'b', 1) => Kind::Boolean,
            (b'i' | b'u', _) => Kind::Integer(Type::integer(8 * bytes, letter == b'i')),
            (b'f', 2) => Kind::Half,
            (b'f', 4) => Kind::Single,
            (b'f', 8) => Kind::Double,
            _ => return Err(unknown()),
        };
        match (order, bytes) {
            (b'<' | b'>', _) | (b'|' | b'=', 1) => {
                Ok(Dtype { kind, bytes: bytes.into(), is_big_endian: order == b'>' })
            }
            _ => Err(unknown()),
        }
    }

    fn bits(&self, bytes: &[u8]) -> u64 {
        match self.is_big_endian {
            true => little_endian(bytes.iter().rev()),
            false => little_endian(bytes.iter()),
        }
    }

    /// The bits of the nearest float of the type `ty`. One of that type keeps its own, even a NaN.
    pub fn read_float(&self, ty: Type, bytes: &[u8]) -> Result<u64, Fault> {
        match (&self.kind, ty, self.read(bytes)) {
            (Kind::Single, Type::F32, _) | (Kind::Double, Type::F64, _) => Ok(self.bits(bytes)),
            (_, _, Number::Float(value, _)) => ieee::nearest(ty, value),
            // By way of a double, it would be rounded twice.
            (_, Type::F32, Number::Integer(value)) => Ok((value as f32).to_bits().into()),
            (_, _, Number::Integer(value)) => ieee::nearest(ty, value as f64),
        }
    }

    pub fn read(&self, bytes: &[u8]) -> Number {
        let bits = self.bits(bytes);
        match self.kind {
            Kind::Boolean => Number::Integer((bits != 0).into()),
            Kind::Integer(ty) => Number::Integer(ty.value(bits)),
            Kind::Half => Number::Float(half(bits as u16), 11),
            Kind::Single => Number::Float(f32::from_bits(bits as u32).into(), f32::MANTISSA_DIGITS),
            Kind::Double => Number::Float(f64::from_bits(bits), f64::MANTISSA_DIGITS),
        }
    }
}

/// IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}

impl Number {
    pub fn whole(self) -> Result<i128, Fault> {
        match self {
            Number::Integer(value) => Ok(value),
            Number::Float(value, digits) => float::whole(value, digits),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Integer(value) => write!(formatter, "{value}"),
            Number::Float(value, _) => write!(formatter, "{value:?}"),
        }
    }
}
