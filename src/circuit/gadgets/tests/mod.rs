//! Each gadget garbled and evaluated, against plain arithmetic.

mod arithmetic;
mod masks;
mod one_hot;
mod packed;
mod search;

use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;

use super::{Cost, Evaluating, Garbling, Party, low};
use crate::crypto::gates::gadget::{Tweak, WireHash};
use crate::crypto::gates::{Engine, Kernels, Portable, kernels, reference_hash};
use crate::crypto::label::{Label, xor};
use crate::crypto::secret::Delta;
use crate::machine::Width;

const KEY: [u8; 16] = *b"an AES gate key.";
const POSITION: u64 = 0x1234_5670;

/// Labels and their value.
#[derive(Clone)]
struct Word {
    labels: Vec<Label>,
    value: u64,
}

impl Word {
    /// What `gadget` fills in and returns.
    fn from(bits: u32, gadget: impl FnOnce(&mut [Label]) -> u64) -> Word {
        let mut labels = vec![[0xee; 16]; bits as usize];
        Word { value: gadget(&mut labels), labels }
    }
}

/// Gadgets from words to words, for either party.
trait Circuit {
    fn cost(&self) -> Cost;
    fn run(&self, party: &mut impl Party, inputs: &[Word]) -> Vec<Word>;
}

fn kernels_on(hash: impl WireHash) -> Box<dyn Kernels> {
    Box::new(Engine::new(Portable, Width::W8, &KEY).with_wire_hash(hash))
}

struct Trial {
    random: fastrand::Rng,
    delta: Delta,
}

impl Trial {
    fn new() -> Trial {
        let mut random = fastrand::Rng::with_seed(1);
        Trial { delta: Delta::from_bytes(&random.u128(..).to_le_bytes()), random }
    }

    /// Often all zeros, all ones or the sign bit alone.
    fn value(&mut self, bits: u32) -> u64 {
        let (any, edges) = (self.random.u64(..), [0, u64::MAX, 1 << (bits - 1)]);
        low(edges.get(self.random.usize(..8)).copied().unwrap_or(any), bits)
    }

    /// Labels for 0, with a value that must not matter.
    fn zeros(&mut self, bits: u32) -> Word {
        let labels = (0..bits).map(|_| self.random.u128(..).to_le_bytes()).collect();
        Word { labels, value: self.random.u64(..) }
    }

    fn held(&self, zeros: &Word, value: u64) -> Word {
        let mut labels = zeros.labels.clone();
        self.delta.encode(value, &mut labels);
        Word { labels, value }
    }

    fn garble(
        &self,
        kernels: &dyn Kernels,
        circuit: &impl Circuit,
        zeros: &[Word],
    ) -> (Vec<Label>, Vec<Word>) {
        let mut rows = vec![[0xee; 16]; circuit.cost().rows];
        let party = &mut Garbling::new(kernels, &self.delta, &mut rows, POSITION);
        let outputs = circuit.run(party, zeros);
        assert!(party.rest().range().is_empty(), "every row is used");
        (rows, outputs)
    }

    /// The values that `circuit` gives for inputs of these lengths and values. Their labels are
    /// checked. The inputs' values have stray upper bits, as a crafted object's may.
    fn run(&mut self, circuit: &impl Circuit, inputs: &[(u32, u64)]) -> Vec<u64> {
        let kernels = kernels(Width::W8, &KEY);
        let zeros: Vec<Word> = inputs.iter().map(|&(bits, _)| self.zeros(bits)).collect();
        let (rows, planned) = self.garble(&*kernels, circuit, &zeros);
        let mut held = Vec::new();
        for (zeros, &(bits, value)) in zeros.iter().zip(inputs) {
            let stray = self.random.u64(..).unbounded_shl(bits);
            held.push(self.held(zeros, value | stray));
        }
        let outputs = circuit.run(&mut Evaluating::new(&*kernels, &rows, POSITION), &held);
        for (output, zeros) in outputs.iter().zip(&planned) {
            assert!(output.labels == self.held(zeros, output.value).labels, "on {inputs:?}");
        }
        outputs.iter().map(|output| output.value).collect()
    }

    /// Garbles `circuit`, and checks that it hashes as much as it says, and under no tweak twice.
    fn check_hashes(&mut self, circuit: &impl Circuit, input_bits: &[u32]) {
        let (hash, seen) = (reference_hash(&KEY), Rc::new(RefCell::new(Vec::new())));
        let noted = Rc::clone(&seen);
        let kernels = kernels_on(move |label: &Label, tweak: Tweak| {
            noted.borrow_mut().push(tweak);
            hash(label, tweak)
        });
        let zeros: Vec<Word> = input_bits.iter().map(|&bits| self.zeros(bits)).collect();
        let (rows, _) = self.garble(&*kernels, circuit, &zeros);

        let tweaks = seen.take();
        assert_eq!(tweaks.iter().collect::<HashSet<_>>().len(), tweaks.len(), "a tweak repeats");
        let own = POSITION..POSITION + rows.as_flattened().len() as u64;
        assert!(tweaks.iter().all(|tweak| own.contains(&(tweak.bits() as u64))));
        assert!(tweaks.iter().all(|tweak| tweak.bits() >> 64 != 0), "that is a Boolean gate's");
        let first_blocks = tweaks.iter().filter(|tweak| (tweak.bits() >> 64) as u16 == 0);
        assert_eq!(tweaks.len() + first_blocks.count(), circuit.cost().blocks);
    }
}
