//! The weak device: it encodes an input and verifies a response.
//!
//! [`Key`] needs neither `std` nor an allocator, and keeps its spent mark in a [`MarkStore`] that
//! you provide. With `std`, `KeyFile` does the same on a key file, and handles the mark itself.
//!
//! Inputs and outputs are words in declaration order, arrays flattened. A word that has a type is
//! a value of that type. Any other may be given signed or unsigned, and comes out signed. Cast a
//! `u64` with `as`.
//!
//! ```
//! use vram::outsourcer::{Key, MARK_BYTES, MarkStore};
//!
//! /// Stands for a page of flash memory.
//! struct Flash([u8; MARK_BYTES]);
//!
//! impl MarkStore for Flash {
//!     type Error = core::convert::Infallible;
//!     fn load(&mut self) -> Result<[u8; MARK_BYTES], Self::Error> {
//!         Ok(self.0)
//!     }
//!     fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), Self::Error> {
//!         self.0 = *mark;
//!         Ok(())
//!     }
//! }
//!
//! # let key_bytes = include_bytes!("../../tests/fixtures/v1/divide.key");
//! # let exchange = |_: &[u8]| include_bytes!("../../tests/fixtures/v1/divide.res");
//! let key = Key::parse(key_bytes)?;
//! // Once, when the key is installed. Never again.
//! let mut flash = Flash(key.mark_to_install());
//!
//! let mut buffer = [0; 512];
//! let request = key.encode(&mut flash, &[-45, 4], &mut buffer)?;
//! let response = exchange(request);
//! let verified = key.verify(&mut flash, response)?;
//! assert!(verified.outputs().eq([-11]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod encode;
mod flash;
mod key;
mod packing;
mod request;
#[cfg(all(test, feature = "std"))]
mod tests;
mod verify;
mod words;

#[cfg(feature = "std")]
pub use crate::host::key_file::{Answer, KeyFile};
pub use encode::{EncodeError, Issue, SendError};
pub use flash::{FlashError, FlashStore};
pub use key::{Key, MarkError, MarkStore};
pub(crate) use request::Encoder;
pub use verify::{Rejection, Verified, VerifyError};
pub use words::Words;

pub use crate::format::key::MARK_BYTES;
