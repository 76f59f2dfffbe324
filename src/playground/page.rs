//! What the toolchain needs of a browser, in place of an operating system.

use std::error::Error;

use crate::limits;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

// The files of a run.
pub const OBJECT: &str = "program.vram";
pub const KEY: &str = "program.key";
pub const REQUEST: &str = "program.req";
pub const RESPONSE: &str = "program.res";

/// The page that has asked for a job.
pub trait Page {
    /// The bytes of a file that came with the job.
    fn read(&self, name: &str) -> Option<Vec<u8>>;

    /// Hands a file to the page.
    fn write(&self, name: &str, bytes: &[u8]);

    /// Tells the page of a step, or of the result.
    fn say(&self, json: &str);

    /// The time in milliseconds, since any fixed moment.
    fn now(&self) -> f64;
}

impl dyn Page + '_ {
    pub(super) fn require(&self, name: &str) -> Outcome<Vec<u8>> {
        Ok(self.read(name).ok_or_else(|| format!("the playground has no file {name}"))?)
    }

    /// The result of `work`, and its milliseconds.
    pub(super) fn time<T>(&self, work: impl FnOnce() -> T) -> (T, f64) {
        let start = self.now();
        (work(), self.now() - start)
    }

    /// The same for work that may end within one tick of a browser's coarse clock: it is repeated,
    /// and the time is the mean.
    pub(super) fn time_repeated<T>(&self, mut work: impl FnMut() -> T) -> (T, f64) {
        let (start, mut times) = (self.now(), 0.0);
        loop {
            let (result, elapsed) = (work(), self.now() - start);
            times += 1.0;
            if elapsed >= limits::PLAYGROUND_TIMING_MILLISECONDS {
                return (result, elapsed / times);
            }
        }
    }
}
