//! Imported circuits against a plain evaluator: interpreted, garbled, and printed as a source.

mod plain;

use fastrand::Rng;

pub use self::plain::PlainCircuit;
use super::parties::{Constructor, Planned, State, in_chunks_of};
use super::programs::{assemble, random_input};
use crate::analysis::Plan;
use crate::circuit::gadgets::Layer;
use crate::format::object::{Computation, GateStep, Step};
use crate::machine::{Status, Type, Width};
use crate::program::Interpreter;
use crate::report;

/// `body` may call the circuit `c`.
pub fn importing(circuit: &str, selector: &str, body: &str) -> Planned {
    let source =
        format!(".import c, \"library.s\"{selector}\n{body}\nHALT\n; library.s\n{circuit}");
    Planned::with(&source, &in_chunks_of(1))
}

pub fn gate_steps(plan: &Plan) -> impl Iterator<Item = GateStep> {
    plan.frames().iter().flat_map(|frame| plan.steps(frame)).filter_map(|step| match step {
        Step::Compute(_, Computation::Gates(step)) => Some(step),
        _ => None,
    })
}

pub fn ands(plan: &Plan) -> usize {
    gate_steps(plan).map(|step| step.rows()).sum()
}

fn assert_gives(planned: &Planned, input: &[u64], outputs: Vec<u64>) {
    assert_eq!(planned.interpreter(input, &[]).run(None).outputs, outputs);
    let built = Constructor::new(0).build(&planned.plan);
    let (status, parts) = built.run(&built.open(), input, &mut State::default());
    assert_eq!((status, planned.plan.output.joined(parts)), (Status::Halted, outputs));
}

/// An array for one value of a circuit.
struct Value {
    ty: Type,
    words: usize,
    /// The bits in each group whose order is reversed.
    reversal: Option<usize>,
}

impl Value {
    fn random(random: &mut Rng, width: Width) -> Value {
        let bits = [1, 8, width.bits() as u8, random.u8(1..=width.bits() as u8)][random.usize(..4)];
        let (ty, words) = (Type::integer(bits, random.bool()), random.usize(1..4));
        let reversal = [None, None, Some(1), Some(8)][random.usize(..4)];
        Value {
            ty,
            words,
            reversal: reversal.filter(|it| (usize::from(bits) * words).is_multiple_of(*it)),
        }
    }

    fn bits(&self) -> usize {
        usize::from(self.ty.bits) * self.words
    }

    fn reversed(&self, bits: &[bool]) -> Vec<bool> {
        bits.chunks(self.reversal.unwrap_or(bits.len())).rev().flatten().copied().collect()
    }
}

/// The circuit reads each input under a mask that leaves some bits known, or all. Some of its
/// outputs are read only in part.
#[test]
fn random_circuits_agree_with_a_plain_evaluator() {
    let (mut with_ands, mut partly_known, mut reversed) = (0, 0, 0);
    for seed in 0..120 {
        let (random, width) = (&mut Rng::with_seed(seed), Width::ALL[seed as usize % 4]);
        let [inputs, outputs] = [(); 2]
            .map(|()| Vec::from_iter((0..random.u8(1..4)).map(|_| Value::random(random, width))));
        let sizes = |values: &[Value]| values.iter().map(Value::bits).collect();
        let circuit = PlainCircuit::random(random, sizes(&inputs), sizes(&outputs), 300);
        let mask = |random: &mut Rng| {
            [0, u64::MAX, u64::MAX, random.u64(..)][random.usize(..4)] & width.mask()
        };
        let (mut body, mut after) = (format!(".width {}\n", width.bits()), String::new());
        let (mut call, mut clauses, mut masks) = ("CALL c".to_owned(), Vec::new(), Vec::new());
        for (side, values) in [("in", &inputs), ("out", &outputs)] {
            for (number, Value { ty, words, reversal }) in values.iter().enumerate() {
                let (name, keep, flip) = (format!("{side}{number}"), mask(random), mask(random));
                body +=
                    &format!(".{side}put {name}[{words}]: {ty}\n.data own_{name}[{words}]: {ty}\n");
                let (text, from, to) = match side {
                    "in" => (&mut body, name.clone(), format!("own_{name}")),
                    _ => (&mut after, format!("own_{name}"), name.clone()),
                };
                *text += &format!(
                    ".for i, 0, {words}\nLOAD {from}[i]\nAND #{keep}\nXOR #{flip}\nSTORE {to}[i]\n.endfor\n"
                );
                call += &format!(", own_{name}");
                clauses.extend(
                    reversal.map(|it| format!("reverse {} {name}", ["bits", "bytes"][it / 8])),
                );
                masks.push((keep, flip));
            }
        }
        let selector =
            if clauses.is_empty() { String::new() } else { format!(", \"{}\"", clauses.join(",")) };
        let planned = importing(&circuit.text(), &selector, &format!("{body}{call}\n{after}"));
        let printed = assemble(&report::asm(&planned.program)).unwrap();
        with_ands += usize::from(ands(&planned.plan) > 0);
        partly_known += usize::from(masks[0].0 != 0 && masks[0].0 != width.mask());
        reversed += usize::from(!clauses.is_empty());

        for _ in 0..2 {
            let input = random_input(random, &planned.program);
            let (mut words, mut masks, mut bits) = (input.iter(), masks.iter(), Vec::new());
            for (value, (keep, flip)) in inputs.iter().zip(&mut masks) {
                let own = words.by_ref().take(value.words).map(|word| word & keep ^ flip);
                let own =
                    own.flat_map(|word| (0..value.ty.bits).map(move |bit| word >> bit & 1 == 1));
                bits.extend(value.reversed(&Vec::from_iter(own)));
            }
            let (mut bits, mut expected) = (circuit.evaluate(bits).into_iter(), Vec::new());
            for (value, (keep, flip)) in outputs.iter().zip(masks) {
                let own = value.reversed(&Vec::from_iter(bits.by_ref().take(value.bits())));
                let own = own.chunks(value.ty.bits.into()).map(word_of);
                expected.extend(own.map(|word| value.ty.cut(width, word & keep ^ flip)));
            }
            assert_eq!(
                Interpreter::new(&printed, &input).run(None).outputs,
                expected,
                "seed {seed}"
            );
            assert_gives(&planned, &input, expected);
        }
    }
    assert!(
        with_ands > 40 && partly_known > 15 && reversed > 40,
        "{with_ands} {partly_known} {reversed}"
    );
}

