//! An output that appears whole or not at all, unless it is a device or a pipe.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Destination, Parked, Secrecy, Staged};
use crate::error::{IoContext, Result};

/// Creating one proves that its place can be written. Dropping it leaves that place as it was.
pub struct Output {
    shown: PathBuf,
    sink: Sink,
}

enum Sink {
    Staged(Staged),
    Stream(Box<dyn Write + Send>),
}

impl Output {
    /// Refuses to replace one of `inputs`, or a key, chain, state or object. `-` is standard
    /// output.
    pub fn create(path: &Path, inputs: &[&Path]) -> Result<Output> {
        let destination = Destination::resolve(path)?;
        destination.spare_inputs(inputs)?;
        destination.spare_our_files(None)?;
        Output::open(&destination)
    }

    /// For a caller that has checked what `destination` would replace.
    pub fn open(destination: &Destination) -> Result<Output> {
        let shown = destination.shown.clone();
        let sink = match &destination.file {
            Some(file) => Staged::create(file, Secrecy::Public).map(Sink::Staged),
            None if shown == Path::new("-") => Ok(Sink::Stream(Box::new(io::stdout()))),
            None => File::options().append(true).open(&shown).map(|it| Sink::Stream(Box::new(it))),
        };
        Ok(Output { sink: sink.or_cannot("write", &shown)?, shown })
    }

    pub fn finish_with(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).or_cannot("write", &self.shown)?;
        let finished = match self.sink {
            Sink::Staged(staged) => staged.publish(),
            Sink::Stream(mut stream) => stream.flush(),
        };
        finished.or_cannot("write", &self.shown)
    }

    /// Ends the writing, but leaves a regular file to be given its name later.
    pub fn park(self, tag: &str) -> Result<Option<Parked>> {
        let parked = match self.sink {
            Sink::Staged(staged) => staged.park(tag).map(Some),
            Sink::Stream(mut stream) => stream.flush().map(|()| None),
        };
        parked.or_cannot("write", &self.shown)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Staged(staged) => staged.file().write(bytes),
            Sink::Stream(stream) => stream.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Staged(_) => Ok(()),
            Sink::Stream(stream) => stream.flush(),
        }
    }
}
