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

/// Bytes in an object's header, most of which may be the names of its source files.
pub const OBJECT_HEADER_BYTES: usize = 8 << 20;

/// Bytes in one frame of an object: above the usual size plus the largest circuit.
pub const FRAME_BYTES: u32 = 192 << 10;

/// Loops inside each other that get a lap counter each. Deeper ones share the last counter.
pub const COUNTED_LOOP_DEPTH: usize = 16;

/// Segments that a timeline visits, in all, in search of merges that only some ways reach.
pub const REJOIN_SEARCH_WORK: u64 = 20_000_000;

/// Units of planning work: about one for each unrolled instruction.
pub const PLANNING_WORK: u64 = 24_000_000;
