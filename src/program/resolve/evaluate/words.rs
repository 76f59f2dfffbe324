//! Whether a number fits a word or a type.

use super::Evaluator;
use crate::machine::{Type, Width};
use crate::program::origin::ScopeId;
use crate::program::resolve::intervals::Interval;
use crate::program::resolve::value::Quantity;
use crate::syntax::{Code, Diagnostic, Span};

impl Evaluator<'_, '_> {
    /// The word for a constant, as a load gives it. `None` after an error.
    pub fn word(
        &mut self,
        number: &Quantity,
        width: Width,
        ty: Option<Type>,
        span: Span,
        scope: ScopeId,
    ) -> Option<u64> {
        self.check_fit(number, width, ty, span, scope)?;
        let word = number.constant()? as u64 & width.mask();
        Some(ty.map_or(word, |ty| ty.cut(width, word)))
    }

    pub fn check_fit(
        &mut self,
        number: &Quantity,
        width: Width,
        ty: Option<Type>,
        span: Span,
        scope: ScopeId,
    ) -> Option<()> {
        let (bits, mask) =
            ty.map_or((width.bits(), width.mask()), |ty| (ty.bits.into(), ty.mask()));
        let held = match ty {
            Some(_) => Interval::of_cell(width, ty),
            None => Interval { greatest: mask.into(), ..Interval::signed(bits) },
        };
        let allowed = match number.is_mask {
            true => Interval { least: !i128::from(mask), greatest: mask.into() },
            false => held,
        };
        let refuse = |number| {
            let Interval { least, greatest } = held;
            let (room, holder, wider) = match ty {
                Some(ty) => (format!("`{ty}`"), "it", "give the cell another type, or "),
                None if width == Width::W64 => (format!("{bits} bits"), "a word", ""),
                None => (format!("{bits} bits"), "a word", "set a larger `.width`, or "),
            };
            Diagnostic::new(Code::DoesNotFit, span, format!("{number} does not fit in {room}"))
                .label(format!("{holder} holds {least} to {greatest}"))
                .help(format!("{wider}keep only its low bits with `& {greatest:#X}`"))
        };
        self.on_every_iteration(number, span, scope, |it| allowed.contains(it), refuse)
    }
}
