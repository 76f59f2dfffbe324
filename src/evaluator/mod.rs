//! The untrusted machine: it runs an object on a request.

pub(crate) mod execute;
