//! Where a build's files go, and what they may replace.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::replacing::{OldKey, Stranded, key_stamp, old_object, spare_program};
use crate::constructor::{Build, NewKey};
use crate::crypto::identity::ChainId;
use crate::error::{Error, IoContext, Result};
use crate::format::Kind;
use crate::host::files::{Destination, Secrecy, Staged, is_store_url};
use crate::host::store::{Credentials, Store};

pub struct Places {
    /// The object's place, or the name that a batch's objects are numbered after.
    pub named: Destination,
    /// Empty if they go to a store.
    pub objects: Vec<Destination>,
    pub store: Option<Store>,
    pub key: Destination,
    /// Where the state is first put, in a chain.
    pub state: Option<PathBuf>,
    old_key: Option<OldKey>,
    /// As of the last [`claim`](Places::claim).
    pub stranded: Vec<Stranded>,
}

impl Places {
    pub fn resolve(build: &Build<'_>, object: &Path) -> Result<Places> {
        if is_store_url(object) {
            return Places::in_store(build, object);
        }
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
            None => vec![named.clone()],
            Some(count) => (0..count)
                .map(|index| Destination::resolve(&numbered(object, index)))
                .collect::<Result<_>>()?,
        };
        let state = build.chain.as_ref().map(|chain| chain.with_extension("state"));
        let places =
            Places { named, objects, store: None, key, state, old_key: None, stranded: Vec::new() };
        places.check_apart(&[])?;
        Ok(places)
    }

    fn in_store(build: &Build<'_>, url: &Path) -> Result<Places> {
        let store = Store::open(url, Credentials::with_instance_role(build.instance_role))?;
        let no_key = || Error::invalid(url, "a key never goes to a store; add --key FILE");
        let key = Destination::resolve(build.key.as_deref().ok_or_else(no_key)?)?;
        key.regular_file(Kind::Key)?;
        let (named, store) = (Destination { shown: url.to_owned(), file: None }, Some(store));
        Ok(Places {
            named,
            objects: Vec::new(),
            store,
            key,
            state: build.chain.as_ref().map(|chain| chain.with_extension("state")),
            old_key: None,
            stranded: Vec::new(),
        })
    }

    /// The one path by which a chain finds its objects again: none in a store, else the only object's,
    /// or the one that they are numbered after.
    pub fn chain_objects(&self) -> Result<PathBuf> {
        let first = match self.objects.as_slice() {
            [] => return Ok(PathBuf::new()),
            [only] => return only.regular_file(Kind::Object).map(Path::to_owned),
            [first, ..] => first.regular_file(Kind::Object)?,
        };
        let named = first.with_file_name(self.named.shown.file_name().unwrap_or_default());
        for (index, object) in self.objects.iter().enumerate() {
            if object.regular_file(Kind::Object)? != numbered(&named, index) {
                let message =
                    "it is a link, and a chain's batch lies in one folder; remove the link";
                return Err(Error::invalid(&object.shown, message));
            }
        }
        Ok(named)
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

    /// Fails unless all that is in the way may be replaced, and locks the key that is. A build calls
    /// this again at its end, in case a file has appeared. `chain` is the chain that it joins.
    pub fn claim(&mut self, build: &Build<'_>, chain: Option<ChainId>) -> Result<()> {
        let is_taken = |place: &&Destination| place.file.as_deref().is_some_and(Path::exists);
        let mut taken = self.objects.iter().chain([&self.key]).filter(is_taken);
        if build.no_clobber
            && let Some(place) = taken.next()
        {
            let message = "it exists, and --no-clobber forbids replacing it; choose another name";
            return Err(Error::invalid(&place.shown, message));
        }
        if self.old_key.is_none() && is_taken(&&self.key) {
            let old = OldKey::lock(&self.key.shown, chain)?;
            if let Some(objection) = old.objection.as_ref().filter(|_| !build.force) {
                let remedy = "choose another name, or replace it with --force";
                return Err(Error::invalid(&self.key.shown, objection).with_remedy(remedy));
            }
            self.old_key = Some(old);
        }
        self.stranded = self.claim_objects(build.force)?;
        Ok(())
    }

    fn claim_objects(&self, force: bool) -> Result<Vec<Stranded>> {
        let old_build = self.old_key.as_ref().and_then(|key| key.build);
        let unspent = self.old_key.as_ref().map_or(0..0, |key| key.unspent.clone());
        let (mut of_other_keys, mut has_own, mut rest) = (Vec::new(), false, unspent.len() as u32);
        for place in &self.objects {
            let Some(old) = place.file.as_deref().and_then(old_object) else { continue };
            if !force {
                spare_program(&old, place, self.state.as_deref())?;
            }
            if Some(old.id.build) == old_build {
                has_own = true;
                rest = rest.saturating_sub(unspent.contains(&old.id.index).into());
            } else if old.chain.is_none() {
                of_other_keys.push(place.shown.clone());
            }
        }
        let is_unspent = self.old_key.as_ref().is_some_and(|key| key.objection.is_none());
        let old_key = self.key.shown.clone();
        let objects = match has_own {
            true => (rest > 0).then_some(Stranded::Rest { key: old_key, objects: rest }),
            false => is_unspent.then_some(Stranded::Objects { key: old_key }),
        };
        let key = (!of_other_keys.is_empty()).then_some(Stranded::Key { objects: of_other_keys });
        Ok(key.into_iter().chain(objects).collect())
    }

    /// The [`key_stamp`] of what the new key will replace.
    pub fn replaced_key(&self) -> Result<blake3::Hash> {
        let path = &self.key.shown;
        self.old_key.as_ref().map_or_else(|| key_stamp(io::empty(), path), |key| key.stamp(path))
    }

    pub fn stage_key(&self, key: &NewKey) -> Result<Staged> {
        let staged = Staged::create(self.key.regular_file(Kind::Key)?, Secrecy::Secret);
        let staged = staged.or_cannot("write", &self.key.shown)?;
        staged.file().write_all(&key.bytes).or_cannot("write", &self.key.shown)?;
        Ok(staged)
    }
}

/// `prog-3.vram` for `prog.vram`.
pub fn numbered(object: &Path, index: impl Display) -> PathBuf {
    let mut name = object.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{index}"));
    if let Some(extension) = object.extension() {
        name.push(".");
        name.push(extension);
    }
    object.with_file_name(name)
}
