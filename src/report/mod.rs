//! Diagnostics, listings and pictures.

mod asm;
mod costs;
pub mod diagnostics;
mod dot;
mod json;
mod listing;
mod numbers;
mod profile;
mod svg;
mod trace;
mod watch;

pub use self::svg::{svg, svg_of_run};
pub use asm::asm;
pub use dot::dot;
pub use json::json;
pub use listing::listing;
pub use numbers::{byte_size, share};
pub use profile::Profile;
pub use trace::Tracer;
pub use watch::Watch;

use self::numbers::{binary_size, grouped};
use crate::isa::{InstructionIndex, SourceLine};
use crate::program::Program;
use crate::text::{printable, shortened};

/// "gcd.s:12"
pub fn place(program: &Program, SourceLine { file, line }: SourceLine) -> String {
    format!("{}:{line}", printable(&program.files[file as usize]))
}

/// The line that the instruction at `at` is written on or, if it is imported, its function and line.
fn place_of(program: &Program, at: InstructionIndex) -> String {
    match program.origins.imported(at) {
        Some(imported) => printable(&imported.to_string()).into_owned(),
        None => place(program, program.lines[at.index()]),
    }
}

/// An instruction as it is written, with single spaces and in at most about `characters`.
fn instruction(program: &Program, at: InstructionIndex, characters: usize) -> String {
    let words: Vec<_> = program.instruction_text(at).split_whitespace().take(characters).collect();
    shortened(&words.join(" "), characters)
}

/// A whole line of a source, with spaces for its tabs, and safe to show.
fn source_line(
    program: &Program,
    SourceLine { file, line }: SourceLine,
    characters: usize,
) -> String {
    const TAB_STOP: usize = 8;
    let mut spaced = Vec::new();
    for c in program.sources[file].line(line).trim_end().chars().take(characters + 1) {
        match c {
            '\t' => spaced.resize((spaced.len() + 1).next_multiple_of(TAB_STOP), ' '),
            c => spaced.push(c),
        }
    }
    shortened(&String::from_iter(spaced), characters)
}
