//! Performs a `Rank` step.

use super::compute::sum;
use super::side::{Labelled, Malformed, Side, Surroundings};
use super::slots::Space;
use super::words::Performer;
use crate::circuit::Shape;
use crate::circuit::bits::length;
use crate::circuit::gadgets::{Digits, Number, OneHot, Parts, Party};
use crate::crypto::block::PooledBlock;
use crate::format::object::{Computation, Rank, RankForm, RankInput, Slot};

/// The result, on its way to its slot.
pub enum Ranked {
    Word(PooledBlock, u64, Shape),
    Vector(OneHot),
    Number(Number),
}

impl<S: Side, O: Surroundings<S>> Performer<'_, S, O> {
    pub(super) fn rank(&mut self, rank: &Rank) -> Result<Ranked, O::Error> {
        let (places, bits) = (self.places(rank)?, rank.search.bits);
        Ok(match rank.input {
            RankInput::Sum { .. } => {
                rank_of_sum(&mut self.side.party(), rank, &self.slots.numbers, &places)?
            }
            RankInput::Word { word, signed } => {
                let (word, party) = (self.shaped(word)?, &mut self.side.party());
                let labels = &word.labels().0[..bits as usize];
                let number = Parts::of_word(party, labels, word.plain(), signed);
                search(party, rank, &number, &places)
            }
        })
    }

    pub(super) fn places(&mut self, rank: &Rank) -> Result<Vec<u64>, O::Error> {
        let places = rank.places(self.surroundings, O::block)?;
        let is_whole = places.len() == rank.count as usize && rank.search.covers(&places);
        Ok(is_whole.then_some(places).ok_or(Malformed)?)
    }

    /// `computation` is the step that gave `ranked`.
    pub(super) fn set_ranked(
        &mut self,
        result: Slot,
        computation: &Computation,
        ranked: Ranked,
    ) -> Result<(), O::Error> {
        match ranked {
            Ranked::Word(labels, plain, shape) => {
                let word = self.impose(S::Wires::new(labels, plain), shape);
                self.set_word(result, word)
            }
            Ranked::Vector(hot) => {
                self.reserve(result, computation).map(|()| self.slots.hot.set(result, hot))
            }
            Ranked::Number(number) => self.set_number(result, computation, number),
        }
    }
}

/// It needs nothing of a performer but its numbers, so any thread can do it.
pub(super) fn rank_of_sum(
    party: &mut impl Party,
    rank: &Rank,
    numbers: &Space<Number>,
    places: &[u64],
) -> Result<Ranked, Malformed> {
    let RankInput::Sum { ref multiples, constant } = rank.input else { return Err(Malformed) };
    let sum = sum(party, numbers, multiples, constant, rank.search.bits as u8)?;
    let number = Parts::of_number(party, sum);
    Ok(search(party, rank, &number, places))
}

fn search(party: &mut impl Party, rank: &Rank, number: &Parts, places: &[u64]) -> Ranked {
    let passed = rank.search.run(party, number, places);
    match rank.form {
        RankForm::Word(shape) => {
            let words = Vec::from_iter((0..=places.len()).map(|passed| rank.result(passed)));
            let mut labels = PooledBlock::take();
            let plain = passed.look_up(&words, &mut labels.0[..shape.top() as usize]);
            Ranked::Word(labels, plain, shape)
        }
        RankForm::Vector { mask } => {
            Ranked::Vector(passed.fold(1 << mask.count_ones(), |wire| rank.result(wire) as usize))
        }
        RankForm::Number { lanes } => {
            let digits = Digits::of_vector(party, &passed, length(rank.count.into()));
            let mut number = Number::lift(party, &digits, lanes.into());
            number.add_constant(party, rank.offset as u64);
            Ranked::Number(number)
        }
    }
}
