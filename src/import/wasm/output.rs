//! The assembly so far, and what it has named that is still to be declared.
//!
//! A function takes its arguments from `argument0`, `argument1` and so on. It leaves one result in
//! `r`, and several in those same cells.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use super::refusals;
use super::routines::Routine;
use crate::import::{ImportError, Translation};
use crate::limits;

/// Writes a line to an [`Output`], as `format!` would.
macro_rules! emit {
    ($output:expr, $($line:tt)*) => { $output.translation.line(format_args!($($line)*)) };
}
pub(super) use emit;

/// Keeps the bits of an `i32` or an `f32`.
pub const LOW_HALF: &str = "#0xFFFF_FFFF";

/// The routines have up to this many arguments.
const ROUTINE_ARGUMENTS: usize = 3;

/// An array of the module's instance. Its present length is in a cell named `…_size`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Array {
    Memory,
    Table(u32),
    Data(u32),
    Elements(u32),
}

impl Display for Array {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Array::Memory => write!(formatter, "memory"),
            Array::Table(index) => write!(formatter, "table{index}"),
            Array::Data(index) => write!(formatter, "data{index}"),
            Array::Elements(index) => write!(formatter, "elements{index}"),
        }
    }
}

#[derive(Default)]
pub struct Output {
    pub translation: Translation,
    /// Besides the memory.
    pub arrays: BTreeSet<Array>,
    pub globals: BTreeSet<u32>,
    /// The most cells that one recursive call saves.
    pub saved_cells: usize,
    routines: BTreeSet<Routine>,
    arguments: usize,
}

impl Output {
    /// The cell for an argument, or for one of several results.
    pub fn argument(&mut self, position: usize) -> String {
        self.arguments = self.arguments.max(position + 1);
        format!("argument{position}")
    }

    pub fn call_routine(&mut self, routine: Routine) {
        emit!(self, "CALL {}", routine.label());
        self.routines.insert(routine);
    }

    /// A few bytes of a module can stand for many lines, so the length is checked along the way.
    pub fn check_length(&self) -> Result<(), ImportError> {
        match self.translation.text.len() as u64 > limits::SOURCE_BYTES {
            true => Err(refusals::too_large("the module's assembly", limits::SOURCE_BYTES)),
            false => Ok(()),
        }
    }

    pub fn finish(mut self) -> Translation {
        for position in 0..self.arguments.max(ROUTINE_ARGUMENTS) {
            emit!(self, ".data argument{position}");
        }
        emit!(
            self,
            ".data afterwards, has_started, scratch, signed8: i8, signed16: i16, signed32: i32"
        );
        if self.saved_cells > 0 {
            // The deepest call saves its cells too, before it aborts.
            let words = (self.saved_cells * (limits::CALL_DEPTH + 1)).min(limits::WASM_SAVED_WORDS);
            emit!(self, ".data saved[{words}], saved_top");
        }
        for library in BTreeSet::from_iter(self.routines.iter().map(|routine| routine.library)) {
            self.translation.enter_part("routines");
            self.translation.line(library.text());
        }
        for routine in &self.routines {
            self.translation.enter_part(&routine.name);
            emit!(self, "{}: {}\nRET", routine.label(), routine.macro_use);
        }
        self.translation
    }
}
