//! An object as the cheater sees it: pieces that a key may open, and the strings in them.

use std::ops::Range;

use crate::analysis::Plan;
use crate::crypto::gates::gadget::reference::{plane, row_values};
use crate::crypto::lock::SegmentKey;
use crate::fixtures::pieces::{plain_text, read_head};
use crate::format::Reader;
use crate::format::object::{Header, Link, Step};
use crate::scheme_tests::parties::Built;

/// A frame, or an entry of a table.
#[derive(Clone, Copy)]
pub struct Piece {
    pub link: Link,
    /// Of an entry, the bytes before its offsets.
    operand_bytes: Option<usize>,
}

impl Piece {
    pub fn frame(link: Link) -> Piece {
        Piece { link, operand_bytes: None }
    }

    pub fn all_of(plan: &Plan) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for frame in plan.frames() {
            pieces.push(Piece::frame(frame.link));
            for step in plan.steps(frame) {
                let Step::Lookup(_, lookup) = step else { continue };
                let (bytes, operand_bytes) =
                    (lookup.entry_bytes() as u32, Some(lookup.operand_bytes()));
                let starts =
                    (frame.link.position + u64::from(frame.link.bytes)..).step_by(bytes as _);
                let entry = |position| Piece { link: Link { position, bytes }, operand_bytes };
                pieces.extend(starts.take(lookup.entries().count as usize).map(entry));
            }
        }
        pieces
    }

    pub fn is_frame(&self) -> bool {
        self.operand_bytes.is_none()
    }

    /// What lies before the frames, cut so that each label starts a symbol.
    pub fn preamble(built: &Built) -> Vec<Range<usize>> {
        let header = built.open().header().clone();
        let tables = header.input.size().each_chunk(header.size()).map(|chunk| chunk.position);
        let starts = [0].into_iter().chain(tables).chain([header.commitments()]);
        let bounds = Vec::from_iter(starts.chain([header.entry().position]));
        bounds.windows(2).map(|pair| pair[0] as usize..pair[1] as usize).collect()
    }

    /// Its plain text, if `key` is the right one.
    pub fn open(self, object: &[u8], key: Option<&[u8]>) -> Option<Vec<u8>> {
        let key = key.map(|key| SegmentKey::from_bytes(key.try_into().unwrap()));
        plain_text(object, self.link, key)
    }

    /// Rewrites each row of lanes in its plain text as the planes of those lanes.
    pub fn cut_into_planes(self, text: &mut [u8], rows_of_lanes: &[(u64, usize)]) {
        for &(position, bits) in rows_of_lanes {
            let start = position.checked_sub(self.link.position);
            let Some(rest) = start.and_then(|start| text.get_mut(start as usize..)) else {
                continue;
            };
            let row = &mut rest.as_chunks_mut().0[..bits];
            let lanes = row_values(row);
            (0..).zip(row).for_each(|(bit, label)| *label = plane(&lanes, bit));
        }
    }

    /// Cuts its plain text into heads and payloads, so that each label starts a symbol.
    pub fn parts(self, header: &Header, text: &[u8]) -> Vec<Range<usize>> {
        if let Some(bytes) = self.operand_bytes {
            return vec![0..bytes, bytes..text.len()];
        }
        let (mut parts, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let mut reader = Reader::new(&text[start..]);
            let (_, payload_bytes) = read_head(header, &mut reader).unwrap();
            let payload = text.len() - reader.rest().len();
            let end = payload + payload_bytes;
            parts.extend([start..payload, payload..end]);
            start = end;
        }
        parts
    }
}
