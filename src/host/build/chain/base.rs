//! What a build goes on from: the end of its chain, or an earlier program, whose successors it abandons.
//!
//! Going back is sound. A word's labels are bound to the object that wrote it, so the abandoned programs
//! and the new ones share only the labels that both start from, and each of those has one value.

use std::collections::BTreeMap;

use super::ChainFile;
use crate::constructor::garble::LastWriter;
use crate::crypto::identity::ObjectId;
use crate::error::{Error, Result};
use crate::format::state::Progress;

pub struct Base {
    pub progress: Progress,
    /// For the words that abandoned programs wrote: the writer before those, if there is one.
    pub restored: BTreeMap<u32, Option<ObjectId>>,
}

impl Base {
    /// The chain as it was before the program numbered `position`, or as it is.
    pub fn of(chain: &ChainFile, position: Option<u64>) -> Result<Base> {
        let mut base = Base { progress: chain.progress, restored: BTreeMap::new() };
        let position = position.unwrap_or(chain.progress.programs);
        while base.progress.programs != position {
            let programs = base.progress.programs;
            let history = chain.history(base.progress.last)?;
            let history = history.filter(|it| it.before.programs < programs && position < programs);
            let Some((history, last)) = history.zip(base.progress.last) else {
                let why = match position < programs {
                    true => "it can go back only as far as its first batch",
                    false => "it has no more programs than that",
                };
                let message = format_args!(
                    "it cannot go on from program {position}, only from {programs}: {why}"
                );
                return Err(Error::invalid(chain.database.path(), message));
            };
            match position.checked_sub(history.before.programs + 1) {
                Some(index) => {
                    let last = Some(ObjectId { index: index as u32, ..last });
                    base.restored.extend(history.writers.iter().map(|&(word, _)| (word, last)));
                    base.progress = Progress { programs: position, last, ..base.progress };
                }
                None => {
                    base.restored.extend(history.writers);
                    base.progress = history.before;
                }
            }
        }
        Ok(base)
    }

    pub fn writer(&self, chain: &ChainFile, address: u32) -> Result<Option<ObjectId>> {
        self.restored.get(&address).map_or_else(|| chain.writer(address), |&writer| Ok(writer))
    }

    pub fn origin(&self, chain: &ChainFile, address: u32) -> Result<LastWriter> {
        match self.writer(chain, address)? {
            Some(writer) => Ok(LastWriter::WrittenBy(writer)),
            None => {
                chain.database.initial_word(self.progress.width, address).map(LastWriter::Initial)
            }
        }
    }
}
