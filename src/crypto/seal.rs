//! The seal on a key that travels to a device.
//!
//! It is SIV (Rogaway and Shrimpton, 2006) on keyed BLAKE3: the tag is a PRF of all the plain text, and
//! the keystream a PRF of the tag. So it needs no nonce, and sealing again gives the same bytes.

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::prf::{self, Context, Stream};
use super::secret::Seed;

pub type Tag = [u8; 32];

/// What the factory gives one device, and keeps for whoever seals its keys.
pub struct DeviceSecret(pub Seed);

impl DeviceSecret {
    /// Encrypts `body`. The tag also covers `head`, which always has the same length.
    #[cfg(feature = "engine")]
    pub fn seal(&self, head: &[u8], body: &mut [u8]) -> Tag {
        let tag = self.tag(head, body);
        self.apply_keystream(&tag, body);
        tag
    }

    /// Decrypts `body`, and tells whether it and `head` are what was sealed.
    #[must_use]
    pub fn unseal(&self, head: &[u8], tag: &Tag, body: &mut [u8]) -> bool {
        self.apply_keystream(tag, body);
        Zeroizing::new(self.tag(head, body)).ct_eq(tag).into()
    }

    #[inline(never)]
    fn tag(&self, head: &[u8], body: &[u8]) -> Tag {
        prf::hash(self.0.expose(), Context::SealTag, &[head, body])
    }

    #[inline(never)]
    fn apply_keystream(&self, tag: &Tag, body: &mut [u8]) {
        let mut stream = Stream::new(self.0.expose(), Context::SealKeystream, &[tag]);
        let mut pad = Zeroizing::new([0; blake3::BLOCK_LEN]);
        for block in body.chunks_mut(pad.len()) {
            stream.fill_bytes(&mut *pad);
            block.iter_mut().zip(&*pad).for_each(|(byte, pad)| *byte ^= pad);
        }
    }
}