fn word_of(bits: &[bool]) -> u64 {
    bits.iter().rfold(0, |word, &bit| word << 1 | u64::from(bit))
}

const ON_A_BYTE: &str = ".input x: u8\n.output y: u8\nCALL c, x, y";

#[test]
fn long_circuits_span_frames_move_their_wires_and_outgrow_narrow_numbers() {
    for (held, is_wide) in [(4000, false), (55_000, true)] {
        let circuit = PlainCircuit::long(&mut Rng::with_seed(7), held);
        let planned = importing(&circuit.text(), "", ON_A_BYTE);
        let (mut firsts, mut has_wide) = (Vec::new(), false);
        for step in gate_steps(&planned.plan) {
            let GateStep::Layers { layers, .. } = step else { continue };
            let numbers = layers.numbers();
            let mut rest = &numbers[..];
            firsts.extend(std::iter::from_fn(|| Some(Layer::take(&mut rest).ok()?.first)));
            has_wide |= layers.wide;
        }
        assert!(planned.plan.frames().len() > 1 && !firsts.is_sorted() && has_wide == is_wide);
        let wiring = planned.plan.bytes as usize - 16 * ands(&planned.plan);
        assert!(wiring < 5 * held * if is_wide { 12 } else { 6 }, "{wiring} bytes for {held}");
        let bits = (0..8).map(|bit| 0xB5 >> bit & 1 == 1).collect();
        assert_gives(&planned, &[0xB5], vec![word_of(&circuit.evaluate(bits))]);
    }
}

#[test]
fn constants_fold_and_unread_results_cost_nothing() {
    let and = "1 12\n2 4 4\n1 4\n8 4 0 1 2 3 4 5 6 7 8 9 10 11 MAND";
    let rows = |body: &str| {
        ands(
            &importing(and, "", &format!(".input a: u4, b: u4\n.data t: u4, k: u4 = 9\n{body}"))
                .plan,
        )
    };
    assert_eq!(rows("CALL c, a, b, t\nLOAD t"), 4);
    assert_eq!(rows("CALL c, a, b, t\nLOAD t\nAND #5"), 2);
    assert_eq!(rows("CALL c, a, b, t\nLOAD a"), 0);
    assert_eq!(rows("CALL c, a, #6, t\nCALL c, k, t, t\nLOAD t\nXOR b"), 0);
    assert_eq!(rows("LOAD b\nOR #7\nSTORE t\nCALL c, a, t, t\nLOAD t"), 1);
}

#[test]
fn a_call_keeps_the_accumulator_and_serves_loops_branches_and_sums() {
    let circuit = PlainCircuit::long(&mut Rng::with_seed(3), 30);
    let apply =
        |byte: u64| word_of(&circuit.evaluate((0..8).map(|bit| byte >> bit & 1 == 1).collect()));
    let body = ".input x: u8, n: u2\n.output y: u8, kept\n.maxcost 500
        LOAD x\nMUL x\nMUL x\nADD x\nMUL x\nSTORE y\nLOAD n
        again: JMPZ done\nCALL c, y, y\nSUB #1\nJMP again
        done: LOAD #77\nCALL c, y, y\nSTORE kept";
    let planned = importing(&circuit.text(), "", body);
    for (x, n) in [(3_u64, 0), (200, 1), (91, 3)] {
        let y = (0..=n).fold((x * x * x + x) * x % 256, |byte, _| apply(byte));
        assert_gives(&planned, &[x, n], vec![y, 77]);
    }
}
