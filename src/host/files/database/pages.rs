//! The storage under redb: its pages, each behind a checksum.
//!
//! redb trusts what it reads, so a flipped bit could make it return wrong data, panic, or
//! allocate terabytes. It also writes to a file merely to open it. This layer lets no damaged page
//! through, and holds writes back in memory until there is something to commit.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::tree::Trees;
use crate::format::{CHECKSUM_BYTES, FormatError, checksum};

const STRAY_PAGE: FormatError = FormatError::Damaged("its records cannot be read");

/// Where the first page starts. redb changes only that page's first 320 bytes, which therefore
/// share the file's first sector with their checksum: a power cut cannot part them.
pub const FIRST_PAGE_OFFSET: usize = 64;

pub const PAGE_BYTES: usize = 4096;
const SLOT_BYTES: usize = CHECKSUM_BYTES + PAGE_BYTES;

type Page = [u8; PAGE_BYTES];

#[derive(Clone, Debug)]
pub struct Pages(Arc<Mutex<PageFile>>);

#[derive(Debug)]
struct PageFile {
    file: File,
    pages: u64,
    trees: Trees,
    /// What redb believes it has done, in order. `None` once changes reach the file.
    held: Option<Vec<Change>>,
}

#[derive(Clone, Debug)]
pub enum Change {
    Write(u64, Box<Page>),
    Resize(u64),
    Sync,
}

impl Pages {
    pub fn open(file: File) -> io::Result<Pages> {
        let bytes = file.metadata()?.len().saturating_sub(FIRST_PAGE_OFFSET as u64);
        let (pages, trees) = (bytes / SLOT_BYTES as u64, Trees::default());
        let mut file = PageFile { file, pages, trees, held: Some(Vec::new()) };
        // redb would take an empty file for a new database.
        if file.pages == 0 {
            return Err(io::Error::other(FormatError::Truncated));
        }
        file.trees = Trees::new(&*file.read(0)?).ok_or_else(|| io::Error::other(STRAY_PAGE))?;
        Ok(Pages(Arc::new(Mutex::new(file))))
    }

    /// Applies the changes held back, in their order, and lets later ones through.
    pub fn allow_writes(&self) -> io::Result<()> {
        let mut file = self.file();
        let mut changes = file.held.take().unwrap_or_default().into_iter();
        let outcome = changes.try_for_each(|change| file.apply(change));
        if outcome.is_err() {
            // Nothing may follow a change that was lost.
            file.held = Some(Vec::new());
        }
        outcome
    }

    /// What a commit would do to the file, in order.
    #[cfg(test)]
    pub fn held(&self) -> Vec<Change> {
        self.file().held.clone().unwrap_or_default()
    }

    fn file(&self) -> MutexGuard<'_, PageFile> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A page as the file holds it.
pub fn slot(number: u64, page: &Page) -> Vec<u8> {
    [&checksum(&[&number.to_le_bytes(), page])[..], page].concat()
}

pub fn slot_offset(page: u64) -> u64 {
    FIRST_PAGE_OFFSET as u64 + page * SLOT_BYTES as u64
}

impl PageFile {
    fn read(&mut self, number: u64) -> io::Result<Box<Page>> {
        for change in self.held.iter().flatten().rev() {
            match change {
                Change::Write(written, page) if *written == number => return Ok(page.clone()),
                _ => {}
            }
        }
        if number >= self.pages {
            return Err(io::Error::other(FormatError::Truncated));
        }
        let mut slot = [0; SLOT_BYTES];
        self.file.seek(SeekFrom::Start(slot_offset(number)))?;
        self.file.read_exact(&mut slot)?;
        let [a, b, c, d, page @ ..] = slot;
        if [a, b, c, d] != checksum(&[&number.to_le_bytes(), &page]) {
            return Err(io::Error::other(FormatError::Damaged("a page's checksum is wrong")));
        }
        Ok(Box::new(page))
    }

    fn apply(&mut self, change: Change) -> io::Result<()> {
        if let Some(held) = &mut self.held {
            held.push(change);
            return Ok(());
        }
        match change {
            Change::Write(number, page) => {
                self.file.seek(SeekFrom::Start(slot_offset(number)))?;
                self.file.write_all(&slot(number, &page))
            }
            Change::Resize(pages) => self.file.set_len(slot_offset(pages)),
            Change::Sync => self.file.sync_data(),
        }
    }
}

/// The page number of each piece of a read or write. redb starts both at a page's start.
fn page_numbers(offset: u64) -> io::Result<std::ops::RangeFrom<u64>> {
    if !offset.is_multiple_of(PAGE_BYTES as u64) {
        return Err(io::Error::other(FormatError::Damaged("its page size is wrong")));
    }
    Ok(offset / PAGE_BYTES as u64..)
}

impl redb::StorageBackend for Pages {
    fn len(&self) -> io::Result<u64> {
        Ok(self.file().pages * PAGE_BYTES as u64)
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        let mut file = self.file();
        for (number, piece) in page_numbers(offset)?.zip(bytes.chunks_mut(PAGE_BYTES)) {
            piece.copy_from_slice(&file.read(number)?[..piece.len()]);
        }
        file.trees.check(offset, bytes).ok_or_else(|| io::Error::other(STRAY_PAGE))
    }

    fn set_len(&self, bytes: u64) -> io::Result<()> {
        let mut file = self.file();
        let pages = bytes.div_ceil(PAGE_BYTES as u64);
        file.apply(Change::Resize(pages))?;
        file.pages = pages;
        Ok(())
    }

    fn sync_data(&self) -> io::Result<()> {
        self.file().apply(Change::Sync)
    }

    /// The only write that ends inside a page is that of redb's header, which has it to itself.
    fn write(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let mut file = self.file();
        for (number, piece) in page_numbers(offset)?.zip(bytes.chunks(PAGE_BYTES)) {
            let mut page = Box::new([0; PAGE_BYTES]);
            page[..piece.len()].copy_from_slice(piece);
            file.trees.forget(number * PAGE_BYTES as u64);
            file.apply(Change::Write(number, page))?;
        }
        Ok(())
    }
}
