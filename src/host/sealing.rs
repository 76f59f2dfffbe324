//! A device's secret, and moving a key into a seal for that device.

use std::io::Write;
use std::path::Path;

use crate::constructor::new_key::random_seed;
use crate::crypto::proof::RequestDigest;
use crate::crypto::seal::DeviceSecret;
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::format::key::Mark;
use crate::format::{Kind, Version, sealed};
use crate::host::files::{self, Access, Destination, Output, Secrecy, Staged};
use crate::host::key_file::{KeyFile, LockedMark};
use crate::limits;
use crate::outsourcer::MarkStore;

/// It never replaces a file: a device whose secret is lost can get no new key.
pub fn write_secret(path: &Path) -> Result<()> {
    let destination = Destination::resolve(path)?;
    let file = destination.regular_file(Kind::DeviceSecret)?;
    if file.exists() {
        return Err(Error::invalid(path, "it exists, and is never replaced; choose another name"));
    }
    let bytes = sealed::secret_to_bytes(&DeviceSecret(random_seed()?));
    let staged = Staged::create(file, Secrecy::Secret).or_cannot("write", path)?;
    let written = staged.file().write_all(&bytes);
    written.and_then(|()| files::publish_all(&[staged.flushed()?], false)).or_cannot("write", path)
}

pub fn read_secret(path: &Path) -> Result<DeviceSecret> {
    let file = files::lock(path, Access::Read)?;
    let bytes = files::read_secret(&file, path, Kind::DeviceSecret, limits::SECRET_FILE_BYTES)?;
    sealed::parse_secret(&bytes).map_err(|error| Error::format(path, error))
}

/// Spends every object in the key's file, since the sealed key is a second copy. Its mark then names
/// this one delivery, which can be written again as a request can be resent.
pub fn seal(path: &Path, secret: &DeviceSecret, generation: u32, output: &Path) -> Result<()> {
    let file = files::lock(path, Access::Write)?;
    let key = KeyFile::read(&file, path)?.key;
    if key.body.version == Version::V1 {
        return Err(Error::invalid(path, "a key of version 1 cannot be sealed; build another"));
    }
    let delivery = sealed::seal(secret, generation, &key.body.to_bytes(&[]));
    let name = RequestDigest(blake3::hash(&delivery).into());
    if key.own_mark.spent > 0 && key.own_mark.last_request != name {
        let message = "it has issued a request, or is sealed for another device or generation, and \
                       a key has only one holder; seal a new key";
        return Err(Error::at(ErrorKind::Spent, path, message));
    }
    // Another sealed key in that place may be the only copy of its key.
    let destination = Destination::resolve(output)?;
    let is_repeat = destination.file.as_ref().is_some_and(|file| {
        files::read(file, limits::SECRET_FILE_BYTES).is_ok_and(|old| old == delivery)
    });
    destination.spare_our_files(is_repeat.then_some(Kind::SealedKey))?;
    let output = Output::open(&destination)?;
    let mark = Mark { spent: key.body.objects, last_request: name };
    LockedMark { file, path }.save(&mark.to_bytes(key.body.secrets.build))?;
    output.finish_with(&delivery).map_err(|error| error.with_remedy("repeat the command"))
}
