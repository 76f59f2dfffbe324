//! Floats that stand for integers. One is good if it is exactly whole and cannot have been rounded.

use super::fault::Fault;

/// What may stand before a number's fraction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Point {
    /// A dot, which the format's grammar allows for nothing else.
    Certain,
    /// A dot, which some countries put between thousands.
    Dot,
    /// Where a comma cannot be what separates two values.
    DotOrComma,
}

/// A float whose significand has `digits` bits.
pub fn whole(value: f64, digits: u32) -> Result<i128, Fault> {
    if value.is_nan() {
        Err(Fault::Missing)
    } else if value.is_infinite() {
        Err(Fault::OutOfRange)
    } else if value.fract() != 0.0 {
        Err(Fault::Fraction)
    } else {
        unrounded(value as i128, digits)
    }
}

fn unrounded(value: i128, digits: u32) -> Result<i128, Fault> {
    if value.unsigned_abs() >> digits == 0 { Ok(value) } else { Err(Fault::Rounded) }
}

/// `168.0` or `1.68e+02`, without a sign. It is `None` if `text` is not spelt as a float.
///
/// The digits are read exactly, but whatever wrote them is taken to have held a double.
pub fn spelt(text: &str, point: Point) -> Option<Result<i128, Fault>> {
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i32>().ok()?)),
        None => (text, None),
    };
    let (units, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let digits = units.bytes().chain(fraction.bytes());
    let count = units.len() + fraction.len();
    if count == 0 || !digits.clone().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    // How many of the digits come after the point, once the exponent has moved it.
    let Ok(places) = usize::try_from(fraction.len() as i64 - i64::from(exponent.unwrap_or(0)))
    else {
        return Some(Err(Fault::Exponent));
    };
    let before_point = count.saturating_sub(places);
    let is_whole = digits.clone().skip(before_point).all(|digit| digit == b'0');
    let may_be_thousands = exponent.is_none()
        && point != Point::Certain
        && starts_groups(units)
        && fraction.len() == 3;
    let has_comma = mantissa.contains(',');
    let takes_comma = point == Point::DotOrComma && !units.is_empty() && !fraction.is_empty();
    Some(match (has_comma, may_be_thousands, is_whole) {
        (true, true, _) => Err(Fault::Grouped),
        (true, false, _) if !is_whole || !takes_comma => Err(Fault::DecimalComma),
        (false, true, true) => Err(Fault::WholeOrGrouped),
        (false, true, false) => Err(Fault::FractionOrGrouped),
        (_, false, false) => Err(Fault::Fraction),
        (_, false, true) => {
            let append = |value: u64, digit: u8| {
                value.saturating_mul(10).saturating_add(u64::from(digit - b'0'))
            };
            unrounded(digits.take(before_point).fold(0, append).into(), f64::MANTISSA_DIGITS)
        }
    })
}

/// Whether a thousands separator could follow `digits`.
pub fn starts_groups(digits: &str) -> bool {
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}
