//! Verifiable computation with garbled circuits and RAM-like running times.

#![cfg_attr(not(feature = "std"), no_std)]
#![allow(dead_code, unused_imports)]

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
pub mod client;
#[cfg(feature = "std")]
pub mod constructor;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod editor;
#[cfg(feature = "std")]
mod error;
#[cfg(feature = "std")]
pub mod evaluator;
#[cfg(feature = "std")]
mod files;
#[cfg(feature = "std")]
mod inspect;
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
pub use machine::{Status, Width};
#[cfg(feature = "std")]
pub use program::Program;
