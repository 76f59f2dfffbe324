//! Limits on sources.

/// Bytes in a source and all that it includes.
pub const SOURCE_BYTES: u64 = 64 << 20;

/// Tokens in a source and all that it includes: names, numbers, signs and ends of statements.
pub const SOURCE_TOKENS: u32 = 10_000_000;

/// Files in one program.
pub const SOURCE_FILES: usize = 4096;

/// Files that include each other in a row.
pub const INCLUDE_DEPTH: usize = 64;

/// Bytes in a name, as UTF-8.
pub const SOURCE_NAME_BYTES: usize = 255;

/// Brackets and signs open at one point of an expression.
pub const EXPRESSION_NESTING: usize = 256;

/// Macros that use each other in a row.
pub const MACRO_DEPTH: usize = 256;

/// Statements, names, numbers and operators that all uses of macros together may produce.
pub const MACRO_EXPANSION: u64 = 8_000_000;

/// Instructions in a program once its macros are expanded, before its loops are unrolled.
pub const INSTRUCTIONS: usize = 4_000_000;

/// Errors, and warnings, that one run collects.
pub const DIAGNOSTICS: usize = 1000;

/// Diagnostics that are drawn with their source lines. The one-line forms show them all.
pub const DIAGNOSTICS_DRAWN: usize = 100;

/// Steps that one run spends on looking for the names that misspelt ones are nearest to.
pub const SPELLING_WORK: usize = 4_000_000;
