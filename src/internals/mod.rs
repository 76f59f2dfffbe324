//! Entry points for the benchmark and the fuzzers. No part of the public API.

mod circuits;
pub mod fuzzing;
mod gadgets;
mod kernels;
mod stages;

pub use circuits::GarbledCircuit;
pub use gadgets::{Gadget, GarbledGadget};
pub use kernels::{Backend, GarbledChain, Operation, aes_bound};
pub use stages::{Execution, OpenObject, Planned, Work};

pub use crate::crypto::cipher::{apply_keystream, apply_portable_keystream};
