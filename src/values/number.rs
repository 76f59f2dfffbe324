//! One integer, as sources spell it: decimal, `0x` or `0b`, with optional `_`.

use std::num::IntErrorKind;

use crate::machine::Width;

/// Why some text is not a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Empty,
    OutOfRange,
    Fraction,
    Exponent,
    /// `1,234` or `1 234`: one number, or two?
    Grouped,
    /// `1,5`: a fraction, or two numbers?
    DecimalComma,
    NotANumber,
}

impl Fault {
    /// The rest of a sentence about the text.
    pub fn explain(self, width: Width) -> String {
        let reason = match self {
            Fault::OutOfRange => {
                let (bits, least, most) = (width.bits(), width.sign_bit(), width.mask());
                return format!("does not fit {bits} bits; the range is -{least} to {most}");
            }
            Fault::Empty => "is empty; write 0 if that is meant",
            Fault::Fraction => {
                "is a fraction or has a thousands separator; write a whole number, in digits only"
            }
            Fault::Exponent => "has an exponent and may have been rounded; write all its digits",
            Fault::Grouped => {
                "seems to have a thousands separator; write one number in digits only, or two \
                 with a plain space between them"
            }
            Fault::DecimalComma => {
                "is a fraction with a decimal comma, or two values in one; write a whole number"
            }
            Fault::NotANumber => "is not an integer; write one such as 42, -7, 0x2A or 0b101",
        };
        reason.to_owned()
    }
}

pub fn word(width: Width, text: &str) -> Result<u64, Fault> {
    width.fit(integer(text)?).ok_or(Fault::OutOfRange)
}

/// Word processors and some locales write U+2212 for a minus.
const MINUS_SIGNS: [char; 2] = ['-', '\u{2212}'];

fn unsigned_part(text: &str) -> &str {
    text.strip_prefix(MINUS_SIGNS).or_else(|| text.strip_prefix('+')).unwrap_or(text)
}

fn integer(text: &str) -> Result<i128, Fault> {
    let unsigned = unsigned_part(text);
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    if unsigned.starts_with('_') || !digits.chars().all(|c| c.is_digit(radix) || c == '_') {
        return Err(diagnose(text));
    }
    let magnitude = match digits.contains('_') {
        true => u64::from_str_radix(&digits.replace('_', ""), radix),
        false => u64::from_str_radix(digits, radix),
    };
    match magnitude {
        Ok(magnitude) if text.starts_with(MINUS_SIGNS) => Ok(-i128::from(magnitude)),
        Ok(magnitude) => Ok(magnitude.into()),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Err(Fault::OutOfRange),
        Err(_) if text.is_empty() => Err(Fault::Empty),
        Err(_) => Err(Fault::NotANumber),
    }
}

fn diagnose(text: &str) -> Fault {
    let is_decimal = |text: &str| text.contains(char::is_numeric) && text.parse::<f64>().is_ok();
    let unsigned = unsigned_part(text);
    if is_grouped(text) {
        Fault::Grouped
    } else if unsigned.contains(['e', 'E']) && is_decimal(&unsigned.replace(',', ".")) {
        Fault::Exponent
    } else if unsigned.contains('.') && is_decimal(&unsigned.replace([',', '.'], "")) {
        Fault::Fraction
    } else if unsigned.contains(',') && is_decimal(&unsigned.replace(',', ".")) {
        Fault::DecimalComma
    } else {
        Fault::NotANumber
    }
}

/// Whether `text` reads as one number with its digits in groups of three.
pub fn is_grouped(text: &str) -> bool {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '\'' | '\u{2019}');
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = unsigned_part(text).split_once(is_separator) else { return false };
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && rest.split(is_separator).all(|group| group.len() == 3 && is_digits(group))
}
