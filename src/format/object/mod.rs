//! The object: a header, commitments to the request, and frames of garbled steps.

mod header;

pub use header::{ChainLink, Header};
