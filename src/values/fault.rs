//! Why a value is not a word.

use super::element::Element;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Empty,
    /// `NA` or `nan`
    Missing,
    OutOfRange,
    Fraction,
    /// `1.500`: a fraction, or more than a thousand?
    FractionOrGrouped,
    /// `1.000`: one, or a thousand?
    WholeOrGrouped,
    /// `1.2E+11`, whose last digits are not written.
    Exponent,
    /// A float so large that the next whole number is the same float.
    Rounded,
    /// `1,234` or `1 234`: one number, or two?
    Grouped,
    /// `1,5`: a fraction, or two numbers?
    DecimalComma,
    /// `1;2` in a table that has commas between its cells.
    Several,
    /// `true` for more than one bit.
    Truth,
    NotANumber,
    NotAFloat,
    /// `0x10` for a float: sixteen, or its bits?
    FloatBits,
}

impl Fault {
    /// The rest of a sentence about the value.
    pub fn explain(self, element: Element) -> String {
        let reason = match self {
            Fault::OutOfRange => return element.misfit(),
            Fault::Empty => "is empty; write 0 if that is meant",
            Fault::Missing => "stands for a missing number; write 0 if that is meant",
            Fault::Fraction => "is a fraction; round or scale it to a whole number",
            Fault::FractionOrGrouped => {
                "is a fraction or has a thousands separator; write a whole number, in digits only"
            }
            Fault::WholeOrGrouped => {
                "is ambiguous: its point may be a thousands separator; write it in digits only"
            }
            Fault::Exponent => "has an exponent and may have been rounded; write all its digits",
            Fault::Rounded => {
                "is a float so large that it may have been rounded; save it as an integer"
            }
            Fault::Grouped => {
                "seems to have a thousands separator; write one number in digits only, or two \
                 with a plain space between them"
            }
            Fault::DecimalComma => {
                "is a fraction with a decimal comma, or two values in one; write a whole number"
            }
            Fault::Several => "is several values in one; use one separator throughout a table",
            Fault::Truth => "is not an integer; write 1 or 0, or declare the type `u1`",
            Fault::NotANumber => "is not an integer; write one such as 42, -7, 0x2A or 0b101",
            Fault::NotAFloat => "is not a float; write one such as 1.5, -2e-3, inf or nan",
            Fault::FloatBits => {
                "is not all the bits of a float; write 8 hex digits for an f32 and 16 for an f64, \
                 or write it in decimal"
            }
        };
        reason.to_owned()
    }
}
