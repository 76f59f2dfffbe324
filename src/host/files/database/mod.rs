//! The container of chains and states: a magic number, a fixed nameplate, and records in redb.

mod guard;
mod image;
mod pages;
#[cfg(test)]
mod power_cuts;
#[cfg(test)]
mod tests;
mod tree;

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use redb::{ReadOnlyTable, ReadableDatabase, TableDefinition};
use zeroize::Zeroizing;

use self::guard::guarded;
pub use self::guard::keep_store_panics_quiet;
use self::image::Image;
use self::pages::{FIRST_PAGE_OFFSET, Pages};
use super::{Access, lock};
use crate::error::{Error, IoContext, Result};
use crate::format::state::{INITIAL_CHUNK_BYTES, initial_key};
use crate::format::{CHECKSUM_BYTES, FormatError, Kind, PREFIX_BYTES, checksum};
use crate::limits;
use crate::machine::Width;

/// The bytes between the prefix and its checksum: the chain's id, and in a chain its seed. They
/// never change, and never pass through redb, which does not wipe its buffers.
pub const NAMEPLATE_BYTES: usize = FIRST_PAGE_OFFSET - PREFIX_BYTES - CHECKSUM_BYTES;

const RECORDS: TableDefinition<'_, &[u8], &[u8]> = TableDefinition::new("records");

/// Keys and their new values.
pub trait Records: IntoIterator<Item = (Vec<u8>, Vec<u8>)> {}
impl<T: IntoIterator<Item = (Vec<u8>, Vec<u8>)>> Records for T {}

/// An open chain or state. It is locked, and not one byte of it changes before a commit.
pub struct Database {
    path: PathBuf,
    pages: Pages,
    /// The records as they were opened. `None` after a commit.
    snapshot: Option<ReadOnlyTable<&'static [u8], &'static [u8]>>,
    /// `None` once it is closed.
    store: Option<redb::Database>,
}

impl Database {
    /// Writes a new database into the empty `file`, which will be known as `path`. Flushing it to
    /// disk is up to the caller.
    pub fn create(
        mut file: &File,
        path: &Path,
        kind: Kind,
        nameplate: &[u8; NAMEPLATE_BYTES],
        records: impl Records,
    ) -> Result<()> {
        let image = Image::default();
        guarded("write", path, || {
            let mut store = store_on(image.clone())?;
            insert(&store, records)?;
            // redb starts with a megabyte.
            Ok(store.compact().map(drop)?)
        })?;
        let prefix = kind.prefix();
        let head =
            Zeroizing::new([&prefix[..], nameplate, &checksum(&[&prefix, nameplate])].concat());
        file.write_all(&head).and_then(|()| image.write_to(file)).or_cannot("write", path)
    }

