//! A_INPUT: the bytes of a request, a piece at a time. Nothing here minds the spent mark.

use subtle::ConstantTimeEq;

use super::Words;
use super::packing::{Input, Packer};
use super::watched::Producer;
use crate::crypto::field::Multiples;
use crate::crypto::label::wipe;
use crate::crypto::prf::Stream;
use crate::crypto::secret::ObjectSecrets;
use crate::crypto::v1;
use crate::format::{Checksum, InputLayout, Request, RequestHead, Version};

const LABELS_PER_PIECE: usize = 16;

/// Makes and recognises the requests for one object.
pub struct Encoder<'a> {
    pub version: Version,
    pub layout: &'a InputLayout,
    pub secrets: &'a ObjectSecrets,
}

impl Encoder<'_> {
    /// `values` gives the plain input, as a request holds it.
    pub fn write(&self, start_key: &[u8; 32], values: Producer<'_>, sink: &mut dyn FnMut(&[u8])) {
        let mut checksum = Checksum::default();
        let mut covered = |piece: &[u8]| {
            checksum.update(piece);
            sink(piece);
        };
        let (version, object, size) = (self.version, self.secrets.id(), self.layout.size());
        RequestHead { version, object, size, start_key }.write(&mut covered);
        values(&mut covered);
        self.labels(&mut self.zeros(), values, &mut covered);
        sink(&checksum.finish());
    }

    /// The whole request. It must not leave the process: no mark records it.
    #[cfg(feature = "engine")]
    pub fn unrecorded(&self, parts: &[Words<'_>]) -> zeroize::Zeroizing<Vec<u8>> {
        let mut request = zeroize::Zeroizing::new(Vec::with_capacity(self.layout.request_bytes()));
        let input = Input { types: &self.layout.types, parts };
        self.write(&self.secrets.start_key(), &|sink| input.pack(8, sink), &mut |piece| {
            request.extend_from_slice(piece);
        });
        request
    }

    /// Encodes the request's input again. The start key alone would not do: the evaluator has it,
    /// and could pair it with another input.
    pub fn made(&self, request: &Request<'_>) -> bool {
        let RequestHead { version, object, size, start_key } = request.head;
        if (version, object, size) != (self.version, self.secrets.id(), self.layout.size()) {
            return false;
        }
        let (mut given, mut difference) = (request.labels.as_flattened(), 0);
        self.labels(&mut self.zeros(), &|sink| sink(request.values), &mut |expected| {
            let piece;
            (piece, given) = given.split_at(expected.len());
            difference = piece.iter().zip(expected).fold(difference, |sum, (a, b)| sum | (a ^ b));
        });
        (self.secrets.start_key().ct_eq(start_key) & difference.ct_eq(&0)).into()
    }

    /// K for each chunk.
    fn zeros(&self) -> Stream {
        match self.version {
            Version::V1 => v1::input_labels(self.secrets),
            Version::V2 | Version::V3 => self.secrets.chunk_labels(self.layout.chunk_bits),
        }
    }

    /// Hands `sink` the label `K + xΔ` for each chunk x of `values`. Its tables and the hasher that
    /// made `zeros` are never on a device's stack together.
    #[inline(never)]
    fn labels(&self, zeros: &mut Stream, values: Producer<'_>, sink: &mut dyn FnMut(&[u8])) {
        let delta = Multiples::of(self.secrets.delta().expose());
        let mut buffer = [0u128; LABELS_PER_PIECE];
        self.cut(values, &mut |chunks| {
            for chunks in chunks.chunks(LABELS_PER_PIECE) {
                let labels = &mut buffer[..chunks.len()];
                zeros.fill(bytemuck::cast_slice_mut(labels));
                for (label, &chunk) in labels.iter_mut().zip(chunks) {
                    *label ^= u128::from_ne_bytes(delta.times_byte(chunk));
                }
                sink(bytemuck::cast_slice(labels));
            }
        });
        wipe(bytemuck::cast_slice_mut(&mut buffer));
    }

    /// Hands `sink` the chunks of `values`, one to a byte.
    fn cut(&self, values: Producer<'_>, sink: &mut dyn FnMut(&[u8])) {
        let bits = self.layout.bits() as usize;
        let (mut packer, mut whole_bytes) = (Packer::new(self.layout.chunk_bits, sink), bits / 8);
        values(&mut |piece| {
            let (whole, last) = piece.split_at(whole_bytes.min(piece.len()));
            whole_bytes -= whole.len();
            packer.words(whole.into(), 8);
            packer.words(last.into(), (bits % 8).max(1) as u8);
        });
        packer.finish();
    }
}
