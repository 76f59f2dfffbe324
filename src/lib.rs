//! Verifiable computation with garbled circuits and RAM-like running times.
//!
//! A weak device has an untrusted machine run a program, and checks the result in time that
//! depends only on the number of inputs and outputs. There is a module for each party:
//!
//! | Party | Trusted | Does |
//! |---|---|---|
//! | `constructor` | Yes | Garbles a `Program` into one-time objects and their secret key. |
//! | [`outsourcer`] | Yes | Encodes an input as a request, and verifies the response. |
//! | `evaluator` | No | Runs an object on a request, directly or as an HTTP service. |
//!
//! `client` joins the outsourcer to that service. `examples/protocol.rs` shows them all together.
//!
//! An object takes one input: two different requests for it let the evaluator forge any answer.
//! A key refuses the second, so move keys and never copy them. Nothing is kept private from the
//! evaluator.
//!
//! | Feature | Gives |
//! |---|---|
//! | None | The outsourcer alone, without `std` or an allocator |
//! | `engine` | All three parties, in memory and on one thread, as in a browser |
//! | `std`, the default | Also files, threads, chains, the service, the client and the commands |

#![cfg_attr(not(feature = "engine"), no_std)]
// A smaller build uses only part of each layer. The full build finds what is dead.
#![cfg_attr(not(feature = "std"), allow(dead_code, unused_imports))]

mod crypto;
mod format;
mod limits;
mod machine;

#[cfg(feature = "engine")]
mod analysis;
#[cfg(feature = "engine")]
mod circuit;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "std")]
mod editor;
#[cfg(feature = "engine")]
mod error;
#[cfg(any(feature = "internals", all(test, feature = "std")))]
mod fixtures;
#[cfg(feature = "std")]
mod formatter;
#[cfg(feature = "std")]
mod host;
#[cfg(feature = "engine")]
mod import;
#[cfg(feature = "engine")]
mod interface;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "engine")]
mod isa;
#[cfg(feature = "engine")]
mod perform;
#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod playground;
#[cfg(feature = "engine")]
mod program;
#[cfg(feature = "engine")]
mod report;
#[cfg(all(test, feature = "std"))]
mod scheme_tests;
#[cfg(feature = "engine")]
mod syntax;
#[cfg(feature = "engine")]
mod text;
#[cfg(feature = "engine")]
mod values;

#[cfg(feature = "engine")]
pub use error::{Error, ErrorKind};
pub use format::{FormatError, Kind};
#[cfg(feature = "std")]
pub use host::client;
pub use machine::{Status, Width};
#[cfg(feature = "engine")]
pub use program::Program;
#[cfg(feature = "engine")]
pub use report::diagnostics::SourceError;

// A party's public module joins its core to what the host adds, so that no core names the host.

/// The trusted party: it turns a program into one-time objects and their key.
///
/// Start at [`Build`](constructor::Build).
#[cfg(feature = "engine")]
pub mod constructor {
    mod build;
    pub(crate) mod garble;
    pub(crate) mod meaning;
    pub(crate) mod new_key;
    mod supplied;

    pub use build::Build;
    pub(crate) use new_key::NewKey;
    pub(crate) use supplied::SuppliedPlan;

    #[cfg(feature = "std")]
    pub use crate::host::build::{Built, Stranded, supply::Supplied, supply::Wanted};
}

pub mod outsourcer {
    #![doc = include_str!("outsourcer/overview.md")]

    mod encode;
    mod flash;
    mod key;
    mod keyring;
    mod packing;
    mod request;
    #[cfg(all(test, feature = "std"))]
    mod tests;
    mod verify;
    mod watched;
    mod words;

    pub use encode::{EncodeError, Issue, SendError};
    pub use flash::{FlashError, FlashStore};
    pub use key::{Key, MarkError, MarkStore};
    pub use keyring::{Keyring, KeyringError};
    pub(crate) use request::Encoder;
    pub use verify::{Rejection, Verified, VerifyError};
    pub use words::Words;

    pub use crate::format::key::MARK_BYTES;
    pub use crate::format::sealed::{Delivered, SEALED_KEY_BYTES};
    #[cfg(feature = "std")]
    pub use crate::host::key_file::{Answer, KeyFile};
}

/// The untrusted machine: it runs an object on a request.
///
/// An [`Evaluator`](evaluator::Evaluator) answers requests for one object, and a `Service` answers
/// them over HTTP for a folder of objects. Neither holds a secret.
#[cfg(feature = "engine")]
pub mod evaluator {
    mod answer;
    pub(crate) mod execute;

    pub use answer::{Evaluation, Evaluator};

    #[cfg(feature = "std")]
    pub use crate::host::service::{Service, Stopper};
}

/// Compiles the examples on the library's page.
#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

/// Compiles the example on the page about fleets.
#[cfg(doctest)]
#[doc = include_str!("../docs/fleet.md")]
struct FleetPage;

/// Compiles the example on the page about devices.
#[cfg(doctest)]
#[doc = include_str!("../docs/devices.md")]
struct DevicesPage;
