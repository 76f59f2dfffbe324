//! The three steps of building into files: place, plan, write.

mod batch;
pub mod chain;
pub mod meter;
mod places;
mod replacing;
pub mod supply;
mod upload;

use std::path::{Path, PathBuf};

use self::chain::Joining;
use self::meter::{Meter, Progress};
use self::places::Places;
pub use self::replacing::Stranded;
use crate::analysis::{Options, Plan, PlanError};
use crate::constructor::Build;
use crate::crypto::identity::ObjectId;
use crate::error::{Error, ErrorKind, Result};
use crate::host::files::Access;
use crate::limits;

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
    /// The earlier work that it has made useless.
    pub stranded: Vec<Stranded>,
}

/// Why a build cannot start. A fault of the program is kept apart, so that a command can point at
/// the source.
#[derive(Debug)]
pub(crate) enum BuildError {
    Plan(PlanError),
    Other(Error),
}

impl From<Error> for BuildError {
    fn from(error: Error) -> BuildError {
        BuildError::Other(error)
    }
}

impl From<BuildError> for Error {
    fn from(error: BuildError) -> Error {
        match error {
            BuildError::Plan(error) => error.into(),
            BuildError::Other(error) => error,
        }
    }
}

/// A build that is planned, and holds the locks on its chain and on the key it replaces.
pub(crate) struct Prepared<'a> {
    build: Build<'a>,
    places: Places,
    plan: Plan,
    joining: Option<Joining>,
}

impl<'a> Build<'a> {
    /// Builds a batch under one key, on all cores: `prog-0.vram` and so on, for `prog.vram`. In a
    /// chain they are so many runs of the program, to be answered in order.
    pub fn count(self, objects: u32) -> Self {
        Build { count: Some(objects), ..self }
    }

    /// Makes this the next program of the chain at `path`. The first use creates that secret
    /// file, and the evaluator's state beside it with the extension `state`.
    pub fn chain(self, path: impl Into<PathBuf>) -> Self {
        Build { chain: Some(path.into()), ..self }
    }

    /// Makes this the chain's program number `position`, and abandons those that were built from there
    /// on. That is the way back after a request that can no longer be sent.
    pub fn from_program(self, position: u64) -> Self {
        Build { from: Some(position), ..self }
    }

    /// Gives a new chain's starting values: every `.persist` word, in declaration order.
    pub fn initial(self, words: &[i64]) -> Self {
        Build { initial: Some(words.to_vec()), ..self }
    }

    /// Places the key. By default it is beside the object, with the extension `key`.
    pub fn key(self, path: impl Into<PathBuf>) -> Self {
        Build { key: Some(path.into()), ..self }
    }

    /// Allows replacing a key that has issued a request, a file there that is no key, and a chain's
    /// program that is not known to have run.
    pub fn force(self, force: bool) -> Self {
        Build { force, ..self }
    }

    /// Forbids replacing any file. This wins over [`force`](Build::force).
    pub fn no_clobber(self, no_clobber: bool) -> Self {
        Build { no_clobber, ..self }
    }

    /// Lets a store's credentials come from this machine's AWS role, and not the environment alone.
    pub fn instance_role(self, instance_role: bool) -> Self {
        Build { instance_role, ..self }
    }

    /// Names files that no output may replace.
    pub(crate) fn sources(self, sources: Vec<PathBuf>) -> Self {
        Build { sources, ..self }
    }

    /// Writes the object, or the batch, and its key. No file appears before all are whole.
    ///
    /// With `s3://bucket/prefix/` the objects go to that store, and the [`key`](Build::key) needs
    /// a place of its own.
    ///
    /// ```no_run
    /// # fn example(program: &vram::Program) -> Result<(), vram::Error> {
    /// // Writes gcd-0.vram to gcd-99.vram, and gcd.key.
    /// vram::constructor::Build::new(program).count(100).write("gcd.vram")?;
    /// # Ok(()) }
    /// ```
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

    /// Reads the chain, if there is one, and changes nothing.
    pub(crate) fn plan(&self) -> Result<Plan, BuildError> {
        let joining = self.join_chain(Access::Read)?;
        if let Some(joining) = &joining {
            joining.check_initial(self)?;
        }
        self.plan_in(joining.as_ref())
    }

    /// What it is planned with. This too only reads the chain.
    pub(crate) fn options_in_chain(&self) -> Result<Options> {
        let chain_addresses = self.join_chain(Access::Read)?.as_ref().map(Joining::addresses);
        Ok(Options { chain_addresses, ..self.options.clone() })
    }

    pub(crate) fn prepare(self, object: impl AsRef<Path>) -> Result<Prepared<'a>, BuildError> {
        let mut joining = self.join_chain(Access::Write)?;
        let mut places = Places::resolve(&self, object.as_ref())?;
        match &mut joining {
            Some(joining) => joining.claim(&self, &mut places)?,
            None => {
                places.spare_other_files(&self)?;
                places.claim(&self, None)?;
            }
        }
        let plan = self.plan_in(joining.as_ref())?;
        Ok(Prepared { build: self, places, plan, joining })
    }

    fn join_chain(&self, access: Access) -> Result<Option<Joining>> {
        match (&self.chain, self.count) {
            (_, Some(count)) if !(1..=limits::BATCH_OBJECTS).contains(&count) => {
                Err(invalid(&format!("a batch has 1 to {} objects", limits::BATCH_OBJECTS)))
            }
            (Some(path), _) => Joining::open(self, path, access).map(Some),
            (None, _) if self.initial.is_some() => Err(invalid("--init needs --chain")),
            (None, _) if self.from.is_some() => Err(invalid("--from needs --supply or --chain")),
            (None, _) => Ok(None),
        }
    }

    fn plan_in(&self, joining: Option<&Joining>) -> Result<Plan, BuildError> {
        self.plan_at(joining.map(Joining::addresses)).map_err(BuildError::Plan)
    }
}

impl Prepared<'_> {
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn stranded(&self) -> &[Stranded] {
        &self.places.stranded
    }

    pub fn total_bytes(&self) -> u64 {
        self.plan.bytes.saturating_mul(self.build.count.unwrap_or(1).into())
    }

    pub fn write(self, progress: Progress<'_>) -> Result<Built> {
        let Prepared { build, mut places, plan, joining } = self;
        let meter = Meter::new(progress);
        let mut built = Built {
            objects: places.objects.iter().map(|object| object.shown.clone()).collect(),
            key: places.key.shown.clone(),
            object_bytes: plan.bytes,
            position: joining.as_ref().map(Joining::position),
            state: places.state.clone().filter(|_| joining.as_ref().is_some_and(Joining::is_first)),
            already_built: joining.as_ref().is_some_and(|joining| joining.already_built),
            stranded: places.stranded.clone(),
        };
        let store = places.store.clone();
        let name = match (joining, &store) {
            (Some(joining), _) => joining.write(&build, &plan, &mut places, &meter)?,
            (None, Some(store)) => Some(upload::write(store, &build, &plan, &mut places, &meter)?),
            (None, None) => batch::write(&build, &plan, &mut places, &meter).map(|()| None)?,
        };
        if let Some((store, name)) = store.zip(name) {
            let url = |index| store.url_of(ObjectId { build: name, index }).into();
            built.objects = (0..build.count.unwrap_or(1)).map(url).collect();
        }
        Ok(built)
    }
}

fn invalid(message: &str) -> Error {
    Error::new(ErrorKind::Invalid, message)
}
