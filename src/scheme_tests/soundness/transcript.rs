//! Every hash that a party computes, with what went in. The cheater treats each as a random oracle: it
//! gets the output once it holds the inputs.

use std::cell::RefCell;

use crate::crypto::cipher::apply_portable_keystream;
use crate::crypto::gates::Kernels;
use crate::crypto::gates::gadget::Tweak;
use crate::crypto::label::LABEL_BYTES;
use crate::format::object::KEY_BYTES;
use crate::machine::Width;

#[derive(Default)]
pub struct Transcript {
    pub queries: Vec<Query>,
    /// The position of each row of lanes that was written, and the bits in its lanes.
    pub rows_of_lanes: Vec<(u64, usize)>,
    pub keystreams: Vec<Keystream>,
}

impl Transcript {
    /// Of a garbling, about how many strings of 16 bytes a cheater can come by.
    pub fn symbols(&self) -> usize {
        let hashed = self.queries.iter().map(|query| query.output.len().div_ceil(LABEL_BYTES));
        hashed.chain(self.rows_of_lanes.iter().map(|&(_, bits)| bits)).sum()
    }
}

pub struct Keystream {
    pub key: [u8; KEY_BYTES],
    pub nonce: u64,
    bytes: usize,
}

impl Keystream {
    pub fn as_query(&self) -> Query {
        let mut output = vec![0; self.bytes];
        apply_portable_keystream(&self.key, self.nonce, 0, &mut output);
        Query { inputs: vec![self.key.to_vec()], output, tweaks: Vec::new() }
    }
}

pub struct Query {
    pub inputs: Vec<Vec<u8>>,
    pub output: Vec<u8>,
    /// For the gate hash, one for each block. None for the PRF.
    pub tweaks: Vec<u128>,
}

impl Query {
    pub fn may_be_key(&self) -> bool {
        self.tweaks.is_empty() && self.output.len() == KEY_BYTES
    }
}

thread_local! {
    static TRANSCRIPT: RefCell<Option<Transcript>> = const { RefCell::new(None) };
}

pub fn of<T>(work: impl FnOnce() -> T) -> (T, Transcript) {
    TRANSCRIPT.set(Some(Transcript::default()));
    (work(), TRANSCRIPT.take().unwrap())
}

fn if_noting(note: impl FnOnce(&mut Transcript)) {
    TRANSCRIPT.with_borrow_mut(|transcript| transcript.as_mut().map(note));
}

pub fn note_prf(key: &[u8], fields: &[&[u8]], output: &[u8]) {
    if_noting(|transcript| {
        let inputs = [key].iter().chain(fields).map(|bytes| bytes.to_vec()).collect();
        transcript.queries.push(Query { inputs, output: output.to_vec(), tweaks: Vec::new() });
    });
}

pub fn note_keystream(key: &[u8; KEY_BYTES], nonce: u64, bytes: usize) {
    if_noting(|transcript| transcript.keystreams.push(Keystream { key: *key, nonce, bytes }));
}

pub(super) fn note_hash(input: &[u8], tweaks: Vec<u128>, output: &[u8]) {
    let query = Query { inputs: vec![input.to_vec()], output: output.to_vec(), tweaks };
    if_noting(|transcript| transcript.queries.push(query));
}

/// `tweak` is that of the row's pads.
pub fn note_row_of_lanes(tweak: Tweak, bits: usize) {
    if_noting(|transcript| transcript.rows_of_lanes.push((tweak.bits() as u64, bits)));
}

/// The kernels that a party must use while its transcript is being taken.
pub fn kernels(width: Width, key: &[u8; 16]) -> Option<Box<dyn Kernels>> {
    TRANSCRIPT.with_borrow(Option::is_some).then(|| super::noting::kernels(width, key))
}
