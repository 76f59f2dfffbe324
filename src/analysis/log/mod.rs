//! What unrolling leaves behind: every operation of every way, live or not, in the order found.

mod catalog;
mod entry;
mod record;
mod source;

pub use catalog::{Catalog, TableId};
pub use entry::{Action, Edge, Entry, Flag, Opening, SegmentId, Time};
pub use record::{Log, Unrolled};
pub use source::{Argument, ShapeId, Source, SourceId, ValueId};
