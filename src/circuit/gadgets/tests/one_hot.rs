use super::super::{Division, MAX_DIVISION_INDEX_BITS, OneHot, Spread};
use super::*;

/// From an index and a word: the table's entry, then each wire and each spread word.
struct Indexing {
    index_bits: u32,
    word_bits: u32,
    table: Vec<u64>,
}

impl Circuit for Indexing {
    fn cost(&self) -> Cost {
        OneHot::cost(self.index_bits) + Spread::cost(self.index_bits, self.word_bits)
    }

    fn run(&self, party: &mut impl Party, inputs: &[Word]) -> Vec<Word> {
        let hot = OneHot::new(party, &inputs[0].labels, inputs[0].value);
        let spread = hot.spread(party, &inputs[1].labels, inputs[1].value);
        let entry = Word::from(self.word_bits, |labels| hot.look_up(&self.table, labels));
        let wires = (0..).map_while(|index| hot.wire(index));
        let wires = wires.map(|(label, value)| Word { labels: vec![*label], value });
        let words = (0..).map_while(|index| spread.word(index));
        let words = words.map(|(labels, value)| Word { labels: labels.to_vec(), value });
        [entry].into_iter().chain(wires).chain(words).collect()
    }
}

#[test]
fn a_vector_looks_up_and_spreads_at_its_index() {
    let (mut trial, mut past_the_table) = (Trial::new(), 0);
    let sizes = (1..=64).map(|word_bits| (1 + word_bits % 7, word_bits)).chain([(1, 1), (11, 3)]);
    for (index_bits, word_bits) in sizes {
        let table: Vec<u64> = (1..1 << index_bits).map(|_| trial.value(64)).collect();
        let circuit = Indexing { index_bits, word_bits, table };
        trial.check_hashes(&circuit, &[index_bits, word_bits]);
        for _ in 0..3 {
            let (index, word) = (trial.value(index_bits), trial.value(word_bits));
            let entry = circuit.table.get(index as usize);
            past_the_table += usize::from(entry.is_none());
            let mut expected = vec![entry.map_or(0, |&entry| low(entry, word_bits))];
            for factor in [1, word] {
                expected.extend((0..1 << index_bits).map(|wire| factor * u64::from(wire == index)));
            }
            assert_eq!(trial.run(&circuit, &[(index_bits, index), (word_bits, word)]), expected);
        }
    }
    assert!(past_the_table > 0);
}

impl Circuit for Division {
    fn cost(&self) -> Cost {
        Division::cost(*self)
    }

    fn run(&self, party: &mut impl Party, inputs: &[Word]) -> Vec<Word> {
        let Word { labels, value } = &inputs[0];
        let mut remainder = Word::from(self.remainder_bits(), |_| 0);
        let quotient = Word::from(labels.len() as u32, |quotient| {
            let values =
                Division::run(*self, party, labels, *value, quotient, &mut remainder.labels);
            remainder.value = values.1;
            values.0
        });
        vec![quotient, remainder]
    }
}

#[test]
fn long_division_gives_the_quotient_and_the_remainder() {
    let (mut trial, mut divisions) = (Trial::new(), 0);
    for divisor in 1..=128 {
        for index_bits in 1..=MAX_DIVISION_INDEX_BITS {
            let bits = 1 + divisions % 64;
            if let Some(division) = Division::new(bits, divisor, index_bits) {
                let word = trial.value(bits);
                assert_eq!(trial.run(&division, &[(bits, word)]), [word / divisor, word % divisor]);
                divisions += 1;
            }
        }
    }
    assert!(divisions > 3 * 64, "each length had several divisors");
    let by_ten = Division::new(32, 10, 8).unwrap();
    assert_eq!(by_ten.cost().rows, 49);
    trial.check_hashes(&by_ten, &[32]);
}

#[test]
fn a_division_that_cannot_run_is_refused() {
    let refused =
        [(0, 3, 8), (65, 3, 8), (8, 0, 8), (8, 129, 8), (8, u64::MAX, 8), (8, 10, 4), (8, 3, 9)];
    for (bits, divisor, index_bits) in refused {
        assert_eq!(Division::new(bits, divisor, index_bits), None);
    }
}
