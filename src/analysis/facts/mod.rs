//! What is known of a word before any run, apart from which word it is.

mod backward;
mod forward;
mod interval;
mod word;

pub use backward::{given_comparison, given_result, opposite};
pub use forward::interval_of;
pub use interval::Interval;
pub use word::Facts;
