//! Every limit, in one place. `docs/limits.md` gives them to users.

mod commands;
mod editor;
mod protocol;
mod source;

pub use commands::*;
pub use editor::*;
pub use protocol::*;
pub use source::*;

/// Words that one program may declare, over all regions.
pub const MEMORY_WORDS: u32 = 1 << 24;

/// Input words of one program. Each costs 16 W bytes in a request and twice that in the object.
pub const INPUT_WORDS: u32 = 1 << 20;

/// Output words of one program.
pub const OUTPUT_WORDS: u32 = 1 << 20;

/// The budget of a program that has an input-dependent loop and names none.
pub const DEFAULT_BUDGET: u64 = 10_000;

/// Bytes in one object, unless `--max-size` says otherwise.
pub const DEFAULT_OBJECT_BYTES: u64 = 4 << 30;

/// Units of planning work: about one for each unrolled instruction.
pub const PLANNING_WORK: u64 = 24_000_000;
