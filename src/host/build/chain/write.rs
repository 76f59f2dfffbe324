//! Garbling a program of a chain, and the commit that makes it one.

use std::io;
use std::path::Path;

use super::base::Base;
use super::layout::InitialValues;
use super::runs::Runs;
use super::{ChainFile, Joining, file, fingerprint, pending};
use crate::analysis::Plan;
use crate::constructor::garble::{LastWriter, Sink};
use crate::constructor::new_key::{random_name, random_seed};
use crate::constructor::{Build, NewKey};
use crate::crypto::identity::{BuildId, ChainId};
use crate::crypto::secret::ChainSecret;
use crate::error::{Error, IoContext, Result};
use crate::format::Kind;
use crate::format::chain::{
    History, LAST_BUILD, LastBuild, history_key, variable_key, writer_to_bytes,
};
use crate::format::key::ChainPlace;
use crate::format::object::ChainLink;
use crate::format::state::{PROGRESS, Progress, word_key};
use crate::host::build::batch;
use crate::host::build::meter::Meter;
use crate::host::build::places::Places;
use crate::host::build::upload::Uploaded;
use crate::host::files::{self, Parked, Secrecy, Staged};
use crate::isa::Region;

/// A program that is garbled and on disk or in a store, but in no chain yet. Its key has no name until
/// the commit, so an object that the evaluator sees before then never gets a request.
struct Candidate {
    name: BuildId,
    files: Vec<Parked>,
    uploaded: Option<Uploaded>,
    tag: String,
    last_build: LastBuild,
    /// What the chain must record.
    records: Vec<(Vec<u8>, Vec<u8>)>,
}

/// What a build goes on from.
struct Start<'a> {
    chain: ChainId,
    secret: &'a ChainSecret,
    progress: Progress,
    origins: Vec<LastWriter>,
    /// What the chain is to keep, so that it can come back here.
    history: Option<History>,
}

/// What every step of one build needs.
struct Work<'a> {
    build: &'a Build<'a>,
    plan: &'a Plan,
    places: &'a mut Places,
    meter: &'a Meter<'a>,
    /// The chain's absolute path.
    chain_file: &'a Path,
}

impl Joining {
    /// Returns the name of the objects.
    pub fn write(
        mut self,
        build: &Build<'_>,
        plan: &Plan,
        places: &mut Places,
        meter: &Meter<'_>,
    ) -> Result<Option<BuildId>> {
        let chain = self.chain.take();
        let chain_file = self.place.regular_file(Kind::Chain)?;
        let work = Work { build, plan, places, meter, chain_file };
        match chain {
            Some((mut chain, _)) if self.already_built => {
                chain.database.close();
                pending::remove_flag(chain_file, &chain.last_tag())?;
                Ok(chain.progress.last.map(|last| last.build))
            }
            Some((chain, base)) => extend(chain, &base, work).map(Some),
            None => self.start(work).map(Some),
        }
    }

    /// The commit is the chain file's getting its name.
    fn start(&self, mut work: Work<'_>) -> Result<BuildId> {
        let (program, shown, chain_file) = (work.build.program, &self.place.shown, work.chain_file);
        let (id, secret) = (ChainId(random_name()?), ChainSecret(random_seed()?));
        let progress =
            Progress { width: program.width, words: self.words(), programs: 0, last: None };
        let initial = InitialValues::new(program, &self.extents, work.build.initial.as_deref());

        let state = self.state_place()?;
        let state_file = state.regular_file(Kind::State)?;
        let staged_state = Staged::create(state_file, Secrecy::Public);
        let staged_state = staged_state.or_cannot("write", &state.shown)?;
        let records = initial.records().chain([(PROGRESS.to_vec(), progress.to_bytes())]);
        file::create(staged_state.file(), &state.shown, id, None, records)?;

        let reads = work.plan.persistent_reads.iter();
        let origins: Vec<_> = reads.map(|&word| LastWriter::Initial(initial.word(word))).collect();
        let writers = work.plan.persistent_writes.iter().map(|&word| (word, None)).collect();
        let history = work.build.count.map(|_| History { serial: 0, before: progress, writers });
        let start = Start { chain: id, secret: &secret, progress, origins, history };
        let mut candidate = work.garble(&start, Some(state_file))?;

        let staged = Staged::create(chain_file, Secrecy::Secret).or_cannot("write", shown)?;
        let variables = program.variables_in(Region::Persist).zip(&self.extents);
        let variables = variables.map(|(it, extent)| (variable_key(&it.name), extent.to_bytes()));
        let records = initial.records().chain(variables).chain(candidate.records);
        file::create(staged.file(), shown, id, Some(&secret), records)?;

        let parked_state = staged_state.park(&candidate.tag).or_cannot("write", &state.shown)?;
        files::sync_folder_of(state_file).or_cannot("write", &state.shown)?;
        candidate.files.push(parked_state);
        let _lock = staged.publish_new(&candidate.files).map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => {
                Error::invalid(shown, "another build has just created it; repeat the command")
            }
            _ => Error::io("write", shown, error),
        })?;
        candidate.uploaded.into_iter().for_each(Uploaded::keep);
        files::sync_folder_of(chain_file).or_cannot("write", shown)?;
        work.finish(&candidate.last_build, &candidate.tag).map(|()| candidate.name)
    }
}

