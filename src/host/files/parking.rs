//! Many files that wait for their names together, and what a killed writer leaves of them.
//!
//! A batch has too many files to keep each one locked. So one locked file stands for them all, and
//! their names say which. Whoever finds that file abandoned removes them.

use std::fs;
use std::io;
use std::path::Path;

use super::staged::{PARKED, PARTIAL, Secrecy, Staged, name_checksum, remove_if_abandoned};

/// The right to park files under a tag. Drop it after them.
pub struct Parking {
    tag: String,
    _claim: Staged,
}

impl Parking {
    /// For files beside `target`, an absolute path, after which they are named.
    pub fn claim(target: &Path) -> io::Result<Parking> {
        let mut follows_a_kill = false;
        let (claim, slot) =
            Staged::in_free_slot(target, "batch", Secrecy::Public, || follows_a_kill = true)?;
        let tag = format!("{}-{slot}", name_checksum(target));
        if let Some(folder) = target.parent().filter(|_| follows_a_kill) {
            sweep(folder, &tag);
        }
        Ok(Parking { tag, _claim: claim })
    }

    pub fn tag(&self) -> &str {
        &self.tag
    }
}

/// A folder that cannot be listed is no reason to stop: what is left there only takes space.
fn sweep(folder: &Path, tag: &str) {
    let parked = format!(".{tag}.{PARKED}");
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let Some(name) = name.to_str().filter(|name| name.starts_with('.')) else { continue };
        if name.ends_with(&parked) {
            _ = fs::remove_file(entry.path());
        } else if is_partial(name) {
            remove_if_abandoned(&entry.path());
        }
    }
}

/// Whether `name` ends as those do that [`Staged::create`] gives: a checksum, a slot and a word.
fn is_partial(name: &str) -> bool {
    let parts: Vec<&str> = name.rsplitn(4, '.').collect();
    matches!(parts[..], [PARTIAL, slot, checksum, _] if slot.parse::<u32>().is_ok()
        && checksum.len() == 8
        && checksum.bytes().all(|digit| digit.is_ascii_hexdigit()))
}
