//! What to build. The host adds the ways to build it into files.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::new_key::NewKey;
use crate::analysis::{self, Difference, Flaw, Options, Plan, PlanError};
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::limits;
use crate::program::Program;

/// A build of one object, a batch, or the next program of a chain.
///
/// ```
/// let program = vram::Program::from_source(".input a\nLOAD a\nMUL a\nHALT")?;
/// let (mut object, mut key) = (Vec::new(), Vec::new());
/// vram::constructor::Build::new(&program).stream(&mut object, &mut key)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is built until it is written"]
pub struct Build<'a> {
    pub(crate) program: &'a Program,
    pub(crate) options: Options,
    pub(crate) count: Option<u32>,
    pub(crate) chain: Option<PathBuf>,
    pub(crate) from: Option<u64>,
    pub(crate) initial: Option<Vec<i64>>,
    pub(crate) key: Option<PathBuf>,
    pub(crate) force: bool,
    pub(crate) instance_role: bool,
    pub(crate) no_clobber: bool,
    pub(crate) sources: Vec<PathBuf>,
}

impl<'a> Build<'a> {
    /// One object, outside any chain.
    pub fn new(program: &'a Program) -> Build<'a> {
        Build {
            program,
            options: Options::default(),
            count: None,
            chain: None,
            from: None,
            initial: None,
            key: None,
            force: false,
            instance_role: false,
            no_clobber: false,
            sources: Vec::new(),
        }
    }

    /// Sets the budget, in instructions executed, overriding `.maxcost`.
    pub fn max_cost(mut self, instructions: u64) -> Self {
        self.options.max_cost = Some(instructions);
        self
    }

    /// Sets the size above which an object is refused. The default is 4 GiB.
    pub fn max_bytes(mut self, bytes: u64) -> Self {
        self.options.max_bytes = bytes;
        self
    }

    /// Sets how many bits of the input, from 1 to 8, each label of a request stands for. More make
    /// the request smaller and the object larger. By default the object grows by at most a quarter,
    /// or 64 kB.
    ///
    /// # Panics
    ///
    /// If `bits` is not from 1 to 8.
    pub fn request_bits(mut self, bits: u8) -> Self {
        assert!((1..=limits::REQUEST_CHUNK_BITS).contains(&bits), "a chunk has 1 to 8 bits");
        self.options.request_bits = Some(bits);
        self
    }

    /// Streams a single object into `object`, then writes the bytes of its secret key into `key`.
    /// It touches no file and starts no thread.
    pub fn stream(self, mut object: impl Write, mut key: impl Write) -> Result<()> {
        if self.is_batch_or_chain() {
            let message = "a batch or a chain is built into files, not into a stream";
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let plan = self.plan_at(None)?;
        let new_key = NewKey::draw(self.program, &plan, 1, None)?;
        let garbled = new_key.garble(0, &plan, None, &mut object);
        garbled.and_then(|()| object.flush()).or_cannot("write", Path::new("the object"))?;
        let written = key.write_all(&new_key.bytes).and_then(|()| key.flush());
        written.or_cannot("write", Path::new("the key"))
    }

    pub(crate) fn is_batch_or_chain(&self) -> bool {
        self.count.is_some()
            || self.chain.is_some()
            || self.from.is_some()
            || self.initial.is_some()
    }

    /// The budget that is asked for, here or in the source.
    pub(crate) fn budget(&self) -> Option<u64> {
        self.options.max_cost.or(self.program.max_cost)
    }

    /// In a chain, `chain_addresses` says where each `.persist` variable is.
    pub(crate) fn plan_at(&self, chain_addresses: Option<Vec<u32>>) -> Result<Plan, PlanError> {
        analysis::plan(self.program, &Options { chain_addresses, ..self.options.clone() })
    }
}

impl From<PlanError> for Error {
    fn from(error: PlanError) -> Error {
        let message = match error {
            PlanError::TooLarge { limit, .. } => format!(
                "the object would be larger than {limit} bytes; lower the budget or raise the limit"
            ),
            PlanError::TooMuchWork { .. } => {
                "the program takes too long to unroll; lower the budget".to_owned()
            }
            PlanError::OpenLoopInChain { .. } => {
                "a loop depends on the input, and a chain has no default budget; add `.maxcost`"
                    .to_owned()
            }
            PlanError::Unsupported { .. } => {
                "a run can reach imported code that cannot be translated; `vramasm` says which"
                    .to_owned()
            }
            PlanError::Flawed(flaw) => format!("{}; {}", flaw.message(), Flaw::REMEDY),
            PlanError::Differs(_) => format!("{}; {}", Difference::MESSAGE, Flaw::REMEDY),
        };
        Error::new(ErrorKind::Invalid, message)
    }
}
