//! Laying out a new persistent memory, and matching a later program's words to it.

use std::collections::BTreeMap;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::ChainFile;
use crate::error::{Error, Result};
use crate::format::chain::{Extent, VARIABLE_TAG, variable_key};
use crate::format::state::{INITIAL_CHUNK_BYTES, initial_key};
use crate::isa::Region;
use crate::machine::Width;
use crate::program::Program;
use crate::text::is_same_name;

/// How many of a chain's variables an error lists.
const NAMES_SHOWN: usize = 8;

/// The first program's `.persist` variables, one after another.
pub fn lay_out(program: &Program, chain: &Path) -> Result<Vec<Extent>> {
    let mut end = 0;
    let extents = program.variables_in(Region::Persist).map(|variable| {
        let extent = Extent { address: end, words: variable.shape.words() };
        end += extent.words;
        extent
    });
    let extents: Vec<Extent> = extents.collect();
    if extents.is_empty() {
        let message = "the first program of a chain declares its memory; add `.persist`";
        return Err(Error::invalid(chain, message));
    }
    Ok(extents)
}

/// Where a later program's `.persist` variables are in `chain`.
pub fn find(program: &Program, chain: &ChainFile) -> Result<Vec<Extent>> {
    let mismatch = |message: String| Error::invalid(chain.database.path(), message);
    let (theirs, ours) = (chain.progress.width.bits(), program.width.bits());
    if theirs != ours {
        return Err(mismatch(format!(
            "its words have width {theirs}, but this program's have {ours}; use `.width {theirs}`"
        )));
    }
    let extents = program.variables_in(Region::Persist).map(|variable| {
        let (name, ours) = (&variable.name, variable.shape.words());
        match extent_of(name, program, chain)? {
            Some(extent) if extent.words == ours => Ok(extent),
            Some(Extent { words, .. }) => Err(mismatch(format!(
                "its `{name}` has length {words}, but this program's has {ours}; declare it as `{}`",
                declaration(name, words)
            ))),
            None => Err(mismatch(format!(
                "it has no persistent `{name}`; use only what its first program declared: {}",
                list_variables(chain, NAMES_SHOWN)?
            ))),
        }
    });
    extents.collect()
}

/// The first program may have composed the name's accents otherwise.
fn extent_of(name: &str, program: &Program, chain: &ChainFile) -> Result<Option<Extent>> {
    let get = |name: &str| chain.database.get(&variable_key(name), Extent::parse);
    let mut extent = get(name)?;
    // Two variables must not share their words.
    let alike = program.variables_in(Region::Persist).filter(|it| is_same_name(&it.name, name));
    if extent.is_none() && alike.count() == 1 {
        extent = get(&String::from_iter(name.nfc()))?.or(get(&String::from_iter(name.nfd()))?);
    }
    Ok(extent)
}

/// The chain's variables in the order declared, as in `total, db[1024]`.
pub fn list_variables(chain: &ChainFile, most: usize) -> Result<String> {
    let mut variables = BTreeMap::new();
    chain.database.scan(&[VARIABLE_TAG], |key, record| {
        if let Ok(Extent { address, words }) = Extent::parse(record) {
            variables.insert(address, declaration(&String::from_utf8_lossy(&key[1..]), words));
        }
    })?;
    let more = (variables.len() > most).then(|| format!("and {} more", variables.len() - most));
    Ok(variables.into_values().take(most).chain(more).collect::<Vec<_>>().join(", "))
}

fn declaration(name: &str, words: u32) -> String {
    if words == 1 { name.to_owned() } else { format!("{name}[{words}]") }
}

/// A new memory's starting values, in the chunks that are not all zero.
pub struct InitialValues {
    width: Width,
    chunks: BTreeMap<u32, Vec<u8>>,
}

impl InitialValues {
    /// `given` has a word for each address, and overrides the program's own values.
    pub fn new(program: &Program, extents: &[Extent], given: Option<&[i64]>) -> InitialValues {
        let mut values = InitialValues { width: program.width, chunks: BTreeMap::new() };
        if let Some(given) = given {
            values.fill(0, given.iter().map(|&word| word as u64));
        } else {
            for (variable, extent) in program.variables_in(Region::Persist).zip(extents) {
                values.fill(extent.address, variable.nonzero_start());
            }
        }
        values
    }

    fn fill(&mut self, start: u32, words: impl Iterator<Item = u64>) {
        let size = self.width.bytes();
        for (address, word) in (start..).zip(words).filter(|&(_, word)| word != 0) {
            let (chunk, offset) = self.locate(address);
            let chunk = self.chunks.entry(chunk).or_insert_with(|| vec![0; INITIAL_CHUNK_BYTES]);
            chunk[offset..][..size].copy_from_slice(&word.to_le_bytes()[..size]);
        }
    }

    fn locate(&self, address: u32) -> (u32, usize) {
        let offset = address as usize * self.width.bytes();
        ((offset / INITIAL_CHUNK_BYTES) as u32, offset % INITIAL_CHUNK_BYTES)
    }

    pub fn word(&self, address: u32) -> u64 {
        let (chunk, offset) = self.locate(address);
        let chunk = self.chunks.get(&chunk);
        chunk.and_then(|chunk| self.width.words(&chunk[offset..]).next()).unwrap_or(0)
    }

    pub fn records(&self) -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> + '_ {
        self.chunks.iter().map(|(&number, chunk)| (initial_key(number), chunk.clone()))
    }
}
