//! The values of `f32` and `f64` cells. Each bit pattern has a spelling that reads back as itself.

use super::fault::Fault;
use super::float::Point;
use super::number;
use crate::machine::Type;

/// Where the fields of a float lie.
struct Fields {
    sign: u64,
    exponent: u64,
    fraction: u64,
    /// The fraction of the NaN that is written without a payload.
    quiet: u64,
}

impl Fields {
    fn of(ty: Type) -> Fields {
        let digits = if ty == Type::F32 { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
        let (sign, fraction) = (1 << (ty.bits - 1), (1 << (digits - 1)) - 1);
        Fields { sign, exponent: sign - 1 - fraction, fraction, quiet: 1 << (digits - 2) }
    }
}

pub fn is_finite(ty: Type, bits: u64) -> bool {
    let exponent = Fields::of(ty).exponent;
    bits & exponent != exponent
}

/// The shortest decimal that gives these bits, or `inf`, `nan` or `nan:0x1`.
pub fn spell(ty: Type, bits: u64) -> String {
    if is_finite(ty, bits) {
        return match ty {
            Type::F32 => format!("{:?}", f32::from_bits(bits as u32)),
            _ => format!("{:?}", f64::from_bits(bits)),
        };
    }
    let Fields { sign, fraction, quiet, .. } = Fields::of(ty);
    let sign = if bits & sign == 0 { "" } else { "-" };
    match bits & fraction {
        0 => format!("{sign}inf"),
        payload if payload == quiet => format!("{sign}nan"),
        payload => format!("{sign}nan:{payload:#x}"),
    }
}

/// The bits of the float that is nearest to what `text` spells. In hex, it spells those bits.
pub fn read(ty: Type, text: &str, point: Point) -> Result<u64, Fault> {
    let (fields, unsigned) = (Fields::of(ty), number::unsigned_part(text).to_ascii_lowercase());
    let sign = if number::is_negative(text) { fields.sign } else { 0 };
    if let Some(digits) = unsigned.strip_prefix("0x") {
        // `0x10` could be meant as sixteen.
        let is_whole = unsigned.len() == text.len() && digits.len() == usize::from(ty.bits / 4);
        return hex(digits).filter(|_| is_whole).ok_or(Fault::FloatBits);
    }
    let magnitude = match unsigned.as_str() {
        "inf" | "infinity" => fields.exponent,
        "nan" => fields.exponent | fields.quiet,
        _ => match unsigned.strip_prefix("nan:0x") {
            Some(digits) => {
                let payload = hex(digits).filter(|it| (1..=fields.fraction).contains(it));
                fields.exponent | payload.ok_or(Fault::NotAFloat)?
            }
            None => decimal(ty, &unsigned, point)?,
        },
    };
    Ok(sign | magnitude)
}

/// The bits of the float that is nearest to `value`.
pub fn nearest(ty: Type, value: f64) -> Result<u64, Fault> {
    let bits = if ty == Type::F32 { (value as f32).to_bits().into() } else { value.to_bits() };
    if is_finite(ty, bits) == value.is_finite() { Ok(bits) } else { Err(Fault::OutOfRange) }
}

/// Puts quotes around the `NaN` and `Infinity` that Python writes into JSON, which has neither.
pub fn quote_specials(json: &str) -> String {
    let is_structure = |c: char| c.is_whitespace() || matches!(c, '[' | ']' | ',' | ':' | '}');
    let quote = |part: &str| match part.trim_end_matches(is_structure) {
        word @ ("NaN" | "Infinity" | "-Infinity") => format!("\"{word}\"{}", &part[word.len()..]),
        _ => part.to_owned(),
    };
    json.split_inclusive(is_structure).map(quote).collect()
}

fn hex(digits: &str) -> Option<u64> {
    u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// Rounds once, straight to `ty`.
fn decimal(ty: Type, unsigned: &str, point: Point) -> Result<u64, Fault> {
    if number::is_blank(unsigned) {
        return Err(if unsigned.is_empty() { Fault::Empty } else { Fault::Missing });
    }
    if number::is_grouped(unsigned) {
        return Err(Fault::Grouped);
    }
    let text = match point {
        Point::DotOrComma => unsigned.replacen(',', ".", 1),
        Point::Dot | Point::Certain => unsigned.to_owned(),
    };
    let bits = match ty {
        _ if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') => None,
        Type::F32 => text.parse::<f32>().ok().map(|value| value.to_bits().into()),
        _ => text.parse::<f64>().ok().map(f64::to_bits),
    };
    let bits = bits.ok_or(Fault::NotAFloat)?;
    if is_finite(ty, bits) { Ok(bits) } else { Err(Fault::OutOfRange) }
}
