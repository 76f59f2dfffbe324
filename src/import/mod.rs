//! Work that others wrote, as assembly. An importer writes what a user could have written, with the
//! place that each line came from, and knows nothing of the planner.

mod bristol;
mod job;
mod tflite;
mod translation;
mod wasm;

#[cfg(feature = "internals")]
pub use bristol::parse;
pub use bristol::{Bristol, GatesText, read_gates};
pub use job::{Argument, ArgumentKind, Call, Import, Job};
pub use translation::{Provenances, Translation};

use crate::interface::Field;
use crate::machine::Width;

/// One format of file that `.import` reads.
pub trait Importer: Sync {
    /// What messages call a file of this format, such as `a WebAssembly module`.
    fn noun(&self) -> &'static str;

    /// Whether `bytes` start as such a file does, even a damaged one. No assembly source does.
    fn recognises(&self, bytes: &[u8]) -> bool;

    /// The width of a program that imports such a file and has no `.width`, if not the default.
    fn width(&self) -> Option<Width> {
        None
    }

    /// The names that `.import` can choose among, for an editor to offer.
    fn exports(&self, _bytes: &[u8]) -> Vec<Export> {
        Vec::new()
    }

    /// The inputs and outputs of the file, if it is run with no source. It is then called once, with
    /// the inputs and then the outputs. A format that carries none gives an error with the remedy.
    fn signature(&self, bytes: &[u8]) -> Result<Signature, ImportError>;

    fn translate(&self, job: &Job) -> Result<Translation, ImportError>;
}

static IMPORTERS: &[&dyn Importer] = &[&tflite::TensorFlowLite, &wasm::WebAssembly, &Bristol];

/// The importer for a file with these contents.
pub fn importer_of(bytes: &[u8]) -> Option<&'static dyn Importer> {
    IMPORTERS.iter().copied().find(|importer| importer.recognises(bytes))
}

/// What can be imported, in words.
pub fn formats() -> String {
    let nouns = Vec::from_iter(IMPORTERS.iter().map(|importer| importer.noun()));
    nouns.join(", or ")
}

pub struct Export {
    pub name: String,
    /// Such as `(i32, i32) -> i64`.
    pub detail: String,
}

/// The names of its fields are names of the language, and all differ.
pub struct Signature {
    pub width: Width,
    pub inputs: Vec<Field>,
    pub outputs: Vec<Field>,
}

/// Why a file cannot be imported, or not called so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportError {
    pub blame: Blame,
    pub message: String,
    /// Remedies.
    pub help: Vec<String>,
}

/// What an error points at. The numbers are positions in the [`Job`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    File,
    /// A line of a file of text, counted from 1.
    Line(u32),
    Width,
    Import(usize),
    Call(usize),
    Argument {
        call: usize,
        argument: usize,
    },
}

impl ImportError {
    pub fn new(blame: Blame, message: impl Into<String>) -> ImportError {
        ImportError { blame, message: message.into(), help: Vec::new() }
    }

    pub fn help(mut self, help: impl Into<String>) -> ImportError {
        self.help.push(help.into());
        self
    }
}
