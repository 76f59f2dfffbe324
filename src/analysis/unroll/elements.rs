//! Loads and stores: of a cell, or of one of the elements that an index can reach.

use super::cell::Cell;
use super::indexing::{OUT_OF_RANGE, Reach, Several};
use super::numbering::Expression;
use super::path::{Cut, PathState};
use super::unroller::{Unroller, work};
use crate::analysis::cost;
use crate::analysis::ir::{Action, SourceId, ValueId};
use crate::isa::{Address, Location, Place};

impl Unroller<'_> {
    #[inline(always)]
    pub(super) fn load(&mut self, path: &mut PathState, place: &Place) -> Result<Cell, Cut> {
        let word = match self.known_address(path, place)? {
            Some(address) => self.read(path, address),
            None => self.load_chosen(path, place)?,
        };
        Ok(place.ty().map_or(word, |ty| self.cut(path, word, ty)))
    }

    #[inline(always)]
    pub(super) fn store(&mut self, path: &mut PathState, place: &Place) -> Result<(), Cut> {
        match self.known_address(path, place)? {
            Some(address) => {
                let word = self.stored_word(path, place);
                self.write(path, address, word);
                Ok(())
            }
            None => self.store_chosen(path, place),
        }
    }

    #[inline(always)]
    fn stored_word(&mut self, path: &mut PathState, place: &Place) -> Cell {
        if let Some(derivation) = &mut path.derivation {
            derivation.is_stored = true;
        }
        place.ty().map_or(path.accumulator, |ty| self.cut(path, path.accumulator, ty))
    }

    /// `None` if it takes more than a look at the cells in the indices. Most places need no more.
    #[inline(always)]
    pub(super) fn known_address(
        &mut self,
        path: &PathState,
        place: &Place,
    ) -> Result<Option<Address>, Cut> {
        match *place {
            Place::Cell(address, _) => Ok(Some(address)),
            Place::Element(_) => self.known_element(path, place),
        }
    }

    fn known_element(&mut self, path: &PathState, place: &Place) -> Result<Option<Address>, Cut> {
        let choice = match place.bind(&path.counters).or(Err(OUT_OF_RANGE))? {
            Location::Cell(address, _) => return Ok(Some(address)),
            Location::Chosen(choice) => choice,
        };
        let (width, mut address) = (self.setting.width, choice.base);
        for dimension in choice.dimensions() {
            let mut index = i128::from(dimension.offset);
            for term in dimension.terms() {
                let Place::Cell(cell, ty) = *term.source else { return Ok(None) };
                let Some(word) = self.read(path, cell).word() else { return Ok(None) };
                index += term.value(width, ty.map_or(word, |ty| ty.cut(width, word)));
            }
            address = address + dimension.distance(index).or(Err(OUT_OF_RANGE))?;
        }
        self.note_index(path, address);
        Ok(Some(address))
    }

    fn load_chosen(&mut self, path: &mut PathState, place: &Place) -> Result<Cell, Cut> {
        Ok(match self.locate(path, place)? {
            Reach::One(address) => self.read(path, address),
            Reach::Several(several) => self.load_one_of(path, &several),
        })
    }

    fn store_chosen(&mut self, path: &mut PathState, place: &Place) -> Result<(), Cut> {
        let reach = self.locate(path, place)?;
        let word = self.stored_word(path, place);
        match reach {
            Reach::One(address) => self.write(path, address, word),
            Reach::Several(several) => self.store_one_of(path, &several, word)?,
        }
        Ok(())
    }

    fn locate(&mut self, path: &mut PathState, place: &Place) -> Result<Reach, Cut> {
        let counters = path.counters.clone();
        let Ok(Location::Chosen(choice)) = place.bind(&counters) else {
            unreachable!("any other place has a known address");
        };
        let reach = self.reach(path, choice)?;
        if let Reach::One(address) = reach {
            self.note_index(path, address);
        }
        Ok(reach)
    }

    #[inline]
    fn note_index(&mut self, path: &PathState, element: Address) {
        self.open_loops.iter_mut().for_each(|loops| loops.note_index(path.at, element));
    }

    fn load_one_of(
        &mut self,
        path: &PathState,
        &Several { index, selector, ref addresses }: &Several,
    ) -> Cell {
        let (width, first) = (self.setting.width, self.read(path, addresses[0]));
        let (mut facts, mut are_same, mut are_constants) = (first.facts, true, true);
        let sources = Vec::from_iter(addresses.iter().map(|&address| {
            let element = self.read(path, address);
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
            (are_constants && is_dense).then(|| self.decode(path, index, selector.page_mask()));
        let value = self.numbered(path, Expression::Load(index, table), |unroller| {
            let bytes = cost::load(facts.shape(width), selector, hot.is_some()).bytes;
            unroller.define(path, Action::Load { index, table, hot }, shape, bytes)
        });
        path.informed(width, self.defined(value, facts))
    }

    /// Emits what either method needs. The one that is not chosen is dropped as dead.
    fn store_one_of(
        &mut self,
        path: &mut PathState,
        several: &Several,
        new: Cell,
    ) -> Result<(), Cut> {
        let (old, selector) = (self.load_one_of(path, several), several.selector);
        let hot = self.decode(path, several.index, selector.mask);
        let action = Action::Store { hot, old: self.argument(&old), new: self.argument(&new) };
        let store = self.record(path, action, cost::bytes_of_rows(self.setting.width.bits()));
        for (element, &address) in (0..).zip(&several.addresses) {
            self.spend(work::ELEMENT)?;
            let old = self.read(path, address);
            let stored = Cell { source: new.source, facts: old.facts.join(&new.facts) };
            if !old.is(&new) && stored.word().is_none() {
                let (wire, old) = (selector.code(element) as u32, self.argument(&old));
                let shape = self.argument(&stored).shape;
                let value = self.define(path, Action::Stored { store, wire, old }, shape, 0);
                let stored = self.defined(value, stored.facts);
                self.write(path, address, stored);
            }
        }
        Ok(())
    }

    fn decode(&mut self, path: &PathState, index: SourceId, mask: u64) -> ValueId {
        self.numbered(path, Expression::Decode(index, mask as u32), |unroller| {
            unroller.record(
                path,
                Action::Decode { index, mask },
                cost::bytes_of_rows(mask.count_ones()),
            )
        })
    }
}
