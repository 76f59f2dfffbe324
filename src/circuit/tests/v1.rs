//! The circuits of format version 1, which only the evaluator still runs.

use std::convert::Infallible;

use super::{Bench, random_word};
use crate::circuit::count::Counter;
use crate::circuit::v1::{Circuit, Operation};
use crate::circuit::{KnownBits, Word};
use crate::constructor::garble::gates::BothLabels;
use crate::evaluator::execute::gates::HeldLabels;
use crate::isa::BinaryOp;
use crate::machine::Width;

/// `wires` makes those of each operand, by its number.
fn with<W>(circuit: Circuit<KnownBits>, mut wires: impl FnMut(usize) -> W) -> Circuit<Word<W>> {
    let mut numbers = 0..;
    let word = |known| Ok::<_, Infallible>(Word { wires: wires(numbers.next().unwrap()), known });
    let Ok(circuit) = circuit.try_map(word);
    circuit
}

fn garble(width: Width, circuit: Circuit<KnownBits>) -> (Bench, Word<BothLabels>) {
    let (_, rows) = Counter::count(width, |counter| with(circuit, |_| ()).run(counter));
    let mut bench = Bench::new(width, rows);
    let words = with(circuit, |number| BothLabels(bench.labels(number, 0)));
    let result = bench.garble(|gates| words.run(gates));
    (bench, result)
}

fn run(width: Width, circuit: Circuit<KnownBits>, values: &[u64]) -> u64 {
    let (mut bench, result) = garble(width, circuit);
    let words =
        with(circuit, |it| HeldLabels { labels: bench.labels(it, values[it]), plain: values[it] });
    let HeldLabels { labels, plain } = bench.evaluate(|gates| words.run(gates)).wires;
    bench.assert_means(&labels, &result.wires.0, plain);
    plain
}

#[test]
fn folding_known_bits_changes_no_result() {
    use BinaryOp::*;
    let random = &mut fastrand::Rng::with_seed(7);
    for width in Width::ALL.into_iter().cycle().take(1000) {
        let [a, b, c] = [(); 3].map(|()| random_word(random, width));
        let [known_a, known_b, known_c] =
            [a, b, c].map(|it| KnownBits::except(it, random_word(random, width)));
        for (operation, op) in
            Operation::BY_CODE.into_iter().zip([Add, Sub, Mul, Div, Mod, And, Or, Xor, Shl, Shr])
        {
            let Some(expected) = op.apply(width, a, b) else { continue };
            assert_eq!(run(width, Circuit::Binary(operation, known_a, known_b), &[a, b]), expected);
        }
        assert_eq!(
            run(width, Circuit::IsZero(known_a), &[a]),
            if a == 0 { width.sign_bit() } else { 0 }
        );
        let bit = random.u8(..width.bits() as u8);
        let select = Circuit::Select { selector: known_a, bit, if_set: known_b, if_clear: known_c };
        assert_eq!(run(width, select, &[a, b, c]), if a >> bit & 1 == 1 { b } else { c });
    }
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
            let select = Circuit::Select {
                selector: KnownBits::nothing(Width::W32),
                bit: 2,
                if_set: left,
                if_clear: right,
            };
            let binary = Operation::BY_CODE.map(|op| Circuit::Binary(op, left, right));
            for circuit in binary.into_iter().chain([Circuit::IsZero(left), select]) {
                let (bench, result) = garble(width, circuit);
                digest.update(bench.rows.as_flattened());
                digest.update(result.wires.0.word(width).as_flattened());
                digest.update(&result.known.ones.to_le_bytes());
                digest.update(&result.known.possible.to_le_bytes());
            }
        }
    }
    assert_eq!(&digest.finalize().to_hex()[..32], "73785167162c2042ad46e15dbb33c1a1");
}
