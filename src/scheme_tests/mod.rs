//! The whole scheme in one process: planner, constructor, evaluator and verifier together.

#[cfg(any())]
mod agreement;
#[cfg(any())]
mod coverage;
mod exhaustive;
mod parties;
pub mod programs;
mod shrink;
mod sizes;
#[cfg(any())]
mod soundness;
#[cfg(any())]
mod walk;

#[path = "soundness/noting.rs"]
mod noting;
#[path = "soundness/transcript.rs"]
#[allow(dead_code)]
pub mod transcript;
