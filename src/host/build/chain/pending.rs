//! The files of a build between the chain's commit and their renaming.
//!
//! They are whole and on disk, under hidden names, before the chain records the build. So a
//! build that is cut off before the commit has changed nothing, and one cut off after it is
//! finished by the next use of the chain. The key is renamed last.
//!
//! One more hidden file, the flag, says that no command has reported the build as done. Only while
//! it is there may a repeat succeed: a script that sends the key after each success would otherwise
//! send two unspent copies of it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::crypto::identity::ChainId;
use crate::error::{Error, IoContext, Result};
use crate::format::chain::LastBuild;
use crate::host::build::places::numbered;
use crate::host::build::replacing::{key_stamp, old_object, spare_program};
use crate::host::files::{self, Destination, Parked, Secrecy, Staged};

/// The hidden names are the same for every attempt at one build, so they do not pile up. A chain that
/// keeps a history may build one position twice, so it counts its builds by their `serial`.
pub fn tag(chain: ChainId, position: u64, serial: Option<u64>) -> String {
    serial.map_or_else(|| format!("{chain}-{position}"), |serial| format!("{chain}-h{serial}"))
}

pub fn raise_flag(chain: &Path, tag: &str) -> Result<Parked> {
    Staged::create(chain, Secrecy::Public).and_then(|flag| flag.park(tag)).or_cannot("write", chain)
}

pub fn has_flag(chain: &Path, tag: &str) -> bool {
    files::parked_path(chain, tag).exists()
}

/// The last step of a build. The chain is still locked, and nothing is written after it.
pub fn remove_flag(chain: &Path, tag: &str) -> Result<()> {
    match fs::remove_file(files::parked_path(chain, tag)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome.or_cannot("finish a build of", chain),
    }
}

/// How [`LastBuild`] names `file`, so that a chain's folder can be moved.
pub fn recorded_path(chain: &Path, file: &Path) -> PathBuf {
    let inside = chain.parent().and_then(|folder| file.strip_prefix(folder).ok());
    inside.unwrap_or(file).to_owned()
}

pub fn absolute_path(chain: &Path, recorded: &Path) -> PathBuf {
    chain.parent().unwrap_or(chain).join(recorded)
}

/// The files of the `count` objects of `build`.
fn objects(chain: &Path, build: &LastBuild, count: u32) -> Vec<PathBuf> {
    let named = absolute_path(chain, &build.object);
    match count {
        _ if build.object.as_os_str().is_empty() => Vec::new(),
        1 => vec![named],
        _ => (0..count).map(|index| numbered(&named, index)).collect(),
    }
}

/// Renames whichever files of `build` are still hidden. `chain` is the chain's absolute path.
pub fn finish(chain: &Path, (build, count): (&LastBuild, u32), tag: &str) -> Result<()> {
    if let Some(state) = &build.state {
        give_names(&[absolute_path(chain, state)], tag, |hidden, state| {
            // Where renaming takes a link and an unlink, the link may have been made.
            if same_file::is_same_file(hidden, state).is_ok_and(|same| same) {
                return fs::remove_file(hidden);
            }
            files::rename_new(hidden, state)
        })?;
    }
    for files in [objects(chain, build, count), vec![absolute_path(chain, &build.key)]] {
        give_names(&files, tag, |hidden, file| fs::rename(hidden, file))?;
    }
    Ok(())
}

/// Finishes a build that was cut off, unless one of its names has since gone to a key in use, or
/// without `force`, to a chain's program.
pub fn recover(
    chain: &Path,
    (build, count): (&LastBuild, u32),
    tag: &str,
    force: bool,
) -> Result<()> {
    let key = absolute_path(chain, &build.key);
    let would_replace = |file: &Path| files::parked_path(file, tag).exists() && file.is_file();
    if would_replace(&key)
        && key_stamp(File::open(&key).or_cannot("read", &key)?, &key)? != build.replaced_key
    {
        let message = "a build of this chain was cut off before its key got this name, which has \
                       been used since; move that file and its object away, and try again";
        return Err(Error::invalid(&key, message));
    }
    for object in objects(chain, build, count).into_iter().filter(|it| !force && would_replace(it))
    {
        let Some(old) = old_object(&object) else { continue };
        let state = chain.with_extension("state");
        spare_program(&old, &Destination::resolve(&object)?, Some(&state)).map_err(|_| {
            let message = "a build of this chain was cut off before its object got this name, \
                           which a program has that may not have run; move that file away, and \
                           try again";
            Error::invalid(&object, message)
        })?;
    }
    finish(chain, (build, count), tag)
}

/// `files` are in one folder.
fn give_names(
    files: &[PathBuf],
    tag: &str,
    rename: impl Fn(&Path, &Path) -> io::Result<()>,
) -> Result<()> {
    let unfinished = |file: &Path, error| {
        Error::io("write", file, error).with_remedy("repeat the command to finish the build")
    };
    let mut last = None;
    for file in files {
        let hidden = files::parked_path(file, tag);
        if hidden.try_exists().or_cannot("write", file)? {
            rename(&hidden, file).map_err(|error| unfinished(file, error))?;
            last = Some(file);
        }
    }
    last.map_or(Ok(()), |file| files::sync_folder_of(file).map_err(|error| unfinished(file, error)))
}
