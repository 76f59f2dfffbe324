//! How many of a list of constant *places* are at most a number, as a one-hot vector.
//!
//! The number's bits are, from the lowest up: those within a *cell*, those that choose a cell of the
//! *window*, and those that tell whether it lies under, inside or over the window. All places lie in
//! the window. The cell's vector gives the count at the cell's start, and a binary search within
//! the cell adds the rest.

use super::labels::Labels;
use super::one_hot::and;
use super::parts::{Cuts, Parts};
use super::{Cost, Number, OneHot, Party, low};
use crate::circuit::bits::length;
use crate::crypto::label::{Label, xor};

/// The most places in one search.
pub const MAX_PLACES: u32 = (1 << (MAX_SEARCH_BITS - 1)) - 1;

/// The most that the bits of a cell's number and the rounds add up to. It bounds every vector.
pub const MAX_SEARCH_BITS: u32 = 13;

/// The wires of a vector that says where a number lies.
const UNDER: usize = 0;
const INSIDE: usize = 1;
const OVER: usize = 2;

/// How to search. Every field is in bits, and a round finds one bit of the count within a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search {
    pub bits: u32,
    pub low_bits: u32,
    pub cell_bits: u32,
    pub rounds: u32,
}

impl Search {
    pub fn is_valid(self) -> bool {
        (1..=u64::BITS).contains(&self.bits)
            && self.cell_bits > 0
            && self.window_bits() <= self.bits
            && self.cell_bits + self.rounds <= MAX_SEARCH_BITS
    }

    pub fn window_bits(self) -> u32 {
        self.low_bits + self.cell_bits
    }

    /// Whether `places` never fall, and lie in one window that the number can reach.
    pub fn covers(self, places: &[u64]) -> bool {
        let window = |place: &u64| place.unbounded_shr(self.window_bits());
        let has_room = places.last().is_some_and(|&last| length(last) <= self.bits);
        has_room && places.is_sorted() && places.first().map(window) == places.last().map(window)
    }

    /// The rounds that the fullest cell of 2^`low_bits` values takes. A place at its start takes none.
    pub fn rounds_for(low_bits: u32, places: impl Iterator<Item = u64>) -> u32 {
        let (mut most, mut count, mut last) = (0, 0, None::<u64>);
        for place in places.filter(|&place| low(place, low_bits) != 0) {
            count = match last.replace(place) {
                Some(last) if last == place => count,
                Some(last) if last >> low_bits == place >> low_bits => count + 1,
                _ => 1,
            };
            most = count.max(most);
        }
        length(most)
    }

    /// For `count` places, and with the split if there is one. Repeated places take fewer blocks.
    pub fn cost(self, count: u32, is_split: bool) -> Cost {
        let spread = |wires: usize| Cost { rows: 1, blocks: 2 * wires };
        let (cuts, counts) = (Cuts { bits: self.bits, is_split }, count as usize + 1);
        let seed = cuts.longest_part(self.low_bits..self.window_bits()).len() as u32;
        let cells = (seed..self.cell_bits).map(|bits| spread(1 << bits));
        let rounds = (0..self.rounds).map(|round| {
            let wires =
                if round + 1 < self.rounds { 1 << (self.cell_bits + round) } else { counts };
            Cost { rows: self.low_bits as usize, blocks: 4 * self.low_bits as usize }
                + spread(wires)
        });
        let above = cuts.parts(self.window_bits()..self.bits).enumerate();
        let clamps = above.map(|(number, _)| spread(if number == 0 { counts } else { OVER + 1 }));
        let split = is_split.then(|| Number::split_cost(self.bits));
        cells.chain(rounds).chain(clamps).chain(split).sum()
    }

    /// The vector has a wire for each count, from none to all of `places`, which the search
    /// [`covers`](Search::covers). With too few rounds the count is wrong, and still has one wire.
    pub fn run(self, party: &mut impl Party, number: &Parts, places: &[u64]) -> OneHot {
        let stairs = Stairs::of(self, places);
        let (mut hot, mut passed) = (self.cell(party, number), stairs.passed_at_cells());
        for stride in (0..self.rounds).rev().map(|bit| 1 << bit) {
            let mut reaches = Labels::zeros(self.low_bits as usize);
            let reach = hot.look_up(&stairs.addends(&passed, stride), &mut reaches);
            let (outcome, value) = carry(party, (&number.labels, number.value), (&reaches, reach));
            if stride == 1 {
                // No later round asks for the cell, so fewer wires will do.
                hot = hot.fold(stairs.counts.len(), |wire| passed[wire]);
                passed = (0..stairs.counts.len()).collect();
            }
            hot = hot.grow(party, &[outcome], value);
            passed.extend_from_within(..);
            let upper = passed.len() / 2;
            passed[upper..].iter_mut().for_each(|it| *it = (*it + stride).min(stairs.places.len()));
        }
        let counts = hot.fold(places.len() + 1, |wire| stairs.counts[passed[wire]]);
        match self.side(party, number, places[0]) {
            Some(side) => counts.clamp(party, &side),
            None => counts,
        }
    }

