//! What comes before an object's frames: the header, and the commitments to a request.

use std::io;

use zeroize::Zeroizing;

use super::Job;
use super::writer::Sink;
use crate::crypto::block::Block;
use crate::crypto::label::xor;
use crate::crypto::lock::SegmentKey;
use crate::format::object::Header;

const BYTES_PER_WRITE: usize = 256 << 10;

pub fn write(job: &Job<'_>, sink: &mut dyn Sink) -> io::Result<()> {
    let Job { plan, secrets, chain } = job;
    let (width, start_key) = (plan.width, SegmentKey::from_bytes(&secrets.start_key()));
    let header = Header {
        id: secrets.id(),
        width,
        input_words: plan.input_words,
        output_words: plan.output_words,
        bytes: plan.bytes,
        segments: plan.segments(),
        tau: plan.tau,
        gate_key: secrets.gate_key(),
        start_commitment: start_key.start_commitment(),
        entry_bytes: plan.link(0).bytes,
        chain: chain.as_ref().map(|chain| chain.link),
        files: plan.files.clone(),
    };
    let mut bytes = header.to_bytes();

    let (mut checksum, mut labels, mut bits) = (crc32fast::Hasher::new(), Block::ZERO, 0..);
    for word in 0..plan.input_words {
        secrets.input_labels(width, word, labels.word_mut(width));
        let start = bytes.len();
        for (for_0, bit) in labels.word(width).iter().zip(&mut bits) {
            let for_1 = Zeroizing::new(xor(for_0, secrets.delta().expose()));
            bytes.extend(start_key.input_commitment(bit, false, for_0));
            bytes.extend(start_key.input_commitment(bit, true, &for_1));
        }
        checksum.update(&bytes[start..]);
        if bytes.len() >= BYTES_PER_WRITE {
            sink.write_public(&bytes)?;
            bytes.clear();
        }
    }
    bytes.extend(checksum.finalize().to_le_bytes());
    sink.write_public(&bytes)
}
