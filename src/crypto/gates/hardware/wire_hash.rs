//! The gadgets' hash on AES rounds.

use bytemuck::Pod;

use super::{Label, RoundKeys, Rounds, middle_rounds, permute};
use crate::crypto::gates::gadget::{MAX_BLOCKS, Tweak, WireHash};

/// Vectors whose AES rounds interleave, in a full batch and in the short ones that end a call.
const LONG: usize = 8;
const SHORT: usize = 2;

/// A batch stretches two strips of this many vectors, each of one wire.
const STRIP: usize = LONG / 2;

/// Wires whose inner π is done together.
const WIRES: usize = 16;

/// What each block's number sets in a tweak.
static BLOCK_NUMBERS: [Label; MAX_BLOCKS] = multiples(Tweak::NEXT_BLOCK);

/// What each wire of a batch adds to a tweak, at up to four labels in a vector.
static WIRE_NUMBERS: [Label; 4 * LONG] = multiples(Tweak::NEXT_WIRE);

const fn multiples<const N: usize>(step: u128) -> [Label; N] {
    let (mut multiples, mut index) = ([[0; _]; N], 0);
    while index < N {
        multiples[index] = (index as u128 * step).to_le_bytes();
        index += 1;
    }
    multiples
}

/// What the gadgets need besides AES rounds.
pub trait Sums: Rounds<Vector: Pod> {
    /// Adds little-endian numbers of 1, 2, 4 or 8 bytes, each by itself.
    fn add<const BYTES: usize>(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;

    /// The first vector's worth of `labels`, in one piece.
    #[inline(always)]
    fn read(self, labels: &[Label]) -> Self::Vector {
        bytemuck::pod_read_unaligned(labels[..Self::LANES].as_flattened())
    }

    #[inline(always)]
    fn write(self, labels: &mut [Label], value: Self::Vector) {
        labels[..Self::LANES].as_flattened_mut().copy_from_slice(bytemuck::bytes_of(&value));
    }
}

pub struct Keyed<S> {
    simd: S,
    keys: RoundKeys,
}

/// The first and last round keys of each wire's outer π.
#[derive(Default)]
struct Folded {
    first: [Label; WIRES],
    last: [Label; WIRES],
}

/// Runs the body on each batch of `count` labels, with `N` the vectors that hold it.
macro_rules! in_batches {
    ($count:expr, |$first:ident| $body:expr) => {{
        let whole = $count - $count % (LONG * S::LANES);
        for $first in (0..whole).step_by(LONG * S::LANES) {
            const N: usize = LONG;
            $body;
        }
        for $first in (whole..$count).step_by(SHORT * S::LANES) {
            const N: usize = SHORT;
            $body;
        }
    }};
}

impl<S: Sums> Keyed<S> {
    pub fn new(simd: S, key: &[u8; 16]) -> Keyed<S> {
        Keyed { simd, keys: simd.cipher(key) }
    }

    /// π(x) and `π(x) ^ tweak.wire(j)`, for each label x from number j = `first` on.
    #[inline(always)]
    fn inner<const N: usize>(
        &self,
        labels: &[Label],
        first: usize,
        tweak: Tweak,
    ) -> [[S::Vector; N]; 2] {
        let (simd, tweak) = (self.simd, self.simd.splat(&tweak.wire(first).bits().to_le_bytes()));
        let mut inner = simd.load_many_rows(labels, first as isize);
        permute(simd, &self.keys, &mut inner);
        let mut tweaked = inner;
        for (index, vector) in tweaked.iter_mut().enumerate() {
            let wires = simd.read(&WIRE_NUMBERS[index * S::LANES..]);
            *vector = simd.xor(*vector, simd.add::<8>(tweak, wires));
        }
        [inner, tweaked]
    }

    /// Every other instruction takes a turn from the AES units. So the XORs before and after the
    /// outer π are folded into its first and last round keys, once for each wire.
    #[inline(always)]
    fn fold(&self, labels: &[Label], tweak: Tweak) -> Folded {
        let (simd, keys, mut folded) = (self.simd, &self.keys.0, Folded::default());
        in_batches!(labels.len(), |first| {
            let [inner, tweaked] = self.inner::<N>(labels, first, tweak);
            for index in 0..N {
                let wire = first + index * S::LANES;
                let first_keys = simd.xor(tweaked[index], simd.splat(&keys[0]));
                simd.write(&mut folded.first[wire..], first_keys);
                simd.write(&mut folded.last[wire..], simd.xor(inner[index], simd.splat(&keys[10])));
            }
        });
        folded
    }

