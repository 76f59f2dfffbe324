//! New contents for a user's file, which keeps its owner, its permissions and its other names.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;

use super::{Secrecy, Staged, parked_path};
use crate::error::{IoContext, Result};

/// Ends the name of the copy that stands beside a file while that is overwritten.
const COPY: &str = "new";

/// Replaces the regular file at `path` whole, if a new one can stand for it. Otherwise it is
/// overwritten, and a copy of `bytes` is beside it until that has succeeded.
pub fn rewrite(path: &Path, bytes: &[u8]) -> Result<()> {
    let target = fs::canonicalize(path).or_cannot("write", path)?;
    let stage = || {
        let staged = Staged::create(&target, Secrecy::Secret)?;
        staged.file().write_all(bytes)?;
        let old = fs::metadata(&target)?;
        if !can_stand_for(staged.file(), &old) {
            return Ok(Some(staged));
        }
        staged.file().set_permissions(old.permissions())?;
        staged.publish().map(|()| None)
    };
    let Some(staged) = stage().or_cannot("write", path)? else { return Ok(()) };

    let file = File::options().write(true).open(&target).or_cannot("write", path)?;
    staged.park(COPY).or_cannot("write", path)?.keep();
    let copy = parked_path(&target, COPY);
    overwrite(file, bytes).or_cannot("write", path).map_err(|error| {
        error.with_remedy(&format!("its new contents are whole in {}", copy.display()))
    })?;
    fs::remove_file(&copy).or_cannot("delete", &copy)
}

/// Gives `new` the owner of `old`, if that is allowed and `old` has no other name.
#[cfg(unix)]
fn can_stand_for(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

/// Other systems do not tell.
#[cfg(not(unix))]
fn can_stand_for(_: &File, _: &Metadata) -> bool {
    false
}

fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    // The file grows first, so that a full disk finds the old contents untouched.
    let size = file.seek(io::SeekFrom::End(0))?;
    let (start, growth) = bytes.split_at(bytes.len().min(size as usize));
    file.write_all(growth).inspect_err(|_| _ = file.set_len(size))?;
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