/// The commit is a transaction in the chain file.
fn extend(mut chain: ChainFile, base: &Base, mut work: Work<'_>) -> Result<BuildId> {
    let reads = work.plan.persistent_reads.iter();
    let origins = reads.map(|&word| base.origin(&chain, word)).collect::<Result<_>>()?;
    let serial = chain.last_serial.map(|last| last.wrapping_add(1)).or(work.build.count.map(|_| 0));
    let history = serial.map(|serial| -> Result<History> {
        let writes = work.plan.persistent_writes.iter();
        let writers = writes.map(|&word| Ok((word, base.writer(&chain, word)?)));
        Ok(History { serial, before: base.progress, writers: writers.collect::<Result<_>>()? })
    });
    let (progress, history) = (base.progress, history.transpose()?);
    let start = Start { chain: chain.id, secret: &chain.secret, progress, origins, history };
    let candidate = work.garble(&start, None)?;
    pending::remove_flag(work.chain_file, &chain.last_tag())?;
    // Even a commit that reports an error may have happened.
    candidate.files.into_iter().for_each(Parked::keep);
    candidate.uploaded.into_iter().for_each(Uploaded::keep);
    let restored = base.restored.iter().map(|(&word, &it)| (word_key(word), writer_to_bytes(it)));
    chain.database.commit(restored.chain(candidate.records))?;
    chain.database.close();
    work.finish(&candidate.last_build, &candidate.tag).map(|()| candidate.name)
}

impl Work<'_> {
    fn count(&self) -> u32 {
        self.build.count.unwrap_or(1)
    }

    fn garble(&mut self, start: &Start<'_>, state_file: Option<&Path>) -> Result<Candidate> {
        let Start { chain, secret, progress, ref origins, ref history } = *start;
        let (plan, position, count) = (self.plan, progress.programs, self.count());
        let tag = pending::tag(chain, position, history.as_ref().map(|history| history.serial));
        let place = ChainPlace { chain, position };
        let key = NewKey::draw(self.build.program, plan, count, Some((place, secret.delta())))?;
        let (last, staged_key) = (key.object_id(count - 1), self.places.stage_key(&key)?);

        let link = ChainLink { chain, position, predecessor: progress.last };
        let runs = Runs { plan, key: &key, secret, link, origins };
        let garble = |index, sink: &mut dyn Sink| runs.garble(index, sink);
        let mut files = batch::park_all(&self.places.objects, &tag, self.meter, garble)?;
        let upload = |it| Uploaded::all(it, (last.build, count), (plan.bytes, self.meter), garble);
        let uploaded = self.places.store.as_ref().map(upload).transpose()?;

        self.places.claim(self.build, Some(chain))?;
        files.push(staged_key.park(&tag).or_cannot("write", &self.places.key.shown)?);
        files.push(pending::raise_flag(self.chain_file, &tag)?);
        let objects = self.places.chain_objects()?;
        let key_file = self.places.key.regular_file(Kind::Key)?;
        for file in [&objects, key_file] {
            files::sync_folder_of(file).or_cannot("write", file)?;
        }

        let recorded = |file| pending::recorded_path(self.chain_file, file);
        let last_build = LastBuild {
            fingerprint: fingerprint(self.build),
            replaced_key: self.places.replaced_key()?,
            object: recorded(&objects),
            key: recorded(key_file),
            state: state_file.map(recorded),
        };
        let after =
            Progress { programs: position + u64::from(count), last: Some(last), ..progress };
        let writes = plan.persistent_writes.iter();
        let records = writes
            .map(|&word| (word_key(word), writer_to_bytes(Some(last))))
            .chain([
                (PROGRESS.to_vec(), after.to_bytes()),
                (LAST_BUILD.to_vec(), last_build.to_bytes()),
            ])
            .chain(history.iter().map(|history| (history_key(last.build), history.to_bytes())));
        Ok(Candidate {
            name: last.build,
            files,
            uploaded,
            tag,
            records: records.collect(),
            last_build,
        })
    }

    /// After the commit.
    fn finish(&self, last_build: &LastBuild, tag: &str) -> Result<()> {
        pending::finish(self.chain_file, (last_build, self.count()), tag)?;
        pending::remove_flag(self.chain_file, tag)
    }
}
