//! What the constructor and the evaluator do alike for a step, written once. The constructor does
//! it to the labels for 0 and writes the rows; the evaluator does it to the labels that it holds.

mod compute;
mod gates;
mod neurons;
mod rank;
mod side;
mod slots;
mod words;

pub use neurons::{Cores, Fork, Neurons, ONE_CORE, is_neuron};
pub use side::{Labelled, Malformed, Side, Surroundings};
pub use slots::Slots;
pub use words::Performer;
