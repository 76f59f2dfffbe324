//! The trusted party: it turns a program into one-time objects and their key.
//!
//! Start at [`Build`].

mod batch;
mod build;
pub(crate) mod chain;
pub(crate) mod garble;
mod meter;
mod new_key;
mod places;

pub use build::{Build, Built};
pub(crate) use meter::{Meter, Progress};
pub(crate) use new_key::NewKey;
