//! What unrolling leaves behind: every operation of every path, live or not, in the order found.

mod body;
mod catalog;
mod operation;
mod source;

pub use body::{Body, Ir};
pub use catalog::{Catalog, TableId};
pub use operation::{Action, Edge, Flag, Opening, Operation, SegmentId, Time};
pub use source::{Argument, ShapeId, Source, SourceId, ValueId};
