//! The CRC-32 that ends a key, a request or a response. It tells damage from cheating, and is
//! no defence against either forgery or tampering.

#[cfg(feature = "engine")]
use crc32fast::Hasher;

#[cfg(not(feature = "engine"))]
use self::small::Hasher;
use super::{FormatError, Reader};

pub const CHECKSUM_BYTES: usize = 4;

/// A checksum of bytes that come in pieces.
#[derive(Default)]
pub struct Checksum(Hasher);

impl Checksum {
    #[inline]
    pub fn update(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    #[inline]
    pub fn finish(self) -> [u8; CHECKSUM_BYTES] {
        self.0.finalize().to_le_bytes()
    }
}

pub fn checksum(pieces: &[&[u8]]) -> [u8; CHECKSUM_BYTES] {
    let mut checksum = Checksum::default();
    pieces.iter().for_each(|piece| checksum.update(piece));
    checksum.finish()
}

/// Checks that all that is left in `reader`, which reads the end of `covered`, is the checksum
/// of what comes before it there.
pub fn check_end(reader: Reader<'_>, covered: &[&[u8]]) -> Result<(), FormatError> {
    /// The checksum of any bytes that end in their own.
    const RESIDUE: [u8; CHECKSUM_BYTES] = 0x2144_DF1C_u32.to_le_bytes();
    match reader.rest().len() {
        ..CHECKSUM_BYTES => Err(FormatError::Truncated),
        CHECKSUM_BYTES if checksum(covered) == RESIDUE => Ok(()),
        CHECKSUM_BYTES => Err(FormatError::Damaged("its checksum is wrong")),
        _ => Err(FormatError::Damaged("it is longer than it says")),
    }
}

/// For a device. The table of `crc32fast` takes 16 kB of flash, and saves a Cortex-M no instructions.
#[cfg(any(test, not(feature = "engine")))]
mod small {
    static TABLE: [u32; 256] = {
        let (mut table, mut step) = ([0; 256], 0);
        while step < 8 * table.len() {
            let entry = if step % 8 == 0 { step as u32 / 8 } else { table[step / 8] };
            table[step / 8] = entry >> 1 ^ (0xEDB8_8320 * (entry & 1));
            step += 1;
        }
        table
    };

    #[derive(Default)]
    pub struct Hasher(u32);

    impl Hasher {
        #[inline(never)]
        pub fn update(&mut self, bytes: &[u8]) {
            let step = |crc: u32| TABLE[usize::from(crc as u8)] ^ crc >> 8;
            let (words, rest) = bytes.as_chunks();
            let word = |crc, &word| step(step(step(step(crc ^ u32::from_le_bytes(word)))));
            let crc = words.iter().fold(!self.0, word);
            self.0 = !rest.iter().fold(crc, |crc, &byte| step(crc ^ u32::from(byte)));
        }

        pub fn finalize(self) -> u32 {
            self.0
        }
    }

    #[cfg(feature = "engine")]
    #[test]
    fn it_agrees_with_crc32fast_wherever_the_bytes_are_cut() {
        let mut bytes = [0; 999];
        fastrand::Rng::with_seed(0).fill(&mut bytes);
        for cut in 0..bytes.len() {
            let mut hasher = Hasher::default();
            hasher.update(&bytes[..cut]);
            hasher.update(&bytes[cut..]);
            assert_eq!(hasher.finalize(), crc32fast::hash(&bytes));
        }
    }
}
