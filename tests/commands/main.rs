//! The commands as users run them: real processes, in a fresh folder each.

#![cfg(all(feature = "std", unix))]

mod costs;
mod editor;
mod emitting;
mod files;
mod imports;
mod running;
mod streams;
mod support;
mod transcripts;
mod usage;
