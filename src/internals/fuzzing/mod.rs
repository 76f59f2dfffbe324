//! One function for each target in `fuzz/`. Each takes any bytes, and panics only on a fault.

mod circuits;
mod databases;
mod messages;
mod modules;
mod objects;
mod sources;
mod values;

pub use circuits::circuit;
pub use databases::{chain, state};
pub use messages::{key, request, response};
pub use modules::module;
pub use objects::{object, steps};
pub use sources::{model, source};
pub use values::values;
