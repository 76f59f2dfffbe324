//! From words to the bytes and the chunks of a request, without room for either.

use super::Words;
use crate::format::{TypeRun, Types};
use crate::machine::Width;

/// The most bytes that a [`Packer`] hands on at once.
const PIECE_BYTES: usize = 256;

/// An input's slices, and the types of their words.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub types: &'a Types,
    pub parts: &'a [Words<'a>],
}

impl Input<'_> {
    pub fn words(self) -> usize {
        self.parts.iter().fold(0, |sum, part| sum.saturating_add(part.len()))
    }

    /// The place of the first word that its type does not hold.
    pub fn first_misfit(self) -> Option<usize> {
        let (mut before, mut misfit) = (0, None);
        self.for_each_stretch(&mut |run, words| {
            let width = self.types.width;
            let here = match words.are_other_floats(run.ty(width)) {
                true => (words.len() > 0).then_some(0),
                false => words.first_misfit(|negative, bits| fits(run, width, negative, bits)),
            };
            misfit = misfit.or(here.map(|index| before + index));
            before += words.len();
        });
        misfit
    }

    /// Cuts the words' bits into groups of `group_bits`, and hands those to `sink`, one to a byte.
    pub fn pack(self, group_bits: u8, sink: &mut dyn FnMut(&[u8])) {
        let mut packer = Packer::new(group_bits, sink);
        self.for_each_stretch(&mut |run, words| packer.words(words, run.ty(self.types.width).bits));
        packer.finish();
    }

    /// Visits each longest stretch of words that lies in one run and in one slice.
    fn for_each_stretch(self, visit: &mut dyn FnMut(TypeRun, Words<'_>)) {
        let mut parts = self.parts.iter().copied();
        let mut part = parts.next();
        for run in self.types.runs() {
            let mut wanted = run.words as usize;
            while let Some(rest) = part.as_mut().filter(|_| wanted > 0) {
                let words = rest.take(wanted);
                visit(run, words);
                wanted -= words.len();
                if rest.len() == 0 {
                    part = parts.next();
                }
            }
        }
    }
}

/// A word without a type may be given signed or unsigned. So may any of 64 bits, since an `i64` is
/// how a `u64` gets through [`Key::encode`](super::Key::encode).
fn fits(run: TypeRun, width: Width, negative: bool, bits: u32) -> bool {
    let ty = run.ty(width);
    let needs_sign = negative || ty.signed && run.declared.is_some();
    ty.bits == 64 || (ty.signed || !negative) && bits + u32::from(needs_sign) <= ty.bits.into()
}

/// Takes in bits, and hands them on in groups of 1 to 8, one to a byte.
pub struct Packer<'a> {
    group_bits: u32,
    /// Fewer bits than a group has.
    pending: u32,
    pending_bits: u32,
    groups: [u8; 32],
    filled: usize,
    sink: &'a mut dyn FnMut(&[u8]),
}

impl<'a> Packer<'a> {
    pub fn new(group_bits: u8, sink: &'a mut dyn FnMut(&[u8])) -> Packer<'a> {
        let group_bits = group_bits.into();
        Packer { group_bits, pending: 0, pending_bits: 0, groups: [0; _], filled: 0, sink }
    }

    /// Takes in the low `bits` of each word.
    pub fn words(&mut self, words: Words<'_>, bits: u8) {
        const STEP: u32 = 16;
        let aligned = self.group_bits == 8 && self.pending_bits == 0;
        if let Some(bytes) = words.as_packed(bits).filter(|_| aligned) {
            self.flush();
            return bytes.chunks(PIECE_BYTES).for_each(&mut self.sink);
        }
        words.for_each(|mut word| {
            let mut left = u32::from(bits);
            while left > 0 {
                self.push(word as u32, left.min(STEP));
                (word, left) = (word >> STEP, left.saturating_sub(STEP));
            }
        });
    }

    /// Fills up the last group with zeros.
    pub fn finish(mut self) {
        self.push(0, self.group_bits - 1);
        self.flush();
    }

    #[inline]
    fn push(&mut self, word: u32, bits: u32) {
        self.pending |= (word & !(u32::MAX << bits)) << self.pending_bits;
        self.pending_bits += bits;
        while self.pending_bits >= self.group_bits {
            if self.filled >= self.groups.len() {
                self.flush();
            }
            self.groups[self.filled] = (self.pending & !(u32::MAX << self.group_bits)) as u8;
            self.filled += 1;
            self.pending >>= self.group_bits;
            self.pending_bits -= self.group_bits;
        }
    }

    fn flush(&mut self) {
        if self.filled > 0 {
            (self.sink)(&self.groups[..self.filled]);
        }
        self.filled = 0;
    }
}
