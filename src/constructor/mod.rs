//! The trusted party: it turns a program into one-time objects and their key.

pub(crate) mod garble;
