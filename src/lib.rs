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
//! Without the default feature `std`, the crate is the outsourcer alone, and never allocates.

#![cfg_attr(not(feature = "std"), no_std)]
// The outsourcer alone uses only part of `crypto` and `format`. The full build finds what is dead.
#![cfg_attr(not(feature = "std"), allow(dead_code))]

mod crypto;
mod format;
mod limits;
mod machine;
pub mod outsourcer;

#[cfg(feature = "std")]
mod analysis;
#[cfg(feature = "std")]
mod circuit;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "std")]
pub mod constructor;
#[cfg(feature = "std")]
mod editor;
#[cfg(feature = "std")]
mod error;
#[cfg(feature = "std")]
pub mod evaluator;
#[cfg(any(feature = "internals", all(test, feature = "std")))]
mod fixtures;
#[cfg(feature = "std")]
mod host;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "std")]
mod program;
#[cfg(feature = "std")]
mod report;
#[cfg(all(test, feature = "std"))]
mod scheme_tests;
#[cfg(feature = "std")]
mod syntax;
#[cfg(feature = "std")]
mod text;
#[cfg(feature = "std")]
mod values;

#[cfg(feature = "std")]
pub use error::{Error, ErrorKind};
pub use format::{FormatError, Kind};
#[cfg(feature = "std")]
pub use host::client;
pub use machine::{Status, Width};
#[cfg(feature = "std")]
pub use program::{Program, SourceError};

/// Compiles the examples on the library's page.
#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
