//! A key in a file, which is also its mark's store.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::crypto::identity::ObjectId;
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::format::key::{KeyParts, MARK_BYTES, MARK_OFFSET};
use crate::format::{Kind, Request, key_names};
use crate::host::files::{self, Access, Output};
use crate::interface::Interface;
use crate::limits;
use crate::machine::Status;
use crate::outsourcer::{
    EncodeError, Issue, Key, MarkError, MarkStore, Rejection, Verified, VerifyError,
};

/// The true result of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// How the run ended.
    pub status: Status,
    /// The output words, signed, in declaration order. There are none after a trap.
    pub outputs: Vec<i64>,
}

impl From<Verified<'_>> for Answer {
    fn from(verified: Verified<'_>) -> Answer {
        Answer { status: verified.status(), outputs: verified.outputs().collect() }
    }
}

/// A key file. Any number of threads and processes may use one at once: each request locks the
/// file and changes its spent mark in place, so every link to the file sees the change.
///
/// Move the file, and never copy it or restore it from a backup: a copy spends objects again.
#[derive(Debug)]
pub struct KeyFile {
    path: PathBuf,
    pub(crate) key: Key,
    interface: Interface,
}

impl KeyFile {
    /// Reads the key at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<KeyFile> {
        let path = path.as_ref();
        KeyFile::read(&files::lock(path, Access::Read)?, path)
    }

    /// `file` is locked.
    pub(crate) fn read(file: &File, path: &Path) -> Result<KeyFile> {
        let bytes = files::read_secret(file, path, Kind::Key, limits::KEY_BYTES)?;
        let damaged = |error| Error::format(path, error);
        let KeyParts { mark, body, names } = KeyParts::parse(&bytes).map_err(damaged)?;
        let interface = key_names::parse(names, &body).map_err(damaged)?;
        Ok(KeyFile { path: path.to_owned(), key: Key { body, own_mark: mark }, interface })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn interface(&self) -> Interface {
        self.interface.clone()
    }

    /// How many objects are not spent yet.
    pub fn remaining(&self) -> Result<u32> {
        self.key.remaining(&mut self.lock(Access::Read)?).map_err(|error| self.mark_error(error))
    }

    /// Issues a request for `input`. The spent mark is on disk before this returns.
    pub fn encode(&self, input: &[i64], issue: Issue) -> Result<Vec<u8>> {
        self.issue(input, issue).map(|(_, request)| request)
    }

    /// Taking an open `output` means that a bad destination spends nothing.
    pub(crate) fn encode_to(
        &self,
        output: Output,
        input: &[i64],
        issue: Issue,
    ) -> Result<ObjectId> {
        let (object, request) = self.issue(input, issue)?;
        output.finish_with(&request).map_err(|error| {
            error.with_remedy("the object is spent, so repeat the command with --resend")
        })?;
        Ok(object)
    }

    fn issue(&self, input: &[i64], issue: Issue) -> Result<(ObjectId, Vec<u8>)> {
        let mut request = vec![0; self.key.request_bytes()];
        match self.key.issue(&mut self.lock(Access::Write)?, input, issue, &mut request) {
            Ok((object, _)) => Ok((object, request)),
            Err(EncodeError::Mark(error)) => Err(self.mark_error(error)),
            Err(error) => {
                let remedy = match error {
                    EncodeError::Exhausted if self.key.body.secrets.build.is_of_supply() => {
                        "if it was sealed, only its device has it now; else make a new supply"
                    }
                    EncodeError::Exhausted => {
                        "build another, or use --resend to issue the last request again"
                    }
                    EncodeError::NothingIssued => "leave out --resend",
                    EncodeError::DifferentInput => "give the same input, or leave out --resend",
                    _ => return Err(Error::invalid(&self.path, error)),
                };
                Err(Error::at(ErrorKind::Spent, &self.path, error).with_remedy(remedy))
            }
        }
    }

    /// Checks that `response` is the true answer to the last request issued.
    pub fn verify(&self, response: &[u8]) -> Result<Answer> {
        self.verify_last(response, Path::new("the response"))
    }

    /// Checks that `request` is one that this key made, and `response` the true answer to it.
    pub fn verify_against(&self, request: &[u8], response: &[u8]) -> Result<Answer> {
        self.verify_earlier(request, response, Path::new("the response"))
    }

    pub(crate) fn verify_file(&self, response: &Path, request: Option<&Path>) -> Result<Answer> {
        // One byte too many is enough to have it rejected.
        let bytes = files::read_start(response, limits::RESPONSE_BYTES + 1)?;
        let name = files::input_name(response);
        let Some(path) = request else { return self.verify_last(&bytes, name) };
        let request = files::read_start(path, limits::REQUEST_BYTES + 1)?;
        Request::parse(&request).map_err(|error| Error::format(files::input_name(path), error))?;
        self.verify_earlier(&request, &bytes, name)
    }

    fn verify_last(&self, response: &[u8], name: &Path) -> Result<Answer> {
        match self.key.verify(&mut self.lock(Access::Read)?, response) {
            Ok(verified) => Ok(verified.into()),
            Err(VerifyError::Mark(error)) => Err(self.mark_error(error)),
            Err(VerifyError::Rejected(why @ Rejection::OtherRequest { expected, found }))
                if found < expected =>
            {
                Err(rejected(name, why).with_remedy("name an earlier request with --request"))
            }
            Err(VerifyError::Rejected(why)) => Err(rejected(name, why)),
        }
    }

    pub(crate) fn verify_earlier(
        &self,
        request: &[u8],
        response: &[u8],
        name: &Path,
    ) -> Result<Answer> {
        let verified = self.key.verify_against(request, response);
        verified.map(Answer::from).map_err(|why| rejected(name, why))
    }

    fn lock(&self, access: Access) -> Result<LockedMark<'_>> {
        Ok(LockedMark { file: files::lock(&self.path, access)?, path: &self.path })
    }

    fn mark_error(&self, error: MarkError<Error>) -> Error {
        match error {
            MarkError::Store(error) => error,
            MarkError::Invalid => {
                Error::invalid(&self.path, "it was replaced or damaged while in use; try again")
            }
        }
    }
}

fn rejected(response: &Path, why: Rejection) -> Error {
    Error::new(ErrorKind::Rejected, format_args!("{} is rejected: {why}", response.display()))
}

pub struct LockedMark<'a> {
    pub file: File,
    pub path: &'a Path,
}

impl MarkStore for LockedMark<'_> {
    type Error = Error;

    fn load(&mut self) -> Result<[u8; MARK_BYTES]> {
        let mut mark = [0; MARK_BYTES];
        self.file.seek(SeekFrom::Start(MARK_OFFSET as u64)).or_cannot("read", self.path)?;
        self.file.read_exact(&mut mark).or_cannot("read", self.path)?;
        Ok(mark)
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<()> {
        self.file.seek(SeekFrom::Start(MARK_OFFSET as u64)).or_cannot("update", self.path)?;
        self.file.write_all(mark).or_cannot("update", self.path)?;
        self.file.sync_data().or_cannot("update", self.path).map_err(|error| {
            error.with_remedy("the object may be spent, so try --resend with the same input")
        })
    }
}
