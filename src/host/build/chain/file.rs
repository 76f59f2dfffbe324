//! The chain file: a secret, the memory's layout, and which object last wrote each word.

use std::fs::File;
use std::path::Path;

use zeroize::Zeroizing;

use crate::crypto::identity::{ChainId, ObjectId};
use crate::crypto::secret::{ChainSecret, Seed};
use crate::error::Result;
use crate::format::Kind;
use crate::format::chain::{History, LAST_BUILD, LastBuild, history_key, parse_writer};
use crate::format::state::{PROGRESS, Progress, word_key};
use crate::host::files::{Access, Database, NAMEPLATE_BYTES, Records};
use crate::limits;

const ID_BYTES: usize = size_of::<ChainId>();

/// An open, locked chain file.
pub struct ChainFile {
    pub database: Database,
    pub id: ChainId,
    pub secret: ChainSecret,
    pub progress: Progress,
    pub last_build: LastBuild,
    /// That of the last build's history, if it has one.
    pub last_serial: Option<u64>,
}

impl ChainFile {
    pub fn open(path: &Path, access: Access) -> Result<ChainFile> {
        let (database, nameplate) = Database::open(path, Kind::Chain, access)?;
        let seed = nameplate[ID_BYTES..].first_chunk().expect("a nameplate has room for a seed");
        let mut chain = ChainFile {
            id: ChainId(std::array::from_fn(|byte| nameplate[byte])),
            secret: ChainSecret(Seed::from_bytes(seed)),
            progress: database.require(PROGRESS, Progress::parse)?,
            last_build: database.require(LAST_BUILD, LastBuild::parse)?,
            last_serial: None,
            database,
        };
        chain.last_serial = chain.history(chain.progress.last)?.map(|history| history.serial);
        Ok(chain)
    }

    /// How many objects the last build has.
    pub fn last_count(&self) -> u32 {
        self.progress.last.map_or(0, |last| last.index.min(limits::BATCH_OBJECTS - 1) + 1)
    }

    /// What the hidden files of the last build have in their names.
    pub fn last_tag(&self) -> String {
        super::pending::tag(self.id, self.progress.programs.saturating_sub(1), self.last_serial)
    }

    pub fn writer(&self, address: u32) -> Result<Option<ObjectId>> {
        Ok(self.database.get(&word_key(address), parse_writer)?.flatten())
    }

    /// That of the build of `object`, if it has one.
    pub fn history(&self, object: Option<ObjectId>) -> Result<Option<History>> {
        object.map_or(Ok(None), |it| self.database.get(&history_key(it.build), History::parse))
    }
}

/// Writes a new chain into `file`, or without a `secret`, a new state.
pub fn create(
    file: &File,
    path: &Path,
    id: ChainId,
    secret: Option<&ChainSecret>,
    records: impl Records,
) -> Result<()> {
    let mut nameplate = Zeroizing::new([0; NAMEPLATE_BYTES]);
    nameplate[..ID_BYTES].copy_from_slice(&id.0);
    if let Some(ChainSecret(seed)) = secret {
        nameplate[ID_BYTES..][..seed.expose().len()].copy_from_slice(seed.expose());
    }
    let kind = if secret.is_some() { Kind::Chain } else { Kind::State };
    Database::create(file, path, kind, &nameplate, records)
}
