//! Limits on input files.
