//! The trusted party: it turns a program into one-time objects and their key.
//!
//! Start at [`Build`].

pub(crate) mod garble;
pub(crate) mod new_key;

pub(crate) use crate::host::build::meter::{Meter, Progress};
pub use crate::host::build::{Build, Built};
pub(crate) use new_key::NewKey;
