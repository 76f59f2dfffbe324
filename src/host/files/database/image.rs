//! A new database is made in memory. On a file, redb would flush the disk thirty times for it.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use redb::StorageBackend;
use redb::backends::InMemoryBackend;

use super::pages::{PAGE_BYTES, slot};

const BYTES_PER_WRITE: usize = 256 << 10;

/// Its clones share their bytes, so those outlive the database.
#[derive(Clone, Debug, Default)]
pub struct Image(Arc<InMemoryBackend>);

impl Image {
    /// Appends every page, behind its checksum.
    pub fn write_to(&self, file: &File) -> io::Result<()> {
        let (mut file, mut page) =
            (BufWriter::with_capacity(BYTES_PER_WRITE, file), [0; PAGE_BYTES]);
        for number in 0..self.len()? / PAGE_BYTES as u64 {
            self.read(number * PAGE_BYTES as u64, &mut page)?;
            file.write_all(&slot(number, &page))?;
        }
        file.flush()
    }
}

impl StorageBackend for Image {
    fn len(&self) -> io::Result<u64> {
        self.0.len()
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        self.0.read(offset, bytes)
    }

    fn set_len(&self, bytes: u64) -> io::Result<()> {
        self.0.set_len(bytes)
    }

    fn sync_data(&self) -> io::Result<()> {
        Ok(())
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.0.write(offset, bytes)
    }
}