    /// The cell's vector grows from the longest part: first by the bits below that, then by the rest.
    fn cell(self, party: &mut impl Party, number: &Parts) -> OneHot {
        let (first, end) = (self.low_bits, self.window_bits());
        let seed = number.cuts().longest_part(first..end);
        let hot = number.vector(party, seed.clone());
        let mut grow = |hot: OneHot, from: u32, to: u32| {
            let bits = &number.labels[from as usize..to as usize];
            hot.grow(party, bits, number.value.unbounded_shr(from))
        };
        let (below, seed_bits) = (seed.start - first, seed.len());
        let in_order = |wire: usize| (wire % (1 << seed_bits)) << below | wire >> seed_bits;
        let lower = grow(hot, first, seed.start).fold(1 << (seed.end - first), in_order);
        grow(lower, seed.end, end)
    }

    /// On which side of the window of `place` the number lies, if there are other windows. A higher
    /// part overrules the lower ones, unless it is the window's own.
    fn side(self, party: &mut impl Party, number: &Parts, place: u64) -> Option<OneHot> {
        number.cuts().parts(self.window_bits()..self.bits).fold(
            None,
            |lower: Option<OneHot>, part| {
                let own = low(place >> part.start, part.len() as u32) as usize;
                let side = number.vector(party, part).fold(OVER + 1, |wire| match wire.cmp(&own) {
                    std::cmp::Ordering::Less => UNDER,
                    std::cmp::Ordering::Equal => INSIDE,
                    std::cmp::Ordering::Greater => OVER,
                });
                Some(match lower {
                    Some(lower) => lower.clamp(party, &side),
                    None => side,
                })
            },
        )
    }
}

/// The places of a search, each once, from the start of their window.
struct Stairs {
    search: Search,
    places: Vec<u64>,
    /// For each number of these that are passed, how many that is with their repeats.
    counts: Vec<usize>,
}

impl Stairs {
    fn of(search: Search, all: &[u64]) -> Stairs {
        let (mut places, mut counts) =
            (Vec::with_capacity(all.len()), Vec::with_capacity(all.len() + 1));
        counts.push(0);
        for repeats in all.chunk_by(|left, right| left == right) {
            counts.push(counts[places.len()] + repeats.len());
            places.push(low(repeats[0], search.window_bits()));
        }
        Stairs { search, places, counts }
    }

    /// For each cell, how many places its first value has passed.
    fn passed_at_cells(&self) -> Vec<usize> {
        let Search { low_bits, cell_bits, .. } = self.search;
        let mut passed = vec![0; 1 << cell_bits];
        for (count, &place) in (1..).zip(&self.places) {
            let first_past = (place >> low_bits) as usize + usize::from(low(place, low_bits) != 0);
            passed.get_mut(first_past).into_iter().for_each(|passed| *passed = count);
        }
        passed.iter_mut().fold(0, |before, passed| {
            *passed = before.max(*passed);
            *passed
        });
        passed
    }

    /// For each wire, what makes the low bits overflow just if they pass `stride` more places. It is
    /// 0 if the wire's cell does not have as many.
    fn addends(&self, passed: &[usize], stride: usize) -> Vec<u64> {
        let Search { low_bits, cell_bits, .. } = self.search;
        let addend = |(wire, passed): (u64, &usize)| match self.places.get(passed + stride - 1) {
            Some(place) if place >> low_bits == low(wire, cell_bits) => place.wrapping_neg(),
            _ => 0,
        };
        (0..).zip(passed).map(addend).collect()
    }
}

/// The carry out of a sum of as many bits as `right` has, for a row each.
fn carry(party: &mut impl Party, left: (&[Label], u64), right: (&[Label], u64)) -> (Label, u64) {
    let (mut label, mut value) = (Label::default(), 0);
    for (bit, (left_label, right_label)) in left.0.iter().zip(right.0).enumerate() {
        let [left_differs, right_differs] = [left.1, right.1].map(|word| word >> bit & 1 ^ value);
        let both = and(party, (&xor(left_label, &label), left_differs), &xor(right_label, &label));
        (label, value) = (xor(&label, &both), value ^ left_differs & right_differs);
    }
    (label, value)
}
