//! Every back end that this CPU has gives the reference's bytes.

use super::reference::Reference;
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
        for call in 0..10 {
            let run = Run { first_bit, position, rows: &mut rows.0[inside.clone()][..count] };
            let read = Run { first_bit, position, rows: &other.0[inside.clone()][..count] };
            let hashed =
                if call % 2 == 0 { Hashed::Each(&other) } else { Hashed::Shared(&other.0[3]) };
            match call {
                0 | 1 => kernels.garble_and(&mut target, hashed, &delta, run),
                2 | 3 => kernels.evaluate_and(&mut target, hashed, plain, read),
                4 => kernels.garble_add(&mut target, &other, &delta, run),
                5 => kernels.evaluate_add(&mut target, &other, plain, read),
                6 => kernels.xor_label(&mut target, &delta, plain),
                7 => kernels.clear(&mut target, plain),
                8 => kernels.xor(&mut target, &other),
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
        let expected = transcript(&mut Reference::new(width, &key), width);
        for backend in Backend::FASTEST_FIRST {
            if let Some(mut kernels) = backend.kernels(width, &key) {
                assert!(transcript(&mut *kernels, width) == expected, "{backend:?} at {width:?}");
            }
        }
    }
}
