//! How outputs travel: each as a word, or compactly in the bytes of its type. A compact response is
//! one whose words have 8 bits, so the evaluator needs to know no types.

use super::{TypeRun, Types, response_bytes};
use crate::machine::{Type, Width};

/// What a key and its objects' plan agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputLayout {
    pub types: Types,
    pub compact: bool,
}

/// As much of a layout as an object states: the words of a response that has outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputSize {
    pub width: Width,
    pub words: u32,
}

impl OutputSize {
    pub fn of(types: &Types, compact: bool) -> OutputSize {
        let bytes = |run: TypeRun| run.words * run.ty(types.width).bytes() as u32;
        match compact {
            true => OutputSize { width: Width::W8, words: types.runs().map(bytes).sum() },
            false => OutputSize { width: types.width, words: types.words() },
        }
    }

    pub fn bytes(self) -> usize {
        self.words as usize * self.width.bytes()
    }

    pub fn response_bytes(self) -> usize {
        response_bytes(self.width, self.words)
    }
}

impl OutputLayout {
    pub fn size(&self) -> OutputSize {
        OutputSize::of(&self.types, self.compact)
    }

    /// That of a response's words.
    pub fn width(&self) -> Width {
        if self.compact { Width::W8 } else { self.types.width }
    }

    /// Each output's type, and the bytes that it takes in a response.
    pub fn each(&self) -> impl Iterator<Item = (Type, usize)> {
        self.types.runs().flat_map(|run| {
            let ty = run.ty(self.types.width);
            let bytes = if self.compact { ty.bytes() } else { self.types.width.bytes() };
            core::iter::repeat_n((ty, bytes), run.words as usize)
        })
    }

    /// The outputs in a response's `bytes`, which are all of them or none.
    pub fn values<'a>(&'a self, mut bytes: &'a [u8]) -> impl ExactSizeIterator<Item = i64> + 'a {
        let (mut each, count) =
            (self.each(), if bytes.is_empty() { 0 } else { self.types.words() });
        (0..count).map(move |_| {
            let own = each.next().and_then(|(ty, size)| Some((ty, bytes.split_off(..size)?)));
            let (ty, own) = own.expect("the outputs were counted");
            ty.value(own.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))) as i64
        })
    }

    /// The program's words, from those of a response, of which only the low bits count.
    #[cfg(feature = "engine")]
    pub fn joined(&self, parts: Vec<u64>) -> Vec<u64> {
        if !self.compact {
            return parts;
        }
        let bytes = Vec::from_iter(parts.into_iter().map(|part| part as u8));
        self.values(&bytes).map(|value| value as u64 & self.types.width.mask()).collect()
    }

    /// The inverse of [`values`](Self::values), from the program's words.
    #[cfg(feature = "engine")]
    pub fn bytes_of(&self, words: &[u64]) -> Vec<u8> {
        let own =
            |((_, size), word): ((Type, usize), &u64)| word.to_le_bytes().into_iter().take(size);
        self.each().zip(words).flat_map(own).collect()
    }
}
