//! The seal on a key that travels to a device.
//!
//! It is SIV (Rogaway and Shrimpton, 2006) on keyed BLAKE3: the tag is a PRF of all the plain text, and
//! the keystream a PRF of the tag. So it needs no nonce, and sealing again gives the same bytes.

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::prf::{self, Context, Stream};
use super::secret::Seed;

pub type Tag = [u8; 32];
/// What a seal covers, and leaves in the clear.
pub type Head = [u8; 16];
/// What it encrypts.
pub type Body = [u8; 464];

const CONTEXT: &[u8] = Context::SealTag.text().as_bytes();

/// What the factory gives one device, and keeps for whoever seals its keys.
pub struct DeviceSecret(pub Seed);

/// All that a tag covers, side by side. It is wiped when dropped.
pub struct PlainText([u8; CONTEXT.len() + size_of::<Head>() + size_of::<Body>()]);

impl PlainText {
    pub const EMPTY: PlainText = PlainText([0; _]);

    pub fn body(&self) -> &Body {
        self.0.last_chunk().expect("it ends with the body")
    }

    pub fn body_mut(&mut self) -> &mut Body {
        self.0.last_chunk_mut().expect("it ends with the body")
    }
}

impl Drop for PlainText {
    fn drop(&mut self) {
        self.0.fill(0);
        zeroize::optimization_barrier(&self.0);
    }
}

impl DeviceSecret {
    #[cfg(feature = "engine")]
    pub fn seal(&self, head: &Head, plain: &mut PlainText) -> (Tag, Body) {
        let (mut tag, mut body) = ([0; _], [0; _]);
        self.tag(head, plain, &mut tag);
        self.apply_keystream(&tag, plain.body(), &mut body);
        (tag, body)
    }

    /// Decrypts `body` into `plain`, and tells whether it and `head` are what was sealed.
    #[must_use]
    pub fn unseal(&self, head: &Head, tag: &Tag, body: &Body, plain: &mut PlainText) -> bool {
        let mut expected = Zeroizing::new([0; _]);
        self.apply_keystream(tag, body, plain.body_mut());
        self.tag(head, plain, &mut expected);
        expected.ct_eq(tag).into()
    }

    fn tag(&self, head: &Head, plain: &mut PlainText, tag: &mut Tag) {
        plain.0[..CONTEXT.len()].copy_from_slice(CONTEXT);
        plain.0[CONTEXT.len()..][..head.len()].copy_from_slice(head);
        prf::hash_whole(self.0.expose(), &plain.0, tag);
    }

    fn apply_keystream(&self, tag: &Tag, from: &Body, to: &mut Body) {
        Stream::new(self.0.expose(), Context::SealKeystream, &[tag]).fill_bytes(to);
        to.iter_mut().zip(from).for_each(|(pad, byte)| *pad ^= byte);
    }
}
