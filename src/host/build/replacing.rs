//! What a build would write over, and whether it may.

use std::fmt;
use std::fs::{self, File};
use std::io::{Read, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::crypto::identity::{BuildId, ChainId};
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::evaluator::Evaluator;
use crate::format::key::{MARK_BYTES, MARK_OFFSET};
use crate::format::object::Header;
use crate::host::files::{self, Access, Destination};
use crate::host::key_file::KeyFile;
use crate::host::state::State;

/// Work that a build makes useless by replacing half of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stranded {
    /// Objects whose key is not the one that the build replaces. That key needs them.
    Key {
        /// The objects that are replaced.
        objects: Vec<PathBuf>,
    },
    /// An unspent key, none of whose objects the build replaces. They need it.
    Objects {
        /// The key that is replaced.
        key: PathBuf,
    },
    /// A key, only some of whose unspent objects the build replaces. The rest need it.
    Rest {
        /// The key that is replaced.
        key: PathBuf,
        /// How many are left without it.
        objects: u32,
    },
}

impl fmt::Display for Stranded {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |path: &Path| crate::text::printable(&path.to_string_lossy()).into_owned();
        match self {
            Stranded::Key { objects } => {
                let first = objects.first().map(|first| shown(first)).unwrap_or_default();
                let (more, verb) = match objects.len() {
                    0 | 1 => (String::new(), "belongs"),
                    all => (format!(" and {} more", all - 1), "belong"),
                };
                write!(formatter, "replacing {first}{more}, which {verb} to another key")
            }
            Stranded::Objects { key } => write!(
                formatter,
                "replacing {}, which is the unspent key of other objects",
                shown(key)
            ),
            Stranded::Rest { key, objects } => write!(
                formatter,
                "replacing {}, which leaves {} of its batch without a key",
                shown(key),
                crate::text::counted(*objects, "object")
            ),
        }
    }
}

/// The file in a key's place. It is locked, so that it cannot be spent meanwhile.
pub struct OldKey {
    file: File,
    /// `None` if it is no key.
    pub build: Option<BuildId>,
    /// The numbers of its objects that have no request.
    pub unspent: Range<u32>,
    /// Why replacing it takes force.
    pub objection: Option<String>,
}

impl OldKey {
    /// `chain` is the chain that the build joins. Its unspent keys are not replaced even by force,
    /// because the program being built could never run.
    pub fn lock(path: &Path, chain: Option<ChainId>) -> Result<OldKey> {
        let file = files::lock(path, Access::Replace)?;
        let old = match KeyFile::read(&file, path) {
            Ok(old) => old.key,
            Err(error) if error.kind() == ErrorKind::Io => return Err(error),
            Err(_) => {
                let objection = "it exists, and is not a VRAM key that this release can read";
                return Ok(OldKey {
                    file,
                    build: None,
                    unspent: 0..0,
                    objection: Some(objection.into()),
                });
            }
        };
        let objection = match (old.body.chain, old.own_mark.spent > 0) {
            (Some(_), true) => Some(
                "it is a key that has issued a request, and its chain needs that program until \
                 the response has verified"
                    .into(),
            ),
            (None, true) => Some(
                "it is a key that has issued a request, whose response only it can verify".into(),
            ),
            (Some(place), false) if Some(place.chain) == chain => {
                let message = format_args!(
                    "it is the unspent key of program {} of this chain, which must run first; \
                     run it, move its files away, or choose another name",
                    place.position
                );
                return Err(Error::invalid(path, message));
            }
            (Some(place), false) => Some(format!(
                "it is the unspent key of program {} of chain {}, which cannot go on without it",
                place.position, place.chain
            )),
            (None, false) if old.body.secrets.build.is_of_supply() => {
                Some("it is the key of a supply, which never writes it again".into())
            }
            (None, false) => None,
        };
        let unspent = old.own_mark.spent..old.body.objects;
        Ok(OldKey { file, build: Some(old.body.secrets.build), unspent, objection })
    }

    /// Windows lets only the handle that holds a lock read the file.
    pub fn stamp(&self, path: &Path) -> Result<blake3::Hash> {
        (&self.file).rewind().or_cannot("read", path)?;
        key_stamp(&self.file, path)
    }
}

/// Changes when the key at `path` is spent or replaced. It covers the mark, and no secret.
pub fn key_stamp(key: impl Read, path: &Path) -> Result<blake3::Hash> {
    let mut start = Vec::new();
    key.take((MARK_OFFSET + MARK_BYTES) as u64).read_to_end(&mut start).or_cannot("read", path)?;
    Ok(blake3::hash(&start))
}

/// The header of the object at `file`, if a whole one is there.
pub fn old_object(file: &Path) -> Option<Header> {
    Evaluator::open(file).ok().map(|old| old.header().clone())
}

/// Fails if `old`, the object at `place`, is a program of a chain, unless a state shows that it has
/// run: `own_state`, or one in the object's folder.
pub fn spare_program(old: &Header, place: &Destination, own_state: Option<&Path>) -> Result<()> {
    let Some(link) = old.chain else { return Ok(()) };
    let folder = place.file.as_deref().and_then(Path::parent);
    let beside = folder.and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten();
    let beside = beside.flatten().map(|entry| entry.path());
    let beside = beside.filter(|path| files::has_extension(path, "state"));
    let has_run = |state: PathBuf| {
        State::open(&state, Access::Read).and_then(|state| state.has_run(old.id)).unwrap_or(false)
    };
    if own_state.map(Path::to_owned).into_iter().chain(beside).any(has_run) {
        return Ok(());
    }
    let message = format_args!(
        "it is program {} of chain {}, which cannot go on until that has run; choose another \
         name, or if the evaluator has its own copy, replace it with --force",
        link.position, link.chain
    );
    Err(Error::invalid(&place.shown, message))
}
