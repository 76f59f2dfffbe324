//! Garbling a program of a chain, and the commit that makes it one.

use std::io;
use std::path::Path;

use super::layout::InitialValues;
use super::{ChainFile, Joining, file, fingerprint, pending};
use crate::analysis::Plan;
use crate::constructor::garble::{ChainJob, LastWriter};
use crate::constructor::new_key::{random_name, random_seed};
use crate::constructor::{Build, NewKey};
use crate::crypto::identity::ChainId;
use crate::crypto::secret::ChainSecret;
use crate::error::{Error, IoContext, Result};
use crate::format::Kind;
use crate::format::chain::{LAST_BUILD, LastBuild, variable_key};
use crate::format::key::ChainPlace;
use crate::format::object::ChainLink;
use crate::format::state::{PROGRESS, Progress, word_key};
use crate::host::build::meter::Meter;
use crate::host::build::places::Places;
use crate::host::files::{self, Output, Parked, Secrecy, Staged};
use crate::isa::Region;

/// A program that is garbled and on disk, but in no chain yet.
struct Candidate {
    files: Vec<Parked>,
    tag: String,
    last_build: LastBuild,
    /// What the chain must record.
    records: Vec<(Vec<u8>, Vec<u8>)>,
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
    pub fn write(
        mut self,
        build: &Build<'_>,
        plan: &Plan,
        places: &mut Places,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let chain = self.chain.take();
        let chain_file = self.place.regular_file(Kind::Chain)?;
        let work = Work { build, plan, places, meter, chain_file };
        match chain {
            Some(mut chain) if self.already_built => {
                chain.database.close();
                pending::remove_flag(chain_file, &chain.last_tag())
            }
            Some(chain) => extend(chain, work),
            None => self.start(work),
        }
    }

    /// The commit is the chain file's getting its name.
    fn start(&self, mut work: Work<'_>) -> Result<()> {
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
        let mut candidate = work.garble(id, &secret, progress, &origins, Some(state_file))?;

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
        files::sync_folder_of(chain_file).or_cannot("write", shown)?;
        pending::finish(chain_file, &candidate.last_build, &candidate.tag)?;
        pending::remove_flag(chain_file, &candidate.tag)
    }
}

/// The commit is a transaction in the chain file.
fn extend(mut chain: ChainFile, mut work: Work<'_>) -> Result<()> {
    let reads = work.plan.persistent_reads.iter();
    let origins: Vec<_> = reads.map(|&word| chain.origin(word)).collect::<Result<_>>()?;
    let candidate = work.garble(chain.id, &chain.secret, chain.progress, &origins, None)?;
    pending::remove_flag(work.chain_file, &chain.last_tag())?;
    // Even a commit that reports an error may have happened.
    candidate.files.into_iter().for_each(Parked::keep);
    chain.database.commit(candidate.records)?;
    chain.database.close();
    pending::finish(work.chain_file, &candidate.last_build, &candidate.tag)?;
    pending::remove_flag(work.chain_file, &candidate.tag)
}

impl Work<'_> {
    fn garble(
        &mut self,
        chain: ChainId,
        secret: &ChainSecret,
        progress: Progress,
        origins: &[LastWriter],
        state_file: Option<&Path>,
    ) -> Result<Candidate> {
        let position = progress.programs;
        let tag = pending::tag(chain, position);
        let place = ChainPlace { chain, position };
        let key = NewKey::draw(self.build.program, self.plan, 1, Some((place, secret.delta())))?;
        let staged_key = self.places.stage_key(&key)?;

        let object = self.places.objects[0].clone();
        let mut output = Output::open(&object)?;
        let link = ChainLink { chain, position, predecessor: progress.last };
        let job = Some(ChainJob { link, secret, origins });
        self.meter
            .write(&mut output, |sink| key.garble(0, self.plan, job, sink))
            .or_cannot("write", &object.shown)?;

        self.places.claim(self.build, Some(chain))?;
        let mut files = Vec::from_iter(output.park(&tag)?);
        files.push(staged_key.park(&tag).or_cannot("write", &self.places.key.shown)?);
        files.push(pending::raise_flag(self.chain_file, &tag)?);
        let object_file = object.regular_file(Kind::Object)?;
        let key_file = self.places.key.regular_file(Kind::Key)?;
        for file in [object_file, key_file] {
            files::sync_folder_of(file).or_cannot("write", file)?;
        }

        let recorded = |file| pending::recorded_path(self.chain_file, file);
        let last_build = LastBuild {
            fingerprint: fingerprint(self.build),
            replaced_key: self.places.replaced_key()?,
            object: recorded(object_file),
            key: recorded(key_file),
            state: state_file.map(recorded),
        };
        let id = key.object_id(0);
        let writes = self.plan.persistent_writes.iter();
        let records = writes.map(|&word| (word_key(word), id.to_bytes().to_vec())).chain([
            (PROGRESS.to_vec(), progress.after(id).to_bytes()),
            (LAST_BUILD.to_vec(), last_build.to_bytes()),
        ]);
        Ok(Candidate { files, tag, records: records.collect(), last_build })
    }
}
