//! The importer against outside judges: the specification's tests, and wasmi.

mod engine;
mod floats;
mod generated;
mod harness;
mod refusals;
mod specification;
mod structured;
