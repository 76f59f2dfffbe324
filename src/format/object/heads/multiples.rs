//! The terms of a sum, as runs of neighbouring slots with a factor of fixed size for each. A layer
//! of a network is one run, at a byte for each weight.

use super::super::{Multiple, Slot};
use super::fields::{IMPOSSIBLE, Put, Take};
use crate::circuit::bits::length;
use crate::format::FormatError;

/// A new run takes two bytes, so a gap of no more is filled with factors of 0.
const RUN_BYTES: u32 = 2;

impl Put<'_> {
    pub fn multiples(&mut self, multiples: &[Multiple]) -> &mut Self {
        let magnitudes = multiples.iter().fold(0, |all, it| all | (it.factor ^ it.factor >> 63));
        let bytes = (length(magnitudes as u64) + 1).div_ceil(8);
        let is_near = |left: &Multiple, right: &Multiple| {
            right.number.0 - left.number.0 - 1 <= RUN_BYTES / bytes
        };
        self.byte(bytes as u8).number(multiples.chunk_by(is_near).count() as u64);
        let mut next = 0;
        for run in multiples.chunk_by(is_near) {
            let (first, end) = (run[0].number.0, run[run.len() - 1].number.0 + 1);
            self.number(first - next).number(end - first);
            next = first;
            for multiple in run {
                self.0.resize(self.0.len() + ((multiple.number.0 - next) * bytes) as usize, 0);
                self.0.extend(multiple.factor.to_le_bytes().into_iter().take(bytes as usize));
                next = multiple.number.0 + 1;
            }
        }
        self
    }
}

impl Take<'_, '_> {
    pub fn multiples(&mut self) -> Result<Vec<Multiple>, FormatError> {
        let (bytes, runs) = (usize::from(self.up_to(8)?), self.number::<u32>()?);
        let (mut multiples, mut next, spare) = (Vec::new(), 0_u32, 64 - 8 * bytes);
        for _ in 0..runs {
            let first = next.checked_add(self.number()?).ok_or(IMPOSSIBLE)?;
            let count: u32 = self.number()?;
            next = first.checked_add(count).ok_or(IMPOSSIBLE)?;
            let factors = self.reader.bytes((count as usize).saturating_mul(bytes))?;
            multiples.reserve(count as usize);
            for (slot, factor) in (first..next).zip(factors.chunks_exact(bytes)) {
                let word = factor.iter().rfold(0, |word, &byte| word << 8 | i64::from(byte));
                if word != 0 {
                    multiples.push(Multiple { number: Slot(slot), factor: word << spare >> spare });
                }
            }
        }
        Ok(multiples)
    }
}
