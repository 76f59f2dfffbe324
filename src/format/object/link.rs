//! How one part of an object names another.

use super::super::{FormatError, Reader};

/// Where a frame lies in the object. A link has a fixed size, so sizes do not depend on positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Link {
    pub position: u64,
    pub bytes: u32,
}

impl Link {
    pub const BYTES: usize = 12;

    #[inline]
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Link, FormatError> {
        Ok(Link { position: reader.u64()?, bytes: reader.u32()? })
    }
}
