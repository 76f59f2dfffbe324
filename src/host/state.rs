//! The evaluator's copy of a persistent memory, with the responses it has given.

use std::io;
use std::path::Path;

use crate::crypto::identity::{ChainId, ObjectId};
use crate::crypto::label::Label;
use crate::error::{Error, ErrorKind, Result};
use crate::evaluator::Evaluation;
use crate::evaluator::execute::{PersistentMemory, Stats, WrittenWord};
use crate::format::object::Header;
use crate::format::state::{self, Answered, PROGRESS, Progress, answered_key, word_key};
use crate::format::{Kind, Response};
use crate::host::files::{Access, Database};

/// An open, locked state file.
pub struct State {
    pub database: Database,
    pub chain: ChainId,
    pub progress: Progress,
}

impl State {
    pub fn open(path: &Path, access: Access) -> Result<State> {
        let (database, nameplate) = Database::open(path, Kind::State, access)?;
        let chain = ChainId(std::array::from_fn(|byte| nameplate[byte]));
        Ok(State { progress: database.require(PROGRESS, Progress::parse)?, database, chain })
    }

    /// The response that `object` gave to exactly this request, if it has run on it.
    pub fn replay(&self, object: ObjectId, request: &[u8]) -> Result<Option<Evaluation>> {
        let replay = self.database.get(&answered_key(object), |record| {
            let Answered { request: answered, response } = Answered::parse(record)?;
            let status = Response::parse(&response)?.status;
            let (replayed, trap_line, stats) = (true, None, Stats::default());
            let evaluation = Evaluation { response, status, replayed, trap_line, stats };
            Ok((answered == blake3::hash(request)).then_some(evaluation))
        })?;
        Ok(replay.flatten())
    }

    pub fn has_run(&self, object: ObjectId) -> Result<bool> {
        Ok(self.database.get(&answered_key(object), |_| Ok(()))?.is_some())
    }

    /// Fails unless the object with `header`, which messages call `name`, is the one to run now.
    pub fn check_is_next(&self, header: &Header, name: &Path) -> Result<()> {
        let (name, Progress { programs, last, width, .. }) = (name.display(), self.progress);
        let problem = match header.chain {
            None => format!("it is the state of chain {}, but {name} is in no chain", self.chain),
            Some(link) if link.chain != self.chain || header.width != width => format!(
                "it is the state of chain {}, but {name} needs the state of chain {}",
                self.chain, link.chain,
            ),
            Some(link) if link.position > programs => format!(
                "it expects program {programs} of the chain next, but {name} is program {}; run \
                 the programs in the order built, on the newest state",
                link.position,
            ),
            Some(link) if self.has_run(header.id)? => format!(
                "it expects program {programs} of the chain next, but {name} is program {}, which \
                 has run on another request; each program runs once",
                link.position,
            ),
            Some(link) if link.position < programs || link.predecessor != last => format!(
                "it expects program {programs} of the chain next{}, but {name} is program {} of \
                 another history; was the chain file copied or restored?",
                last.map(|last| format!(", after object {last}")).unwrap_or_default(),
                link.position,
            ),
            Some(_) => return Ok(()),
        };
        Err(Error::at(ErrorKind::OutOfOrder, self.database.path(), problem))
    }

    /// Records a run: its words, its response and the step forward, all or none.
    pub fn commit(
        mut self,
        object: ObjectId,
        request: &[u8],
        response: &[u8],
        writes: &[WrittenWord],
    ) -> Result<()> {
        let answered = Answered { request: blake3::hash(request), response: response.to_vec() };
        let words = writes
            .iter()
            .map(|word| (word_key(word.address), state::word_to_bytes(word.value, &word.labels)));
        self.database.commit(words.chain([
            (answered_key(object), answered.to_bytes()),
            (PROGRESS.to_vec(), self.progress.after(object).to_bytes()),
        ]))
    }

    fn word(&self, address: u32, labels: &mut [Label]) -> Result<u64> {
        let width = self.progress.width;
        let parse = |record: &[u8]| state::parse_word(record, width, labels);
        if let Some(value) = self.database.get(&word_key(address), parse)? {
            return Ok(value);
        }
        labels.fill(Label::default());
        self.database.initial_word(width, address)
    }
}

impl PersistentMemory for State {
    fn read(&mut self, address: u32, labels: &mut [Label]) -> io::Result<u64> {
        self.word(address, labels).map_err(io::Error::other)
    }
}
