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

    pub(super) fn of_bit(party: &impl Party, bit: &Label, value: u64) -> OneHot {
        let mut wires = Labels::zeros(2);
        wires.copy_from_slice(&[party.not(bit), *bit]);
        OneHot { wires, set: value as usize % 2 }
    }

    /// The vector that a split has grown for `digit`. A leaf's number has its bits in reverse.
    pub(super) fn of_leaves(leaves: &[Label], digit: usize) -> OneHot {
        let (mut wires, spare) = (Labels::zeros(leaves.len()), usize::BITS - leaves.len().ilog2());
        for (leaf, label) in leaves.iter().enumerate() {
            wires[leaf.reverse_bits() >> spare] = *label;
        }
        OneHot { wires, set: digit }
    }

    /// The vector of `function(index)`, which is below `size`, for no rows. Every wire goes into
    /// exactly one of the new ones, so one of those is set.
    #[inline]
    pub fn fold(&self, size: usize, function: impl Fn(usize) -> usize) -> OneHot {
        let mut wires = Labels::zeros(size);
        for (index, wire) in self.wires.iter().enumerate() {
            let folded = &mut wires[function(index)];
            *folded = xor(folded, wire);
        }
        OneHot { wires, set: function(self.set) }
    }

    /// For a row each, `bits` double the vector. The upper half is for the bit being set.
    pub(super) fn grow(self, party: &mut impl Party, bits: &[Label], value: u64) -> OneHot {
        if bits.is_empty() {
            return self;
        }
        let (size, mut wires) = (self.wires.len(), Labels::zeros(self.wires.len() << bits.len()));
        wires[..size].copy_from_slice(&self.wires);
        let set = self.set + size * low(value, bits.len() as u32) as usize;
        double(party, bits, set, &mut wires);
        OneHot { wires, set }
    }

    /// `side` has three wires. The first sets this vector's first wire, the second keeps the vector,
    /// and the third sets its last wire. Exactly one of the three holds, so one wire ends up set.
    pub(super) fn clamp(&self, party: &mut impl Party, side: &OneHot) -> OneHot {
        let ([under, inside, over], last) = (&*side.wires, self.wires.len() - 1) else {
            unreachable!("there are three sides");
        };
        let mut wires = Labels::zeros(self.wires.len());
        spread(party, &self.wires, self.set, &mut [*inside], &mut wires);
        wires[0] = xor(&wires[0], under);
        wires[last] = xor(&wires[last], over);
        OneHot { wires, set: [0, self.set, last][side.set] }
    }

    pub(super) fn labels(&self) -> &[Label] {
        &self.wires
    }

    pub(super) fn index(&self) -> usize {
        self.set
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

/// Fills `wires` with the vector of `index`, and returns which is set.
pub(super) fn decode(
    party: &mut impl Party,
    index: &[Label],
    value: u64,
    wires: &mut [Label],
) -> usize {
    let set = low(party.plain(value), index.len() as u32) as usize;
    wires[..2].copy_from_slice(&[party.not(&index[0]), index[0]]);
    double(party, &index[1..], set, &mut wires[..1 << index.len()]);
    set
}

/// Each bit doubles the vector at the start of `wires`, until that fills them and has the wire
/// `set`. The upper half is the old vector AND the bit, and the lower half is what that leaves.
fn double(party: &mut impl Party, bits: &[Label], set: usize, wires: &mut [Label]) {
    for (number, label) in bits.iter().enumerate() {
        let size = wires.len() >> (bits.len() - number);
        let (lower, upper) = wires[..2 * size].split_at_mut(size);
        spread(party, lower, set % size, &mut [*label], upper);
        xor_into(lower, upper);
    }
}

/// One AND gate, for one row: `right` is spread over the vector of `left`, whose value is given.
pub(super) fn and(party: &mut impl Party, (left, value): (&Label, u64), right: &Label) -> Label {
    let (wires, mut products) = ([party.not(left), *left], [Label::default(); 2]);
    spread(party, &wires, value as usize % 2, &mut [*right], &mut products);
    products[1]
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
