//! Every hash that the constructor computes, with what went in. The cheater treats each as a random
//! oracle: it gets the output once it holds the inputs.

use std::cell::RefCell;

use crate::crypto::block::Block;
use crate::crypto::gates::{Engine, Kernels, Portable, Simd};
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::machine::Width;

pub struct Query {
    pub inputs: Vec<Vec<u8>>,
    pub output: Vec<u8>,
    /// If it is the gate hash.
    pub tweak: Option<u64>,
}

thread_local! {
    static QUERIES: RefCell<Option<Vec<Query>>> = const { RefCell::new(None) };
}

pub fn of<T>(work: impl FnOnce() -> T) -> (T, Vec<Query>) {
    QUERIES.set(Some(Vec::new()));
    (work(), QUERIES.take().unwrap())
}

fn note(query: impl FnOnce() -> Query) {
    QUERIES.with_borrow_mut(|queries| queries.as_mut().map(|queries| queries.push(query())));
}

pub fn note_prf(key: &[u8], fields: &[&[u8]], output: &[u8]) {
    let inputs = || [key].iter().chain(fields).map(|bytes| bytes.to_vec()).collect();
    note(|| Query { inputs: inputs(), output: output.to_vec(), tweak: None });
}

/// The real kernels, on the portable instruction set, noting each hash.
pub fn kernels(width: Width, key: &[u8; 16]) -> Box<dyn Kernels> {
    Box::new(Engine::new(Noting, width, key))
}

#[derive(Clone, Copy)]
struct Noting;

macro_rules! as_portable {
    ($($method:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        $(fn $method(self, $($argument: $type),*) -> $result {
            Portable.$method($($argument),*)
        })*
    };
}

impl Simd for Noting {
    type Vector = Label;
    type Cipher = <Portable as Simd>::Cipher;
    const LANES: usize = 1;

    as_portable! {
        run(work: impl FnOnce()) -> ();
        cipher(key: &[u8; 16]) -> Self::Cipher;
        splat(label: &Label) -> Label;
        load(block: &Block, vector: usize) -> Label;
        store(block: &mut Block, vector: usize, value: Label) -> ();
        load_rows(rows: &[Label], first: isize) -> Label;
        store_rows(rows: &mut [Label], first: isize, value: Label) -> ();
        xor(left: Label, right: Label) -> Label;
        keep(value: Label, lanes: u64) -> Label;
        window(low: Label, high: Label, first: usize) -> Label;
    }

    fn hash(self, cipher: &Self::Cipher, block: &mut Block, vectors: usize, tweak: u64) {
        let inputs = block.0;
        Portable.hash(cipher, block, vectors, tweak);
        for (lane, (input, output)) in inputs.iter().zip(&block.0[..vectors]).enumerate() {
            let tweak = Some(tweak.wrapping_add((lane * LABEL_BYTES) as u64));
            note(|| Query { inputs: vec![input.to_vec()], output: output.to_vec(), tweak });
        }
    }

    fn hash_shared(
        self,
        cipher: &Self::Cipher,
        label: Label,
        block: &mut Block,
        vectors: usize,
        tweak: u64,
    ) {
        block.0.fill(label);
        self.hash(cipher, block, vectors, tweak);
    }
}
