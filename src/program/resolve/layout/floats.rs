//! The starting values of `f32` and `f64` cells. As in an input, hex gives a float's bits, and any
//! other number its value.

use super::Placer;
use super::initial::Target;
use crate::machine::{Form, Type};
use crate::program::resolve::value::Quantity;
use crate::syntax::{Code, Diagnostic, Span};

impl Placer<'_, '_> {
    /// The bits of the nearest float. 0 after an error.
    pub(super) fn fraction(&mut self, target: Target, span: Span) -> u64 {
        let text =
            String::from_iter(self.sources.text(span).chars().filter(char::is_ascii_graphic));
        let shown = self.sources.excerpt(span);
        let error = match target.ty.filter(|ty| ty.form == Form::Float) {
            Some(ty) => match nearest(ty, &text) {
                Some(bits) => return bits,
                None => Diagnostic::new(
                    Code::DoesNotFit,
                    span,
                    format!("`{shown}` does not fit in `{ty}`"),
                )
                .help("for an infinity, write its bits in hex"),
            },
            None => {
                Diagnostic::new(Code::MalformedNumber, span, format!("`{shown}` is not a number"))
                    .help("words are whole numbers: scale a fraction, as in fixed point")
                    .help("for a float, give the cell the type `f32` or `f64`")
            }
        };
        self.report(target.declared.scope, error);
        0
    }

    /// The bits for a whole number. `None` unless the cell is a float, and the number is its value.
    pub(super) fn whole_float(
        &mut self,
        target: Target,
        number: &Quantity,
        span: Span,
    ) -> Option<u64> {
        let ty = target.ty.filter(|ty| ty.form == Form::Float)?;
        let text = self.sources.text(span);
        let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) else {
            return nearest(ty, &number.constant()?.to_string());
        };
        let (digits, wanted) = (digits.replace('_', ""), usize::from(ty.bits / 4));
        if digits.len() != wanted || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            let message = format!("in hex, an `{ty}` is written as its bits, in {wanted} digits");
            let error = Diagnostic::new(Code::BadDeclaration, span, message);
            self.report(target.declared.scope, error.help("write its value in decimal"));
            return Some(0);
        }
        None
    }
}

/// The bits of the nearest `ty`, rounded once. `None` if `decimal` is too large.
fn nearest(ty: Type, decimal: &str) -> Option<u64> {
    match ty {
        Type::F32 => {
            decimal.parse::<f32>().ok().filter(|it| it.is_finite()).map(|it| it.to_bits().into())
        }
        _ => decimal.parse::<f64>().ok().filter(|it| it.is_finite()).map(f64::to_bits),
    }
}
