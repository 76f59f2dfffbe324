//! The further threads of a build and of a run. The core does the same work on one.

mod cores;
mod reading;
#[cfg(test)]
mod tests;
mod writing;

pub use reading::execute_reading_ahead;
pub use writing::with_writing_thread;
