//! Where the objects of supplies are kept: what is there, what has answered, and adding to it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::constructor::Build;
use crate::constructor::garble::Sink;
use crate::crypto::identity::{BuildId, ObjectId};
use crate::error::{Error, IoContext, Result};
use crate::host::build::meter::Meter;
use crate::host::build::places::numbered;
use crate::host::build::replacing::old_object;
use crate::host::build::upload;
use crate::host::files::{self, Destination, Secrecy, Staged, is_store_url};
use crate::host::store::{self, Credentials, Store};
use crate::host::{http, service};

pub enum Shelf {
    Folder(Folder),
    Bucket(Store),
}

pub struct Folder {
    /// Absolute.
    path: PathBuf,
    /// The name that objects are numbered after. Without one, they are named as in a store.
    named: Option<PathBuf>,
    /// Whether an object may have just its number added to that name.
    has_one_supply: bool,
    last_answered: HashMap<BuildId, u32>,
}

/// The objects of one supply on a shelf.
pub struct Stock<'a> {
    shelf: &'a Shelf,
    build: BuildId,
    /// In a bucket, the numbers of those that are there, ascending.
    listed: Vec<u32>,
}

impl Shelf {
    pub fn open(build: &Build<'_>, place: &Path, supplies: usize) -> Result<Shelf> {
        if is_store_url(place) {
            let credentials = Credentials::with_instance_role(build.instance_role);
            return Store::open(place, credentials).map(Shelf::Bucket);
        }
        let named = place.file_name().filter(|_| !place.is_dir()).map(PathBuf::from);
        if named.is_some() && Destination::resolve(place)?.file.is_none() {
            return Err(Error::invalid(place, "the objects of a supply must go to regular files"));
        }
        let absolute = std::path::absolute(place).or_cannot("write", place)?;
        let path = absolute.parent().filter(|_| named.is_some()).unwrap_or(&absolute).to_owned();
        let marks = path.join(service::MARKS);
        let last_answered = last_answered_in(&marks).or_cannot("list", &marks)?;
        Ok(Shelf::Folder(Folder { path, named, has_one_supply: supplies == 1, last_answered }))
    }

    /// The number after that of the last object of `build` which a service has answered with.
    pub fn first_unanswered(&self, build: BuildId) -> Result<u32> {
        let last = match self {
            Shelf::Folder(folder) => folder.last_answered.get(&build).copied(),
            Shelf::Bucket(store) => {
                let bucket = store.clone();
                let listed = http::wait(async move { bucket.list_answered(build).await })?;
                listed.map_err(|error| store.locate(error))?.last().copied()
            }
        };
        Ok(last.map_or(0, |last| last.saturating_add(1)))
    }

    pub fn stock(&self, build: BuildId) -> Result<Stock<'_>> {
        let listed = match self {
            Shelf::Folder(_) => Vec::new(),
            Shelf::Bucket(store) => {
                let bucket = store.clone();
                let listed = http::wait(async move { bucket.list_objects(build).await })?;
                listed.map_err(|error| store.locate(error))?
            }
        };
        Ok(Stock { shelf: self, build, listed })
    }

    pub fn threads_per_core(&self) -> usize {
        match self {
            Shelf::Folder(_) => 1,
            Shelf::Bucket(_) => upload::THREADS_PER_CORE,
        }
    }
}

impl Stock<'_> {
    pub fn has(&self, index: u32) -> bool {
        match self.shelf {
            Shelf::Folder(folder) => folder.has(ObjectId { build: self.build, index }),
            Shelf::Bucket(_) => self.listed.binary_search(&index).is_ok(),
        }
    }

    /// Another builder may get there first. Its object is as good, and may be running, so it stays.
    pub fn add(
        &self,
        index: u32,
        (bytes, meter): (u64, &Meter<'_>),
        garble: impl Fn(&mut dyn Sink) -> io::Result<()>,
    ) -> Result<()> {
        let id = ObjectId { build: self.build, index };
        match self.shelf {
            Shelf::Folder(folder) => folder.add(id, meter, garble),
            Shelf::Bucket(store) => upload::one(store, id, (bytes, meter), garble).map(drop),
        }
    }
}

impl Folder {
    /// `p-3.vram`, which any key's object may have.
    fn short_name(&self, id: ObjectId) -> Option<PathBuf> {
        self.named.as_ref().map(|named| self.path.join(numbered(named, id.index)))
    }

    /// `p-ID.vram`, which only this object can have.
    fn own_name(&self, id: ObjectId) -> PathBuf {
        let name = self.named.as_ref().map(|named| numbered(named, id));
        self.path.join(name.unwrap_or_else(|| store::file_name(id).into()))
    }

    fn has(&self, id: ObjectId) -> bool {
        let mut names = self.short_name(id).into_iter().chain([self.own_name(id)]);
        names.any(|name| old_object(&name).is_some_and(|old| old.id == id))
    }

    fn add(
        &self,
        id: ObjectId,
        meter: &Meter<'_>,
        garble: impl Fn(&mut dyn Sink) -> io::Result<()>,
    ) -> Result<()> {
        let write = |name: &Path, may_replace| {
            let staged = Staged::create(name, Secrecy::Public)?;
            meter.write(&mut staged.file(), &garble)?;
            files::publish_all(&[staged.flushed()?], may_replace)
        };
        let is_free = |name: &PathBuf| self.has_one_supply && name.symlink_metadata().is_err();
        if let Some(name) = self.short_name(id).filter(is_free) {
            match write(&name, false) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                outcome => return outcome.or_cannot("write", &name),
            }
        }
        if self.has(id) {
            return Ok(());
        }
        let name = self.own_name(id);
        write(&name, true).or_cannot("write", &name)
    }
}

fn last_answered_in(marks: &Path) -> io::Result<HashMap<BuildId, u32>> {
    let mut last = HashMap::new();
    let entries = match fs::read_dir(marks) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(last),
        entries => entries?,
    };
    for entry in entries {
        if let Some(ObjectId { build, index }) =
            entry?.file_name().to_str().and_then(store::parse_id)
        {
            let highest = last.entry(build).or_insert(index);
            *highest = index.max(*highest);
        }
    }
    Ok(last)
}
