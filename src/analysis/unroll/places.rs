//! Loads and stores, as far as finding out whether their address is known.

use super::bytes::type_of;
use super::cell::Cell;
use super::indexing::{OUT_OF_RANGE, Reach};
use super::path::{Cut, PathState};
use super::unroller::Unroller;
use crate::isa::{Access, Address, Instruction, Location, Place};
use crate::machine::Type;

impl Unroller<'_> {
    #[inline(always)]
    pub(super) fn load(&mut self, path: &mut PathState, place: &Place) -> Result<Cell, Cut> {
        let word = match self.known_address(path, place)? {
            Some(address) => self.read(path, address),
            None => match self.locate(path, place)? {
                Reach::One(address) => self.read(path, address),
                Reach::Several(several) => self.load_chosen(path, &several, None)?,
            },
        };
        Ok(place.ty().map_or(word, |ty| self.typed(path, word, ty)))
    }

    #[inline(always)]
    pub(super) fn store(&mut self, path: &mut PathState, place: &Place) -> Result<(), Cut> {
        if let Some(address) = self.known_address(path, place)? {
            let word = self.stored_word(path, place);
            // A loop that copies an array of bytes keeps the words in it.
            match self.copied.is_some()
                && matches!(place, Place::Element(it) if it.ty == Some(Type::unsigned(8)))
            {
                true => self.store_bytes_at(path, address, 1),
                false => self.write(path, address, word),
            }
            return Ok(());
        }
        let (reach, word) = (self.locate(path, place)?, self.stored_word(path, place));
        match reach {
            Reach::One(address) => self.write(path, address, word),
            Reach::Several(several) => self.store_chosen(path, &several, None, word)?,
        }
        Ok(())
    }

    pub(super) fn load_bytes(
        &mut self,
        path: &mut PathState,
        place: &Place,
        access: Access,
    ) -> Result<Cell, Cut> {
        Ok(match self.reach_of(path, place)? {
            Reach::One(address) => self.load_bytes_at(path, address, access),
            Reach::Several(several) => {
                let word = self.load_chosen(path, &several, Some(access))?;
                self.typed(path, word, type_of(access))
            }
        })
    }

    pub(super) fn store_bytes(
        &mut self,
        path: &mut PathState,
        place: &Place,
        access: Access,
    ) -> Result<(), Cut> {
        path.is_unstored = false;
        match self.reach_of(path, place)? {
            Reach::One(address) => self.store_bytes_at(path, address, access.bytes),
            Reach::Several(several) => {
                self.store_chosen(path, &several, Some(access), path.accumulator)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn stored_word(&mut self, path: &mut PathState, place: &Place) -> Cell {
        path.is_unstored = false;
        place.ty().map_or(path.accumulator, |ty| self.typed(path, path.accumulator, ty))
    }

    fn reach_of(&mut self, path: &mut PathState, place: &Place) -> Result<Reach, Cut> {
        match self.known_address(path, place)? {
            Some(address) => Ok(Reach::One(address)),
            None => self.locate(path, place),
        }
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
    pub(super) fn note_index(&mut self, path: &PathState, element: Address) {
        // A pointer would take too long to leave a whole memory.
        if let Instruction::LoadBytes(..) | Instruction::StoreBytes(..) =
            self.setting.program[path.at]
        {
            return;
        }
        self.open_loops
            .iter_mut()
            .for_each(|loops| loops.note_index(path.calls.context(), path.at, element));
    }
}
