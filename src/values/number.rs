//! One integer: as sources spell it, in decimal, `0x` or `0b` with optional `_`, or as a float.

use std::num::IntErrorKind;

use super::fault::Fault;
use super::float::{self, Point};

/// Word processors and some locales write U+2212 for a minus.
const MINUS_SIGNS: [char; 2] = ['-', '\u{2212}'];

/// What R, NumPy, pandas, databases and spreadsheets write where they have no number.
const MISSING: [&str; 7] = ["NA", "NaN", "N/A", "<NA>", "#N/A", "null", "None"];

pub fn integer(text: &str, point: Point) -> Result<i128, Fault> {
    let unsigned = unsigned_part(text);
    let magnitude = as_in_source(unsigned).or_else(|| float::spelt(unsigned, point));
    let magnitude = magnitude.unwrap_or_else(|| Err(diagnose(text)))?;
    Ok(if is_negative(text) { -magnitude } else { magnitude })
}

/// Whether `text` is meant as a number, be it a good one or not.
pub fn looks_numeric(text: &str) -> bool {
    integer(text, Point::Dot) != Err(Fault::NotANumber) || is_non_finite(text)
}

/// Whether `text` holds no value.
pub fn is_blank(text: &str) -> bool {
    text.is_empty() || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether `text` reads as one number with its digits in groups of three.
pub fn is_grouped(text: &str) -> bool {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '\'' | '\u{2019}');
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    // A fraction may follow the groups.
    let units = unsigned_part(text).split('.').next().unwrap_or_default();
    let Some((first, rest)) = units.split_once(is_separator) else { return false };
    float::starts_groups(first)
        && is_digits(first)
        && rest.split(is_separator).all(|group| group.len() == 3 && is_digits(group))
}

/// Whether `text` is meant as an infinity or a NaN.
fn is_non_finite(text: &str) -> bool {
    let word = unsigned_part(text).to_ascii_lowercase();
    matches!(word.as_str(), "inf" | "infinity" | "nan") || word.starts_with("nan:0x")
}

pub fn is_negative(text: &str) -> bool {
    text.starts_with(MINUS_SIGNS)
}

pub fn unsigned_part(text: &str) -> &str {
    text.strip_prefix(MINUS_SIGNS).or_else(|| text.strip_prefix('+')).unwrap_or(text)
}

/// `None` if it is not spelt so.
fn as_in_source(unsigned: &str) -> Option<Result<i128, Fault>> {
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    if unsigned.starts_with('_') || !digits.chars().all(|c| c.is_digit(radix) || c == '_') {
        return None;
    }
    let magnitude = match digits.contains('_') {
        true => u64::from_str_radix(&digits.replace('_', ""), radix),
        false => u64::from_str_radix(digits, radix),
    };
    match magnitude {
        Ok(magnitude) => Some(Ok(magnitude.into())),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Some(Err(Fault::OutOfRange)),
        Err(_) => None,
    }
}

fn diagnose(text: &str) -> Fault {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let mut parts = text.split(is_separator).filter(|part| !part.is_empty()).peekable();
    let is_number = |part| float::spelt(unsigned_part(part), Point::Dot).is_some();
    if text.is_empty() {
        Fault::Empty
    } else if is_blank(text) {
        Fault::Missing
    } else if is_grouped(text)
        || text.rsplit_once(',').is_some_and(|(units, _)| is_grouped(units) && !units.contains(','))
    {
        Fault::Grouped
    } else if text.contains('.') && unsigned_part(text).split(['.', ',']).all(is_digits) {
        Fault::FractionOrGrouped
    } else if parts.peek().is_some() && parts.all(is_number) {
        Fault::Several
    } else {
        Fault::NotANumber
    }
}
