//! The ways in which a command can fail, and their exit codes.

use std::fmt::Display;
use std::path::Path;

use crate::host::files;
use crate::text::printable;
use crate::{Error, ErrorKind};

/// The text in each is ready to print.
#[derive(Debug)]
pub enum Failure {
    /// In a source, an input or a file.
    Fault(String),
    /// A fault that has been shown as diagnostics.
    Diagnosed,
    Usage(String),
    /// The trap has been shown.
    Trapped,
    Rejected(String),
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Usage(message.into())
    }

    pub fn in_file(path: &Path, cause: impl Display) -> Failure {
        Failure::Fault(format!("{}: {cause}", shown(path)))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error.kind() {
            ErrorKind::Rejected => Failure::Rejected(error.to_string()),
            _ => Failure::Fault(error.to_string()),
        }
    }
}

/// Refuses the first flag that is given, of those that `when` makes meaningless.
pub fn refuse_flags(flags: &[(&str, bool)], when: &str) -> Result<(), Failure> {
    match flags.iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => Err(Failure::Usage(format!("`{flag}` has no meaning {when}"))),
        None => Ok(()),
    }
}

/// A path as messages show it.
pub fn shown(path: &Path) -> String {
    printable(&files::input_name(path).to_string_lossy()).into_owned()
}
