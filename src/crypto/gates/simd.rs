//! What the kernels need from an instruction set.

use crate::crypto::block::Block;
use crate::crypto::label::Label;

/// Vectors of labels. A value of the implementing type is proof that the CPU has the instructions,
/// which is what lets these methods be safe.
///
/// A block is addressed in whole vectors. `lanes` has a bit for each lane; higher bits are ignored.
pub trait Simd: Copy + 'static {
    type Vector: Copy;
    /// An expanded AES key.
    type Cipher;
    /// Labels in a vector.
    const LANES: usize;

    /// Runs `work`, compiled for this instruction set if it is `#[inline(always)]`.
    fn run(self, work: impl FnOnce());
    fn cipher(self, key: &[u8; 16]) -> Self::Cipher;

    fn splat(self, label: &Label) -> Self::Vector;
    fn load(self, block: &Block, vector: usize) -> Self::Vector;
    fn store(self, block: &mut Block, vector: usize, value: Self::Vector);
    /// Lane j is `rows[first + j]`, or zero if there is no such row.
    fn load_rows(self, rows: &[Label], first: isize) -> Self::Vector;
    /// Writes lane j to `rows[first + j]`, if there is such a row.
    fn store_rows(self, rows: &mut [Label], first: isize, value: Self::Vector);

    fn xor(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Zeroes the lanes that are not in `lanes`.
    fn keep(self, value: Self::Vector, lanes: u64) -> Self::Vector;
    /// The lanes from `first` on, of `low` followed by `high`. `first` is less than `LANES`.
    fn window(self, low: Self::Vector, high: Self::Vector, first: usize) -> Self::Vector;

    /// Replaces label j of the first `vectors` vectors with its hash under the tweak
    /// `tweak + 16 j`. It may overwrite the rest of `block`.
    fn hash(self, cipher: &Self::Cipher, block: &mut Block, vectors: usize, tweak: u64);
    /// As [`hash`](Simd::hash), on a block that is full of `label`.
    fn hash_shared(
        self,
        cipher: &Self::Cipher,
        label: Self::Vector,
        block: &mut Block,
        vectors: usize,
        tweak: u64,
    );

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(&[0; 16])
    }

    /// [`load_rows`](Simd::load_rows) for `N` vectors in a row.
    #[inline(always)]
    fn load_many_rows<const N: usize>(self, rows: &[Label], first: isize) -> [Self::Vector; N] {
        let mut vectors = [self.zero(); N];
        let lanes = (0..).step_by(Self::LANES).zip(&mut vectors);
        match rows.get(first as usize..).and_then(|rest| rest.get(..N * Self::LANES)) {
            // One bounds check serves for all.
            Some(whole) => {
                for (lane, vector) in lanes {
                    *vector = self.load_rows(whole, lane);
                }
            }
            None => {
                for (lane, vector) in lanes {
                    *vector = self.load_rows(rows, first + lane);
                }
            }
        }
        vectors
    }

    /// [`store_rows`](Simd::store_rows) for `N` vectors in a row.
    #[inline(always)]
    fn store_many_rows<const N: usize>(
        self,
        rows: &mut [Label],
        first: isize,
        vectors: [Self::Vector; N],
    ) {
        let lanes = (0..).step_by(Self::LANES).zip(&vectors);
        match rows.get_mut(first as usize..).and_then(|rest| rest.get_mut(..N * Self::LANES)) {
            Some(whole) => {
                for (lane, &vector) in lanes {
                    self.store_rows(whole, lane, vector);
                }
            }
            None => {
                for (lane, &vector) in lanes {
                    self.store_rows(rows, first + lane, vector);
                }
            }
        }
    }

    /// `left ^ right` in `lanes`, and `left` in the others.
    #[inline(always)]
    fn xor_in(self, lanes: u64, left: Self::Vector, right: Self::Vector) -> Self::Vector {
        self.xor(left, self.keep(right, lanes))
    }

    /// `if_set` in `lanes`, and `if_clear` in the others.
    #[inline(always)]
    fn select(self, lanes: u64, if_set: Self::Vector, if_clear: Self::Vector) -> Self::Vector {
        self.xor(if_clear, self.keep(self.xor(if_set, if_clear), lanes))
    }
}
