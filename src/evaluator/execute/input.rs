//! Unpacks a request's labels, and checks them against the commitments in its object.
//!
//! A damaged row gives labels that no commitment matches, so rows need no checksums of their own.
//! Only then is their whole table read, to learn whether the object or the request is at fault.

use std::borrow::Cow;

use subtle::ConstantTimeEq;

use super::frames::PAGE_BYTES;
use super::meter::Meter;
use super::{ExecuteError, Object, frames, storage};
use crate::circuit::gadgets::unpack_by_row;
use crate::crypto::gates::kernels;
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::crypto::lock::{Commitment, SegmentKey};
use crate::format::{CHECKSUM_BYTES, Checksum, FormatError, InputLayout, Request};

const BITS_PER_READ: usize = 2048;
const PAIR_BYTES: usize = size_of::<[Commitment; 2]>();

/// A request that matches its object, with a label for each bit.
pub struct Input<'a> {
    pub request: Request<'a>,
    layout: &'a InputLayout,
    labels: Cow<'a, [Label]>,
    /// Those of the header, the commitments, and the rows that were opened.
    pub bytes_read: u64,
}

impl<'a> Input<'a> {
    pub fn check(object: &'a Object, request: &Request<'a>) -> Result<Input<'a>, ExecuteError> {
        let (header, size) = (&object.header, object.header.input.size());
        if !header.takes_request(request.head.version) || request.head.size != size {
            return Err(ExecuteError::ForgedRequest("its input has the wrong size or form"));
        }
        let start_key = SegmentKey::from_bytes(request.head.start_key);
        if !bool::from(start_key.start_commitment().ct_eq(&header.start_commitment)) {
            return Err(ExecuteError::ForgedRequest("its start key is wrong"));
        }
        let (labels, bytes_read) = (request.labels.into(), header.size() + size.commitment_bytes());
        let mut input = Input { request: *request, layout: &header.input, labels, bytes_read };
        if size.chunk_bits > 1 {
            Meter::new(object)?;
            input.unpack(object)?;
        }
        let Some(bit) = input.first_false_bit(object, &start_key)? else { return Ok(input) };
        let chunk = size.each_chunk(header.size()).nth(bit / usize::from(size.chunk_bits));
        if let Some(chunk) = chunk.filter(|chunk| chunk.table_bytes() > 0) {
            let mut table = vec![0; chunk.table_bytes()];
            storage::read(&*object.storage, &mut table, chunk.position)?;
            let damaged = FormatError::Damaged("the checksum of a table for its input is wrong");
            frames::checked(&table).or(Err(damaged))?;
        }
        Err(ExecuteError::ForgedRequest("its labels are not those of its input"))
    }

    /// Fills in the W held labels of the input `word`, and returns its value. Both are extended as
    /// its type says.
    pub fn word(&self, word: u32, labels: &mut [Label]) -> Option<u64> {
        let (first_bit, ty) = self.layout.extend(word, labels, |first, own| {
            own.copy_from_slice(&self.labels[first..][..own.len()]);
        })?;
        Some(ty.cut(self.layout.types.width, self.request.bits(first_bit, ty.bits)))
    }

    fn unpack(&mut self, object: &Object) -> Result<(), ExecuteError> {
        let (header, size) = (&object.header, self.layout.size());
        let (kernels, tables_end) = (kernels(header.width, &header.gate_key), header.commitments());
        let mut labels = vec![Label::default(); size.bits as usize];
        let (mut page, mut page_start) = (Vec::new(), 0);
        for (chunk, packed) in size.each_chunk(header.size()).zip(self.request.labels) {
            let value = self.request.bits(chunk.first_bit, chunk.bits);
            let bits = &mut labels[chunk.bit_range()];
            unpack_by_row(&*kernels, chunk.position, packed, value, bits, |row| {
                let position = chunk.position + (row * LABEL_BYTES) as u64;
                let end = position + LABEL_BYTES as u64;
                if end > page_start + page.len() as u64 {
                    let page_end = end.next_multiple_of(PAGE_BYTES).min(tables_end);
                    page.resize((page_end - position) as usize, 0);
                    storage::read(&*object.storage, &mut page, position)?;
                    page_start = position;
                }
                self.bytes_read += LABEL_BYTES as u64;
                Ok::<_, ExecuteError>(page[(position - page_start) as usize..].as_chunks().0[0])
            })?;
        }
        self.labels = labels.into();
        Ok(())
    }

    /// The first bit whose label is not the one for its value.
    fn first_false_bit(
        &self,
        object: &Object,
        start_key: &SegmentKey,
    ) -> Result<Option<usize>, ExecuteError> {
        let (mut position, mut bits) = (object.header.commitments(), 0..);
        let (mut checksum, mut first_false) = (Checksum::default(), None);
        let mut buffer = vec![0; self.labels.len().min(BITS_PER_READ) * PAIR_BYTES];
        for labels in self.labels.chunks(BITS_PER_READ) {
            let pairs = &mut buffer[..labels.len() * PAIR_BYTES];
            storage::read(&*object.storage, pairs, position)?;
            checksum.update(pairs);
            position += pairs.len() as u64;
            for ((label, pair), bit) in labels.iter().zip(pairs.chunks(PAIR_BYTES)).zip(&mut bits) {
                let value = self.request.values[bit / 8] >> (bit % 8) & 1 == 1;
                let (for_0, for_1) = pair.split_at(size_of::<Commitment>());
                let commitment = start_key.input_commitment(bit as u64, value, label);
                // Commitments are public, so this need not take constant time.
                if commitment != if value { for_1 } else { for_0 } {
                    first_false.get_or_insert(bit);
                }
            }
        }
        let mut stored = [0; CHECKSUM_BYTES];
        storage::read(&*object.storage, &mut stored, position)?;
        if checksum.finish() != stored {
            return Err(FormatError::Damaged("the checksum of its commitments is wrong").into());
        }
        Ok(first_false)
    }
}
