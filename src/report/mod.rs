//! Diagnostics, listings and pictures.

pub mod diagnostics;
