//! The records that a chain holds and a state does not.

use std::ffi::OsString;
use std::path::PathBuf;

use super::state::Progress;
use super::{FormatError, Reader};
use crate::crypto::identity::{BuildId, ObjectId};
use crate::limits;

/// The key of the one [`LastBuild`].
pub const LAST_BUILD: &[u8] = b"b";

/// The first byte of the key of every [`Extent`]. The variable's name follows it.
pub const VARIABLE_TAG: u8 = b'v';

pub fn variable_key(name: &str) -> Vec<u8> {
    [&[VARIABLE_TAG], name.as_bytes()].concat()
}

/// Where a variable lies in the persistent memory.
#[derive(Clone, Copy)]
pub struct Extent {
    pub address: u32,
    pub words: u32,
}

impl Extent {
    pub fn to_bytes(self) -> Vec<u8> {
        [self.address.to_le_bytes(), self.words.to_le_bytes()].concat()
    }

    pub fn parse(bytes: &[u8]) -> Result<Extent, FormatError> {
        let mut reader = Reader::new(bytes);
        let address = reader.count(limits::MEMORY_WORDS)?;
        Ok(Extent { address, words: reader.count(limits::MEMORY_WORDS - address)? })
    }
}

/// A written word: the object that wrote it last. It is empty once all its writers are abandoned.
pub fn parse_writer(bytes: &[u8]) -> Result<Option<ObjectId>, FormatError> {
    (!bytes.is_empty())
        .then(|| Reader::new(bytes).array().copied().map(ObjectId::from_bytes))
        .transpose()
}

pub fn writer_to_bytes(writer: Option<ObjectId>) -> Vec<u8> {
    writer.into_iter().flat_map(ObjectId::to_bytes).collect()
}

/// The key of a [`History`].
pub fn history_key(build: BuildId) -> Vec<u8> {
    [&b"h"[..], &build.0].concat()
}

/// What it takes to undo a build. A chain keeps one for its first batch, and for each build after it.
pub struct History {
    /// How many builds before this one have a history, abandoned ones included.
    pub serial: u64,
    pub before: Progress,
    /// Each word that the build writes, and the object that wrote it before.
    pub writers: Vec<(u32, Option<ObjectId>)>,
}

impl History {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = self.serial.to_le_bytes().to_vec();
        bytes.extend((self.writers.len() as u32).to_le_bytes());
        for &(address, writer) in &self.writers {
            let writer = writer_to_bytes(writer);
            bytes.extend(
                address.to_le_bytes().into_iter().chain([writer.len() as u8]).chain(writer),
            );
        }
        bytes.extend(self.before.to_bytes());
        bytes
    }

    pub fn parse(bytes: &[u8]) -> Result<History, FormatError> {
        let mut reader = Reader::new(bytes);
        let (serial, words) = (reader.u64()?, reader.count(limits::MEMORY_WORDS)?);
        let writers = (0..words).map(|_| {
            let (address, size) = (reader.count(limits::MEMORY_WORDS)?, reader.u8()?);
            Ok((address, parse_writer(reader.bytes(size.into())?)?))
        });
        let writers = writers.collect::<Result<_, FormatError>>()?;
        Ok(History { serial, writers, before: Progress::parse(reader.rest())? })
    }
}

/// What it takes to finish the last build, or to know it when it is asked for again.
pub struct LastBuild {
    /// A hash of the program and its options.
    pub fingerprint: blake3::Hash,
    /// A hash of the start of the file that the key was allowed to replace, if there was one.
    pub replaced_key: blake3::Hash,
    /// Relative to the chain's folder, if it is inside it. Several objects are numbered after it, and it
    /// is empty if they went to a store.
    pub object: PathBuf,
    /// Likewise.
    pub key: PathBuf,
    /// Likewise. Only the first build makes one.
    pub state: Option<PathBuf>,
}

impl LastBuild {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [*self.fingerprint.as_bytes(), *self.replaced_key.as_bytes()].concat();
        for path in [&self.object, &self.key].into_iter().chain(&self.state) {
            let path = path.as_os_str().as_encoded_bytes();
            bytes.extend((path.len() as u32).to_le_bytes());
            bytes.extend(path);
        }
        bytes
    }

    pub fn parse(bytes: &[u8]) -> Result<LastBuild, FormatError> {
        let mut reader = Reader::new(bytes);
        let fingerprint = blake3::Hash::from_bytes(*reader.array()?);
        let replaced_key = blake3::Hash::from_bytes(*reader.array()?);
        let object = parse_path(&mut reader)?;
        let key = parse_path(&mut reader)?;
        let state = (!reader.rest().is_empty()).then(|| parse_path(&mut reader)).transpose()?;
        Ok(LastBuild { fingerprint, replaced_key, object, key, state })
    }
}

fn parse_path(reader: &mut Reader<'_>) -> Result<PathBuf, FormatError> {
    let length = reader.u32()? as usize;
    reader.bytes(length).map(path_from_bytes)
}

/// The reverse of `as_encoded_bytes`. On Unix a name need not be UTF-8.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let path: OsString = std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec());
    #[cfg(not(unix))]
    let path: OsString = String::from_utf8_lossy(bytes).into_owned().into();
    path.into()
}
