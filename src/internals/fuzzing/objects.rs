//! Objects whose checksums are right, and whose contents are not.

use std::sync::LazyLock;

use super::messages::seal;
use crate::fixtures::pieces::{Piece, read_head};
use crate::fixtures::{Fixture, OBJECTS, assert_cannot_deceive};
use crate::format::object::Header;
use crate::format::{CHECKSUM_BYTES, Reader};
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

/// A fixture with changes to its header, its steps, its tables and its constants. The first byte chooses it and
/// the next two are its input. Then each three name a byte of a field, and the bits to flip there.
pub fn object(data: &[u8]) {
    let [choice, first, second, changes @ ..] = data else { return };
    let Sample { fixture, pieces, fields } = sample(*choice);
    let mut object = fixture.object.clone();
    for &[low, high, bits] in changes.as_chunks().0 {
        object[fields[usize::from(u16::from_le_bytes([low, high])) % fields.len()]] ^= bits;
    }
    pieces.iter().for_each(|piece| fixture.mend(piece, &mut object));
    let request = fixture.request(&[first, second].map(|&word| (word as i8).into()));
    assert_cannot_deceive(fixture, &object, &request);
}

/// A fixture with a new entry frame. The first byte chooses it, and the second says how many of its
/// own steps come first, to fill slots of every kind. The rest are the heads of further steps, each
/// of which gets a payload of zeros.
pub fn steps(data: &[u8]) {
    let [choice, kept, heads @ ..] = data else { return };
    let Sample { fixture, pieces, .. } = sample(*choice);
    let start = fixture.header.entry().position as usize;
    let entry = pieces.iter().find(|it| it.bytes.start == start).expect("the entry is a piece");
    let end = entry.fields[usize::from(*kept) % entry.fields.len()].start;
    let (mut reader, mut frame) = (Reader::new(heads), fixture.object[start..end].to_vec());
    while !reader.rest().is_empty() && frame.len() <= limits::FRAME_BYTES as usize {
        let before = reader.rest();
        let payload = read_head(&fixture.header, &mut reader).map_or(0, |(_, payload)| payload);
        frame.extend(&before[..before.len() - reader.rest().len()]);
        frame.resize(frame.len() + payload, 0);
    }
    frame.extend([0; CHECKSUM_BYTES]);
    seal(&[], &mut frame);

    let preamble = &fixture.object[fixture.header.size() as usize..start];
    // The constants are found from the object's end.
    let rest = &fixture.object[entry.bytes.end..];
    let bytes = (start + frame.len() + rest.len()) as u64;
    // With memory to spare, or the meter would stop the steps before they ran.
    let (entry_bytes, run_bytes) = (frame.len() as u32, 256 << 20);
    let header = Header { bytes, entry_bytes, run_bytes, ..fixture.header.clone() };
    let object = [&header.to_bytes(), preamble, &frame, rest].concat();
    assert_cannot_deceive(fixture, &object, &fixture.request(&[-45, 2]));
}
