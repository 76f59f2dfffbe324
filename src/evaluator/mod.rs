//! The untrusted machine: it runs an object on a request.
//!
//! An [`Evaluator`] answers requests for one object, and a [`Service`] answers them over HTTP for
//! a folder of objects. Neither holds a secret.

mod answer;
pub(crate) mod execute;

pub use crate::host::service::{Service, Stopper};
pub use answer::{Evaluation, Evaluator};
