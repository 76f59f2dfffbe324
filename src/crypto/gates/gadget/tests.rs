//! Every back end that this CPU has gives the reference's bytes, and those never change.

use super::reference::{Reference, values};
use super::*;
use crate::crypto::gates::{Backend, reference_hash};
use crate::machine::Width;

const KEY: [u8; 16] = *b"an AES gate key.";

/// Test data that depends on no random generator's version.
struct Source(blake3::OutputReader);

impl Source {
    fn labels(&mut self, count: usize) -> Vec<Label> {
        let mut labels = vec![Label::default(); count];
        self.0.fill(labels.as_flattened_mut());
        labels
    }

    fn number(&mut self) -> u64 {
        u128::from_le_bytes(self.labels(1)[0]) as u64
    }

    fn lanes(&mut self, kernels: &dyn GadgetKernels, bits: u32) -> Lanes {
        let mut lanes = Lanes::zero(bits);
        let row = self.labels(lanes.bits() as usize);
        kernels.add_row(&mut lanes, &row, 1);
        lanes
    }
}

/// All that each kernel gives for lanes of `bits` bits, and for as many wires or blocks.
fn transcript(kernels: &dyn GadgetKernels, bits: u32) -> Vec<u8> {
    let source = &mut Source(blake3::Hasher::new().update(&[bits as u8]).finalize_xof());
    let (count, wires) = (bits as usize, 1 + bits as usize % MAX_PADS);
    // The wires' numbers carry from one byte to the next.
    let tweak = Tweak::new(source.number(), Purpose::Tree).level(3).wire(0xff_fff0);

    // The last label of each shows a write that strays.
    let [mut hashes, mut row] = [(); 2].map(|()| source.labels(count + 1));
    kernels.hash(&mut hashes[..count], tweak);
    let mut blocks = source.labels((wires + 8) * count + 1);
    kernels.stretch(&source.labels(wires + 8), tweak, &mut blocks[..(wires + 8) * count]);

    let mut lanes = [(); 4].map(|()| source.lanes(kernels, bits));
    let [first, second, third, fourth] = &mut lanes;
    kernels.add_multiple(first, second, source.number());
    kernels.add_multiple(second, &source.lanes(kernels, MAX_LANE_BITS), source.number());
    kernels.add_row(first, &row[..count], source.number());
    kernels.write_row(&mut row[..count], first, second);
    let planes = vec![kernels.plane(first, bits - 1), kernels.plane(second, 0)];

    let pads = Pads { labels: &source.labels(wires), tweak, bits };
    kernels.weigh_pads(pads, source.number() as usize % wires, source.number(), third, fourth);
    let (stretched, chosen) =
        (source.labels(wires * pad_blocks(bits)), source.number() % (1 << wires));
    kernels.add_pads(second, &stretched, bits, chosen as u16, source.number());

    let lanes = lanes.iter().flat_map(values).map(|lane| lane << (MAX_LANE_BITS - bits));
    let labels = [hashes, row, blocks, planes].concat();
    labels.into_iter().flatten().chain(lanes.flat_map(u64::to_le_bytes)).collect()
}

#[test]
fn every_back_end_gives_the_references_bytes() {
    let (reference, mut digest) = (Reference(reference_hash(&KEY)), blake3::Hasher::new());
    for bits in 1..=MAX_LANE_BITS {
        let expected = transcript(&reference, bits);
        digest.update(&expected);
        for backend in Backend::FASTEST_FIRST {
            if let Some(kernels) = backend.kernels(Width::W8, &KEY) {
                assert!(transcript(kernels.gadgets(), bits) == expected, "{backend:?} at {bits}");
            }
        }
    }
    assert_eq!(&digest.finalize().to_hex()[..32], "5a83409ea0313f202cc53ca45a3850cf");
}

#[test]
fn each_part_of_a_tweak_has_its_own_bits() {
    let tweak = Tweak::new(u64::MAX - 1, Purpose::Pad).level(0xfd).wire(0xffff_fffc).block(0xfffb);
    assert_eq!(tweak.bits(), 0x03fd_ffff_fffc_fffb_ffff_ffff_ffff_fffe);
}
