//! Each circuit, really garbled and evaluated, against the instruction set's own definition.

mod v1;
mod v2;

use crate::constructor::garble::gates::GarblingGates;
use crate::crypto::block::PooledBlock;
use crate::crypto::gates::{Kernels, kernels};
use crate::crypto::label::Label;
use crate::crypto::secret::Delta;
use crate::evaluator::execute::gates::EvaluatingGates;
use crate::machine::Width;

const POSITION: u64 = 99;

/// Fixed secrets, labels for 0 for three operands, and room for a circuit's rows.
struct Bench {
    width: Width,
    kernels: Box<dyn Kernels>,
    delta: Delta,
    operands: [Vec<Label>; 3],
    rows: Vec<Label>,
}

impl Bench {
    fn new(width: Width, rows: u32) -> Bench {
        let mut stream = blake3::Hasher::new().finalize_xof();
        let mut label = || {
            let mut label = [0; 16];
            stream.fill(&mut label);
            label
        };
        let (kernels, delta) = (kernels(width, &label()), Delta::from_bytes(&label()));
        let operands = [(); 3].map(|()| (0..width.bits()).map(|_| label()).collect());
        Bench { width, kernels, delta, operands, rows: vec![[0; 16]; rows as usize] }
    }

    /// The labels of `operand` that mean `plain`.
    fn labels(&self, operand: usize, plain: u64) -> PooledBlock {
        let mut block = PooledBlock::take();
        block.word_mut(self.width).copy_from_slice(&self.operands[operand]);
        self.delta.encode(plain, block.word_mut(self.width));
        block
    }

    fn garble<T>(&mut self, circuit: impl FnOnce(&mut GarblingGates<'_>) -> T) -> T {
        let Bench { width, kernels, delta, rows, .. } = self;
        let mut gates = GarblingGates {
            width: *width,
            kernels: &mut **kernels,
            delta,
            rows,
            position: POSITION,
        };
        let result = circuit(&mut gates);
        assert!(gates.rows.is_empty(), "counting agrees with garbling");
        result
    }

    fn evaluate<T>(&mut self, circuit: impl FnOnce(&mut EvaluatingGates<'_>) -> T) -> T {
        let mut gates = EvaluatingGates::new(self.width, &mut *self.kernels, &self.rows, POSITION);
        let result = circuit(&mut gates);
        assert!(gates.rows_fitted());
        result
    }

    fn assert_means(&self, held: &PooledBlock, for_0: &PooledBlock, plain: u64) {
        let mut expected = for_0.word(self.width).to_vec();
        self.delta.encode(plain, &mut expected);
        assert!(held.word(self.width) == expected, "the labels mean the plain result");
    }
}

/// Often an extreme one.
fn random_word(random: &mut fastrand::Rng, width: Width) -> u64 {
    let (any, shift) = (random.u64(..) & width.mask(), random.u32(..width.bits()));
    let (all, sign) = (width.mask(), width.sign_bit());
    let words = [0, all, sign, 1 << shift, any, any >> shift, any << shift, all >> shift];
    let word = words[random.usize(..words.len())];
    (if random.u8(..4) == 0 { word.wrapping_neg() } else { word }) & all
}
