//! The whole scheme in one process: planner, constructor, evaluator and verifier together.

mod agreement;
mod circuits;
mod compiled;
mod control;
mod coverage;
mod exhaustive;
mod optimisations;
mod outputs;
mod parties;
pub mod programs;
mod ranks;
mod shrink;
mod sizes;
mod soundness;
mod walk;

pub use soundness::transcript;
