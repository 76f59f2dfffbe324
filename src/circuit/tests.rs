//! Each circuit, really garbled and evaluated, against the instruction set's own definition.

use super::*;
use crate::constructor::garble::gates::{BothLabels, GarblingGates};
use crate::crypto::block::PooledBlock;
use crate::crypto::gates::{Kernels, kernels};
use crate::crypto::label::Label;
use crate::crypto::secret::Delta;
use crate::evaluator::execute::gates::{EvaluatingGates, HeldLabels};

/// A circuit garbled once, to be evaluated on many operands.
struct Garbled {
    width: Width,
    kernels: Box<dyn Kernels>,
    delta: Delta,
    operands: Circuit<(KnownBits, Vec<Label>)>,
    rows: Vec<Label>,
    result: Word<BothLabels>,
}

fn block(labels: &[Label]) -> PooledBlock {
    let mut block = PooledBlock::take();
    block.0[..labels.len()].copy_from_slice(labels);
    block
}

impl Garbled {
    fn new(width: Width, circuit: Circuit<KnownBits>) -> Garbled {
        let mut stream = blake3::Hasher::new().finalize_xof();
        let mut label = || {
            let mut label = [0; 16];
            stream.fill(&mut label);
            label
        };
        let (mut kernels, delta) = (kernels(width, &label()), Delta::from_bytes(&label()));
        let operands =
            circuit.map(|known| (known, (0..width.bits()).map(|_| label()).collect::<Vec<_>>()));
        let (known, row_count) = Counter::measure(width, circuit);
        let mut rows = vec![[0; 16]; row_count as usize];
        let mut gates = GarblingGates {
            width,
            kernels: &mut *kernels,
            delta: &delta,
            rows: &mut rows,
            position: 99,
        };
        let words = operands
            .clone()
            .map(|(known, labels)| Word { wires: BothLabels(block(&labels)), known });
        let result = words.run(&mut gates);
        assert!(gates.rows.is_empty() && result.known == known, "counting agrees with garbling");
        Garbled { width, kernels, delta, operands, rows, result }
    }

    /// The result for `values`, once its labels have been checked.
    fn evaluate(&mut self, values: &[u64]) -> u64 {
        let mut values = values.iter().copied();
        let words = self.operands.clone().map(|(known, mut labels)| {
            let plain = values.next().unwrap();
            self.delta.encode(plain, &mut labels);
            Word { wires: HeldLabels { labels: block(&labels), plain }, known }
        });
        let mut gates = EvaluatingGates::new(self.width, &mut *self.kernels, &self.rows, 99);
        let HeldLabels { labels, plain } = words.run(&mut gates).wires;
        assert!(gates.rows_fitted());
        let mut expected = self.result.wires.0.word(self.width).to_vec();
        self.delta.encode(plain, &mut expected);
        assert!(labels.word(self.width) == expected, "the labels mean the plain result");
        assert_eq!(
            plain & self.result.known.possible | self.result.known.ones,
            plain,
            "known bits hold"
        );
        plain
    }

    fn check_binary(&mut self, op: BinaryOp, left: u64, right: u64) {
        if let Some(expected) = op.apply(self.width, left, right) {
            assert_eq!(self.evaluate(&[left, right]), expected, "{left:#x} {op:?} {right:#x}");
        }
    }
}

#[test]
fn every_operation_is_right_on_all_pairs_at_width_8() {
    let unknown = KnownBits::nothing(Width::W8);
    for op in crate::circuit::OPERATIONS {
        let mut garbled = Garbled::new(Width::W8, Circuit::Binary(op, unknown, unknown));
        for pair in 0..1 << 16 {
            garbled.check_binary(op, pair >> 8, pair & 0xff);
        }
    }
}

#[test]
fn every_constant_operand_is_right_at_width_8() {
    let unknown = KnownBits::nothing(Width::W8);
    for (op, constant) in crate::circuit::OPERATIONS
        .into_iter()
        .flat_map(|op| (0..256).map(move |constant| (op, constant)))
    {
        let mut garbled =
            Garbled::new(Width::W8, Circuit::Binary(op, unknown, KnownBits::exactly(constant)));
        (0..256).for_each(|left| garbled.check_binary(op, left, constant));
    }
}