    /// A batch of hashes. `place` gives the wire and the first block of each vector.
    #[inline(always)]
    fn outer(&self, folded: &Folded, place: impl Fn(usize) -> (usize, usize)) -> [S::Vector; LONG] {
        let simd = self.simd;
        let mut states = [simd.zero(); LONG];
        for (index, state) in states.iter_mut().enumerate() {
            let (wire, block) = place(index);
            let numbers = simd.read(&BLOCK_NUMBERS[block..]);
            *state = simd.xor(simd.splat(&folded.first[wire % WIRES]), numbers);
        }
        middle_rounds(simd, &self.keys, &mut states);
        for (index, state) in states.iter_mut().enumerate() {
            *state = simd.last_round(*state, simd.splat(&folded.last[place(index).0 % WIRES]));
        }
        states
    }

    /// Where the blocks fill whole batches, as a digit's pads do, no lane is idle or masked.
    #[inline(always)]
    fn in_whole_batches<const EACH: usize>(&self, folded: &Folded, blocks: &mut [Label]) {
        for (batch, blocks) in blocks.chunks_exact_mut(LONG * S::LANES).enumerate() {
            let block = |index: usize| (batch * LONG + index) * S::LANES;
            let states = self.outer(folded, |index| (block(index) / EACH, block(index) % EACH));
            for (index, state) in states.into_iter().enumerate() {
                self.simd.write(&mut blocks[index * S::LANES..], state);
            }
        }
    }

    #[inline(always)]
    fn in_strips(&self, folded: &Folded, each: usize, blocks: &mut [Label]) {
        let after = |(wire, block): (usize, usize)| match block + STRIP * S::LANES {
            next if next < each => (wire, next),
            _ => (wire + 1, 0),
        };
        let mut strip = (0, 0);
        while strip.0 * each < blocks.len() {
            let strips = [strip, after(strip)];
            let states = self.outer(folded, |index| {
                let (wire, block) = strips[index / STRIP];
                (wire, block + index % STRIP * S::LANES)
            });
            for (&states, (wire, block)) in states.as_chunks::<STRIP>().0.iter().zip(strips) {
                // What passes the end of a wire's blocks is overwritten by the next wire's.
                self.simd.store_many_rows(blocks, (wire * each + block) as isize, states);
            }
            strip = after(strips[1]);
        }
    }
}

impl<S: Sums> WireHash for Keyed<S> {
    #[inline(always)]
    fn run(&self, work: impl FnOnce()) {
        self.simd.run(work);
    }

    #[inline(always)]
    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        in_batches!(labels.len(), |first| {
            let [inner, mut outer] = self.inner::<N>(labels, first, tweak);
            permute(self.simd, &self.keys, &mut outer);
            for index in 0..N {
                outer[index] = self.simd.xor(outer[index], inner[index]);
            }
            self.simd.store_many_rows(labels, first as isize, outer);
        });
    }

    #[inline(always)]
    fn stretch(&self, labels: &[Label], tweak: Tweak, each: usize, blocks: &mut [Label]) {
        for (group, labels) in labels.chunks(WIRES).enumerate() {
            let folded = &self.fold(labels, tweak.wire(WIRES * group));
            let blocks = &mut blocks[WIRES * group * each..][..labels.len() * each];
            match (each, blocks.len() % (LONG * S::LANES)) {
                (8, 0) => self.in_whole_batches::<8>(folded, blocks),
                (16, 0) => self.in_whole_batches::<16>(folded, blocks),
                (32, 0) => self.in_whole_batches::<32>(folded, blocks),
                (64, 0) => self.in_whole_batches::<64>(folded, blocks),
                _ => self.in_strips(folded, each, blocks),
            }
        }
    }

    #[inline(always)]
    fn add<const BYTES: usize>(&self, sum: &mut [Label], addend: &[Label]) {
        for (sum, addend) in sum.chunks_exact_mut(S::LANES).zip(addend.chunks_exact(S::LANES)) {
            self.simd
                .write(sum, self.simd.add::<BYTES>(self.simd.read(sum), self.simd.read(addend)));
        }
    }
}
