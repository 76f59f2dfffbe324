//! What is known of a word before any run, apart from which word it is.

mod backward;
mod cases;
mod forward;
mod interval;
mod word;

pub use backward::{comparison_given, given_comparison, given_result};
pub use cases::{Cases, in_any, tidy};
pub use forward::interval_of;
pub use interval::Interval;
pub use word::Facts;
