//! What a path that is named as an output turns out to be.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::kind_of;
use crate::error::{Error, IoContext, Result};
use crate::format::Kind;

pub const STORE_SCHEME: &str = "s3://";

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

#[derive(Clone)]
pub struct Destination {
    /// As the user wrote it.
    pub shown: PathBuf,
    /// The regular file to create or replace: absolute, with links followed. `None` for a device,
    /// a pipe or an open descriptor, which is written in place.
    pub file: Option<PathBuf>,
}

impl Destination {
    pub fn resolve(path: &Path) -> Result<Destination> {
        if is_store_url(path) {
            return Err(Error::invalid(path, "only objects go to a store; name a file for this"));
        }
        Ok(Destination { shown: path.to_owned(), file: follow(path).or_cannot("write", path)? })
    }

    /// The regular file, for a `kind` of file that can be nothing else.
    pub fn regular_file(&self, kind: Kind) -> Result<&Path> {
        self.file.as_deref().ok_or_else(|| {
            Error::invalid(&self.shown, format_args!("this {kind} must go to a regular file"))
        })
    }

    /// Fails if writing here would destroy one of `inputs`.
    pub fn spare_inputs(&self, inputs: &[impl AsRef<Path>]) -> Result<()> {
        let Some(file) = self.file.as_ref().filter(|file| file.is_file()) else { return Ok(()) };
        let is_output = |input: &Path| {
            input.is_file() && same_file::is_same_file(input, file).is_ok_and(|same| same)
        };
        if inputs.iter().any(|input| is_output(input.as_ref())) {
            let message = "it is an input of this command too; choose another name for the output";
            return Err(Error::invalid(&self.shown, message));
        }
        Ok(())
    }

    /// Fails if writing here would destroy one of our files that cannot be made again, unless it
    /// is of the kind `replacing`.
    pub fn spare_our_files(&self, replacing: Option<Kind>) -> Result<()> {
        let Some(file) = &self.file else { return Ok(()) };
        match kind_of(file)? {
            None | Some(Kind::Request | Kind::Response) => Ok(()),
            found if found == replacing => Ok(()),
            Some(found) => Err(Error::invalid(
                &self.shown,
                format_args!("it is a VRAM {found}, which would be lost; choose another name"),
            )),
        }
    }
}

pub fn is_store_url(path: &Path) -> bool {
    let start = path.as_os_str().as_encoded_bytes().get(..STORE_SCHEME.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(STORE_SCHEME.as_bytes()))
}

fn follow(path: &Path) -> io::Result<Option<PathBuf>> {
    if path == "-" {
        return Ok(None);
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let ends_in_slash = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let Some((folder, name)) = path.parent().zip(path.file_name()).filter(|_| !ends_in_slash)
        else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        // `/dev/stdout` may lead to a regular file, which its opener must keep.
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        let file = folder.join(name);
        match fs::symlink_metadata(&file) {
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&file)?),
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) => return Ok(found.is_file().then_some(file)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Some(file)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Makes the creation or renaming of `file`, an absolute path, survive a power cut.
pub fn sync_folder_of(file: &Path) -> io::Result<()> {
    let Some(folder) = file.parent().filter(|_| cfg!(unix)) else { return Ok(()) };
    match fs::File::open(folder).and_then(|folder| folder.sync_all()) {
        // Some file systems cannot, and a drop-box folder cannot be opened.
        Err(error)
            if matches!(
                error.kind(),
                io::ErrorKind::InvalidInput
                    | io::ErrorKind::Unsupported
                    | io::ErrorKind::PermissionDenied
            ) =>
        {
            Ok(())
        }
        outcome => outcome,
    }
}
