//! A device's secret, and a key that is sealed under it.

use super::checksum::check_end;
use super::{FormatError, Kind, PREFIX_BYTES, Reader};
use crate::crypto::label::wipe;
use crate::crypto::seal::{DeviceSecret, Tag};
use crate::crypto::secret::Seed;

/// The size of every sealed key.
pub const SEALED_KEY_BYTES: usize = 512;

/// The prefix, the generation and the size of the key.
const HEAD_BYTES: usize = PREFIX_BYTES + 4 + 2;
const BODY_BYTES: usize = SEALED_KEY_BYTES - HEAD_BYTES - size_of::<Tag>();

/// The checksum keeps blank or damaged memory from serving as a secret that anyone could guess.
pub fn parse_secret(bytes: &[u8]) -> Result<DeviceSecret, FormatError> {
    let mut reader = Reader::new(Kind::DeviceSecret.strip_prefix(bytes)?);
    let seed = reader.array()?;
    check_end(reader, &[bytes])?;
    Ok(DeviceSecret(Seed::from_bytes(seed)))
}

#[cfg(feature = "engine")]
pub fn secret_to_bytes(DeviceSecret(seed): &DeviceSecret) -> zeroize::Zeroizing<Vec<u8>> {
    let (prefix, seed) = (Kind::DeviceSecret.prefix(), seed.expose());
    zeroize::Zeroizing::new([&prefix[..], seed, &super::checksum(&[&prefix, seed])].concat())
}

/// `key` is a key file without names.
#[cfg(feature = "engine")]
pub fn seal(secret: &DeviceSecret, generation: u32, key: &[u8]) -> Vec<u8> {
    let (generation, size) = (generation.to_le_bytes(), (key.len() as u16).to_le_bytes());
    let (head, mut body) =
        ([&Kind::SealedKey.prefix()[..], &generation, &size].concat(), [0; BODY_BYTES]);
    body[..key.len()].copy_from_slice(key);
    let tag = secret.seal(&head, &mut body);
    [&head[..], &tag, &body].concat()
}

/// What a sealed key says of itself. Anyone could have written it.
pub struct Sealed<'a> {
    pub claimed_generation: u32,
    key_bytes: u16,
    head: &'a [u8],
    tag: &'a Tag,
    body: &'a [u8],
}

impl<'a> Sealed<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Sealed<'a>, FormatError> {
        let mut reader = Reader::new(Kind::SealedKey.strip_prefix(bytes)?);
        let (claimed_generation, key_bytes) = (reader.u32()?, reader.u16()?);
        let (tag, body) = (reader.array()?, reader.bytes(BODY_BYTES)?);
        if !reader.rest().is_empty() {
            return Err(FormatError::Damaged("it is longer than it says"));
        }
        Ok(Sealed { claimed_generation, key_bytes, head: &bytes[..HEAD_BYTES], tag, body })
    }

    /// Tells whether the seal holds. Only then does `delivered` get its generation and its key.
    #[must_use]
    pub fn open(&self, secret: &DeviceSecret, delivered: &mut Delivered) -> bool {
        delivered.body.copy_from_slice(self.body);
        let holds = secret.unseal(self.head, self.tag, &mut delivered.body);
        (delivered.generation, delivered.key_bytes) = match holds {
            true => (self.claimed_generation, self.key_bytes),
            false => (0, 0),
        };
        holds
    }
}

/// A key whose seal has been checked. It is wiped when dropped.
pub struct Delivered {
    generation: u32,
    key_bytes: u16,
    body: [u8; BODY_BYTES],
}

impl Delivered {
    /// Room for one, which is filled in place so that no copy is left on the stack.
    pub(crate) const EMPTY: Delivered = Delivered { generation: 0, key_bytes: 0, body: [0; _] };

    /// The number that it was sealed with. A device takes only a higher one after it.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// What [`Key::parse`](crate::outsourcer::Key::parse) reads.
    pub fn key_bytes(&self) -> &[u8] {
        self.body.get(..self.key_bytes.into()).unwrap_or_default()
    }
}

impl Drop for Delivered {
    fn drop(&mut self) {
        wipe(self.body.as_chunks_mut().0);
    }
}

const _: () = assert!(BODY_BYTES.is_multiple_of(crate::crypto::label::LABEL_BYTES));
