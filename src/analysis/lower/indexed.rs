//! The steps for indexed loads and stores.

use super::operations::Lowering;
use crate::analysis::cost;
use crate::analysis::demand::spread_bits;
use crate::analysis::ir::{Action, Argument, SourceId, TableId, ValueId};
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
        let (ir, chosen, result) = (self.ir, self.chosen, self.buffer.new_slot());
        let (selector, shape) = (ir.catalog[table].selector, self.result_shape(value));
        let is_one_vector = hot.is_some_and(
            |hot| matches!(ir[hot].action, Action::Decode { mask, .. } if mask == selector.mask),
        );
        let (elements, entries) = match hot.map(|hot| (self.slot(hot), chosen.pool.places[&table]))
        {
            Some((hot, constants)) if is_one_vector => {
                self.buffer.note(Method::OneHot);
                self.buffer.push(Step::Load { result, hot, selector, constants, shape });
                return result;
            }
            Some((hot, constants)) => (Elements::Paged { hot, constants }, selector.pages().count),
            None => {
                for &element in ir.catalog.elements(table) {
                    self.buffer.list(self.operand(element, shape.unknown));
                }
                // How many bytes it takes is known once the elements have their final slots.
                (Elements::Listed { number_bytes: 1 }, selector.count)
            }
        };
        let (packing, _) = cost::packing(shape, entries);
        self.buffer.note(match (elements, packing.kind()) {
            (Elements::Paged { .. }, _) => Method::Pages,
            (Elements::Listed { .. }, SlotKind::Word) => Method::Table,
            (Elements::Listed { .. }, _) => Method::PackedTable,
        });
        self.buffer.push(Step::Lookup(
            result,
            Lookup { index: self.operand(index, selector.mask), selector, packing, elements },
        ));
        self.unpacked(result, packing)
    }

    /// What the store's elements read: its spread, or else just its one-hot vector.
    pub(super) fn store(&mut self, store: ValueId, hot: ValueId, words: [Argument; 2]) -> Slot {
        let (hot, demand) = (self.slot(hot), &self.chosen.demand);
        if !demand.spreads(store) {
            self.buffer.note(Method::Multiplexers);
            return hot;
        }
        let mask = spread_bits(self.ir, words, demand.bits(store));
        let [old, new] = words.map(|word| self.operand(word.source, mask));
        self.buffer.note(Method::Spread);
        self.buffer.compute(Computation::Spread { hot, old, new, mask })
    }

    pub(super) fn stored(
        &mut self,
        value: ValueId,
        store: ValueId,
        wire: u32,
        old: Argument,
    ) -> Slot {
        let (from, shape) = (self.slot(store), self.result_shape(value));
        let new = match self.ir[store].action {
            Action::Store { new, .. } if !self.chosen.demand.spreads(store) => {
                self.shaped(new, shape.unknown)
            }
            _ => {
                let old = self.operand(old.source, shape.unknown);
                return self.buffer.compute(Computation::Update { spread: from, wire, old, shape });
            }
        };
        let (is_hot, old) = (
            self.buffer.compute(Computation::Wire { hot: from, wire }),
            self.shaped(old, shape.unknown),
        );
        let operands = [Shape::unsigned(1), new.shape, old.shape];
        let select = Circuit { primitive: Primitive::Select, operands, result: shape };
        let rows = self.rows.of(&select);
        self.gates(select, [Operand::Slot(is_hot), new.operand, old.operand], rows)
    }
}
