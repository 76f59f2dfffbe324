//! What an importer gives back: assembly, and where each stretch of it came from.

use super::Call;
use crate::isa::GateList;
use rustc_hash::FxHashSet;
use std::fmt::{self, Write};
use std::sync::Arc;

/// The text has names of its own, which neither see nor hide those of the program. It holds a macro
/// for each call, and any `.data`, `.init`, `.const`, macros and subroutines. No run falls into it.
#[derive(Debug, Default)]
pub struct Translation {
    pub text: String,
    pub provenances: Provenances,
    /// What the user should know, such as the scale of a tensor.
    pub notes: Vec<String>,
    /// The circuits that `GATES #0, inputs, outputs` and so on run.
    pub gate_lists: Vec<Arc<GateList>>,
    current: Provenance,
    /// Each text of a provenance is kept once.
    texts: FxHashSet<Arc<str>>,
}

/// What a line of a translation stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    /// The function, or the layer.
    pub part: Option<Arc<str>>,
    /// A file that the imported one was compiled from, and a line of it, counted from 1.
    pub line: Option<(Arc<str>, u32)>,
    /// Why the `TRAP` on this line traps.
    pub reason: Option<Arc<str>>,
    /// If set, no run may reach that `TRAP`: the reason is then an error, and this is its remedy.
    pub remedy: Option<Arc<str>>,
}

/// Each provenance with the offset in the text from which it holds, in order.
#[derive(Debug, Default)]
pub struct Provenances(Vec<(usize, Provenance)>);

impl Provenances {
    pub fn at(&self, offset: usize) -> Option<&Provenance> {
        self.0[..self.0.partition_point(|(start, _)| *start <= offset)].last().map(|(_, it)| it)
    }
}

impl Translation {
    /// The name of the macro that stands for the call at `position` in the job.
    pub fn macro_name(position: usize) -> String {
        format!("call_{position}")
    }

    /// Opens that macro, whose parameters are `a0`, `a1` and so on. `.endm` closes it.
    pub fn open_call(&mut self, position: usize, call: &Call) {
        let parameters: Vec<_> = (0..call.arguments.len()).map(|it| format!("a{it}")).collect();
        self.line(format_args!(".macro {} {}", Self::macro_name(position), parameters.join(", ")));
    }

    pub fn line(&mut self, line: impl fmt::Display) {
        writeln!(self.text, "{line}").expect("a string takes any text");
    }

    /// The lines that follow belong to this function or layer, and to no source line yet.
    pub fn enter_part(&mut self, name: &str) {
        self.current = Provenance { part: Some(self.shared(name)), ..Provenance::default() };
        self.mark(self.current.clone());
    }

    /// The lines that follow were compiled from this line of this file.
    pub fn enter_line(&mut self, place: Option<(&str, u32)>) {
        self.current.line = place.map(|(file, line)| (self.shared(file), line));
        self.mark(self.current.clone());
    }

    /// Writes a `TRAP`. `reason` is a phrase such as `integer overflow`.
    pub fn trap(&mut self, reason: &str) {
        self.trap_with(reason, None);
    }

    /// Writes a `TRAP` in the place of what cannot be translated. If a run can reach it, the program
    /// is refused with `message` and `remedy`.
    pub fn unsupported(&mut self, message: &str, remedy: &str) {
        self.trap_with(message, Some(remedy));
    }

    fn trap_with(&mut self, reason: &str, remedy: Option<&str>) {
        let (reason, remedy) = (Some(self.shared(reason)), remedy.map(|it| self.shared(it)));
        self.mark(Provenance { reason, remedy, ..self.current.clone() });
        self.line("TRAP");
        self.mark(self.current.clone());
    }

    fn mark(&mut self, provenance: Provenance) {
        let marks = &mut self.provenances.0;
        marks.pop_if(|(start, _)| *start == self.text.len());
        if marks.last().is_none_or(|(_, last)| *last != provenance) {
            marks.push((self.text.len(), provenance));
        }
    }

    fn shared(&mut self, text: &str) -> Arc<str> {
        self.texts.get(text).cloned().unwrap_or_else(|| {
            let shared = Arc::<str>::from(text);
            self.texts.insert(Arc::clone(&shared));
            shared
        })
    }
}

/// A line may be written in pieces, as a long list is.
impl Write for Translation {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.write_str(text)
    }
}
