//! The stages of building and running an object, apart, so that each can be timed.

use std::error::Error;
use std::fs::File;
use std::io;
use std::path::Path;

use crate::Program;
use crate::analysis::Plan;
use crate::constructor::{Build, NewKey};
use crate::evaluator::execute::{CheckedInput, Object, PersistentMemory};
use crate::format::Request;
use crate::host::files::Access;
use crate::host::state::State;
use crate::host::threads::{execute_reading_ahead, with_writing_thread};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A program and its plan.
pub struct Planned<'a>(&'a Program, Plan);

impl Planned<'_> {
    /// Plans `program`, however large its object would be.
    pub fn new(program: &Program, max_cost: Option<u64>) -> Result<Planned<'_>> {
        let build = Build::new(program).max_bytes(u64::MAX);
        let build = max_cost.into_iter().fold(build, Build::max_cost);
        Ok(Planned(program, build.plan().map_err(crate::Error::from)?))
    }

    /// The object's size.
    pub fn bytes(&self) -> u64 {
        self.1.bytes
    }

    /// How many instructions were unrolled.
    pub fn instructions(&self) -> u64 {
        self.1.usage.iter().map(|usage| usage.unrolled).sum()
    }

    /// Garbles and encrypts an object, and throws it away.
    pub fn garble(&self) -> Result<()> {
        let key = NewKey::draw(self.0, &self.1, 1, None)?;
        Ok(with_writing_thread(&mut io::sink(), |sink| key.garble(0, &self.1, None, sink))?)
    }
}

/// An object file whose header has been read.
pub struct OpenObject(Object);

/// A request that has been checked, and can be run again and again: it changes no state.
pub struct Execution<'a> {
    input: CheckedInput<'a>,
    state: Option<State>,
}

/// What one run took from its object.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    /// Rows evaluated.
    pub rows: u64,
    /// Bytes read.
    pub bytes: u64,
}

impl OpenObject {
    /// Reads the header of the object at `path`.
    pub fn new(path: &Path) -> Result<OpenObject> {
        Ok(OpenObject(Object::open(File::open(path)?)?))
    }

    /// Checks `request` against the object's commitments. A program of a chain needs `state`.
    pub fn check<'a>(&'a self, request: &'a [u8], state: Option<&Path>) -> Result<Execution<'a>> {
        let input = self.0.check(&Request::parse(request)?)?;
        let state = state.map(|path| State::open(path, Access::Read)).transpose()?;
        Ok(Execution { input, state })
    }
}

impl Execution<'_> {
    /// Reads, decrypts and evaluates the path that the request takes.
    pub fn run(&mut self) -> Result<Work> {
        let memory = self.state.as_mut().map(|state| state as &mut dyn PersistentMemory);
        let stats = execute_reading_ahead(&self.input, memory)?.stats;
        Ok(Work { rows: stats.rows_evaluated, bytes: stats.bytes_read })
    }
}
