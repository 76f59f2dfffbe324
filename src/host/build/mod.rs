//! What to build, and the three steps of building it: place, plan, write.

mod batch;
pub mod meter;
pub mod places;

use std::io::Write;
use std::path::{Path, PathBuf};

use self::meter::{Meter, Progress};
use self::places::Places;
use crate::analysis::{self, Options, Plan};
use crate::constructor::NewKey;
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::host::chain::Joining;
use crate::host::files::Access;
use crate::limits;
use crate::program::Program;

/// A build of one object, a batch, or the next program of a chain.
///
/// ```no_run
/// # fn example(program: &vram::Program) -> Result<(), vram::Error> {
/// // Writes gcd-0.vram to gcd-99.vram, and gcd.key.
/// vram::constructor::Build::new(program).count(100).write("gcd.vram")?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is built until it is written"]
pub struct Build<'a> {
    pub(crate) program: &'a Program,
    pub(crate) options: Options,
    pub(crate) count: Option<u32>,
    pub(crate) chain: Option<PathBuf>,
    pub(crate) initial: Option<Vec<i64>>,
    pub(crate) key: Option<PathBuf>,
    pub(crate) force: bool,
    pub(crate) sources: Vec<PathBuf>,
}

/// The files that a [`Build`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// For the evaluator, in the order in which the key spends them.
    pub objects: Vec<PathBuf>,
    /// For the outsourcer.
    pub key: PathBuf,
    /// The size of each object.
    pub object_bytes: u64,
    /// In a chain: how many programs run before this one.
    pub position: Option<u64>,
    /// For the evaluator, if this build started a chain.
    pub state: Option<PathBuf>,
    /// An earlier build of this very program was cut off after the chain had recorded it. This one
    /// finished it, and added nothing. Repeating a build that succeeded is an error.
    pub already_built: bool,
}

/// A build that is planned, and holds the locks on its chain and on the key it replaces.
pub(crate) struct Prepared<'a> {
    build: Build<'a>,
    places: Places,
    plan: Plan,
    joining: Option<Joining>,
}

impl<'a> Build<'a> {
    /// One object, outside any chain.
    pub fn new(program: &'a Program) -> Build<'a> {
        Build {
            program,
            options: Options::default(),
            count: None,
            chain: None,
            initial: None,
            key: None,
            force: false,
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

    /// Builds a batch under one key, on all cores: `prog-0.vram` and so on, for `prog.vram`.
    pub fn count(self, objects: u32) -> Self {
        Build { count: Some(objects), ..self }
    }

    /// Makes this the next program of the chain at `path`. The first use creates that secret
    /// file, and the evaluator's state beside it with the extension `state`.
    pub fn chain(self, path: impl Into<PathBuf>) -> Self {
        Build { chain: Some(path.into()), ..self }
    }

    /// Gives a new chain's starting values: every `.persist` word, in declaration order.
    pub fn initial(self, words: &[i64]) -> Self {
        Build { initial: Some(words.to_vec()), ..self }
    }

    /// Places the key. By default it is beside the object, with the extension `key`.
    pub fn key(self, path: impl Into<PathBuf>) -> Self {
        Build { key: Some(path.into()), ..self }
    }

    /// Allows replacing a key that has issued a request, or a file there that is no key.
    pub fn force(self, force: bool) -> Self {
        Build { force, ..self }
    }

    /// Names files that no output may replace.
    pub(crate) fn sources(self, sources: Vec<PathBuf>) -> Self {
        Build { sources, ..self }
    }

    /// Writes the object, or the batch, and its key. No file appears before all are whole.
    pub fn write(self, object: impl AsRef<Path>) -> Result<Built> {
        self.write_with_progress(object, |_, _| {})
    }

    /// Like [`write`](Build::write), and tells `progress` the bytes written and the bytes in all.
    pub fn write_with_progress(
        self,
        object: impl AsRef<Path>,
        progress: impl Fn(u64, u64) + Sync,
    ) -> Result<Built> {
        let prepared = self.prepare(object.as_ref())?;
        let total = prepared.total_bytes();
        prepared.write(&|written| progress(written, total))
    }

    /// Streams a single object into `object`, then writes the bytes of its secret key into `key`.
    pub fn stream(self, mut object: impl Write + Send, mut key: impl Write) -> Result<()> {
        if self.count.is_some() || self.chain.is_some() {
            return Err(invalid("a batch or a chain is built into files, not into a stream"));
        }
        let plan = self.plan()?;
        let new_key = NewKey::draw(self.program, 1, None)?;
        let garbled = new_key.garble(0, &plan, None, &mut object, &Meter::new(&|_| {}));
        garbled.and_then(|()| object.flush()).or_cannot("write", Path::new("the object"))?;
        let written = key.write_all(&new_key.bytes).and_then(|()| key.flush());
        written.or_cannot("write", Path::new("the key"))
    }

    /// Reads the chain, if there is one, and changes nothing.
    fn analysis_options(&self) -> Result<Options> {
        let joining = self.join_chain(Access::Read)?;
        if let Some(joining) = &joining {
            joining.check_initial(self)?;
        }
        Ok(self.options_in(joining.as_ref()))
    }

    /// Reads the chain, if there is one, and changes nothing.
    pub(crate) fn plan(&self) -> Result<Plan> {
        analysis::plan(self.program, &self.analysis_options()?).map_err(Error::from_plan)
    }

    pub(crate) fn prepare(self, object: impl AsRef<Path>) -> Result<Prepared<'a>> {
        let mut joining = self.join_chain(Access::Write)?;
        let mut places = Places::resolve(&self, object.as_ref())?;
        match &mut joining {
            Some(joining) => joining.claim(&self, &mut places)?,
            None => {
                places.spare_other_files(&self)?;
                places.claim_key(&self, None)?;
            }
        }
        let options = self.options_in(joining.as_ref());
        let plan = analysis::plan(self.program, &options).map_err(Error::from_plan)?;
        Ok(Prepared { build: self, places, plan, joining })
    }

    fn join_chain(&self, access: Access) -> Result<Option<Joining>> {
        match (&self.chain, self.count) {
            (Some(_), Some(_)) => Err(invalid("--count and --chain exclude each other")),
            (Some(path), None) => Joining::open(self.program, path, access).map(Some),
            (None, _) if self.initial.is_some() => Err(invalid("--init needs --chain")),
            (None, Some(count)) if !(1..=limits::BATCH_OBJECTS).contains(&count) => {
                Err(invalid(&format!("a batch has 1 to {} objects", limits::BATCH_OBJECTS)))
            }
            (None, _) => Ok(None),
        }
    }

    fn options_in(&self, joining: Option<&Joining>) -> Options {
        Options { chain_addresses: joining.map(Joining::addresses), ..self.options.clone() }
    }
}

impl Prepared<'_> {
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn total_bytes(&self) -> u64 {
        self.plan.bytes.saturating_mul(self.places.objects.len() as u64)
    }

    pub fn write(self, progress: Progress<'_>) -> Result<Built> {
        let Prepared { build, mut places, plan, joining } = self;
        let meter = Meter::new(progress);
        let mut built = Built {
            objects: places.objects.iter().map(|object| object.shown.clone()).collect(),
            key: places.key.shown.clone(),
            object_bytes: plan.bytes,
            position: None,
            state: None,
            already_built: false,
        };
        match joining {
            Some(joining) => joining.write(&build, &plan, &mut places, &meter, &mut built)?,
            None => batch::write(&build, &plan, &mut places, &meter)?,
        }
        Ok(built)
    }
}

fn invalid(message: &str) -> Error {
    Error::new(ErrorKind::Invalid, message)
}
