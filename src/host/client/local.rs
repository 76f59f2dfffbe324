//! The outsourcer and the evaluator in one process.

use std::convert::Infallible;
use std::path::{Path, PathBuf};

use zeroize::Zeroizing;

use crate::analysis::Plan;
use crate::constructor::NewKey;
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::evaluator::{Evaluation, Evaluator};
use crate::format::chain::path_from_bytes;
use crate::format::object::Header;
use crate::host::build::meter::{Meter, Progress};
use crate::host::files::Access;
use crate::host::state::State;
use crate::interface::Interface;
use crate::outsourcer::{Answer, Issue, Key, KeyFile};
use crate::program::Program;

/// An object together with its key.
pub struct LocalRun {
    evaluator: Evaluator,
    interface: Interface,
    key: LocalKey,
}

enum LocalKey {
    File(KeyFile),
    Temporary(Key),
}

impl LocalRun {
    /// Without `key`, looks for it beside the object.
    pub fn open(object: &Path, key: Option<&Path>) -> Result<LocalRun> {
        let evaluator = Evaluator::open(object)?;
        let id = evaluator.header().id;
        let candidates = key.map_or_else(|| keys_beside(object, id.index), |key| vec![key.into()]);
        let mut first_fault = None;
        for path in candidates.iter().filter(|path| key.is_some() || path.exists()) {
            let fault = match KeyFile::open(path) {
                Ok(key) if key.key.body.secrets.build == id.build => {
                    let interface = key.interface();
                    return Ok(LocalRun { evaluator, interface, key: LocalKey::File(key) });
                }
                Ok(_) => Error::invalid(
                    path,
                    format_args!(
                        "it is the key of another build than {}; name the right one with --key",
                        object.display()
                    ),
                ),
                Err(error) => error,
            };
            first_fault.get_or_insert(fault);
        }
        Err(first_fault.unwrap_or_else(|| {
            let message = format_args!(
                "plain input needs its key, and there is no {}; name the key with --key, or give \
                 a request from `vramctl encode`",
                candidates[0].display()
            );
            Error::invalid(object, message)
        }))
    }

    /// Garbles `plan` into a temporary file that has no name, under a key that stays in memory.
    pub fn build(program: &Program, plan: &Plan, progress: Progress<'_>) -> Result<LocalRun> {
        let folder = std::env::temp_dir();
        let verb = "write a temporary object in";
        let mut file = tempfile::tempfile().or_cannot(verb, &folder)?;
        let key = NewKey::draw(program, plan, 1, None)?;
        Meter::new(progress)
            .write(&mut file, |sink| key.garble(0, plan, None, sink))
            .or_cannot(verb, &folder)?;
        Ok(LocalRun {
            evaluator: Evaluator::on(file, Path::new("the temporary object"))?,
            interface: program.interface(),
            key: LocalKey::Temporary(key.into_key()),
        })
    }

    pub fn interface(&self) -> Interface {
        self.interface.clone()
    }

    pub fn header(&self) -> &Header {
        self.evaluator.header()
    }

    /// Encodes, evaluates and verifies. Labels leave the process only into a state, so only a run
    /// on one spends the key.
    pub fn run(&self, input: &[i64], state: Option<&Path>) -> Result<(Answer, Evaluation)> {
        self.evaluator.check_use_of_state(state.is_some())?;
        let key = match &self.key {
            LocalKey::File(file) => &file.key,
            LocalKey::Temporary(key) => key,
        };
        let name = self.evaluator.name();
        key.check_input::<Infallible>(&[input.into()])
            .map_err(|error| Error::invalid(name, error))?;
        let request = match (&self.key, state) {
            (LocalKey::File(file), Some(state)) => self.spend(file, input, state)?,
            _ => self.encode_unrecorded(key, input),
        };
        let evaluation = self.evaluator.answer_named(&request, Path::new("the input"), state)?;
        // The evaluator was this process, so a false proof is no cheating.
        let verified = key.verify_against(&request, &evaluation.response).map_err(|_| {
            Error::at(ErrorKind::Format, name, "it is damaged: its result does not verify")
        })?;
        Ok((verified.into(), evaluation))
    }

    fn encode_unrecorded(&self, key: &Key, input: &[i64]) -> Zeroizing<Vec<u8>> {
        let secrets = key.body.secrets.object(self.header().id.index);
        key.encoder(&secrets).unrecorded(&[input.into()])
    }

    /// Spends the key, unless the state would refuse the program. A spent key resends, so that a
    /// run that was cut off can be repeated.
    fn spend(&self, key: &KeyFile, input: &[i64], state: &Path) -> Result<Zeroizing<Vec<u8>>> {
        let (spent, index) = (key.key.body.objects - key.remaining()?, self.header().id.index);
        let issue = if spent > index { Issue::Resend } else { Issue::Next };
        if issue == Issue::Next {
            let state = State::open(state, Access::Write)?;
            state.check_is_next(self.header(), self.evaluator.name())?;
        }
        if spent.checked_sub(index).is_none_or(|ahead| ahead > 1) {
            let message =
                format_args!("its next object is {spent}, not {index}; run a batch in order");
            return Err(Error::at(ErrorKind::Spent, key.path(), message));
        }
        key.encode(input, issue).map(Zeroizing::new).map_err(|error| match error.kind() {
            ErrorKind::Spent => Error::at(
                ErrorKind::Spent,
                key.path(),
                "it is spent on a different input, and a program of a chain runs once; give that \
                 input, or build the program again",
            ),
            _ => error,
        })
    }
}

/// `prog.key` for `prog.vram`, and for `prog-3.vram` if that is object 3 of a batch.
fn keys_beside(object: &Path, index: u32) -> Vec<PathBuf> {
    let stem = object.file_stem().unwrap_or_default().as_encoded_bytes();
    let batch_stem = stem.strip_suffix(format!("-{index}").as_bytes());
    let batch_name = batch_stem.map(|stem| path_from_bytes(&[stem, b".key"].concat()));
    let batch_key = batch_name.map(|name| object.with_file_name(name));
    batch_key.into_iter().chain([object.with_extension("key")]).collect()
}
