//! Labels, the PRFs, the proof, and the gate hash with its vector back ends.

pub mod identity;
pub mod label;
mod prf;
pub mod proof;
pub mod secret;
