<<<<<<< Updated upstream
//! What unrolling leaves behind: every operation of every way, live or not, in the order found.

mod catalog;
mod entry;
mod record;
mod source;

pub use catalog::{Catalog, TableId};
pub use entry::{Action, Edge, Entry, Flag, Opening, SegmentId, Time};
pub use record::{Log, Unrolled};
=======
//! What unrolling leaves behind: every operation of every path, live or not, in the order found.

mod body;
mod catalog;
mod operation;
mod source;

pub use body::{Body, Ir};
pub use catalog::{Catalog, TableId};
pub use operation::{Action, Edge, Flag, Opening, Operation, SegmentId, Time};
>>>>>>> Stashed changes
pub use source::{Argument, ShapeId, Source, SourceId, ValueId};
