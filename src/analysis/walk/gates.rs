//! The wires of a list of gates, as plain bits.

use crate::circuit::gadgets::{Layer, Unit, Wiring};

#[derive(Clone, Default)]
pub struct Board(Vec<bool>);

impl Board {
    pub fn new(wires: u32) -> Board {
        let mut bits = vec![false; wires as usize];
        bits[0] = true;
        Board(bits)
    }

    pub fn feed(&mut self, first: u32, word: u64, bits: u32) {
        (0..bits).for_each(|bit| self.0[(first + bit) as usize] = word >> bit & 1 == 1);
    }

    pub fn run(&mut self, layers: &Wiring) -> Option<()> {
        let numbers = layers.numbers();
        let mut rest = &numbers[..];
        while !rest.is_empty() {
            let Layer { mut first, sums, operands } = Layer::take(&mut rest).ok()?;
            for terms in each_sum(sums) {
                self.0[first] = self.sum(terms);
                first += 1;
            }
            let operands = Vec::from_iter(each_sum(operands).map(|terms| self.sum(terms)));
            let (left, right) = operands.split_at(operands.len() / 2);
            for (wire, (left, right)) in self.0[first..].iter_mut().zip(left.iter().zip(right)) {
                *wire = left & right;
            }
        }
        Some(())
    }

    pub fn gather(&self, sums: &Wiring) -> u64 {
        each_sum(&sums.numbers()).rfold(0, |word, terms| word << 1 | u64::from(self.sum(terms)))
    }

    fn sum(&self, terms: &[u32]) -> bool {
        terms.iter().fold(false, |sum, term| sum ^ self.0[term.wire()])
    }
}

fn each_sum(terms: &[u32]) -> impl DoubleEndedIterator<Item = &[u32]> {
    terms.split_inclusive(|term| term.ends_sum())
}
