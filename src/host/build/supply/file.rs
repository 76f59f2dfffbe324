//! A supply's file, and the one time that it gives out its key.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::constructor::{Build, NewKey};
use crate::crypto::identity::BuildId;
use crate::error::{Error, IoContext, Result};
use crate::format::Kind;
use crate::format::supply::{Bookmark, Supply};
use crate::host::files::{self, Access, Destination, Secrecy, Staged};
use crate::host::key_file::KeyFile;
use crate::limits;

pub fn read(path: &Path) -> Result<Supply> {
    read_locked(&files::lock(path, Access::Read)?, path)
}

fn read_locked(file: &File, path: &Path) -> Result<Supply> {
    let bytes = files::read_secret(file, path, Kind::Supply, limits::SECRET_FILE_BYTES)?;
    Supply::parse(&bytes).map_err(|error| Error::format(path, error))
}

/// Changes the bookmark of the supply `build` in place, under its lock.
pub fn update(path: &Path, build: BuildId, change: impl FnOnce(&mut Bookmark)) -> Result<()> {
    let mut file = files::lock(path, Access::Write)
        .map_err(|error| error.with_remedy("with --from or --ahead a supply is only read"))?;
    let Supply { mut bookmark, key, .. } = read_locked(&file, path)?;
    if key.secrets.build != build {
        return Err(Error::invalid(path, "it was replaced while in use; try again"));
    }
    change(&mut bookmark);
    file.seek(SeekFrom::Start(Bookmark::OFFSET as u64))
        .and_then(|_| file.write_all(&bookmark.to_bytes()))
        .and_then(|()| file.sync_data())
        .or_cannot("update", path)
}

/// Where the key of one supply goes. It waits there under a hidden name until the supply has its own,
/// so a build that is cut off leaves either no supply, or one whose key the next try puts in place.
pub struct KeyPlace {
    pub shown: PathBuf,
    pub file: PathBuf,
    may_replace: bool,
}

impl KeyPlace {
    pub fn resolve(build: &Build<'_>, path: &Path) -> Result<KeyPlace> {
        let place = Destination::resolve(path)?;
        place.spare_inputs(&build.sources)?;
        place.spare_our_files(Some(Kind::Key))?;
        let file = place.regular_file(Kind::Key)?.to_owned();
        Ok(KeyPlace { shown: place.shown, file, may_replace: build.force && !build.no_clobber })
    }

    pub fn check_is_free(&self) -> Result<()> {
        if self.file.exists() && !self.may_replace {
            let message = "it exists; choose another name for the key, or replace it with --force";
            return Err(Error::invalid(&self.shown, message));
        }
        Ok(())
    }

    /// Whether the build that made `supply` meant its key for this place, and never said that it is there.
    pub fn is_owed_by(&self, supply: &Supply) -> bool {
        let build = supply.key.secrets.build;
        let is_there =
            || KeyFile::open(&self.file).is_ok_and(|it| it.key.body.secrets.build == build);
        !supply.bookmark.key_reported && (self.hidden(build).exists() || is_there())
    }

    fn hidden(&self, build: BuildId) -> PathBuf {
        files::parked_path(&self.file, &build.to_string())
    }

    /// Gives the key its name, if it is still hidden.
    pub fn reveal(&self, build: BuildId) -> Result<()> {
        let hidden = self.hidden(build);
        if !hidden.try_exists().or_cannot("write", &self.shown)? {
            return Ok(());
        }
        // Where renaming takes a link and an unlink, the link may have been made.
        let renamed = if same_file::is_same_file(&hidden, &self.file).is_ok_and(|same| same) {
            fs::remove_file(&hidden)
        } else if self.may_replace {
            fs::rename(&hidden, &self.file)
        } else {
            files::rename_new(&hidden, &self.file)
        };
        renamed.and_then(|()| files::sync_folder_of(&self.file)).or_cannot("write", &self.shown)
    }
}

/// Writes a new supply to `path`, and its key to the hidden name for `place`.
pub fn create(path: &Path, supply: &Supply, key: &NewKey, place: &KeyPlace) -> Result<()> {
    let stage = |file: &Path, bytes: &[u8]| {
        let staged = Staged::create(file, Secrecy::Secret)?;
        staged.file().write_all(bytes).map(|()| staged)
    };
    let tag = supply.key.secrets.build.to_string();
    let parked = stage(&place.file, &key.bytes).and_then(|key| key.park(&tag));
    let parked = parked.or_cannot("write", &place.shown)?;
    files::sync_folder_of(&place.file).or_cannot("write", &place.shown)?;

    let destination = Destination::resolve(path)?;
    let file = destination.regular_file(Kind::Supply)?;
    match stage(file, &supply.to_bytes()).and_then(|staged| staged.publish_new(&[parked])) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            Err(Error::invalid(path, "another build has just created it; repeat the command"))
        }
        outcome => outcome.and_then(|_| files::sync_folder_of(file)).or_cannot("write", path),
    }
}
