//! The paper's machine has no `MOD`, so its programs write `a - (a / b) * b`. Where nothing else
//! reads the quotient or the product, one division does all three.

use rustc_hash::FxHashMap;

use crate::analysis::demand::Demand;
use crate::analysis::ir::{Action, Argument, Ir, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::{Div, DivU, Mod, ModU, Mul, Sub};

struct Remainder {
    difference: ValueId,
    /// The product and the quotient.
    parts: [ValueId; 2],
    action: Action,
}

pub fn rewrite(ir: &mut Ir, demand: &Demand) -> bool {
    let live = || ir.values().filter(|&value| demand.is_live(value));
    let found = Vec::from_iter(live().filter_map(|value| remainder(ir, value)));
    if found.is_empty() {
        return false;
    }
    let mut readers =
        FxHashMap::from_iter(found.iter().flat_map(|it| it.parts).map(|part| (part, 0)));
    for value in live() {
        demand.visit_reads(ir, value, |read| {
            readers.get_mut(&read).into_iter().for_each(|count| *count += 1)
        });
    }
    for remainder in found.iter().filter(|it| it.parts.iter().all(|part| readers[part] == 1)) {
        reached::note(Optimisation::Remainder);
        // Whoever reads the listing looks for the cost of a division on its line.
        let (difference, [_, quotient]) = (remainder.difference, remainder.parts);
        (ir[difference].action, ir[difference].at) = (remainder.action, ir[quotient].at);
    }
    true
}

#[inline]
fn remainder(ir: &Ir, difference: ValueId) -> Option<Remainder> {
    let Action::Compute(Sub, [dividend, product, _]) = ir[difference].action else {
        return None;
    };
    let product = product.source.value()?;
    let Action::Compute(Mul, [left, right, _]) = ir[product].action else { return None };
    let with = |quotient: Argument, divisor: Argument| {
        let quotient = quotient.source.value()?;
        let Action::Compute(division @ (Div | DivU), arguments) = ir[quotient].action else {
            return None;
        };
        let is_same =
            arguments[0].source == dividend.source && arguments[1].source == divisor.source;
        let action = Action::Compute(if division == Div { Mod } else { ModU }, arguments);
        is_same.then_some(Remainder { difference, parts: [product, quotient], action })
    };
    with(left, right).or_else(|| with(right, left))
}
