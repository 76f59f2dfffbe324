//! The resolved program, and the plain interpreter.

mod definition;
mod driver;
mod files;
mod finder;
mod interpreter;
mod load;
mod loaded;
mod marks;
mod origin;
mod paths;
mod resolve;
mod symbols;
#[cfg(test)]
mod tests;
mod variable;

pub use definition::Definition;
pub use files::{FileReader, NoFiles};
pub use finder::Finder;
pub use interpreter::{Interpreter, Run, Step};
pub use load::{load, load_bytes, load_text};
pub use loaded::Loaded;
pub use marks::{MarkNames, is_source_name, place_of_mark};
pub use origin::{Imported, Origin, Origins, Use};
pub use paths::reachable;
pub use symbols::{Symbol, SymbolId, SymbolKind};
pub use variable::Variable;

use crate::format::{OutputLayout, Types};
use crate::interface::{Dimensions, Field, Interface};
use crate::isa::{Address, Instruction, InstructionIndex, Region, SourceLine};
use crate::machine::Width;
use crate::syntax::{SourceFile, Sources};
use std::ops::Index;
use std::path::PathBuf;
use std::sync::Arc;

/// A program with every name resolved and every macro expanded.
///
/// It has at least one instruction, and no path from the first one runs past the last.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) width: Width,
    /// The budget that `.maxcost` gives.
    pub(crate) max_cost: Option<u64>,
    /// Whether a response holds each output in the bytes of its type.
    pub(crate) compact: bool,
    /// In declaration order, which is also the order of their addresses. They leave no gaps.
    pub(crate) variables: Vec<Variable>,
    pub(crate) instructions: Vec<Instruction>,
    /// The number of `.for` loops around each instruction. Of a loop's parts, only `Enter` is
    /// outside it. No jump enters a loop.
    pub(crate) depths: Vec<u8>,
    /// Where each instruction is written. One of a translation has the line of its `CALL` or, in a
    /// subroutine, of its `.import`.
    pub(crate) lines: Vec<SourceLine>,
    /// The names of the source files, as messages show them.
    pub(crate) files: Vec<String>,
    /// The files that starting values were read from, and those that are imported.
    pub(crate) data_files: Vec<PathBuf>,
    /// The constants that were set from outside the source, as they were given.
    pub(crate) definitions: Vec<Definition>,
    /// The hash of each imported file's bytes, in the order of their first imports.
    pub(crate) imported: Vec<blake3::Hash>,
    /// Which source each `.include` names, and then which of `imported` each `.import` does.
    pub(crate) named_files: Vec<usize>,
    /// What the importers want the user to know.
    pub(crate) notes: Vec<String>,
    /// The text of the source files in their order, and then that of the translations.
    pub(crate) sources: Arc<Sources>,
    /// Each instruction's span, and the macros and includes that led to it.
    pub(crate) origins: Arc<Origins>,
}

impl Index<InstructionIndex> for Program {
    type Output = Instruction;

    #[inline]
    fn index(&self, at: InstructionIndex) -> &Instruction {
        &self.instructions[at.index()]
    }
}

impl Program {
    pub(crate) fn variables_in(&self, region: Region) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(move |variable| variable.region == region)
    }

    /// The source files that the user wrote, and so nothing that an importer made.
    pub(crate) fn written_files(&self) -> impl Iterator<Item = &SourceFile> {
        self.sources.files().iter().filter(|_| !self.origins.has_driver)
    }

    /// The variables that the user declared, and so none of an importer's.
    pub(crate) fn declared_variables(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| !variable.is_imported)
    }

    /// The number of words declared, over all regions.
    pub(crate) fn memory_words(&self) -> u32 {
        self.variables.last().map_or(0, |variable| variable.addresses().end.0)
    }

    /// The variable that holds the word at `address`.
    pub(crate) fn variable_at(&self, address: Address) -> &Variable {
        &self.variables[self.variables.partition_point(|variable| variable.address <= address) - 1]
    }

    /// An instruction as it is written, without its label and comment.
    pub(crate) fn instruction_text(&self, at: InstructionIndex) -> &str {
        self.sources.text(self.origins.instructions[at.index()].span)
    }

    /// The error and its remedy, if `at` stands for what an importer could not translate.
    pub(crate) fn unsupported(&self, at: InstructionIndex) -> Option<(&str, &str)> {
        let imported = (self[at] == Instruction::Trap).then(|| self.origins.imported(at))??;
        imported.reason.zip(imported.remedy)
    }

    /// The first such instruction among those that `is_reached` admits.
    pub(crate) fn first_unsupported(
        &self,
        is_reached: impl Fn(InstructionIndex) -> bool,
    ) -> Option<InstructionIndex> {
        let mut all = (0..self.instructions.len() as u32).map(InstructionIndex);
        all.find(|&at| self.unsupported(at).is_some() && is_reached(at))
    }

    /// Whether it declares no `.output`, so that the accumulator stands in as one.
    pub(crate) fn outputs_accumulator(&self) -> bool {
        self.variables_in(Region::Output).next().is_none()
    }

    pub(crate) fn output_layout(&self) -> OutputLayout {
        let types = Types::of_fields(self.width, &self.interface().outputs);
        OutputLayout { types, compact: self.compact }
    }

    pub(crate) fn interface(&self) -> Interface {
        let fields = |region| self.variables_in(region).map(Variable::field).collect::<Vec<_>>();
        let mut outputs = fields(Region::Output);
        if self.outputs_accumulator() {
            outputs.push(Field { name: "r".to_owned(), shape: Dimensions::SCALAR, ty: None });
        }
        Interface { width: self.width, inputs: fields(Region::Input), outputs }
    }
}
