//! From a request's bytes to a response's.

use std::fmt;
use std::path::{Path, PathBuf};

use super::execute::{
    CheckedInput, ExecuteError, Object, Outcome, PersistentMemory, Stats, Storage, WrittenWord,
};
use crate::error::{Error, ErrorKind, Result};
use crate::format::object::Header;
use crate::format::{Request, Response};
use crate::isa::SourceLine;
use crate::machine::Status;

/// A way to run a checked input: on the calling thread, or with a host's help.
pub(crate) type Execute =
    fn(&CheckedInput<'_>, Option<&mut dyn PersistentMemory>) -> Result<Outcome, ExecuteError>;

/// An open object. Many threads may answer requests with one.
pub struct Evaluator {
    object: Object,
    /// What messages call the object.
    name: PathBuf,
    execute: Execute,
}

/// What came of a request.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The bytes to send to the outsourcer.
    pub response: Vec<u8>,
    /// How the run ended.
    pub status: Status,
    /// The state had answered this very request before, so nothing ran and nothing changed.
    pub replayed: bool,
    pub(crate) trap_line: Option<SourceLine>,
    pub(crate) stats: Stats,
}

impl Evaluator {
    /// Takes an object that is in memory, and runs it on the calling thread.
    pub fn from_bytes(object: Vec<u8>) -> Result<Evaluator> {
        Evaluator::new(object, Path::new("the object"), |input, memory| input.execute(memory))
    }

    pub(crate) fn new(
        storage: impl Storage + 'static,
        name: &Path,
        execute: Execute,
    ) -> Result<Evaluator> {
        let object = Object::open(storage).map_err(|error| object_error(name, error))?;
        Ok(Evaluator { object, name: name.to_owned(), execute })
    }

    pub(crate) fn header(&self) -> &Header {
        self.object.header()
    }

    pub(crate) fn name(&self) -> &Path {
        &self.name
    }

    /// Bytes of memory that are enough for any run, beside the request's.
    pub fn memory_needed(&self) -> u64 {
        self.object.memory_needed()
    }

    /// Makes a run fail with [`ErrorKind::OutOfMemory`] rather than hold more than `bytes`.
    pub fn limit_memory(&mut self, bytes: u64) {
        self.object.limit_memory(bytes);
    }

    /// Runs an object that belongs to no chain.
    pub fn answer(&self, request: &[u8]) -> Result<Evaluation> {
        let input = self.check(request, Path::new("the request"))?;
        self.check_use_of_state(false)?;
        Ok(self.run(&input, None)?.0)
    }

    /// Runs an input that [`check`](Self::check) has passed.
    pub(crate) fn run(
        &self,
        input: &CheckedInput<'_>,
        memory: Option<&mut dyn PersistentMemory>,
    ) -> Result<(Evaluation, Vec<WrittenWord>)> {
        let outcome = (self.execute)(input, memory).map_err(|error| match error {
            ExecuteError::Memory(error) => {
                error.downcast().unwrap_or_else(|error| Error::new(ErrorKind::Io, error))
            }
            error => object_error(&self.name, error),
        })?;
        Ok((self.evaluation(&outcome), outcome.writes))
    }

    /// A program of a chain needs a state, and no other takes one.
    pub(crate) fn check_use_of_state(&self, has_state: bool) -> Result<()> {
        let message = match (self.header().chain, has_state) {
            (Some(_), false) => "it is a program of a chain; give the chain's state with --state",
            (None, true) => "it belongs to no chain; leave out --state, or build it with --chain",
            _ => return Ok(()),
        };
        Err(Error::invalid(&self.name, message))
    }

    /// Fails unless `request`, which messages call `name`, is one that this object's key made.
    pub(crate) fn check<'a>(&'a self, request: &'a [u8], name: &Path) -> Result<CheckedInput<'a>> {
        let refuse = |why: &dyn fmt::Display| Error::at(ErrorKind::BadRequest, name, why);
        let request = Request::parse(request).map_err(|error| refuse(&error))?;
        let header = self.header();
        if request.head.object != header.id {
            return Err(refuse(&format_args!(
                "it is for object {}, but {} is object {}; use the object that its key was built with",
                request.head.object,
                self.name.display(),
                header.id,
            )));
        }
        self.object.check(&request).map_err(|error| match error {
            ExecuteError::ForgedRequest(_) => refuse(&error),
            error => object_error(&self.name, error),
        })
    }

    fn evaluation(&self, outcome: &Outcome) -> Evaluation {
        let Outcome { status, trap_line, stats, .. } = *outcome;
        let (object, width) = (self.header().id, self.header().output.width);
        let proof = outcome.proof.clone();
        let response = Response { object, status, width, outputs: &outcome.outputs, proof };
        Evaluation { response: response.to_bytes(), status, replayed: false, trap_line, stats }
    }
}

impl fmt::Debug for Evaluator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Evaluator({})", self.header().id)
    }
}

fn object_error(name: &Path, error: ExecuteError) -> Error {
    match error {
        // A storage may explain its own faults.
        ExecuteError::Io(error) => {
            error.downcast().unwrap_or_else(|it| Error::io("read", name, it))
        }
        ExecuteError::OutOfMemory { .. } => Error::at(ErrorKind::OutOfMemory, name, error),
        error => Error::at(ErrorKind::Format, name, error),
    }
}
