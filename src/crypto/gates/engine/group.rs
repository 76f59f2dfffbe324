//! A group of neighbouring vectors of a word.

use std::ops::Range;

use crate::crypto::block::Block;
use crate::crypto::gates::GateRun;
use crate::crypto::gates::simd::Simd;
use crate::crypto::label::{LABEL_BYTES, Label};

/// The labels of a group.
pub type Labels<S, const N: usize> = [<S as Simd>::Vector; N];

/// `array::from_fn`, but certain to be inlined, without which it would lack the instruction set.
macro_rules! each {
    ($simd:expr, |$index:ident| $vector:expr) => {{
        let mut vectors = [$simd.zero(); N];
        for ($index, vector) in vectors.iter_mut().enumerate() {
            *vector = $vector;
        }
        vectors
    }};
}

/// `N` vectors of a word, from a multiple of `N` on. A mask has a bit for each label of the word.
#[derive(Clone, Copy)]
pub struct Group<S, const N: usize> {
    pub simd: S,
    pub index: usize,
}

impl<S: Simd, const N: usize> Group<S, N> {
    const BITS: usize = N * S::LANES;

    #[inline(always)]
    pub fn indices(bits: Range<u32>) -> Range<usize> {
        bits.start as usize / Self::BITS..(bits.end as usize).div_ceil(Self::BITS)
    }

    #[inline(always)]
    pub fn covering(simd: S, bits: Range<u32>) -> impl Iterator<Item = Self> {
        Self::indices(bits).map(move |index| Group { simd, index })
    }

    #[inline(always)]
    fn first_bit(self) -> usize {
        self.index * Self::BITS % 64
    }

    #[inline(always)]
    fn vector(self, index: usize) -> usize {
        self.first_bit() / S::LANES + index
    }

    #[inline(always)]
    fn lanes(self, mask: u64, index: usize) -> u64 {
        mask >> self.first_bit() >> (index * S::LANES)
    }

    #[inline(always)]
    pub fn meets(self, mask: u64) -> bool {
        mask >> self.first_bit() << (64 - Self::BITS) != 0
    }

    #[inline(always)]
    pub fn load(self, block: &Block) -> Labels<S, N> {
        each!(self.simd, |index| self.simd.load(block, self.vector(index)))
    }

    #[inline(always)]
    pub fn store(self, block: &mut Block, labels: Labels<S, N>) {
        for (index, &vector) in labels.iter().enumerate() {
            self.simd.store(block, self.vector(index), vector);
        }
    }

    /// Label i of the word is `labels[i - by]`, or zero where there is none.
    #[inline(always)]
    pub fn load_shifted(self, labels: &[Label], by: i32) -> Labels<S, N> {
        self.simd.load_many_rows(labels, self.first_bit() as isize - by as isize)
    }

    #[inline(always)]
    pub fn load_rows(self, run: &GateRun<&[Label]>) -> Labels<S, N> {
        self.load_shifted(run.rows, run.first_bit as i32)
    }

    #[inline(always)]
    pub fn store_rows(self, run: &mut GateRun<&mut [Label]>, rows: Labels<S, N>) {
        let first = self.first_bit() as isize - run.first_bit as isize;
        self.simd.store_many_rows(run.rows, first, rows);
    }

    #[inline(always)]
    pub fn xor(self, left: Labels<S, N>, right: Labels<S, N>) -> Labels<S, N> {
        each!(self.simd, |index| self.simd.xor(left[index], right[index]))
    }

    /// `left ^ right` in `mask`, and `left` elsewhere.
    #[inline(always)]
    pub fn xor_in(self, mask: u64, left: Labels<S, N>, right: Labels<S, N>) -> Labels<S, N> {
        each!(self.simd, |index| self.simd.xor_in(
            self.lanes(mask, index),
            left[index],
            right[index]
        ))
    }

    #[inline(always)]
    pub fn keep(self, mask: u64, labels: Labels<S, N>) -> Labels<S, N> {
        each!(self.simd, |index| self.simd.keep(labels[index], self.lanes(mask, index)))
    }

    #[inline(always)]
    pub fn select(self, mask: u64, if_set: Labels<S, N>, if_clear: Labels<S, N>) -> Labels<S, N> {
        let simd = self.simd;
        each!(simd, |index| simd.select(self.lanes(mask, index), if_set[index], if_clear[index]))
    }

    /// Moves each label up `by` places, at most a vector's. `below` is the last vector of the group
    /// below, and becomes this group's.
    #[inline(always)]
    pub fn raise(self, below: &mut S::Vector, labels: Labels<S, N>, by: usize) -> Labels<S, N> {
        each!(self.simd, |index| {
            self.simd.window(std::mem::replace(below, labels[index]), labels[index], S::LANES - by)
        })
    }

    /// XORs into each label in `mask` the new value of the label one vector below it.
    #[inline(always)]
    pub fn accumulate(self, mask: u64, below: &mut S::Vector, own: Labels<S, N>) -> Labels<S, N> {
        each!(self.simd, |index| {
            *below = self.simd.xor_in(self.lanes(mask, index), own[index], *below);
            *below
        })
    }

    /// The tweak of the first lane. Lanes outside the run are hashed too, under other gates'
    /// tweaks, and thrown away.
    #[inline(always)]
    pub fn tweak(self, run: &GateRun<impl AsRef<[Label]>>) -> u64 {
        let row = self.first_bit() as i64 - i64::from(run.first_bit);
        run.position.wrapping_add_signed(row * LABEL_BYTES as i64)
    }
}
