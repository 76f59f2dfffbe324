//! Where a build's files go, and what they may replace.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::constructor::Build;
use crate::constructor::NewKey;
use crate::crypto::identity::ChainId;
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::format::Kind;
use crate::host::files::{self, Access, Destination, Secrecy, Staged};
use crate::outsourcer::KeyFile;

pub struct Places {
    pub objects: Vec<Destination>,
    pub key: Destination,
    /// The lock on the key that is being replaced, so that it cannot be spent meanwhile.
    old_key: Option<File>,
}

impl Places {
    pub fn resolve(build: &Build<'_>, object: &Path) -> Result<Places> {
        let named = Destination::resolve(object)?;
        if named.file.is_none() && build.count.is_some() {
            return Err(Error::invalid(object, "a batch must go to regular files"));
        }
        if named.file.is_none() && build.key.is_none() {
            let message = "it is not a regular file, so no key can go beside it; add --key FILE";
            return Err(Error::invalid(object, message));
        }
        let key = build.key.clone().unwrap_or_else(|| object.with_extension("key"));
        let key = Destination::resolve(&key)?;
        key.regular_file(Kind::Key)?;
        let objects = match build.count {
            None => vec![named],
            Some(count) => (0..count)
                .map(|index| Destination::resolve(&numbered(object, index)))
                .collect::<Result<_>>()?,
        };
        let places = Places { objects, key, old_key: None };
        places.check_apart(&[])?;
        Ok(places)
    }

    /// Fails if two of these files and `others` would be one.
    pub fn check_apart(&self, others: &[&Destination]) -> Result<()> {
        let mut seen = std::collections::HashSet::new();
        for place in self.objects.iter().chain([&self.key]).chain(others.iter().copied()) {
            if place.file.as_ref().is_some_and(|file| !seen.insert(file)) {
                let message =
                    "two files of this build would have that name; choose another for one";
                return Err(Error::invalid(&place.shown, message));
            }
        }
        Ok(())
    }

    /// Fails if a source is in the way, or a file of ours that is of another kind than its place.
    pub fn spare_other_files(&self, build: &Build<'_>) -> Result<()> {
        for object in &self.objects {
            object.spare_inputs(&build.sources)?;
            object.spare_our_files(Some(Kind::Object))?;
        }
        self.key.spare_inputs(&build.sources)?;
        self.key.spare_our_files(Some(Kind::Key))
    }

    /// Locks the key that is in the way, if it may be replaced. A long build calls this again at
    /// its end, in case one has appeared. `chain` is the chain that the build joins.
    pub fn claim_key(&mut self, build: &Build<'_>, chain: Option<ChainId>) -> Result<()> {
        let path = &self.key.shown;
        if self.old_key.is_some() || !path.exists() {
            return Ok(());
        }
        let file = files::lock(path, Access::Replace)?;
        let objection = match KeyFile::read(&file, path).map(|old| old.key) {
            Ok(old) if old.own_mark.spent > 0 && old.body.chain.is_some() => Some(
                "it is a key that has issued a request, and its chain needs that program until \
                 the response has verified"
                    .into(),
            ),
            Ok(old) if old.own_mark.spent > 0 => Some(
                "it is a key that has issued a request, whose response only it can verify".into(),
            ),
            Ok(old) => match old.body.chain {
                // Not even by force: the program being built could never run.
                Some(place) if Some(place.chain) == chain => {
                    return Err(Error::invalid(
                        path,
                        format_args!(
                            "it is the unspent key of program {} of this chain, which must run \
                             first; run it, move its files away, or choose another name",
                            place.position
                        ),
                    ));
                }
                Some(place) => Some(format!(
                    "it is the unspent key of program {} of chain {}, which cannot go on without it",
                    place.position, place.chain
                )),
                None => None,
            },
            Err(error) if error.kind() == ErrorKind::Io => return Err(error),
            Err(_) => Some("it exists, and is not a VRAM key that this release can read".into()),
        };
        if let Some(objection) = objection.filter(|_| !build.force) {
            let remedy = "choose another name, or replace it with --force";
            return Err(Error::invalid(path, objection).with_remedy(remedy));
        }
        self.old_key = Some(file);
        Ok(())
    }

    pub fn stage_key(&self, key: &NewKey) -> Result<Staged> {
        let staged = Staged::create(self.key.regular_file(Kind::Key)?, Secrecy::Secret);
        let staged = staged.or_cannot("write", &self.key.shown)?;
        staged.file().write_all(&key.bytes).or_cannot("write", &self.key.shown)?;
        Ok(staged)
    }
}

/// `prog-3.vram` for `prog.vram`.
fn numbered(object: &Path, index: u32) -> PathBuf {
    let mut name = object.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{index}"));
    if let Some(extension) = object.extension() {
        name.push(".");
        name.push(extension);
    }
    object.with_file_name(name)
}
