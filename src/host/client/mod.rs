//! The outsourcer's whole exchange in one call: encode, have the request evaluated, verify.

mod http;
mod local;
mod refusal;

pub use http::Client;
pub(crate) use local::LocalRun;
