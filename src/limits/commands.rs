//! Limits on input files and on reports.

/// Bytes that a JSON or text input may have, whatever the program.
pub const INPUT_FILE_BYTES: u64 = 16 << 20;

/// Further bytes that such an input may have for each word that the program reads from it.
pub const INPUT_FILE_BYTES_PER_WORD: u64 = 64;

/// Characters of a user's text that a message quotes.
pub const QUOTED_CHARACTERS: usize = 60;

/// Characters that `--emit listing` shows of one line.
pub const LISTING_LINE_CHARACTERS: usize = 200;

/// Lines that `--emit dot` shows of one basic block: half from each end.
pub const DOT_BLOCK_LINES: usize = 200;

/// Characters that it shows of one line.
pub const DOT_LINE_CHARACTERS: usize = 80;

/// Ticks, runs and folds along the axis of `--emit svg`. Past this, it folds the whole middle.
pub const SVG_COLUMNS: usize = 100;

/// Segments that it draws above each other.
pub const SVG_LANES: usize = 10;
