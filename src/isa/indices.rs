//! The numbers by which a program's parts name each other.

/// A number that names one kind of thing, and cannot be taken for another.
macro_rules! index_type {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        #[allow(dead_code, reason = "not every kind is used in every way")]
        impl $name {
            /// The number, as an index into a slice.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }

            #[inline]
            pub fn each(range: std::ops::Range<$name>) -> impl DoubleEndedIterator<Item = $name> + Clone {
                (range.start.0..range.end.0).map($name)
            }
        }

        impl std::ops::Add<u32> for $name {
            type Output = $name;

            #[inline]
            fn add(self, distance: u32) -> $name {
                $name(self.0 + distance)
            }
        }

        impl std::ops::Sub for $name {
            type Output = u32;

            #[inline]
            fn sub(self, earlier: $name) -> u32 {
                self.0 - earlier.0
            }
        }
    };
}
pub(crate) use index_type;

index_type! {
    /// The number of a word in a program's one flat memory.
    Address
}

index_type! {
    /// A position in a program's instructions.
    InstructionIndex
}

/// A line of a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceLine {
    /// A position in the program's list of files.
    pub file: u32,
    /// Lines are counted from 1.
    pub line: u32,
}
