//! From an arithmetic label back to a label for each bit.
//!
//! The lowest plane of a number's label is a label of its lowest bit. Taking an arithmetic label of
//! that bit away makes the next plane a label of the next bit, and so on. One row of lanes gives
//! those arithmetic labels for a whole digit, bit by bit, while the digit's one-hot vector grows.

use super::number::{DIGIT_BITS, digits, row_cost};
use super::one_hot::xor_all;
use super::{Cost, Number, OneHot, Party, TooNarrow, low};
use crate::crypto::gates::gadget::{GadgetKernels, Lanes, MAX_PADS, Pads, Purpose, Tweak};
use crate::crypto::label::{Label, xor};

impl Number {
    /// Its low bits, one for each of `labels`. There is at least one.
    pub fn split(&self, party: &mut impl Party, labels: &mut [Label]) -> Result<u64, TooNarrow> {
        let bits = labels.len() as u32;
        let mut rest = self.times(party, 1, bits)?;
        let (value, delta) = (rest.value(), Number::constant(party, u64::MAX, bits).lanes);
        labels[0] = party.kernels().plane(&rest.lanes, 0);
        // Nothing follows the top bit, so it is not taken away.
        for (first, length) in digits(bits - 1) {
            let digit = low(party.plain(value) >> first, length) as usize;
            peel(party, &mut rest.lanes, &delta, Digit { first, length, value: digit }, labels);
        }
        Ok(value)
    }

    pub fn split_cost(bits: u32) -> Cost {
        let digit = |(first, length)| row_cost(length, bits - first) + OneHot::cost(length);
        digits(bits - 1).map(digit).sum()
    }
}

#[derive(Clone, Copy)]
struct Digit {
    first: u32,
    length: u32,
    value: usize,
}

/// Takes `digit` away from `rest`. `labels` has that of the digit's lowest bit, and gains the others
/// and the one above.
fn peel(
    party: &mut impl Party,
    rest: &mut Lanes,
    delta: &Lanes,
    digit: Digit,
    labels: &mut [Label],
) {
    let (first, length) = (digit.first as usize, digit.length as usize);
    let row = party.rest().take(labels.len() - first);
    let mut tree = Tree {
        digit,
        lane_bits: (labels.len() - first) as u32,
        node_tweak: row.tweak(Purpose::Tree),
        pad_tweak: row.tweak(Purpose::Pad),
        uppers: Default::default(),
        sums: std::array::from_fn(|_| Lanes::zero(rest.bits())),
    };
    let mut children = [party.not(&labels[first]), labels[first]];
    let mut node = 0;
    for bit in 0..length {
        let set = digit.value >> bit & 1;
        node = 2 * node + set;
        tree.open(party.kernels(), bit + 1, node ^ 1, &children[set ^ 1]);

        // With B the sum of the pads that have this bit set, its label is -B, or Δ - B if it is 1.
        // The pads on the other side of the bit add up to B, or with the row to Δ - B.
        let place = 1u64 << (first + bit);
        let factor = if set == 1 { place.wrapping_neg() } else { place };
        party.kernels().add_multiple(rest, &tree.sums[bit], factor);
        party.add_row(rest, row, factor.wrapping_mul(set as u64));
        let next = party.kernels().plane(rest, (first + bit + 1) as u32);
        labels[first + bit + 1] = next;

        if bit + 1 < length {
            let mut upper = [children[set]];
            party.kernels().hash(&mut upper, tree.node_tweak.level(bit + 1).wire(node));
            let mut sum = [xor_all(&[next, upper[0], tree.uppers[bit + 1]])];
            let rows = party.rest().take(1);
            party.correct(rows, &mut sum);
            let upper = xor(&upper[0], &sum[0]);
            children = [xor(&children[set], &upper), upper];
        } else {
            tree.open(party.kernels(), length, node, &children[set]);
        }
    }
    party.write_row(row, delta, &tree.sums[Tree::TOTAL]);
}

/// A digit's one-hot vector at each size. Level l has a node for each value of the lowest l bits,
/// and the next bit picks child `2 node` or `2 node + 1`. Below a node that is not set, every label
/// follows from hashing, before the later bits have labels.
struct Tree {
    digit: Digit,
    lane_bits: u32,
    node_tweak: Tweak,
    pad_tweak: Tweak,
    /// For each level, the XOR of the hashes of its opened nodes.
    uppers: [Label; DIGIT_BITS as usize],
    /// For each bit, the sum of the opened leaves' pads that differ there from the digit. Then the
    /// sum of all.
    sums: [Lanes; DIGIT_BITS as usize + 1],
}

impl Tree {
    const TOTAL: usize = DIGIT_BITS as usize;

    /// Hashes everything from a node down to the pads.
    fn open(&mut self, kernels: &dyn GadgetKernels, level: usize, mut first: usize, label: &Label) {
        let (mut nodes, mut count) = ([*label; MAX_PADS / 2], 1);
        for level in level..self.digit.length as usize {
            let mut uppers = nodes;
            kernels.hash(&mut uppers[..count], self.node_tweak.level(level).wire(first));
            self.uppers[level] = xor(&self.uppers[level], &xor_all(&uppers[..count]));
            for node in (0..count).rev() {
                nodes[2 * node] = xor(&nodes[node], &uppers[node]);
                nodes[2 * node + 1] = uppers[node];
            }
            (first, count) = (2 * first, 2 * count);
        }
        let choices: [u8; MAX_PADS / 2] = std::array::from_fn(|leaf| {
            let value = ((first + leaf) as u8).reverse_bits() >> (u8::BITS - self.digit.length);
            value ^ self.digit.value as u8 | 1 << Tree::TOTAL
        });
        let (labels, tweak) = (&nodes[..count], self.pad_tweak.wire(first));
        let pads = Pads { labels, tweak, bits: self.lane_bits };
        kernels.add_pads(pads, &choices[..count], &mut self.sums);
    }
}