/// A value, often an extreme one, and a random part of it that is known.
fn partly_known(random: &mut fastrand::Rng, width: Width) -> (u64, KnownBits) {
    let mut bits = || {
        let (any, shift) = (random.u64(..) & width.mask(), random.u32(..width.bits()));
        let shapes = [
            0,
            width.mask(),
            width.sign_bit(),
            1 << shift,
            any,
            any >> shift,
            any << shift,
            width.mask() >> shift,
        ];
        let shape = shapes[random.usize(..shapes.len())];
        (if random.u8(..4) == 0 { shape.wrapping_neg() } else { shape }) & width.mask()
    };
    let (value, unknown) = (bits(), bits());
    (value, KnownBits::except(value, unknown))
}

#[test]
fn folding_known_bits_changes_no_result() {
    let mut random = fastrand::Rng::with_seed(7);
    for width in Width::ALL.into_iter().cycle().take(4000) {
        let [(a, known_a), (b, known_b), (c, known_c)] =
            [(); 3].map(|()| partly_known(&mut random, width));
        for op in crate::circuit::OPERATIONS {
            Garbled::new(width, Circuit::Binary(op, known_a, known_b)).check_binary(op, a, b);
        }
        let is_zero = Garbled::new(width, Circuit::IsZero(known_a)).evaluate(&[a]);
        assert_eq!(is_zero, if a == 0 { width.sign_bit() } else { 0 });
        let bit = random.u8(..width.bits() as u8);
        let select = Circuit::Select { selector: known_a, bit, if_set: known_b, if_clear: known_c };
        assert_eq!(
            Garbled::new(width, select).evaluate(&[a, b, c]),
            if a >> bit & 1 == 1 { b } else { c }
        );
    }
}

const UNKNOWN: KnownBits = KnownBits::nothing(Width::W32);

fn rows(op: BinaryOp, right: KnownBits) -> u32 {
    Counter::measure(Width::W32, Circuit::Binary(op, UNKNOWN, right)).1
}

#[test]
fn rows_at_width_32() {
    assert_eq!(
        crate::circuit::OPERATIONS.map(|op| rows(op, UNKNOWN)),
        [31, 31, 993, 1085, 1147, 32, 32, 0, 160, 160]
    );
    assert_eq!(Counter::measure(Width::W32, Circuit::IsZero(UNKNOWN)).1, 31);
    assert_eq!(Counter::measure(Width::W32, Circuit::IsZero(KnownBits::except(0, 4))).1, 0);
}

#[test]
fn constants_pay_only_for_their_digits() {
    use BinaryOp::*;
    let by = |op, constant: i32| rows(op, KnownBits::exactly(u64::from(constant as u32)));
    assert_eq!([And, Or, Xor, Shl, Shr].map(|op| by(op, 0x0ff5)), [0; 5]);
    assert_eq!([by(Mul, 8), by(Mul, 10), by(Mul, 255), by(Mul, -1)], [0, 28, 31, 31]);
    for power in 0..32 {
        for (op, sign) in [(Div, 1), (Div, -1), (Mod, 1), (Mod, -1)] {
            assert!(by(op, (1_i32 << power).wrapping_mul(sign)) <= 64);
        }
    }
    assert_eq!([by(Div, 10), by(Mod, 10)], [154, 160]);
}

/// An object holds rows and not circuits, so a change here strands every object already built.
#[test]
fn the_rows_of_format_version_1_are_pinned() {
    let mut digest = blake3::Hasher::new();
    for width in Width::ALL {
        let mask = width.mask();
        let operands = [
            KnownBits::nothing(width),
            KnownBits::except(0, 0x3d),
            KnownBits::except(0x41, mask & !0x43),
            KnownBits::exactly(7),
            KnownBits::exactly(10),
            KnownBits::exactly(mask - 15),
        ];
        for (left, right) in operands.iter().flat_map(|&left| operands.map(|right| (left, right))) {
            let select =
                Circuit::Select { selector: UNKNOWN, bit: 2, if_set: left, if_clear: right };
            let binary = crate::circuit::OPERATIONS.map(|op| Circuit::Binary(op, left, right));
            for circuit in binary.into_iter().chain([Circuit::IsZero(left), select]) {
                let garbled = Garbled::new(width, circuit);
                digest.update(garbled.rows.as_flattened());
                digest.update(garbled.result.wires.0.word(width).as_flattened());
                digest.update(&garbled.result.known.ones.to_le_bytes());
                digest.update(&garbled.result.known.possible.to_le_bytes());
            }
        }
    }
    assert_eq!(&digest.finalize().to_hex()[..32], "73785167162c2042ad46e15dbb33c1a1");
}
