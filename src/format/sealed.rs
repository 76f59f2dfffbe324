//! A device's secret, and a key that is sealed under it.

use super::checksum::check_end;
use super::{FormatError, Kind, PREFIX_BYTES, Reader};
use crate::crypto::seal::{Body, DeviceSecret, Head, PlainText, Tag};
use crate::crypto::secret::Seed;

/// The size of every sealed key.
pub const SEALED_KEY_BYTES: usize = size_of::<Head>() + size_of::<Tag>() + size_of::<Body>();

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
    let (mut head, mut plain): (Head, _) = ([0; _], PlainText::EMPTY);
    let (generation, size) = (generation.to_le_bytes(), (key.len() as u16).to_le_bytes());
    head.copy_from_slice(&[&Kind::SealedKey.prefix()[..], &generation, &size].concat());
    plain.body_mut()[..key.len()].copy_from_slice(key);
    let (tag, body) = secret.seal(&head, &mut plain);
    [&head[..], &tag, &body].concat()
}

/// What a sealed key says of itself. Anyone could have written it.
#[derive(Clone, Copy)]
pub struct Sealed<'a>(pub &'a [u8; SEALED_KEY_BYTES]);

impl<'a> Sealed<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Sealed<'a>, FormatError> {
        Kind::SealedKey.strip_prefix(bytes)?;
        bytes.try_into().map(Sealed).or(Err(FormatError::Damaged("its size is wrong")))
    }

    pub fn claimed_generation(self) -> u32 {
        u32::from_le_bytes(*self.field(PREFIX_BYTES))
    }

    /// Tells whether the seal holds. Only then does `delivered` get its generation and its key.
    #[must_use]
    pub fn open(self, secret: &DeviceSecret, delivered: &mut Delivered) -> bool {
        let (tag, body) = (size_of::<Head>(), size_of::<Head>() + size_of::<Tag>());
        let holds =
            secret.unseal(self.field(0), self.field(tag), self.field(body), &mut delivered.plain);
        (delivered.generation, delivered.key_bytes) = match holds {
            true => (self.claimed_generation(), u16::from_le_bytes(*self.field(PREFIX_BYTES + 4))),
            false => (0, 0),
        };
        holds
    }

    #[inline(always)]
    fn field<const BYTES: usize>(self, offset: usize) -> &'a [u8; BYTES] {
        self.0[offset..].first_chunk().expect("a sealed key has every field")
    }
}

/// A key whose seal has been checked. It is wiped when dropped.
pub struct Delivered {
    generation: u32,
    key_bytes: u16,
    plain: PlainText,
}

impl Delivered {
    /// Room for one, which is filled in place so that no copy is left on the stack.
    pub(crate) const EMPTY: Delivered =
        Delivered { generation: 0, key_bytes: 0, plain: PlainText::EMPTY };

    /// The number that it was sealed with. A device takes only a higher one after it.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// What [`Key::parse`](crate::outsourcer::Key::parse) reads.
    pub fn key_bytes(&self) -> &[u8] {
        self.plain.body().get(..self.key_bytes.into()).unwrap_or_default()
    }
}
