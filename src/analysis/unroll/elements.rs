//! Loads and stores: of a cell, or of one of the elements that an index can reach.

use super::cell::Cell;
use super::done::Operation;
use super::indexing::{OUT_OF_RANGE, Reach, Several};
use super::unroller::{Unroller, work};
use super::way::{Cut, Way};
use crate::analysis::cost;
use crate::analysis::log::{Action, Source, SourceId, ValueId};
use crate::isa::{Address, Location, Place};

impl Unroller<'_> {
    #[inline(always)]
    pub(super) fn load(&mut self, way: &mut Way, place: &Place) -> Result<Cell, Cut> {
        let word = match self.known_address(way, place)? {
            Some(address) => self.read(way, address),
            None => self.load_chosen(way, place)?,
        };
        Ok(place.ty().map_or(word, |ty| self.cut(way, word, ty)))
    }

    #[inline(always)]
    pub(super) fn store(&mut self, way: &mut Way, place: &Place) -> Result<(), Cut> {
        match self.known_address(way, place)? {
            Some(address) => {
                let word = self.stored_word(way, place);
                self.write(way, address, word);
                Ok(())
            }
            None => self.store_chosen(way, place),
        }
    }

    #[inline(always)]
    fn stored_word(&mut self, way: &mut Way, place: &Place) -> Cell {
        if let Some(derivation) = &mut way.derivation {
            derivation.is_stored = true;
        }
        place.ty().map_or(way.accumulator, |ty| self.cut(way, way.accumulator, ty))
    }

    /// `None` if it takes more than a look at the cells in the indices. Most places need no more.
    #[inline(always)]
    fn known_address(&mut self, way: &Way, place: &Place) -> Result<Option<Address>, Cut> {
        match *place {
            Place::Cell(address, _) => Ok(Some(address)),
            Place::Element(_) => self.known_element(way, place),
        }
    }

    fn known_element(&mut self, way: &Way, place: &Place) -> Result<Option<Address>, Cut> {
        let choice = match place.bind(&way.counters).or(Err(OUT_OF_RANGE))? {
            Location::Cell(address, _) => return Ok(Some(address)),
            Location::Chosen(choice) => choice,
        };
        let (width, mut address) = (self.setting.width, choice.base);
        for dimension in choice.dimensions() {
            let mut index = i128::from(dimension.offset);
            for term in dimension.terms() {
                let Place::Cell(cell, ty) = *term.source else { return Ok(None) };
                let Some(word) = self.read(way, cell).word() else { return Ok(None) };
                index += term.value(width, ty.map_or(word, |ty| ty.cut(width, word)));
            }
            address = address + dimension.distance(index).or(Err(OUT_OF_RANGE))?;
        }
        self.note_index(way, address);
        Ok(Some(address))
    }

    fn load_chosen(&mut self, way: &mut Way, place: &Place) -> Result<Cell, Cut> {
        Ok(match self.locate(way, place)? {
            Reach::One(address) => self.read(way, address),
            Reach::Several(several) => self.load_one_of(way, &several),
        })
    }

    fn store_chosen(&mut self, way: &mut Way, place: &Place) -> Result<(), Cut> {
        let reach = self.locate(way, place)?;
        let word = self.stored_word(way, place);
        match reach {
            Reach::One(address) => self.write(way, address, word),
            Reach::Several(several) => self.store_one_of(way, &several, word)?,
        }
        Ok(())
    }

    fn locate(&mut self, way: &mut Way, place: &Place) -> Result<Reach, Cut> {
        let counters = way.counters.clone();
        let Ok(Location::Chosen(choice)) = place.bind(&counters) else {
            unreachable!("any other place has a known address");
        };
        let reach = self.reach(way, choice)?;
        if let Reach::One(address) = reach {
            self.note_index(way, address);
        }
        Ok(reach)
    }

    #[inline]
    fn note_index(&mut self, way: &Way, element: Address) {
        self.open_loops.iter_mut().for_each(|loops| loops.note_index(way.at, element));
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