    /// Waits for the lock. Returns the nameplate too.
    pub fn open(
        path: &Path,
        kind: Kind,
        access: Access,
    ) -> Result<(Database, Zeroizing<[u8; NAMEPLATE_BYTES]>)> {
        let file = lock(path, access)?;
        let mut head = Zeroizing::new(Vec::with_capacity(2 * FIRST_PAGE_OFFSET));
        (&file).take(FIRST_PAGE_OFFSET as u64).read_to_end(&mut head).or_cannot("read", path)?;
        let nameplate = parse_head(&head, kind).map_err(|error| Error::format(path, error))?;
        if access == Access::Write {
            // A killed process may have left a commit that is not on disk yet. Nothing may be
            // handed out on the strength of it until it is.
            file.sync_data().or_cannot("update", path)?;
        }
        let pages = Pages::open(file).or_cannot("read", path)?;
        let store = Some(guarded("read", path, || store_on(pages.clone()))?);
        let mut database = Database { path: path.to_owned(), pages, snapshot: None, store };
        let store = database.store.as_ref().expect("it is open");
        database.snapshot =
            Some(guarded("read", path, || Ok(store.begin_read()?.open_table(RECORDS)?))?);
        Ok((database, nameplate))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn snapshot(&self) -> &ReadOnlyTable<&'static [u8], &'static [u8]> {
        self.snapshot.as_ref().expect("nothing is read after a commit")
    }

    /// The record at `key`, if there is one.
    pub fn get<T>(
        &self,
        key: &[u8],
        parse: impl FnOnce(&[u8]) -> Result<T, FormatError>,
    ) -> Result<Option<T>> {
        let parsed = guarded("read", &self.path, || {
            Ok(self.snapshot().get(key)?.map(|record| parse(record.value())))
        })?;
        parsed.transpose().map_err(|error| Error::format(&self.path, error))
    }

    /// The record at `key`, which every such file has.
    pub fn require<T>(
        &self,
        key: &[u8],
        parse: impl FnOnce(&[u8]) -> Result<T, FormatError>,
    ) -> Result<T> {
        let missing = || Error::format(&self.path, FormatError::Damaged("a record is missing"));
        self.get(key, parse)?.ok_or_else(missing)
    }

    /// The value that the word at `address` had before any program ran.
    pub fn initial_word(&self, width: Width, address: u32) -> Result<u64> {
        let offset = address as usize * width.bytes();
        let word = self.get(&initial_key((offset / INITIAL_CHUNK_BYTES) as u32), |chunk| {
            let rest = chunk.get(offset % INITIAL_CHUNK_BYTES..).unwrap_or_default();
            width.words(rest).next().ok_or(FormatError::Truncated)
        })?;
        Ok(word.unwrap_or(0))
    }

    /// Visits the records whose keys start with `prefix`, in order.
    pub fn scan(&self, prefix: &[u8], mut visit: impl FnMut(&[u8], &[u8])) -> Result<()> {
        guarded("read", &self.path, || {
            for record in self.snapshot().range(prefix..)? {
                let (key, value) = record?;
                if !key.value().starts_with(prefix) {
                    break;
                }
                visit(key.value(), value.value());
            }
            Ok(())
        })
    }

    /// Stores all of `records` or none, durably. After an error, it may be either.
    pub fn commit(&mut self, records: impl Records) -> Result<()> {
        self.snapshot = None;
        self.pages.allow_writes().or_cannot("write", &self.path)?;
        guarded("write", &self.path, || insert(self.store.as_ref().expect("it is open"), records))
    }

    /// Ends all reading and writing, and keeps the lock.
    pub fn close(&mut self) {
        // redb reads and commits as it closes.
        let open = (self.snapshot.take(), self.store.take());
        _ = guarded("close", &self.path, move || {
            drop(open);
            Ok(())
        });
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        self.close();
    }
}

fn store_on(backend: impl redb::StorageBackend) -> Result<redb::Database, redb::Error> {
    let mut builder = redb::Builder::new();
    Ok(builder.set_cache_size(limits::DATABASE_CACHE_BYTES).create_with_backend(backend)?)
}

fn insert(store: &redb::Database, records: impl Records) -> Result<(), redb::Error> {
    let mut transaction = store.begin_write()?;
    // Two phases, so that recovery never reads a torn page, nor the whole file.
    transaction.set_quick_repair(true);
    let mut table = transaction.open_table(RECORDS)?;
    for (key, value) in records {
        table.insert(&key[..], &value[..])?;
    }
    drop(table);
    Ok(transaction.commit()?)
}

fn parse_head(head: &[u8], kind: Kind) -> Result<Zeroizing<[u8; NAMEPLATE_BYTES]>, FormatError> {
    let mut reader = crate::format::Reader::new(kind.strip_prefix(head)?);
    let nameplate = reader.array()?;
    if *reader.array()? != checksum(&[&head[..PREFIX_BYTES], nameplate]) {
        return Err(FormatError::Damaged("its header's checksum is wrong"));
    }
    Ok(Zeroizing::new(*nameplate))
}
