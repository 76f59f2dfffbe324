//! Answering requests with an object on disk, and on a chain's state.

use std::fs::File;
use std::io;
use std::path::Path;

use super::files::{self, Access};
use super::state::State;
use super::threads::execute_reading_ahead;
use crate::error::{IoContext, Result};
use crate::evaluator::execute::Storage;
use crate::evaluator::{Evaluation, Evaluator};

impl Evaluator {
    /// Opens the object at `path`. Only its header is read now, and later only the path taken.
    pub fn open(path: impl AsRef<Path>) -> Result<Evaluator> {
        Evaluator::open_as(path.as_ref(), path.as_ref())
    }

    pub(crate) fn open_as(path: &Path, name: &Path) -> Result<Evaluator> {
        files::require_regular(path, name)?;
        Evaluator::on(File::open(path).or_cannot("read", name)?, name)
    }

    pub(crate) fn on(storage: impl Storage + 'static, name: &Path) -> Result<Evaluator> {
        Evaluator::new(storage, name, execute_reading_ahead)
    }

    /// Runs a program of a chain on the state file at `state`, which is locked meanwhile.
    ///
    /// The new words and the response are committed together, and the same request gets the same
    /// response ever after. A refused request changes nothing.
    pub fn answer_on_state(&self, request: &[u8], state: impl AsRef<Path>) -> Result<Evaluation> {
        self.answer_named(request, Path::new("the request"), Some(state.as_ref()))
    }

    pub(crate) fn answer_named(
        &self,
        request: &[u8],
        name: &Path,
        state: Option<&Path>,
    ) -> Result<Evaluation> {
        let (object, input) = (self.header().id, self.check(request, name)?);
        self.check_use_of_state(state.is_some())?;
        let Some(path) = state else { return Ok(self.run(&input, None)?.0) };

        let mut state = State::open(path, Access::Write)?;
        if let Some(replay) = state.replay(object, request)? {
            return Ok(replay);
        }
        state.check_is_next(self.header(), self.name())?;
        let (evaluation, writes) = self.run(&input, Some(&mut state))?;
        state.commit(object, request, &evaluation.response, &writes)?;
        Ok(evaluation)
    }
}

impl Storage for File {
    fn size(&self) -> io::Result<u64> {
        Ok(self.metadata()?.len())
    }

    #[cfg(unix)]
    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(self, buffer, position)
    }

    #[cfg(windows)]
    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()> {
        let whole =
            std::os::windows::fs::FileExt::seek_read(self, buffer, position)? == buffer.len();
        whole.then_some(()).ok_or(io::ErrorKind::UnexpectedEof.into())
    }
}
