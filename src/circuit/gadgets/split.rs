//! From an arithmetic label back to a label for each bit.
//!
//! The lowest plane of a number's label is a label of its lowest bit. Taking an arithmetic label of
//! that bit away makes the next plane a label of the next bit, and so on. One row of lanes gives
//! those arithmetic labels for a whole digit, bit by bit, while the digit's one-hot vector grows.

use super::labels::Labels;
use super::number::{DIGIT_BITS, digits, row_cost};
use super::one_hot::xor_all;
use super::{Cost, Number, OneHot, Party, TooNarrow, low};
use crate::crypto::gates::gadget::{GadgetKernels, Lanes, MAX_PADS, Purpose, Tweak, pad_blocks};
use crate::crypto::label::{Label, xor};

impl Number {
    /// Its low bits, one for each of `labels`. There is at least one.
    pub fn split(&self, party: &mut impl Party, labels: &mut [Label]) -> Result<u64, TooNarrow> {
        Ok(self.times(party, 1, labels.len() as u32)?.split_keeping(party, labels, |_, _| ()))
    }

    /// Splits all its bits, and shows `keep` the leaves of each digit's tree and that digit.
    pub(super) fn split_keeping(
        mut self,
        party: &mut impl Party,
        labels: &mut [Label],
        mut keep: impl FnMut(&[Label], usize),
    ) -> u64 {
        let (bits, value) = (self.bits(), self.value());
        labels[0] = party.kernels().plane(&self.lanes, 0);
        let mut splitting = Splitting {
            rest: &mut self.lanes,
            delta: Number::constant(party, u64::MAX, bits).lanes,
            pads: Labels::zeros(MAX_PADS * pad_blocks(bits)),
            labels,
        };
        // Nothing follows the top bit, so it is not taken away.
        for (first, length) in digits(bits - 1) {
            let digit = low(party.plain(value) >> first, length);
            let leaves = splitting.peel(party, first as usize, length as usize, digit as usize);
            keep(&leaves[..1 << length], digit as usize);
        }
        value
    }

    pub fn split_cost(bits: u32) -> Cost {
        let digit = |(first, length)| row_cost(length, bits - first) + OneHot::cost(length);
        digits(bits - 1).map(digit).sum()
    }
}

struct Splitting<'a> {
    /// The number, less the bits that have been taken away.
    rest: &'a mut Lanes,
    /// For the constructor, the label for 0 of the constant -1 is Δ.
    delta: Lanes,
    /// Room for one digit's.
    pads: Labels,
    labels: &'a mut [Label],
}

impl Splitting<'_> {
    /// Takes away the `length` bits from `first` on, which are `digit`. Only the first has its label
    /// yet. It finds those of the others, and of the one above, and returns the tree's leaves.
    fn peel(
        &mut self,
        party: &mut impl Party,
        first: usize,
        length: usize,
        digit: usize,
    ) -> [Label; MAX_PADS] {
        let bits = (self.labels.len() - first) as u32;
        let row = party.rest().take(bits as usize);
        let mut tree = Tree {
            depth: length,
            node_tweak: row.tweak(Purpose::Tree),
            pad_tweak: row.tweak(Purpose::Pad),
            uppers: Default::default(),
            leaves: Default::default(),
            pads: &mut self.pads[..pad_blocks(bits) << length],
        };
        let (mut node, mut children) = (0, [party.not(&self.labels[first]), self.labels[first]]);
        let mut held = Label::default();
        for bit in 0..length {
            let (level, set) = (bit + 1, digit >> bit & 1);
            (node, held) = (2 * node + set, children[set]);
            tree.open(party.kernels(), level, node ^ 1, &children[set ^ 1]);

            // With B the sum of the pads that have this bit set, its label is -B, or Δ - B if it is
            // 1. The pads on the other side of the bit add up to B, or with the row to Δ - B.
            let place = 1u64 << (first + bit);
            let factor = if set == 1 { place.wrapping_neg() } else { place };
            party.kernels().add_pads(self.rest, tree.pads, bits, tree.leaves(bit, set ^ 1), factor);
            party.add_row(self.rest, row, factor.wrapping_mul(set as u64));
            let next = party.kernels().plane(self.rest, (first + level) as u32);
            self.labels[first + level] = next;

            if level < length {
                children = tree.grow(party, level, node, &held, &next);
            }
        }
        party.write_row(row, |kernels, row| {
            tree.open(kernels, length, node, &held);
            let mut total = Lanes::zero(self.delta.bits());
            kernels.add_pads(&mut total, tree.pads, bits, tree.leaves(0, 0) | tree.leaves(0, 1), 1);
            kernels.write_row(row, &self.delta, &total);
        });
        tree.leaves[node] = held;
        tree.leaves
    }
}

/// A digit's one-hot vector at each size. Level l has a node for each value of the lowest l bits,
/// and the next bit picks child `2 node` or `2 node + 1`. Below a node that is not set, every label
/// follows from hashing, before the later bits have labels.
struct Tree<'a> {
    depth: usize,
    node_tweak: Tweak,
    pad_tweak: Tweak,
    /// For each level, the XOR of the hashes of its opened nodes.
    uppers: [Label; DIGIT_BITS as usize],
    /// The labels of the opened leaves, and their pads.
    leaves: [Label; MAX_PADS],
    pads: &'a mut [Label],
}

impl Tree<'_> {
    /// The leaves in which bit number `bit` of the digit is `value`.
    fn leaves(&self, bit: usize, value: usize) -> u16 {
        const WITH_BIT_CLEAR: [u16; DIGIT_BITS as usize] = [0x5555, 0x3333, 0x0f0f, 0x00ff];
        let place = self.depth - 1 - bit;
        low(u64::from(WITH_BIT_CLEAR[place]) << (value << place), 1 << self.depth) as u16
    }

    /// Hashes everything from a node that is not set down to the pads.
    fn open(&mut self, kernels: &dyn GadgetKernels, level: usize, mut first: usize, label: &Label) {
        let (mut nodes, mut count) = ([*label; MAX_PADS / 2], 1);
        for level in level..self.depth {
            let mut uppers = nodes;
            kernels.hash(&mut uppers[..count], self.node_tweak.level(level).wire(first));
            self.uppers[level] = xor(&self.uppers[level], &xor_all(&uppers[..count]));
            for node in (0..count).rev() {
                nodes[2 * node] = xor(&nodes[node], &uppers[node]);
                nodes[2 * node + 1] = uppers[node];
            }
            (first, count) = (2 * first, 2 * count);
        }
        self.leaves[first..][..count].copy_from_slice(&nodes[..count]);
        let each = self.pads.len() >> self.depth;
        let pads = &mut self.pads[first * each..][..count * each];
        kernels.stretch(&nodes[..count], self.pad_tweak.wire(first), pads);
    }

    /// The children of the set node, for one row. `bit` is the label of the bit that picks one.
    fn grow(
        &self,
        party: &mut impl Party,
        level: usize,
        node: usize,
        label: &Label,
        bit: &Label,
    ) -> [Label; 2] {
        let mut hash = [*label];
        party.kernels().hash(&mut hash, self.node_tweak.level(level).wire(node));
        let (rows, mut sum) =
            (party.rest().take(1), [xor_all(&[*bit, hash[0], self.uppers[level]])]);
        party.correct(rows, &mut sum);
        let upper = xor(&hash[0], &sum[0]);
        [xor(label, &upper), upper]
    }
}
