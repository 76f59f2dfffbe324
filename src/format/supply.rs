//! The supply: all that it takes to build any object of one key, at any time.

use zeroize::Zeroizing;

use super::checksum::{CHECKSUM_BYTES, check_end, checksum};
use super::key::{KeyBody, KeyParts, MARK_BYTES, MARK_OFFSET, Mark};
use super::{FormatError, Kind, PREFIX_BYTES, Reader};
use crate::crypto::proof::RequestDigest;
use crate::limits;

/// The only part that changes. It lies within the first sector, which a disk writes whole or not at
/// all. An old one costs work, and never soundness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bookmark {
    /// Where the next objects start.
    pub next: u32,
    /// A build that started at `next` has not finished.
    pub under_way: bool,
    /// A command has succeeded that wrote the key.
    pub key_reported: bool,
}

impl Bookmark {
    pub const OFFSET: usize = PREFIX_BYTES;
    const BYTES: usize = 4 + 1 + CHECKSUM_BYTES;

    pub fn to_bytes(self) -> Vec<u8> {
        let flags = u8::from(self.under_way) | u8::from(self.key_reported) << 1;
        let fields = [&self.next.to_le_bytes()[..], &[flags]].concat();
        [&fields[..], &checksum(&[&fields])].concat()
    }

    fn parse(bytes: &[u8; Self::BYTES]) -> Result<Bookmark, FormatError> {
        let mut reader = Reader::new(bytes);
        let (next, flags) = (reader.count(limits::BATCH_OBJECTS)?, reader.u8()?);
        check_end(reader, &[bytes])?;
        Ok(Bookmark { next, under_way: flags & 1 != 0, key_reported: flags & 2 != 0 })
    }
}

pub struct Supply {
    pub bookmark: Bookmark,
    /// A digest of the one program that it serves.
    pub meaning: blake3::Hash,
    /// From `--max-cost` or `.maxcost`.
    pub budget: Option<u64>,
    pub key: KeyBody,
}

impl Supply {
    pub fn parse(bytes: &[u8]) -> Result<Supply, FormatError> {
        let mut reader = Reader::new(Kind::Supply.strip_prefix(bytes)?);
        let bookmark = reader.array()?;
        let covered = reader.rest();
        let meaning = blake3::Hash::from_bytes(*reader.array()?);
        let (has_budget, budget) = (reader.u8()? != 0, reader.u64()?);
        let key_bytes = reader.u32()?;
        let key = reader.bytes(key_bytes as usize)?;
        check_end(reader, &[&bytes[..PREFIX_BYTES], covered])?;
        let (bookmark, key) = (Bookmark::parse(bookmark)?, KeyParts::parse(key)?.body);
        if key.chain.is_some() {
            return Err(FormatError::Damaged("its key belongs to a chain"));
        }
        Ok(Supply { bookmark, meaning, budget: has_budget.then_some(budget), key })
    }

    pub fn to_bytes(&self) -> Zeroizing<Vec<u8>> {
        // Cut out of this file, the key is one that has nothing left to spend.
        let mut key = self.key.to_bytes(&[]);
        let spent = Mark { spent: self.key.objects, last_request: RequestDigest([0; 32]) };
        key[MARK_OFFSET..][..MARK_BYTES].copy_from_slice(&spent.to_bytes(self.key.secrets.build));

        // A vector that grew would leave a copy of the seed behind.
        let mut bytes = Zeroizing::new(Vec::with_capacity(128 + key.len()));
        bytes.extend(Kind::Supply.prefix());
        bytes.extend(self.bookmark.to_bytes());
        let covered = bytes.len();
        bytes.extend(self.meaning.as_bytes());
        bytes.push(self.budget.is_some().into());
        bytes.extend(self.budget.unwrap_or(0).to_le_bytes());
        bytes.extend((key.len() as u32).to_le_bytes());
        bytes.extend_from_slice(&key);
        let stored = checksum(&[&bytes[..PREFIX_BYTES], &bytes[covered..]]);
        bytes.extend(stored);
        bytes
    }
}
