//! The real kernels on the portable instruction set, noting each hash.

use super::transcript::note_hash;
use crate::crypto::block::Block;
use crate::crypto::gates::gadget::reference::plane;
use crate::crypto::gates::gadget::{Purpose, Tweak, WireHash};
use crate::crypto::gates::{Engine, Kernels, Portable, Simd, reference_hash};
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::machine::Width;

pub fn kernels(width: Width, key: &[u8; 16]) -> Box<dyn Kernels> {
    Box::new(Engine::new(Noting, width, key).with_wire_hash(NotingWires(reference_hash(key))))
}

/// For the gadgets.
struct NotingWires<H>(H);

impl<H: WireHash> WireHash for NotingWires<H> {
    fn run(&self, work: impl FnOnce()) {
        work();
    }

    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        let wires = labels.to_vec();
        self.stretch(&wires, tweak, 1, labels);
    }

    fn stretch(&self, labels: &[Label], tweak: Tweak, each: usize, blocks: &mut [Label]) {
        for (wire, (label, blocks)) in labels.iter().zip(blocks.chunks_mut(each)).enumerate() {
            self.stretch_wire(label, tweak.wire(wire), blocks);
        }
    }
}

impl<H: WireHash> NotingWires<H> {
    fn stretch_wire(&self, label: &Label, tweak: Tweak, blocks: &mut [Label]) {
        self.0.stretch(&[*label], tweak, blocks.len(), blocks);
        let tweaks = (0..blocks.len()).map(|block| tweak.block(block).bits()).collect();
        let bytes = blocks.as_flattened();
        if tweak.bits().to_be_bytes()[0] != Purpose::Pad as u8 {
            return note_hash(label, tweaks, bytes);
        }
        // A relation modulo 2^k, divided by its common power of two, is one over GF(2) on the lowest
        // planes. So of a pad, that plane is all that the cheater needs.
        let lanes = std::array::from_fn(|lane| bytes[lane * blocks.len() / 8].into());
        note_hash(label, tweaks, &plane(&lanes, 0));
    }
}

/// For the Boolean gates.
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
            note_hash(
                input,
                vec![u128::from(tweak.wrapping_add((lane * LABEL_BYTES) as u64))],
                output,
            );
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
