use super::super::{Digits, MAX_SEARCH_BITS, Number, Parts, Search};
use super::*;
use crate::circuit::bits::length;

const LIFTED_BITS: u32 = 11;

/// From a word: each wire of the count's vector, and the count after a lift and a split.
#[derive(Debug)]
struct Counting {
    search: Search,
    places: Vec<u64>,
    is_split: bool,
}

impl Circuit for Counting {
    fn cost(&self) -> Cost {
        let (bits, count) = (self.search.bits, self.places.len() as u32);
        let lift = self.is_split.then(|| Digits::cost(bits) + Number::multiply_cost(bits, bits));
        lift.unwrap_or_default()
            + self.search.cost(count, self.is_split)
            + Number::multiply_cost(length(count.into()), LIFTED_BITS)
            + Number::split_cost(LIFTED_BITS)
    }

    fn run(&self, party: &mut impl Party, inputs: &[Word]) -> Vec<Word> {
        let Word { labels, value } = &inputs[0];
        let number = if self.is_split {
            let digits = Digits::new(party, labels, *value, false);
            let number = Number::lift(party, &digits, self.search.bits);
            Parts::of_number(party, number)
        } else {
            Parts::of_word(party, labels, *value, false)
        };
        let hot = self.search.run(party, &number, &self.places);
        let digits = Digits::of_vector(party, &hot, length(self.places.len() as u64));
        let lifted = Number::lift(party, &digits, LIFTED_BITS);
        let count = Word::from(LIFTED_BITS, |labels| lifted.split(party, labels).unwrap());
        let wires = (0..).map_while(|index| hot.wire(index));
        let wires = wires.map(|(label, value)| Word { labels: vec![*label], value });
        wires.chain([count]).collect()
    }
}

impl Counting {
    /// Places that cluster, repeat, and lie at the starts of cells and at the ends of the window.
    fn random(trial: &mut Trial, bits: u32) -> Counting {
        let cell_bits = trial.random.u32(1..=bits.min(6));
        let low_bits = trial.random.u32(..=bits - cell_bits);
        let window = trial.value(bits) ^ low(u64::MAX, low_bits + cell_bits);
        let window = window - low(window, low_bits + cell_bits);
        let (kept_bits, mut places) = (trial.random.u32(..=low_bits), Vec::new());
        for _ in 0..trial.random.usize(1..40) {
            let place = trial.value(low_bits + cell_bits);
            places.push(window + place - low(place, low_bits - kept_bits));
        }
        places.sort_unstable();
        let rounds = Search::rounds_for(low_bits, places.iter().copied());
        let search = Search { bits, low_bits, cell_bits, rounds };
        assert!(search.is_valid() && search.covers(&places));
        Counting { search, places, is_split: trial.random.bool() }
    }

    /// Every wire must hold the label of its value, so exactly one is set.
    fn check(&self, trial: &mut Trial, value: u64) {
        let count = self.places.iter().filter(|&&place| place <= value).count();
        let wires = (0..=self.places.len()).map(|wire| u64::from(wire == count));
        let expected = Vec::from_iter(wires.chain([count as u64]));
        assert_eq!(trial.run(self, &[(self.search.bits, value)]), expected, "{value} in {self:?}");
    }
}

#[test]
fn a_search_sets_the_one_wire_of_the_count_under_inside_and_over_its_window() {
    let (mut trial, mut sides, mut rounds) = (Trial::new(), [0; 3], HashSet::new());
    for round in 0..100 {
        let counting = Counting::random(&mut trial, 1 + round % if round < 64 { 64 } else { 14 });
        let (Search { bits, .. }, window_bits) = (counting.search, counting.search.window_bits());
        let (first, last) = (counting.places[0], counting.places[counting.places.len() - 1]);
        let (start, end) = (first - low(first, window_bits), first | low(u64::MAX, window_bits));
        let place = counting.places[trial.random.usize(..counting.places.len())];
        let edges = [0, start, first, place, last, end.wrapping_add(1)];
        let values = edges.into_iter().flat_map(|edge| [edge, edge.wrapping_sub(1)]);
        for value in values.chain([trial.value(bits)]).map(|value| low(value, bits)) {
            counting.check(&mut trial, value);
            sides[usize::from(value >= start) + usize::from(value > end)] += 1;
        }
        rounds.insert(counting.search.rounds);
    }
    assert!(sides.iter().all(|&count| count > 50) && rounds.len() > 4, "{sides:?} {rounds:?}");
}

#[test]
fn a_search_is_right_for_every_value_and_hashes_under_no_tweak_twice() {
    let mut trial = Trial::new();
    for round in 0..30 {
        let mut counting = Counting::random(&mut trial, if round < 6 { 7 } else { 1 + round });
        if round < 6 {
            (0..1 << 7).for_each(|value| counting.check(&mut trial, value));
        }
        counting.places.dedup();
        trial.check_hashes(&counting, &[counting.search.bits]);
    }
}

#[test]
fn a_neurons_rows_are_as_documented() {
    let search = Search { bits: 21, low_bits: 8, cell_bits: 9, rounds: 1 };
    let rows =
        [search, Search { cell_bits: 8, rounds: 0, ..search }].map(|it| it.cost(255, true).rows);
    assert_eq!((rows, Number::multiply_cost(8, 21).rows), ([96, 86], 38));
    assert!(!Search { rounds: MAX_SEARCH_BITS - 8, ..search }.is_valid());
}
