//! From a request's bytes to a response's.

use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::execute::{CheckedInput, ExecuteError, Object, Outcome, Stats, Storage};
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::format::object::Header;
use crate::format::{Request, Response};
use crate::host::files::{self, Access};
use crate::host::state::State;
use crate::machine::Status;
use crate::program::SourceLine;

/// An open object. Many threads may answer requests with one.
pub struct Evaluator {
    object: Object,
    /// What messages call the object.
    name: PathBuf,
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
    /// Opens the object at `path`. Only its header is read now, and later only the path taken.
    pub fn open(path: impl AsRef<Path>) -> Result<Evaluator> {
        Evaluator::open_as(path.as_ref(), path.as_ref())
    }

    /// Takes an object that is in memory.
    pub fn from_bytes(object: Vec<u8>) -> Result<Evaluator> {
        Evaluator::on(object, Path::new("the object"))
    }

    pub(crate) fn open_as(path: &Path, name: &Path) -> Result<Evaluator> {
        files::require_regular(path, name)?;
        Evaluator::on(File::open(path).or_cannot("read", name)?, name)
    }

    pub(crate) fn on(storage: impl Storage + 'static, name: &Path) -> Result<Evaluator> {
        let object = Object::open(storage).map_err(|error| object_error(name, error))?;
        Ok(Evaluator { object, name: name.to_owned() })
    }

    pub(crate) fn header(&self) -> &Header {
        self.object.header()
    }

    pub(crate) fn name(&self) -> &Path {
        &self.name
    }

    /// Runs an object that belongs to no chain.
    pub fn answer(&self, request: &[u8]) -> Result<Evaluation> {
        self.answer_named(request, Path::new("the request"), None)
    }

    /// Runs a program of a chain on the state file at `state`, which is locked meanwhile.
    ///
    /// The new words and the response are committed together, and the same request gets the same
    /// response ever after. A refused request changes nothing.
    pub fn answer_on_state(&self, request: &[u8], state: impl AsRef<Path>) -> Result<Evaluation> {
        self.answer_named(request, Path::new("the request"), Some(state.as_ref()))
    }

    pub(crate) fn answer_named(
        &self,
        bytes: &[u8],
        name: &Path,
        state: Option<&Path>,
    ) -> Result<Evaluation> {
        let request =
            Request::parse(bytes).map_err(|error| Error::at(ErrorKind::BadRequest, name, error))?;
        let input = self.check(&request, name)?;
        self.check_use_of_state(state.is_some())?;
        let Some(path) = state else {
            let outcome = input.execute(None).map_err(|error| object_error(&self.name, error))?;
            return Ok(self.evaluation(&outcome));
        };

        let mut state = State::open(path, Access::Write)?;
        if let Some(replay) = state.replay(request.object, bytes)? {
            return Ok(replay);
        }
        state.check_is_next(self.header(), &self.name)?;
        let outcome = input.execute(Some(&mut state)).map_err(|error| match error {
            ExecuteError::Memory(error) => {
                error.downcast().unwrap_or_else(|error| Error::io("read", path, error))
            }
            error => object_error(&self.name, error),
        })?;
        let evaluation = self.evaluation(&outcome);
        state.commit(request.object, bytes, &evaluation.response, &outcome.writes)?;
        Ok(evaluation)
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

    fn check<'a>(&'a self, request: &Request<'a>, name: &Path) -> Result<CheckedInput<'a>> {
        let refuse = |why: &dyn fmt::Display| Error::at(ErrorKind::BadRequest, name, why);
        let header = self.header();
        if request.object != header.id {
            return Err(refuse(&format_args!(
                "it is for object {}, but {} is object {}; use the object that its key was built with",
                request.object,
                self.name.display(),
                header.id,
            )));
        }
        if request.width != header.width {
            return Err(refuse(&ExecuteError::ForgedRequest("its word width is wrong")));
        }
        self.object.check(request.input).map_err(|error| match error {
            ExecuteError::ForgedRequest(_) => refuse(&error),
            error => object_error(&self.name, error),
        })
    }

    fn evaluation(&self, outcome: &Outcome) -> Evaluation {
        let Outcome { status, trap_line, stats, .. } = *outcome;
        let Header { id: object, width, .. } = *self.header();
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
        ExecuteError::Io(error) => Error::io("read", name, error),
        error => Error::at(ErrorKind::Format, name, error),
    }
}
