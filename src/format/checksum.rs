//! The CRC-32 that ends a key, a request or a response. It tells damage from cheating, and is
//! no defence against either forgery or tampering.

use super::{FormatError, Reader};

pub const CHECKSUM_BYTES: usize = 4;

pub fn checksum(pieces: &[&[u8]]) -> [u8; CHECKSUM_BYTES] {
    let mut hasher = crc32fast::Hasher::new();
    for piece in pieces {
        hasher.update(piece);
    }
    hasher.finalize().to_le_bytes()
}

/// Checks that all that is left in `reader`, which reads the end of `covered`, is the checksum
/// of what comes before it there.
pub fn check_end(mut reader: Reader<'_>, covered: &[u8]) -> Result<(), FormatError> {
    let stored = reader.array::<CHECKSUM_BYTES>()?;
    if !reader.rest().is_empty() {
        return Err(FormatError::Damaged("it is longer than it says"));
    }
    if checksum(&[&covered[..covered.len() - CHECKSUM_BYTES]]) != *stored {
        return Err(FormatError::Damaged("its checksum is wrong"));
    }
    Ok(())
}
