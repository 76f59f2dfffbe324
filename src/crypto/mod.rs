//! Labels, the PRFs, the proof, and the gate hash with its vector back ends.

#[cfg(feature = "std")]
pub mod block;
#[cfg(feature = "std")]
pub mod cipher;
pub mod field;
#[cfg(feature = "std")]
pub mod gates;
pub mod identity;
pub mod label;
#[cfg(feature = "std")]
pub mod lock;
mod prf;
pub mod proof;
pub mod secret;
