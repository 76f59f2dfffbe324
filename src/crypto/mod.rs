//! Labels, the PRFs, the proof, and the gate hash with its vector back ends.

#[cfg(feature = "engine")]
pub mod block;
#[cfg(feature = "engine")]
pub mod cipher;
pub mod field;
#[cfg(feature = "engine")]
pub mod gates;
pub mod identity;
pub mod label;
#[cfg(feature = "engine")]
pub mod lock;
pub mod prf;
pub mod proof;
pub mod seal;
pub mod secret;
pub mod v1;
