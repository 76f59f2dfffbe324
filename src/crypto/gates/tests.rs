//! Every back end that this CPU has gives the reference's bytes.

use super::reference::reference;
use super::*;

fn random_block(random: &mut fastrand::Rng) -> Block {
    let mut block = Block::ZERO;
    random.fill(block.0.as_flattened_mut());
    block
}

/// Every label and row that a seeded series of calls gives, on every run of bits.
fn transcript(kernels: &mut dyn Kernels, width: Width) -> Vec<Label> {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(1), Vec::new());
    let (bits, delta) = (width.bits(), [0xd7; 16]);
    for (first_bit, end) in
        (0..bits).flat_map(|start| (start + 1..=bits).map(move |end| (start, end)))
    {
        let [mut target, other, mut rows] = [(); 3].map(|()| random_block(&mut random));
        let (position, plain) = (random.u64(..1 << 48), random.u64(..) & width.mask());
        // The labels around the rows show a write that strays.
        let inside = usize::from(end - first_bit < 64)..;
        let count = (end - first_bit) as usize;
        // The AND gates of a product lie on any other run.
        let and_bit = random.u32(..bits);
        let ands = 0..random.usize(1..=(bits - and_bit) as usize);
        let [mut and_rows, and_read] = [(); 2].map(|()| random_block(&mut random));
        let (by, selector) = (random.i32(0..bits as i32), &other.0[3]);
        let product = PartialProduct { source: &other, by, selector };
        let step = DivisionStep { brought_down: selector, divisor: &other };
        for call in 0..14 {
            let mut run =
                GateRun { first_bit, position, rows: &mut rows.0[inside.clone()][..count] };
            let read = GateRun { first_bit, position, rows: &other.0[inside.clone()][..count] };
            let hashed =
                if call % 2 == 0 { Hashed::Each(&other) } else { Hashed::Shared(selector) };
            match call {
                0 | 1 => kernels.garble_and(&mut target, hashed, &delta, &mut run),
                2 | 3 => kernels.evaluate_and(&mut target, hashed, plain, &read),
                4 => kernels.garble_add(&mut target, &other, &delta, &mut run),
                5 => kernels.evaluate_add(&mut target, &other, plain, &read),
                6 => {
                    let rows = &mut and_rows.0[ands.clone()];
                    let runs = &mut [GateRun { first_bit: and_bit, position: 16, rows }, run];
                    kernels.garble_add_product(&mut target, &product, &delta, runs);
                    seen.extend(&and_rows.0);
                }
                7 => {
                    let rows = &and_read.0[ands.clone()];
                    let runs = &[GateRun { first_bit: and_bit, position: 16, rows }, read];
                    kernels.evaluate_add_product(&mut target, &product, !plain, plain, runs);
                }
                8 => kernels.garble_division_step(&mut target, step, &delta, &mut run),
                9 => kernels.evaluate_division_step(&mut target, step, plain, &read),
                10 => kernels.xor_label(&mut target, &delta, plain),
                11 => kernels.clear(&mut target, plain),
                12 => kernels.xor(&mut target, &other),
                _ => kernels.shift(&mut target, &other, random.i32(-(bits as i32)..=bits as i32)),
            }
            seen.extend(&target.0[..bits as usize]);
            seen.extend(&rows.0);
        }
    }
    seen
}

#[test]
fn every_back_end_gives_the_references_bytes() {
    let key = *b"an AES gate key.";
    for width in Width::ALL {
        let expected = transcript(&mut reference(width, &key), width);
        for backend in Backend::FASTEST_FIRST {
            if let Some(mut kernels) = backend.kernels(width, &key) {
                assert!(transcript(&mut *kernels, width) == expected, "{backend:?} at {width:?}");
            }
        }
    }
}
