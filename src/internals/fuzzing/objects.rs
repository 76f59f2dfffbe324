//! Objects whose checksums are right, and whose contents are not.

use std::sync::LazyLock;

use super::messages::seal;
use crate::fixtures::pieces::{Piece, read_head};
use crate::fixtures::{Fixture, OBJECTS, respond};
use crate::format::object::Header;
use crate::format::{CHECKSUM_BYTES, Reader, checksum};
use crate::limits;

struct Sample {
    fixture: Fixture,
    pieces: Vec<Piece>,
    /// The positions of the bytes that are worth changing. Any bytes make a row.
    fields: Vec<usize>,
}

fn sample(choice: u8) -> &'static Sample {
    static SAMPLES: LazyLock<[Sample; OBJECTS.len()]> = LazyLock::new(|| {
        OBJECTS.map(Fixture::named).map(|fixture| {
            let pieces = fixture.pieces();
            let fields = pieces.iter().flat_map(|piece| piece.fields.clone()).flatten().collect();
            Sample { fixture, pieces, fields }
        })
    });
    &SAMPLES[usize::from(choice) % SAMPLES.len()]
}

/// A fixture with changes to its header, its steps and its tables. The first byte chooses it and
/// the next two are its input. Then each three name a byte of a field, and the bits to flip there.
pub fn object(data: &[u8]) {
    let [choice, first, second, changes @ ..] = data else { return };
    let Sample { fixture, pieces, fields } = sample(*choice);
    let mut object = fixture.object.clone();
    for &[low, high, bits] in changes.as_chunks().0 {
        object[fields[usize::from(u16::from_le_bytes([low, high])) % fields.len()]] ^= bits;
    }
    // Both CRC-32 and a stream cipher are linear, so a checksum can be mended under encryption.
    for piece in pieces {
        let body = piece.bytes.start..piece.bytes.end - CHECKSUM_BYTES;
        let [old, new] = [&fixture.object, &object].map(|it| checksum(&[&it[body.clone()]]));
        (0..CHECKSUM_BYTES).for_each(|byte| object[body.end + byte] ^= old[byte] ^ new[byte]);
    }
    run(fixture, &object, [first, second].map(|&word| (word as i8).into()));
}

/// A fixture with a new entry frame. The first byte chooses it, and the rest are the heads of the
/// steps, each of which gets a payload of zeros.
pub fn steps(data: &[u8]) {
    let [choice, heads @ ..] = data else { return };
    let fixture = &sample(*choice).fixture;
    let (mut reader, mut frame) = (Reader::new(heads), Vec::new());
    while !reader.rest().is_empty() && frame.len() <= limits::FRAME_BYTES as usize {
        let before = reader.rest();
        let payload = read_head(&fixture.header, &mut reader).map_or(0, |(_, payload)| payload);
        frame.extend(&before[..before.len() - reader.rest().len()]);
        frame.resize(frame.len() + payload, 0);
    }
    frame.extend([0; CHECKSUM_BYTES]);
    seal(&[], &mut frame);

    let commitments = fixture.header.size() as usize..fixture.header.entry().position as usize;
    let bytes = (commitments.end + frame.len()) as u64;
    let header = Header { bytes, entry_bytes: frame.len() as u32, ..fixture.header.clone() };
    run(fixture, &[&header.to_bytes(), &fixture.object[commitments], &frame].concat(), [-45, 2]);
}

/// Whatever `object` does, no response but the fixture's own may verify.
fn run(fixture: &Fixture, object: &[u8], input: [i64; 2]) {
    let request = fixture.request(&input);
    let Ok(response) = respond(object, &request) else { return };
    if fixture.key.verify_against(&request, &response).is_ok() {
        assert_eq!(response, respond(&fixture.object, &request).expect("the fixture runs"));
    }
}
