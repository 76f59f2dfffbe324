//! Limits of the editor server.

/// Bytes in one message: the largest source, with room for JSON's escapes.
pub const EDITOR_MESSAGE_BYTES: u64 = 4 * super::SOURCE_BYTES;

/// Units of planning work after each edit. A program that needs more goes without a plan.
pub const EDITOR_PLANNING_WORK: u64 = 1_000_000;

/// Folder entries that are looked at in search of the sources that include a file.
pub const EDITOR_SEARCH_ENTRIES: usize = 10_000;

/// Bytes of source that the same search reads.
pub const EDITOR_SEARCH_BYTES: u64 = 8 << 20;
