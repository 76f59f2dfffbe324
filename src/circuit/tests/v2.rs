//! The circuits of primitives, on words of any shape.

use std::convert::Infallible;

use fastrand::Rng;

use super::{Bench, random_word};
use crate::circuit::Primitive::{self, *};
use crate::circuit::bits::low_bits;
use crate::circuit::{Circuit, Shape};
use crate::constructor::garble::gates::BothLabels;
use crate::evaluator::execute::gates::HeldLabels;
use crate::machine::Width;

/// A circuit garbled once, to be evaluated on many operands.
struct Garbled {
    circuit: Circuit,
    bench: Bench,
    result: BothLabels,
}

fn circuit(primitive: Primitive, mut operands: [Shape; 3], result: Shape) -> Circuit {
    operands[primitive.arity()..].fill(Shape::exactly(0));
    Circuit { primitive, operands, result }
}

impl Garbled {
    fn new(width: Width, circuit: Circuit) -> Garbled {
        let mut bench = Bench::new(width, circuit.measure(width).1);
        let mut words = [0, 1, 2].map(|number| Some(BothLabels(bench.labels(number, 0))));
        let Ok(result) = bench.garble(|gates| {
            circuit.run(gates, |_, it| Ok::<_, Infallible>(words[it].take().unwrap()))
        });
        Garbled { circuit, bench, result }
    }

    /// The wires hold `held`, which may differ from `values` in the bits that it does not read.
    fn check(&mut self, values: [u64; 3], held: [u64; 3]) {
        let Garbled { circuit, bench, result } = self;
        let (width, divisor) = (bench.width, bench.width.signed(values[1]));
        match circuit.primitive {
            Div | Mod if divisor == 0 => return,
            DivU | ModU if divisor <= 0 => return,
            _ => {}
        }
        let mut words = [0, 1, 2]
            .map(|it| Some(HeldLabels { labels: bench.labels(it, held[it]), plain: held[it] }));
        let Ok(HeldLabels { labels, plain }) = bench.evaluate(|gates| {
            circuit.run(gates, |_, it| Ok::<_, Infallible>(words[it].take().unwrap()))
        });
        bench.assert_means(&labels, &result.0, plain);
        let expected = circuit.result.impose(width, circuit.primitive.apply(width, values));
        assert_eq!(plain, expected, "{circuit:x?} on {values:x?} at {width:?}");
    }
}

/// A divisor of the unsigned division has a clear sign bit.
fn widest_right(primitive: Primitive, width: Width) -> Shape {
    Shape::unsigned(width.bits() - u32::from(matches!(primitive, DivU | ModU)))
}

#[test]
fn every_constant_operand_is_right_at_width_8() {
    let whole = Shape::whole(Width::W8);
    for primitive in Primitive::ALL {
        for constant in 0..=widest_right(primitive, Width::W8).unknown {
            let circuit = circuit(primitive, [whole, Shape::exactly(constant), whole], whole);
            let mut garbled = Garbled::new(Width::W8, circuit);
            (0..256).for_each(|left| garbled.check([left, constant, 7], [left, constant, 7]));
        }
    }
}

fn random_shape(random: &mut Rng, width: Width) -> Shape {
    let (unknown, ones) = (random_word(random, width), random_word(random, width));
    let shape = Shape { unknown, ones: ones & !unknown, signed: false };
    match random.bool() && (1..width.bits()).contains(&shape.top()) {
        true => Shape { ones: shape.ones & low_bits(shape.top()), signed: true, ..shape },
        false => shape,
    }
}

#[test]
fn shapes_change_no_result_and_bits_that_are_not_read_do_not_matter() {
    let (random, mut signed) = (&mut Rng::with_seed(7), 0);
    for width in Width::ALL.into_iter().cycle().take(2000) {
        for primitive in Primitive::ALL {
            let [left, mut right, third, result] = [(); 4].map(|()| random_shape(random, width));
            if matches!(primitive, DivU | ModU) {
                right = right.only(width.mask() >> 1).only(low_bits(right.top().max(1)));
            }
            let circuit = circuit(primitive, [left, right, third], result);
            let (shapes, read) = (circuit.operands, circuit.reads(width, result.unknown));
            let values = shapes.map(|shape| shape.impose(width, random_word(random, width)));
            let held = [0, 1, 2].map(|it| {
                values[it] ^ random.u64(..) & width.mask() & !shapes[it].needed(read[it])
            });
            Garbled::new(width, circuit).check(values, held);
            signed += u32::from(left.signed && right.signed);
        }
    }
    assert!(signed > 500, "{signed}");
}

fn rows(primitive: Primitive, right: Shape) -> u32 {
    let whole = Shape::whole(Width::W32);
    circuit(primitive, [whole, right, whole], whole).measure(Width::W32).1
}

#[test]
fn rows_at_width_32() {
    assert_eq!(
        Primitive::ALL.map(|primitive| rows(primitive, widest_right(primitive, Width::W32))),
        [
            31, 31, 993, 1085, 1147, 1023, 1085, 32, 32, 0, 160, 160, 155, 160, 160, 32, 32, 31,
            31, 32
        ]
    );
}

#[test]
fn constants_pay_only_for_their_digits() {
    let by = |primitive, constant: i32| rows(primitive, Shape::exactly(u64::from(constant as u32)));
    assert_eq!(
        [And, Or, Xor, Shl, Shr, Sar, Rol, Ror].map(|primitive| by(primitive, 0x0ff5)),
        [0; 8]
    );
    assert_eq!([by(Mul, 8), by(Mul, 10), by(Mul, 255), by(Mul, -1)], [0, 28, 31, 31]);
    for power in 0..32 {
        for (primitive, sign) in [(Div, 1), (Div, -1), (Mod, 1), (Mod, -1)] {
            assert!(by(primitive, (1_i32 << power).wrapping_mul(sign)) <= 64);
        }
    }
}

/// An object holds rows and not circuits, so a change here strands every object already built.
#[test]
fn the_rows_of_format_version_2_are_pinned() {
    let mut digest = blake3::Hasher::new();
    for width in Width::ALL {
        let shapes = [
            Shape::whole(width),
            Shape { unknown: 0x3d, ones: 0x40, signed: false },
            Shape { unknown: 0x1e, ones: 1, signed: true },
            Shape::exactly(10),
            Shape::exactly(width.mask() - 6),
        ];
        for (left, right) in shapes.iter().flat_map(|&left| shapes.map(|right| (left, right))) {
            for (primitive, result) in
                Primitive::ALL.into_iter().flat_map(|it| [(it, shapes[0]), (it, shapes[2])])
            {
                let garbled =
                    Garbled::new(width, circuit(primitive, [left, right, shapes[1]], result));
                digest.update(garbled.bench.rows.as_flattened());
                digest.update(garbled.result.0.word(width).as_flattened());
            }
        }
    }
    assert_eq!(&digest.finalize().to_hex()[..32], "6eeca9bc8d200f77244d0b35563b7e37");
}
