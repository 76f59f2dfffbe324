//! Lets a sum or a product read another past the mask that cuts it, where it needs no bit that the
//! mask changes. Arithmetic on 32 bits in words of 64 cuts each result, and each cut would
//! otherwise take a split and a lift.

use crate::analysis::demand::{Demand, is_ring};
use crate::analysis::ir::{Action, Argument, Ir};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::{And, Sar, Shl};
use crate::circuit::bits::and_below;

pub fn rewrite(ir: &mut Ir, demand: &Demand) -> bool {
    let mut has_changed = false;
    // Backwards, so that the operations which an argument comes from are still as they were.
    for value in ir.values().rev().filter(|&value| demand.is_live(value)) {
        let action @ Action::Compute(primitive, arguments) = ir[value].action else { continue };
        if !is_ring(&action) {
            continue;
        }
        let used = and_below(demand.bits(value));
        let past_masks = arguments.map(|word| match before_mask(ir, word) {
            Some((whole, kept)) if used & !kept == 0 && has_number(ir, demand, whole, used) => {
                whole
            }
            _ => word,
        });
        if past_masks != arguments {
            reached::note(Optimisation::SkippedMask);
            ir[value].action = Action::Compute(primitive, past_masks);
            has_changed = true;
        }
    }
    has_changed
}

/// A bit that is known after the mask is not demanded before it, and this pass may yet spoil such bits.
fn has_number(ir: &Ir, demand: &Demand, word: Argument, used: u64) -> bool {
    let has_them = |value| is_ring(&ir[value].action) && used & !demand.bits(value) == 0;
    word.source.value().is_some_and(has_them)
}

/// If `word` cuts another to a type, signed or not: that other, and the bits that the two share.
#[inline]
fn before_mask(ir: &Ir, word: Argument) -> Option<(Argument, u64)> {
    let by_constant = |word: Argument| match ir[word.source.value()?].action {
        Action::Compute(primitive, [left, right, _]) => {
            Some((primitive, left, ir.catalog.constant(right.source)?))
        }
        _ => None,
    };
    match by_constant(word)? {
        (And, whole, mask) => Some((whole, mask)),
        (Sar, raised, down) => match by_constant(raised)? {
            (Shl, whole, up) if up == down => Some((whole, ir.width.mask() >> up)),
            _ => None,
        },
        _ => None,
    }
}
