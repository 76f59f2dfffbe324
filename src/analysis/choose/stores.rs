//! An indexed store is a multiplexer for each live element, or one spread of `old ^ new`.

use rustc_hash::FxHashSet;

use crate::analysis::cost::{self, Price};
use crate::analysis::demand::{Demand, spread_bits};
use crate::analysis::ir::{Action, Argument, Ir, ValueId};
use crate::circuit::{Circuit, Primitive, Shape};

/// `demand` is that of multiplexers everywhere.
pub fn worth_spreading(ir: &Ir, demand: &Demand) -> FxHashSet<ValueId> {
    let is_worth_it = |&store: &ValueId| {
        let Action::Store { hot, old, new } = ir[store].action else { return false };
        let Action::Decode { mask, .. } = ir[hot].action else { return false };
        let bits = spread_bits(ir, [old, new], demand.bits(store));
        let Some(load) = price_of_old(ir, demand, old, bits) else { return false };
        let saved = elements(ir, demand, store).map(|(element, old)| {
            let [new, old] = [new, old].map(|word| ir.catalog[word.shape]);
            let (operands, result) = ([Shape::unsigned(1), new, old], demand.shape(ir, element));
            let select = Circuit { primitive: Primitive::Select, operands, result };
            cost::gates(select.measure(ir.width).1)
        });
        (load + cost::spread(mask.count_ones(), bits.count_ones())).total()
            < saved.sum::<Price>().total()
    };
    ir.values().filter(|&value| demand.is_live(value)).filter(is_worth_it).collect()
}

/// The live elements of `store`, and what each was before.
fn elements<'a>(
    ir: &'a Ir,
    demand: &'a Demand,
    store: ValueId,
) -> impl Iterator<Item = (ValueId, Argument)> + 'a {
    let following = ValueId::each(store + 1..ir.body.next_value());
    let stored = following.map_while(|value| match ir[value].action {
        Action::Stored { old, .. } => Some((value, old)),
        _ => None,
    });
    stored.filter(|&(value, _)| demand.is_live(value))
}

/// What it adds to load `bits` of the replaced element. `None` if that would bring dead work back
/// to life, whose price is not known here.
fn price_of_old(ir: &Ir, demand: &Demand, old: Argument, bits: u64) -> Option<Price> {
    let is_at_hand = |value: ValueId, bits| {
        let shape = ir.shape(value);
        shape.needed(bits) & !shape.needed(demand.bits(value)) == 0
    };
    let Some(load) = old.source.value().filter(|&value| !is_at_hand(value, bits)) else {
        return Some(Price::default());
    };
    let Action::Load { table, hot, .. } = ir[load].action else { return None };
    let shape = ir.shape(load).only(bits | demand.bits(load));
    let mut elements = ir.catalog.elements(table).iter().filter_map(|it| it.value());
    let price = cost::load(shape, ir.catalog[table].selector, hot.is_some());
    elements.all(|element| is_at_hand(element, shape.unknown)).then_some(price)
}
