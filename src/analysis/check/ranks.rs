//! Searches among constants.

use super::slots::Form;
use super::{Checker, Flaw, require};
use crate::analysis::Plan;
use crate::format::object::{Rank, RankForm, RankInput};

impl Checker<'_> {
    pub(super) fn rank(&mut self, rank: &Rank) -> Result<Form, Flaw> {
        let search = rank.search;
        match rank.input {
            RankInput::Sum { ref multiples, .. } => {
                multiples.iter().try_for_each(|it| self.number(it.number, search.bits))?;
            }
            RankInput::Word { word, .. } => self.wires(word.operand, search.bits)?,
        }
        let mut places = self.plan.places(rank).ok_or(Flaw::BadSearch)?;
        require(search.is_valid() && search.covers(&places), Flaw::BadSearch)?;
        // A search of r rounds tells fewer than 2^r places apart, after a cell's first value.
        places.retain(|place| place.trailing_zeros() < search.low_bits);
        places.dedup();
        let cell = |place: &u64| place >> search.low_bits;
        let mut crowds = places.windows(1 << search.rounds);
        require(crowds.all(|it| it.first().map(cell) != it.last().map(cell)), Flaw::BadSearch)?;
        Ok(match rank.form {
            RankForm::Word(_) => self.whole_word(),
            RankForm::Vector { mask } => Form::Hot { bits: mask.count_ones() },
            RankForm::Number { lanes } => Form::Number { lanes: lanes.into() },
        })
    }
}

impl Plan {
    /// `None` unless the object has all the places of `rank`.
    pub fn places(&self, rank: &Rank) -> Option<Vec<u64>> {
        let places =
            rank.places(&mut &*self, |plan, list, number| plan.block(list, number).ok_or(()));
        places.ok().filter(|places| places.len() == rank.count as usize)
    }
}
