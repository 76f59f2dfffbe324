//! Adding a program to a chain: may it join, and is it there already?

mod base;
mod file;
pub mod layout;
mod pending;
mod runs;
mod write;

use std::io::{BufWriter, Write};
use std::path::Path;

use self::base::Base;
pub use self::file::ChainFile;
use crate::constructor::Build;
use crate::error::{Error, Result};
use crate::format::Kind;
use crate::format::chain::Extent;
use crate::host::build::places::Places;
use crate::host::build::replacing::old_object;
use crate::host::files::{Access, Destination};
use crate::outsourcer::KeyFile;
use crate::program::Program;

/// A program on its way into a chain, which is locked if it exists.
pub struct Joining {
    place: Destination,
    /// `None` if this is the first program.
    chain: Option<(ChainFile, Base)>,
    /// Where each of the program's `.persist` variables is.
    extents: Vec<Extent>,
    pub already_built: bool,
}

impl Joining {
    /// With write access, this also finishes a build that was cut off.
    pub fn open(build: &Build<'_>, path: &Path, access: Access) -> Result<Joining> {
        let program = build.program;
        let place = Destination::resolve(path)?;
        let file = place.regular_file(Kind::Chain)?;
        if !file.exists() {
            if build.from.is_some() {
                return Err(Error::invalid(path, "there is no such chain; leave out --from"));
            }
            let extents = layout::lay_out(program, path)?;
            return Ok(Joining { place, chain: None, extents, already_built: false });
        }
        let chain = ChainFile::open(path, access)?;
        if access == Access::Write {
            let last = (&chain.last_build, chain.last_count());
            pending::recover(file, last, &chain.last_tag(), build.force)?;
        }
        let extents = layout::find(program, &chain)?;
        let base = Base::of(&chain, build.from)?;
        Ok(Joining { place, chain: Some((chain, base)), extents, already_built: false })
    }

    pub fn addresses(&self) -> Vec<u32> {
        self.extents.iter().map(|extent| extent.address).collect()
    }

    /// How many programs run before this one.
    pub fn position(&self) -> u64 {
        match &self.chain {
            None => 0,
            Some((chain, _)) if self.already_built => {
                chain.progress.programs.saturating_sub(chain.last_count().into())
            }
            Some((_, base)) => base.progress.programs,
        }
    }

    /// Whether this build starts the chain.
    pub fn is_first(&self) -> bool {
        self.chain.is_none()
    }

    fn words(&self) -> u32 {
        self.extents.iter().map(|extent| extent.words).sum()
    }

    fn state_place(&self) -> Result<Destination> {
        Destination::resolve(&self.place.shown.with_extension("state"))
    }

    /// Checks that the build would destroy nothing, least of all a program that has yet to run.
    pub fn claim(&mut self, build: &Build<'_>, places: &mut Places) -> Result<()> {
        let state = self.state_place()?;
        places.chain_objects()?;
        places.check_apart(&[&self.place, &state])?;
        places.spare_other_files(build)?;
        self.already_built = self.is_last_build(build, places);
        if let Some((chain, _)) = self.chain.as_ref().filter(|_| self.already_built) {
            if pending::has_flag(self.place.regular_file(Kind::Chain)?, &chain.last_tag()) {
                return Ok(());
            }
            let message = "this program is already built and complete, and this is its unspent \
                           key; if you have copied the key elsewhere, delete it here and never \
                           send it again; for a further program, choose another name";
            return Err(Error::invalid(&places.key.shown, message));
        }
        self.check_initial(build)?;
        if self.is_first() && state.regular_file(Kind::State)?.exists() {
            let message = "a new chain's state would go here, and a state is never overwritten; \
                           move it away, or give the chain another name";
            return Err(Error::invalid(&state.shown, message));
        }
        places.claim(build, self.chain.as_ref().map(|(chain, _)| chain.id))
    }

    pub fn check_initial(&self, build: &Build<'_>) -> Result<()> {
        let Some(initial) = &build.initial else { return Ok(()) };
        let fits = |&word: &i64| build.program.width.fit(word.into()).is_some();
        let problem = if self.chain.is_some() {
            "it exists, and only a new chain takes starting values; leave out --init".to_owned()
        } else if initial.len() != self.words() as usize {
            format!("it has {} words, but {} starting values", self.words(), initial.len())
        } else if let Some(index) = initial.iter().position(|word| !fits(word)) {
            format!("starting value {index} (counted from 0) does not fit the program's width")
        } else {
            return Ok(());
        };
        Err(Error::invalid(&self.place.shown, problem))
    }

    /// Whether `places` hold this very program, as the chain's last, with its key unspent.
    fn is_last_build(&self, build: &Build<'_>, places: &Places) -> bool {
        let Some((chain, last)) =
            self.chain.as_ref().and_then(|(it, _)| Some((it, it.progress.last?)))
        else {
            return false;
        };
        KeyFile::open(&places.key.shown).is_ok_and(|file| {
            file.key.body.secrets.build == last.build && file.key.own_mark.spent == 0
        }) && places
            .objects
            .last()
            .is_none_or(|it| old_object(&it.shown).is_some_and(|old| old.id == last))
            && chain.last_build.fingerprint == fingerprint(build)
    }
}

/// Tells one build from another. It only has to be stable between two runs of one release.
fn fingerprint(build: &Build<'_>) -> blake3::Hash {
    let Program { width, variables, instructions, .. } = build.program;
    let options = (build.budget(), build.options.request_bits, build.count, build.from);
    let mut hasher = blake3::Hasher::new();
    let mut text = BufWriter::new(&mut hasher);
    write!(text, "{:?}", (width, options, variables, instructions, &build.initial))
        .expect("a hasher takes any bytes");
    drop(text);
    hasher.finalize()
}
