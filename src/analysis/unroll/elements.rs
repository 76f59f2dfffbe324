//! Loads and stores: of a cell, or of one of the elements that an index can reach.

use super::cell::Cell;
use super::indexing::{OUT_OF_RANGE, Reach, Several};
use super::once::Operation;
use super::unroller::{Unroller, work};
use super::way::{Cut, Way};
use crate::analysis::cost;
use crate::analysis::log::{Action, Source, SourceId, ValueId};
use crate::isa::{Location, Place};

impl Unroller<'_> {
    #[inline]
    pub(super) fn load(&mut self, way: &mut Way, place: &Place) -> Result<Cell, Cut> {
        let word = match self.locate(way, place)? {
            Reach::One(address) => self.read(way, address),
            Reach::Several(several) => self.load_one_of(way, &several),
        };
        Ok(self.cut(way, word, place.ty()))
    }

    #[inline]
    pub(super) fn store(&mut self, way: &mut Way, place: &Place) -> Result<(), Cut> {
        let reach = self.locate(way, place)?;
        let word = self.cut(way, way.accumulator, place.ty());
        if let Some(derivation) = &mut way.derivation {
            derivation.is_stored = true;
        }
        match reach {
            Reach::One(address) => self.write(way, address, word),
            Reach::Several(several) => self.store_one_of(way, &several, word)?,
        }
        Ok(())
    }

    #[inline]
    fn locate(&mut self, way: &mut Way, place: &Place) -> Result<Reach, Cut> {
        if let Location::Cell(address, _) = place.bind(&way.counters).or(Err(OUT_OF_RANGE))? {
            return Ok(Reach::One(address));
        }
        let counters = way.counters.clone();
        let Ok(Location::Chosen(choice)) = place.bind(&counters) else {
            unreachable!("it binds as it did before");
        };
        let reach = self.reach(way, choice)?;
        if let (Reach::One(address), Some(open_loops)) = (&reach, &mut self.open_loops) {
            open_loops.note_index(way.at, *address);
        }
        Ok(reach)
    }

    fn load_one_of(
        &mut self,
        way: &Way,
        &Several { index, selector, ref addresses }: &Several,
    ) -> Cell {
        let (width, first) = (self.setting.width, self.read(way, addresses[0]));
        let (mut facts, mut are_same, mut are_constants) = (first.facts, true, true);
        let sources = Vec::from_iter(addresses.iter().map(|&address| {
            let element = self.read(way, address);
            facts = facts.join(&element.facts);
            are_same &= element.is(&first);
            are_constants &= element.word().is_some();
            self.source(&element)
        }));
        match facts.constant() {
            _ if are_same => return Cell { facts, ..first },
            Some(word) => return self.constant(word),
            None => {}
        }

        let step = addresses[1].0.checked_sub(addresses[0].0);
        let is_even = addresses.windows(2).all(|pair| pair[1].0.checked_sub(pair[0].0) == step);
        let (table, shape) = {
            let (mut catalog, layout) =
                (self.setting.catalog.borrow_mut(), (addresses[0], step.filter(|_| is_even)));
            (catalog.table_id(selector, layout, &sources), catalog.shape_id(facts.shape(width)))
        };
        let is_dense = !selector.is_paged() || selector.pages().count < selector.count;
        let hot =
            (are_constants && is_dense).then(|| self.decode(way, index, selector.page_mask()));
        let value = self.once(way, Operation::Load(index, table), |unroller| {
            let bytes = cost::load(facts.shape(width), selector, hot.is_some()).bytes;
            unroller.define(way, Action::Load { index, table, hot }, shape, bytes)
        });
        way.informed(width, Cell::of(Source::Value(value), facts))
    }

    /// Logs what either method needs. The one that is not chosen is dropped as dead.
    fn store_one_of(&mut self, way: &mut Way, several: &Several, new: Cell) -> Result<(), Cut> {
        let (old, selector) = (self.load_one_of(way, several), several.selector);
        let hot = self.decode(way, several.index, selector.mask);
        let action = Action::Store { hot, old: self.argument(&old), new: self.argument(&new) };
        let store = self.record(way, action, cost::bytes_of_rows(self.setting.width.bits()));
        for (element, &address) in (0..).zip(&several.addresses) {
            self.spend(work::ELEMENT)?;
            let old = self.read(way, address);
            let stored = Cell { source: new.source, facts: old.facts.join(&new.facts) };
            if !old.is(&new) && stored.word().is_none() {
                let (wire, old) = (selector.code(element) as u32, self.argument(&old));
                let shape = self.argument(&stored).shape;
                let value = self.define(way, Action::Stored { store, wire, old }, shape, 0);
                self.write(way, address, Cell::of(Source::Value(value), stored.facts));
            }
        }
        Ok(())
    }

    fn decode(&mut self, way: &Way, index: SourceId, mask: u64) -> ValueId {
        self.once(way, Operation::Decode(index, mask as u32), |unroller| {
            unroller.record(
                way,
                Action::Decode { index, mask },
                cost::bytes_of_rows(mask.count_ones()),
            )
        })
    }
}
