//! What each thing counts towards the limit on work: roughly its time or its memory, whichever
//! would run out first. And the books that show where the work went.

use rustc_hash::FxHashMap;

use crate::isa::InstructionIndex;

pub const INSTRUCTION: u64 = 1;
pub const BLOCK: u64 = 1;
pub const CALL: u64 = 2;
/// A node deep inside loops and calls takes longer to copy and to compare.
pub const NODE_NUMBERS_PER_UNIT: u64 = 16;
pub const CODES_PER_UNIT: u64 = 8;
pub const OPERATION: u64 = 2;
pub const PATH: u64 = 16;
/// The part of [`PATH`] that is memory, and comes back when the path ends.
pub const PATH_FREED: u64 = 14;
pub const ELEMENT: u64 = 1;
pub const TRIE_NODE_MADE: u64 = 6;
pub const TRIE_NODE_FREED: u64 = 5;
pub const TRIE_NODE_COMPARED: u64 = 1;
/// Counting a circuit's rows.
pub const ROWS_PER_UNIT: u32 = 64;

/// The work between two samples. It is a prime, so that few loops keep in step with it.
const SAMPLE: u64 = 251;

/// How much an attempt has done.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub work: u64,
    /// The part of the work that was memory, and has been freed.
    pub freed: u64,
    pub instructions: u64,
    /// The object's size so far, with dead operations and in Boolean gates. Better is known only
    /// at the end.
    pub bytes: u64,
}

impl Tally {
    /// The work that counts towards the limit.
    #[inline]
    pub fn used(&self) -> u64 {
        self.work.saturating_sub(self.freed)
    }
}

/// Which instructions the work went to, by sampling.
#[derive(Default)]
pub struct Profile {
    pub by_instruction: FxHashMap<InstructionIndex, u64>,
    /// The work that has been put down to some instruction.
    sampled: u64,
}

impl Profile {
    #[inline]
    pub fn is_due(&self, work: u64) -> bool {
        work >= self.sampled + SAMPLE
    }

    /// Puts what was done since the last sample down to `at`. `work` is the total so far.
    #[cold]
    pub fn sample(&mut self, at: InstructionIndex, work: u64) {
        *self.by_instruction.entry(at).or_default() += work - self.sampled;
        self.sampled = work;
    }

    pub fn absorb(&mut self, other: Profile) {
        for (at, work) in other.by_instruction {
            *self.by_instruction.entry(at).or_default() += work;
        }
        self.sampled += other.sampled;
    }
}
