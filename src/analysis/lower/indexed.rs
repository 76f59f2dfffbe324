//! The steps for indexed loads and stores.

use super::entries::Lowering;
use crate::analysis::cost;
use crate::analysis::demand::spread_bits;
use crate::analysis::log::{Action, Argument, SourceId, TableId, ValueId};
use crate::analysis::usage::Method;
use crate::circuit::{Circuit, Primitive, Shape};
use crate::format::object::{Computation, Elements, Lookup, Operand, Slot, SlotKind, Step};

impl Lowering<'_> {
    pub(super) fn load(
        &mut self,
        value: ValueId,
        index: SourceId,
        table: TableId,
        hot: Option<ValueId>,
    ) -> Slot {
        let (unrolled, chosen, result) = (self.unrolled, self.chosen, self.tape.new_slot());
        let (selector, shape) =
            (unrolled.catalog[table].selector, chosen.demand.shape(unrolled, value));
        let (elements, entries) = match hot.map(|hot| (self.slot(hot), chosen.pool.places[&table]))
        {
            Some((hot, constants)) if !selector.is_paged() => {
                self.tape.note(Method::OneHot);
                self.tape.push(Step::Load { result, hot, selector, constants, shape });
                return result;
            }
            Some((hot, constants)) => (Elements::Paged { hot, constants }, selector.pages().count),
            None => {
                for &element in unrolled.catalog.elements(table) {
                    self.tape.list(self.operand(element));
                }
                // How many bytes it takes is known once the elements have their final slots.
                (Elements::Listed { number_bytes: 1 }, selector.count)
            }
        };
        let (packing, _) = cost::packing(shape, entries);
        self.tape.note(match (elements, packing.kind()) {
            (Elements::Paged { .. }, _) => Method::Pages,
            (Elements::Listed { .. }, SlotKind::Word) => Method::Table,
            (Elements::Listed { .. }, _) => Method::PackedTable,
        });
        self.tape.push(Step::Lookup(
            result,
            Lookup { index: self.operand(index), selector, packing, elements },
        ));
        self.unpacked(result, packing)
    }

    /// What the store's elements read: its spread, or else just its one-hot vector.
    pub(super) fn store(&mut self, store: ValueId, hot: ValueId, words: [Argument; 2]) -> Slot {
        let (hot, demand) = (self.slot(hot), &self.chosen.demand);
        if !demand.spreads(store) {
            self.tape.note(Method::Multiplexers);
            return hot;
        }
        let mask = spread_bits(self.unrolled, words, demand.bits(store));
        let [old, new] = words.map(|word| self.operand(word.source));
        self.tape.note(Method::Spread);
        self.tape.compute(Computation::Spread { hot, old, new, mask })
    }

    pub(super) fn stored(
        &mut self,
        value: ValueId,
        store: ValueId,
        wire: u32,
        old: Argument,
    ) -> Slot {
        let (from, shape) = (self.slot(store), self.chosen.demand.shape(self.unrolled, value));
        let new = match self.unrolled[store].action {
            Action::Store { new, .. } if !self.chosen.demand.spreads(store) => self.shaped(new),
            _ => {
                let old = self.operand(old.source);
                return self.tape.compute(Computation::Update { spread: from, wire, old, shape });
            }
        };
        let (is_hot, old) =
            (self.tape.compute(Computation::Wire { hot: from, wire }), self.shaped(old));
        let operands = [Shape::unsigned(1), new.shape, old.shape];
        let select = Circuit { primitive: Primitive::Select, operands, result: shape };
        let rows = self.rows.of(&select);
        self.gates(select, [Operand::Slot(is_hot), new.operand, old.operand], rows)
    }
}
