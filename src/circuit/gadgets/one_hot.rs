//! One-hot vectors: a wire for each value of an index, of which just that value's is set.

use super::labels::Labels;
use super::{Cost, Party, low};
use crate::crypto::gates::gadget::Purpose;
use crate::crypto::label::{LABEL_BYTES, Label, MAX_WORD_LABELS, xor, xor_into};

pub const MAX_ONE_HOT_BITS: u32 = 24;

/// Exactly one wire is set, whatever the index. Nothing else may be spread over: the rows would
/// give away Δ.
pub struct OneHot {
    wires: Labels,
    set: usize,
}

impl OneHot {
    /// `index` has from 1 to [`MAX_ONE_HOT_BITS`] labels.
    pub fn new(party: &mut impl Party, index: &[Label], value: u64) -> OneHot {
        assert!(index.len() <= MAX_ONE_HOT_BITS as usize);
        let mut wires = Labels::zeros(1 << index.len());
        let set = decode(party, index, value, &mut wires);
        OneHot { wires, set }
    }

    pub const fn cost(bits: u32) -> Cost {
        Cost { rows: bits as usize - 1, blocks: 2 * ((1 << bits) - 2) }
    }

    /// The memory that a vector for an index of `bits` bits holds.
    pub const fn bytes(bits: u32) -> u64 {
        (LABEL_BYTES as u64) << bits
    }

    /// The bits of the index.
    pub fn bits(&self) -> u32 {
        self.wires.len().ilog2()
    }

    /// The label and the value of the wire for `index`, if there is one.
    pub fn wire(&self, index: usize) -> Option<(&Label, u64)> {
        Some((self.wires.get(index)?, u64::from(index == self.set)))
    }

    /// The low bits of the entry at the index, one for each of `labels`, for no rows. Entries past
    /// the end of the table are 0.
    pub fn look_up(&self, table: &[u64], labels: &mut [Label]) -> u64 {
        for (nibble, labels) in labels.chunks_mut(4).enumerate() {
            // Sorting the wires by this nibble of their entry takes one XOR for each.
            let mut buckets = [Label::default(); 16];
            for (wire, entry) in self.wires.iter().zip(table) {
                let bucket = &mut buckets[(entry >> (4 * nibble)) as usize % 16];
                *bucket = xor(bucket, wire);
            }
            for bit in (0..4).rev() {
                let (clear, set) = buckets[..2 << bit].split_at_mut(1 << bit);
                xor_into(clear, set);
                if let Some(label) = labels.get_mut(bit) {
                    *label = xor_all(set);
                }
            }
        }
        low(table.get(self.set).copied().unwrap_or(0), labels.len() as u32)
    }

    /// ANDs each wire with a word of 1 to 64 bits.
    pub fn spread(&self, party: &mut impl Party, word: &[Label], value: u64) -> Spread {
        let mut words = Labels::zeros(self.wires.len() * word.len());
        let sums = &mut [Label::default(); MAX_WORD_LABELS][..word.len()];
        sums.copy_from_slice(word);
        spread(party, &self.wires, self.set, sums, &mut words);
        Spread { words, bits: word.len(), set: self.set, value: low(value, word.len() as u32) }
    }
}

/// A word for each wire of a one-hot vector: the spread word at the index, and 0 elsewhere.
pub struct Spread {
    words: Labels,
    bits: usize,
    set: usize,
    value: u64,
}

impl Spread {
    pub const fn cost(index_bits: u32, word_bits: u32) -> Cost {
        Cost { rows: word_bits as usize, blocks: (1 + word_bits as usize) << index_bits }
    }

    /// The memory that it holds.
    pub const fn bytes(index_bits: u32, word_bits: u32) -> u64 {
        OneHot::bytes(index_bits) * word_bits as u64
    }

    /// The labels and the value of the word for `index`, if there is one.
    pub fn word(&self, index: usize) -> Option<(&[Label], u64)> {
        let labels = self.words.chunks_exact(self.bits).nth(index)?;
        Some((labels, if index == self.set { self.value } else { 0 }))
    }
}

/// Fills `wires` with the vector of `index`, and returns which is set. Each bit doubles the vector:
/// the upper half is the old one AND the bit, and the lower half is what that leaves.
pub(super) fn decode(
    party: &mut impl Party,
    index: &[Label],
    value: u64,
    wires: &mut [Label],
) -> usize {
    let set = low(party.plain(value), index.len() as u32) as usize;
    wires[..2].copy_from_slice(&[party.not(&index[0]), index[0]]);
    for (bit, label) in index.iter().enumerate().skip(1) {
        let (lower, upper) = wires[..2 << bit].split_at_mut(1 << bit);
        spread(party, lower, set % (1 << bit), &mut [*label], upper);
        xor_into(lower, upper);
    }
    set
}

/// Each wire's word is its hashes. The rows are what the words lack to add up to the spread word,
/// so they mend the one that the evaluator hashed from a label for 1. `sums` starts as that word.
fn spread(
    party: &mut impl Party,
    wires: &[Label],
    set: usize,
    sums: &mut [Label],
    words: &mut [Label],
) {
    let rows = party.rest().take(sums.len());
    let (kernels, tweak) = (party.kernels(), rows.tweak(Purpose::Spread));
    if let [sum] = sums {
        words.copy_from_slice(wires);
        kernels.hash(words, tweak);
        *sum = xor(sum, &xor_all(words));
    } else {
        kernels.stretch(wires, tweak, words);
        words.chunks_exact(sums.len()).for_each(|word| xor_into(sums, word));
    }
    party.correct(rows, sums);
    xor_into(&mut words[set * sums.len()..], sums);
}

pub(super) fn xor_all(labels: &[Label]) -> Label {
    labels.iter().fold(Label::default(), |sum, label| xor(&sum, label))
}
