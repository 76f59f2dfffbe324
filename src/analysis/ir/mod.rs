//! The IR: a program without loops or memory, in static single assignment form.
//!
//! It is one list of operations, each in a segment. An operation's number names the value that it
//! defines, and comes before those of its readers. `print.rs` gives its text form.

mod body;
mod catalog;
mod gates;
mod operation;
mod source;
mod stairs;
mod terms;

pub use body::{Body, Ir};
pub use catalog::{Catalog, TableId};
pub use gates::GateRun;
pub use operation::{Action, Edge, Flag, Opening, Operation, SegmentId, Time, WidePointer};
pub use source::{Argument, ShapeId, Source, SourceId, ValueId};
pub use stairs::{ListId, Staircases, Stairs, StairsId};
pub use terms::{Term, TermList};
