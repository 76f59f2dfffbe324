//! What the sources in `asm-tests/` cannot show: generated and oddly saved sources, and the
//! interfaces that only the crate sees.

mod interpreter;
mod limits;
mod mangled;
mod saved;
mod symbols;

use super::{Interpreter, Loaded, Program, load_text};
use crate::host::disk::Disk;
use crate::syntax::Code;
use std::path::Path;

fn loaded(text: &str) -> Loaded {
    load_text(Path::new("test.s"), text.to_owned(), &Disk)
}

/// The result of a program that takes no input.
fn result(text: &str) -> u64 {
    Interpreter::new(&Program::from_source(text).unwrap(), &[]).run(None).outputs[0]
}

/// Asserts that there is one diagnostic, with `code`, whose message has `phrase`.
#[track_caller]
fn assert_refused(loaded: &Loaded, code: Code, phrase: &str) {
    let [only] = &loaded.diagnostics[..] else { panic!("{:#?}", loaded.diagnostics) };
    assert!(only.code == code && only.message.contains(phrase), "{only:#?}");
    assert!(loaded.program.is_none());
}
