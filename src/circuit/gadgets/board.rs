//! The wires of a list of gates. Its steps change them in place, a layer of ANDs at a time.

use super::Party;
use super::labels::Labels;
use super::wiring::{Layer, MAX_LAYER_ANDS, Miswired, Unit, Wiring};
use crate::crypto::gates::gadget::Purpose;
use crate::crypto::label::{LABEL_BYTES, Label, MAX_WORD_LABELS, xor};

/// Room after the wires, for the operands of one layer or the bits of one word.
const SPARE: usize = 2 * MAX_LAYER_ANDS;

/// For a bit, the label that keeps all of another under AND if it is 0, and nothing if it is 1.
const ALL_UNLESS: [Label; 2] = [[u8::MAX; LABEL_BYTES], [0; LABEL_BYTES]];

/// Wire 0 is true, so a sum inverts by having it as a term.
pub struct Board {
    labels: Labels,
    /// 0 or 1 for each label. The constructor leaves them alone.
    values: Box<[u8]>,
}

impl Board {
    pub fn new(party: &impl Party, wires: u32) -> Board {
        let count = wires as usize + SPARE;
        let mut board = Board { labels: Labels::zeros(count), values: vec![0; count].into() };
        (board.labels[0], board.values[0]) = (party.not(&Label::default()), 1);
        board
    }

    /// The memory that it holds.
    pub const fn bytes(wires: u32) -> u64 {
        (wires as u64 + SPARE as u64) * (LABEL_BYTES as u64 + 1)
    }

    #[inline(always)]
    fn wires(&self) -> usize {
        self.labels.len() - SPARE
    }

    /// Puts the bits of a word on the wires from `first` on.
    pub fn feed(&mut self, first: u32, labels: &[Label], word: u64) -> Result<(), Miswired> {
        let wires = first as usize..(first as usize).saturating_add(labels.len());
        self.labels.get_mut(wires.clone()).ok_or(Miswired)?.copy_from_slice(labels);
        for (bit, value) in self.values[wires].iter_mut().enumerate() {
            *value = (word >> bit & 1) as u8;
        }
        Ok(())
    }

    /// Runs layers that have `ands` ANDs in all. Each takes a row.
    pub fn run(
        &mut self,
        party: &mut impl Party,
        layers: &Wiring,
        ands: usize,
    ) -> Result<(), Miswired> {
        match layers.wide {
            true => self.run_layers(party, layers.bytes.as_chunks::<4>().0, ands),
            false => self.run_layers(party, layers.bytes.as_chunks::<2>().0, ands),
        }
    }

    /// The labels of at most 64 sums, and their values as a word.
    pub fn gather(&mut self, sums: &Wiring) -> Result<(&[Label], u64), Miswired> {
        let spare = self.wires();
        let bits = spare..self.add_up(&sums.numbers(), spare, true)?;
        let word =
            self.values[bits.clone()].iter().rfold(0, |word, &bit| word << 1 | u64::from(bit));
        (bits.len() <= MAX_WORD_LABELS).then_some((&self.labels[bits], word)).ok_or(Miswired)
    }

    fn run_layers(
        &mut self,
        party: &mut impl Party,
        mut numbers: &[impl Unit],
        mut ands: usize,
    ) -> Result<(), Miswired> {
        let (spare, has_values) = (self.wires(), party.plain(1) == 1);
        while !numbers.is_empty() {
            let Layer { first, sums, operands } = Layer::take(&mut numbers)?;
            let next = self.add_up(sums, first, has_values)?;
            let count = (self.add_up(operands, spare, has_values)? - spare) / 2;
            ands = ands.checked_sub(count).ok_or(Miswired)?;
            if count > 0 {
                self.and(party, next, count)?;
            }
        }
        if ands == 0 { Ok(()) } else { Err(Miswired) }
    }

    /// Puts each sum on a wire, from `next` on, and returns the wire after the last.
    ///
    /// No processor could predict where a sum ends. So nothing branches on that: every partial sum
    /// is stored, and the next one overwrites it.
    #[inline(always)]
    fn add_up(
        &mut self,
        terms: &[impl Unit],
        mut next: usize,
        has_values: bool,
    ) -> Result<usize, Miswired> {
        let labels = &mut self.labels[..];
        let values = &mut self.values[..labels.len()];
        let (mut sum, mut value) = (Label::default(), 0);
        for term in terms {
            let (wire, ends) = (term.wire(), usize::from(term.ends_sum()));
            if wire >= labels.len() || next >= labels.len() {
                return Err(Miswired);
            }
            sum = xor(&sum, &labels[wire]);
            labels[next] = sum;
            sum = and(&sum, &ALL_UNLESS[ends]);
            if has_values {
                value ^= values[wire];
                values[next] = value;
                value &= ALL_UNLESS[ends][0];
            }
            next += ends;
        }
        Ok(next)
    }

    /// Half gates on the `count` left and right operands in the spare room. Each has a tweak of its
    /// own, so it does not matter which of their wires are equal or constant.
    #[inline(always)]
    fn and(&mut self, party: &mut impl Party, first: usize, count: usize) -> Result<(), Miswired> {
        let spare = self.wires();
        let (wires, operands) = self.labels.split_at_mut(spare);
        let products = wires.get_mut(first..first.saturating_add(count)).ok_or(Miswired)?;
        let (left, right) = operands[..2 * count].split_at_mut(count);
        let rows = party.rest().take(count);
        let tweak = rows.tweak(Purpose::Gate);
        products.copy_from_slice(left);
        party.kernels().hash(products, tweak);
        if party.plain(1) == 0 {
            left.iter_mut().for_each(|label| *label = party.not(label));
            party.kernels().hash(left, tweak);
            for ((row, for_0), for_1) in right.iter_mut().zip(&*products).zip(&*left) {
                *row = xor(row, &xor(for_0, for_1));
            }
            party.correct(rows, right);
            return Ok(());
        }
        party.correct(rows, right);
        let (values, operands) = self.values.split_at_mut(spare);
        let (a, b) = operands[..2 * count].split_at(count);
        let results = products.iter_mut().zip(&mut values[first..][..count]);
        for (((product, value), mended), (a, b)) in results.zip(&*right).zip(a.iter().zip(b)) {
            *product = xor(product, &and(mended, &ALL_UNLESS[usize::from(!a & 1)]));
            *value = a & b;
        }
        Ok(())
    }
}

#[inline(always)]
fn and(left: &Label, right: &Label) -> Label {
    std::array::from_fn(|byte| left[byte] & right[byte])
}

#[test]
fn no_wiring_makes_a_board_panic() {
    let kernels = crate::crypto::gates::kernels(crate::machine::Width::W8, &[0; 16]);
    let (mut random, mut fitting) = (fastrand::Rng::with_seed(0), 0);
    for _ in 0..4000 {
        let (most, length) =
            ([4, 12, 600, 70_000][random.usize(..4)], [3, 9, 600][random.usize(..3)]);
        let mut numbers = Vec::from_iter((0..length).map(|_| random.u32(..most)));
        numbers[1] %= length - 2;
        numbers[2] = length - 3 - numbers[1];
        let (wiring, rows) = (Wiring::new(&numbers), vec![Label::default(); random.usize(..3)]);
        let party = &mut super::Evaluating::new(&*kernels, &rows, 0);
        let mut board = Board::new(party, 5);
        fitting += u32::from(board.run(party, &wiring, rows.len()).is_ok() && !rows.is_empty());
        _ = board.feed(numbers[0], &rows, 0);
        _ = board.gather(&wiring);
    }
    assert!(fitting > 20, "{fitting}");
}
