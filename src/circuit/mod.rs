//! Circuits and gadgets, each written once over a back end: garbling, evaluating or counting.
//!
//! They are part of the object format. An object holds only their rows, so the evaluator must run
//! the very gates, in the very order, that the constructor ran. Tests pin the rows of each version.

mod arithmetic;
pub mod bits;
mod comparison;
mod count;
mod division;
pub mod gadgets;
mod gates;
mod known;
mod logic;
mod primitive;
mod run;
mod shape;
mod shifts;
#[cfg(test)]
mod tests;
pub mod v1;
mod word;

pub use gates::Gates;
pub use known::KnownBits;
pub use primitive::Primitive;
pub use run::Circuit;
pub use shape::Shape;
pub use word::Word;
