//! Sums of pads, which have lanes of `PAD` bytes, into lanes of `BYTES` bytes.

use super::lanes::{LANES, LaneArray, add, read, write};
use super::{Lanes, MAX_PADS, Pads, Tweak, WireHash};
use crate::crypto::label::{LABEL_BYTES, Label};

/// Keeps vectors from straddling cache lines.
#[repr(align(64))]
struct Aligned<T>(T);

#[inline(always)]
pub fn prepared(hash: &impl WireHash, labels: &[Label]) -> [Label; MAX_PADS] {
    let mut prepared = [Label::default(); MAX_PADS];
    prepared[..labels.len()].copy_from_slice(labels);
    hash.prepare(&mut prepared[..labels.len()]);
    prepared
}

#[inline(always)]
fn stretch<const PAD: usize>(
    hash: &impl WireHash,
    prepared: &Label,
    tweak: Tweak,
    pad: &mut LaneArray<PAD>,
) {
    let (blocks, _) = pad.as_flattened_mut().as_chunks_mut::<LABEL_BYTES>();
    hash.stretch(prepared, tweak, blocks);
}

/// Over n pads, the running totals add up to `Σ (n - j) P_j`, so no pad is multiplied.
#[inline(always)]
pub fn weigh<const PAD: usize, const BYTES: usize>(
    hash: &impl WireHash,
    pads: Pads<'_>,
    x: usize,
    factor: u64,
    target: &mut LaneArray<BYTES>,
    total: &mut LaneArray<BYTES>,
) {
    let (prepared, count) = (prepared(hash, pads.labels), pads.labels.len());
    let Aligned([pad, running, weighted]) = &mut Aligned([[[0; PAD]; LANES]; 3]);
    for (wire, label) in prepared[..count].iter().enumerate() {
        stretch(hash, label, pads.tweak.wire(wire), pad);
        for lane in 0..LANES {
            add(&mut running[lane], read(&pad[lane]));
            add(&mut weighted[lane], read(&running[lane]));
        }
    }
    let excess = (count - x) as u64;
    for lane in 0..LANES {
        let sum = read(&running[lane]);
        let share = read(&weighted[lane]).wrapping_sub(sum.wrapping_mul(excess));
        add(&mut target[lane], share.wrapping_mul(factor));
        write(&mut total[lane], sum);
    }
}

#[inline(always)]
pub fn add_up<const PAD: usize, const BYTES: usize>(
    hash: &impl WireHash,
    pads: Pads<'_>,
    choices: &[u8],
    sums: &mut [Lanes],
) {
    let prepared = prepared(hash, pads.labels);
    let Aligned(pad) = &mut Aligned([[0; PAD]; LANES]);
    for (wire, (label, choice)) in prepared[..pads.labels.len()].iter().zip(choices).enumerate() {
        stretch(hash, label, pads.tweak.wire(wire), pad);
        for (index, sum) in sums.iter_mut().enumerate() {
            if choice >> index & 1 == 1 {
                for (sum, lane) in sum.array_mut::<BYTES>().iter_mut().zip(&*pad) {
                    add(sum, read(lane));
                }
            }
        }
    }
}
