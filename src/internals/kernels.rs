//! The word circuits on one back end, without a plan or an object around them.

use std::convert::Infallible;
use std::hint::black_box;

use crate::circuit::{Circuit, Gates, Primitive, Shape};
use crate::constructor::garble::gates::{BothLabels, GarblingGates};
use crate::crypto::block::PooledBlock;
use crate::crypto::gates::Kernels;
use crate::crypto::gates::yardsticks::baseline;
use crate::crypto::label::Label;
use crate::crypto::secret::Delta;
use crate::evaluator::execute::gates::{EvaluatingGates, HeldLabels};
use crate::machine::Width;

pub use crate::crypto::gates::Backend;
pub use crate::crypto::gates::yardsticks::aes_bound;

const WIDTH: Width = Width::W32;
const GATE_KEY: [u8; 16] = *b"a benchmark key.";
const START: u64 = 0x7654_3210;
const OPERAND: u64 = 0x0001_2345;

/// What a [`GarbledChain`] repeats.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    /// `ADD`.
    Add,
    /// `MUL`.
    Multiply,
    /// `DIV`.
    Divide,
}

/// `x = x op y` over and over, on 32-bit words of which nothing is known. Each operation waits for
/// the one before, as in a real program.
pub struct GarbledChain {
    op: Primitive,
    length: usize,
    kernels: Box<dyn Kernels>,
    delta: Delta,
    /// The labels for 0 of x and y.
    operands: [Vec<Label>; 2],
    /// The labels that an evaluator holds for them.
    held: [Vec<Label>; 2],
    rows: Vec<Label>,
}

impl GarbledChain {
    /// A chain of about `rows` rows, if this CPU can run `backend`. With no back end, it takes one
    /// gate at a time.
    ///
    /// # Panics
    ///
    /// If evaluating what was garbled does not give the labels of the right result.
    pub fn new(
        backend: Option<Backend>,
        operation: Operation,
        rows: usize,
    ) -> Option<GarbledChain> {
        let op = match operation {
            Operation::Add => Primitive::Add,
            Operation::Multiply => Primitive::Mul,
            Operation::Divide => Primitive::Div,
        };
        let kernels = match backend {
            Some(backend) => backend.kernels(WIDTH, &GATE_KEY)?,
            None => baseline(WIDTH, &GATE_KEY),
        };
        let rows_each = circuit(op).measure(WIDTH).1 as usize;
        let length = rows.div_ceil(rows_each);

        let mut stream = blake3::Hasher::new().finalize_xof();
        let mut labels = || {
            let mut labels = vec![Label::default(); WIDTH.bits() as usize];
            stream.fill(labels.as_flattened_mut());
            labels
        };
        let (delta, operands) = (Delta::from_bytes(&labels()[0]), [labels(), labels()]);
        let mut held = operands.clone();
        delta.encode(START, &mut held[0]);
        delta.encode(OPERAND, &mut held[1]);

        let rows = vec![Label::default(); length * rows_each];
        let mut chain = GarbledChain { op, length, kernels, delta, operands, held, rows };
        chain.check();
        Some(chain)
    }

    /// Its exact number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// Writes the rows.
    pub fn garble(&mut self) {
        black_box(self.garbled());
    }

    /// Evaluates the rows.
    pub fn evaluate(&mut self) {
        black_box(self.evaluated());
    }

    fn garbled(&mut self) -> BothLabels {
        let mut gates = GarblingGates {
            width: WIDTH,
            kernels: &mut *self.kernels,
            delta: &self.delta,
            rows: &mut self.rows,
            position: 0,
        };
        let [x, y] = self.operands.each_ref().map(|labels| BothLabels(block(labels)));
        repeat(&mut gates, self.op, self.length, x, y)
    }

    fn evaluated(&mut self) -> HeldLabels {
        let mut gates = EvaluatingGates::new(WIDTH, &mut *self.kernels, &self.rows, 0);
        let x = HeldLabels { labels: block(&self.held[0]), plain: START };
        let y = HeldLabels { labels: block(&self.held[1]), plain: OPERAND };
        repeat(&mut gates, self.op, self.length, x, y)
    }

    fn check(&mut self) {
        let step = |x, _| self.op.apply(WIDTH, [x, OPERAND, 0]);
        let result = (0..self.length).fold(START, step);
        let mut expected = self.garbled().0.word(WIDTH).to_vec();
        self.delta.encode(result, &mut expected);
        assert!(self.evaluated().labels.word(WIDTH) == expected, "the labels mean the result");
    }
}

fn block(labels: &[Label]) -> PooledBlock {
    let mut block = PooledBlock::take();
    block.word_mut(WIDTH).copy_from_slice(labels);
    block
}

fn circuit(primitive: Primitive) -> Circuit {
    let whole = Shape::whole(WIDTH);
    Circuit { primitive, operands: [whole, whole, Shape::exactly(0)], result: whole }
}

fn repeat<G: Gates>(
    gates: &mut G,
    op: Primitive,
    length: usize,
    mut x: G::Wires,
    y: G::Wires,
) -> G::Wires {
    for _ in 0..length {
        let fetch =
            |gates: &mut G, number: usize| Ok::<_, Infallible>(gates.shifted([&x, &y][number], 0));
        let Ok(next) = circuit(op).run(gates, fetch);
        x = next;
    }
    x
}
