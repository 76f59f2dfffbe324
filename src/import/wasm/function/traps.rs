//! Failed checks. Each jumps to the end of its function, where the trap keeps the check's line.

use std::collections::BTreeMap;

use super::Translator;
use super::control::Label;
use crate::import::wasm::output::emit;
use crate::import::wasm::source_map::SourceLine;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trap {
    OutOfBounds,
    Abort(&'static str),
}

#[derive(Default)]
pub struct Traps<'a>(BTreeMap<(Option<SourceLine<'a>>, Trap), Label>);

impl Translator<'_> {
    /// Where to jump, to trap so on the present line.
    pub(super) fn trap(&mut self, trap: Trap) -> Label {
        let fresh = self.new_label();
        *self.traps.0.entry((self.line, trap)).or_insert(fresh)
    }

    pub(super) fn write_traps(&mut self) {
        for ((line, trap), label) in std::mem::take(&mut self.traps.0) {
            self.output.translation.enter_line(line);
            emit!(self.output, "{label}:");
            match trap {
                Trap::OutOfBounds => emit!(self.output, "LOAD memory[outside]\nTRAP"),
                Trap::Abort(reason) => self.output.translation.trap(reason),
            }
        }
    }
}
