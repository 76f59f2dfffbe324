//! Which word a step reads, and what was known of it there.

use crate::isa::index_type;

index_type! {
    /// The number of the operation that defines a value.
    ValueId
}

index_type! {
    /// A shape, by its number in a catalog.
    ShapeId
}

impl ShapeId {
    pub const ZERO: ShapeId = ShapeId(0);
    pub const BIT: ShapeId = ShapeId(1);
}

/// Where a word's labels come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Value(ValueId),
    /// By its number among the input words.
    Input(u32),
    /// By its address in the chain's memory.
    Persistent(u32),
    /// The shape that has no unknown bit.
    Constant(ShapeId),
}

/// A [`Source`] in four bytes, because a body holds millions. The limits keep each number below 2^30.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub u32);

impl Source {
    #[inline]
    pub const fn id(self) -> SourceId {
        SourceId(match self {
            Source::Value(value) => value.0 << 2,
            Source::Input(word) => word << 2 | 1,
            Source::Persistent(address) => address << 2 | 2,
            Source::Constant(shape) => shape.0 << 2 | 3,
        })
    }
}

impl SourceId {
    #[inline]
    pub fn source(self) -> Source {
        let number = self.0 >> 2;
        match self.0 & 3 {
            0 => Source::Value(ValueId(number)),
            1 => Source::Input(number),
            2 => Source::Persistent(number),
            _ => Source::Constant(ShapeId(number)),
        }
    }

    #[inline]
    pub fn value(self) -> Option<ValueId> {
        (self.0 & 3 == 0).then_some(ValueId(self.0 >> 2))
    }
}

/// A word, with the shape that it is known to have where it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    pub source: SourceId,
    pub shape: ShapeId,
}

impl Argument {
    pub const ZERO: Argument =
        Argument { source: Source::Constant(ShapeId::ZERO).id(), shape: ShapeId::ZERO };
}
