//! Ranks against the interpreter, on inputs that put their sums right at the steps.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::parties::{Constructor, Planned, State, in_chunks_of};
use super::programs::Activation;
use super::walk::walk;
use crate::analysis::Plan;
use crate::format::object::{Computation, Places, Rank, RankForm, RankInput, Step};
use crate::machine::Width;

pub fn ranks(plan: &Plan) -> Vec<Rank> {
    let steps = plan.frames().iter().flat_map(|frame| plan.steps(frame));
    let rank =
        |step| if let Step::Compute(_, Computation::Rank(it)) = step { Some(*it) } else { None };
    steps.filter_map(rank).collect()
}

/// What may read a neuron's result `y`, and leaves a word.
const READERS: [&str; 6] = [
    "",
    "MUL #7\nADD a\nMUL #-11\nADD y\nMUL a\nMUL a\nMUL #3\nADD b\nMUL b",
    "MUL #7\nADD a\nMUL #-11\nMUL a\nMUL b\nMUL b\nXOR y",
    "MUL b\nMUL b\nADD y\nMUL y",
    "LOAD table[y + 100]",
    "JLT #3, less\nMUL #5\nMUL b\nMUL b\nJMP done\nless: AND #5\ndone:",
];

/// A neuron on `b` plus a sum of `a`, which vanishes for a = 0. So `b` can aim at any edge.
fn neuron(random: &mut Rng, width: Width) -> (String, Vec<i64>) {
    let bits = random.u32(4..=[width.bits(), width.bits().min(20)][random.clone().usize(..2)]);
    let most = [3, 15, 15, 100, 255][random.usize(..5)].min(width.mask() as usize / 2);
    let Activation { text, edges } = Activation::random(random, width, (bits, most), "steps");
    let sum =
        ["", "LOAD a\nMUL a\nMUL a\nMUL a\nMUL #-3\nADD b", "LOAD a\nMUL b\nMUL a\nMUL a\nADD b"];
    let (sum, sign) = (sum[random.usize(..3)], ["i", "i", "u"][random.usize(..3)]);
    let test = ["", "", "", "JLT #-20, out", "JGT #100, out"][random.usize(..5)];
    let table = Vec::from_iter((0..500).map(|_| random.u8(..100).to_string())).join(", ");
    let source = format!(
        ".width {}\n.input a: i3, b: {sign}{bits}\n.data y, table[] = {{{table}}}
         LOAD b\n{sum}\n{test}\n{text}STORE y\n{}\nout: HALT",
        width.bits(),
        READERS[random.usize(..READERS.len())],
    );
    (source, edges)
}

#[test]
fn neurons_agree_with_the_interpreter_at_their_steps() {
    let mut reached = BTreeMap::<String, u32>::new();
    for seed in 0..800 {
        let (random, width) = (&mut Rng::with_seed(seed), Width::ALL[seed as usize % 4]);
        let (source, edges) = neuron(random, width);
        let planned = Planned::with(&source, &in_chunks_of(1));
        let built = (seed % 5 == 0).then(|| Constructor::new(seed).build(&planned.plan));
        let ty = planned.program.interface().inputs[1].ty.unwrap();
        for round in 0..24 {
            let ends = [edges[0], edges[edges.len() - 1], 1 << (ty.bits - 1), 0];
            let edge = ends.get(round / 2).copied().unwrap_or(edges[random.usize(..edges.len())]);
            let a = if round % 6 == 5 { random.i64(-4..4) } else { 0 };
            let input = [
                a as u64 & width.mask(),
                ty.cut(width, edge.wrapping_sub(round as i64 % 2) as u64 & width.mask()),
            ];
            let answer = match built.as_ref().filter(|_| round < 10) {
                Some(built) => built.run(&built.open(), &input, &mut State::default()),
                None => walk(&planned.plan, &input, &mut []).answer,
            };
            assert!(
                planned.allows(&input, &mut [], &answer),
                "{answer:?} on {input:?} for\n{source}"
            );
        }
        for Rank { input, search, places, form, .. } in
            ranks(&planned.plan).iter().filter(|_| built.is_some())
        {
            let input = if let RankInput::Sum { .. } = input { "sum" } else { "word" };
            let features = [
                format!("{input} to {:?}", form.kind()),
                format!("{input} in {} rounds", search.rounds.min(2)),
                format!("{input}, even: {}", matches!(places, Places::Even { .. })),
                format!("{input}, clamped: {}", search.window_bits() < search.bits),
            ];
            features.into_iter().for_each(|feature| *reached.entry(feature).or_default() += 1);
        }
    }
    assert_eq!(reached.len(), 20, "{reached:#?}");
}

/// Two layers of 16 neurons on bytes. `activation` follows each sum of the first.
fn network(activation: &str) -> Planned {
    let steps = Vec::from_iter((0..255).map(|step| (step * 3001 / 10 - 20_000).to_string()));
    let layer = |from: &str, then: &str| {
        format!(
            ".for n, 0, 16\nLOAD #n\n.for i, 0, 16\nSTORE sum\nLOAD {from}[i]
             MUL #(n * 37 + i * 91) % 201 - 100\nADD sum\n.endfor\n{then}\n.endfor\n"
        )
    };
    Planned::new(&format!(
        ".input x[16]: u8\n.output z[16]\n.data y[16], sum, steps[] = {{{}}}\n{}{}HALT",
        steps.join(", "),
        layer("x", &format!("{activation}\nSTORE y[n]")),
        layer("y", "STORE z[n]"),
    ))
}

#[test]
fn a_neuron_is_one_step_from_its_sum_to_its_lift_and_a_list_stands_once() {
    for (activation, pool_bytes, most_rows) in [
        ("RANK steps\nADD #-128", 255 * 3 + 4, 125),
        ("SAR #7\nMAX #0\nMIN #255", 0, 115),
        ("MAX #0\nADD #64\nSHR #7\nMIN #255\nSUB #128", 0, 115),
    ] {
        let plan = network(activation).plan;
        assert_eq!((ranks(&plan).len(), plan.pool.len()), (16, pool_bytes), "{activation}");
        for rank in ranks(&plan) {
            assert!(
                matches!(&rank.input, RankInput::Sum { multiples, .. } if multiples.len() > 14)
            );
            assert!(
                matches!(rank.form, RankForm::Number { .. }) && rank.cost().rows <= most_rows,
                "{rank:?}"
            );
        }
    }
}

#[test]
fn a_list_of_any_length_is_ranked_in_pieces() {
    let steps = Vec::from_iter((0..9000).map(|step: i64| (step * step / 7 - 1000).to_string()));
    let source =
        format!(".input a\n.data steps[] = {{{}}}\nLOAD a\nRANK steps\nHALT", steps.join(", "));
    let planned = Planned::with(&source, &in_chunks_of(1));
    let built = Constructor::new(0).build(&planned.plan);
    assert_eq!(ranks(&planned.plan).len(), 3);
    for step in [0, 4094, 4095, 8190, 8999] {
        for input in [0, 1].map(|less| [(step * step / 7 - 1000 - less) as u32 as u64]) {
            let answer = built.run(&built.open(), &input, &mut State::default());
            assert!(planned.allows(&input, &mut [], &answer), "{answer:?} on {input:?}");
        }
    }
}
