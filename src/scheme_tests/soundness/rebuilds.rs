//! One object of a supply, built from two plans. The evaluator gets both, and the one request.

use std::iter::successors;

use rustc_hash::FxHashSet;

use super::cheater::{Cheater, Sample, Seen};
use super::pieces::Piece;
use super::span::{Saturated, Span, symbols};
use super::trial::observe;
use super::{field, transcript};
use crate::constructor::SuppliedPlan;
use crate::crypto::identity::BuildId;
use crate::crypto::label::LABEL_BYTES;
use crate::crypto::lock::SegmentKey;
use crate::crypto::secret::{BuildSecrets, ObjectSecrets, Seed};
use crate::machine::Status;
use crate::scheme_tests::parties::{Built, Planned, State, in_chunks_of};
use crate::scheme_tests::walk::walk;

/// The entry segment has a table, gates and a branch, and a merge follows. Either order of `X` and `Y`
/// gives the same answers, from rows that lie in the same places.
const SOURCE: &str = "
.width 8
.input i: u1, a: u2, b: u2
.data t[2], x
        LOAD a
        STORE t[0]
        LOAD b
        STORE t[1]
        LOAD t[i]
        STORE x
        LOAD X
        AND Y
        JMPZ end
        LOAD X
        ADD Y
        STORE x
end:    LOAD x
        HALT
";

fn two_plans(request_bits: u8) -> [Planned; 2] {
    [("a", "b"), ("b", "a")].map(|(x, y)| {
        let source = SOURCE.replace(" X", &format!(" {x}")).replace(" Y", &format!(" {y}"));
        // The planner may put the operands in an order of its own, so the elements change places too.
        let source = match x {
            "a" => source,
            _ => source
                .replace("t[0]", "t[2 - 1]")
                .replace("t[1]", "t[0]")
                .replace("t[i]", "t[1 - i]"),
        };
        Planned::with(&source, &in_chunks_of(request_bits))
    })
}

fn secrets(seed: u64) -> ObjectSecrets {
    let seed = Seed::from_bytes(&blake3::derive_key("supply", &seed.to_le_bytes()));
    BuildSecrets { build: BuildId([7; 12]), seed, chain_delta: None }.object(5)
}

fn sample(plan: &SuppliedPlan<'_>, seed: u64, input: &[u64]) -> Sample {
    // Worked out here, so that they are no part of the transcript.
    let (_, given, secrets) = (plan.digest(), secrets(seed), secrets(seed));
    let build = || {
        let mut bytes = Vec::new();
        plan.garble(given, &mut bytes).unwrap();
        Built { width: plan.plan.width, input: plan.plan.input, secrets, bytes }
    };
    observe(build, &Piece::all_of(plan.plan), &[input.to_vec()], &mut State::default())
}

fn outputs(transcript: &transcript::Transcript) -> FxHashSet<Vec<u8>> {
    let outputs = transcript.queries.iter().flat_map(|query| query.output.chunks(LABEL_BYTES));
    outputs.map(<[u8]>::to_vec).collect()
}

#[test]
fn two_builds_share_only_what_the_outsourcer_derives() {
    let plans = two_plans(5);
    let [first, second] =
        plans.each_ref().map(|it| sample(&SuppliedPlan::new(&it.plan), 0, &[0; 3]));
    assert_ne!(first.built.bytes, second.built.bytes);
    let secrets = secrets(0);
    let ((), outsourcer) = transcript::of(|| {
        SegmentKey::from_bytes(&secrets.start_key()).start_commitment();
        secrets.status_key(Status::Halted);
        secrets.chunk_labels(5).fill(&mut [[0; _]]);
        secrets.output_label(0);
    });
    let shared = &outputs(&first.garbling) & &outputs(&second.garbling);
    assert_eq!(shared, outputs(&outsourcer));

    // The start key is shared, so all that it keys are the commitments and the entry segment's key.
    let queries = first.garbling.queries.iter();
    let under_start_key = queries.filter(|query| query.inputs[0] == *secrets.start_key());
    assert_eq!(FxHashSet::from_iter(under_start_key.map(|it| &it.output)).len(), 1 + 2 * 5 + 1);

    let keys =
        |sample: &Sample| FxHashSet::from_iter(sample.garbling.keystreams.iter().map(|it| it.key));
    assert!(keys(&first).len() > 4 && keys(&first).is_disjoint(&keys(&second)));
}

/// Where the cheater saw something that follows from Δ and what it had seen, and what it opened.
fn attack(
    plans: &[Planned; 2],
    samples: &[Vec<Sample>; 2],
) -> Result<(Vec<Seen>, Vec<Vec<u64>>), Saturated> {
    let mut cheater = Cheater::default();
    for (planned, samples) in plans.iter().zip(samples) {
        cheater.take_object(Piece::all_of(&planned.plan), samples)?;
    }
    cheater.do_its_worst()?;
    let delta = |build: usize| &samples[0][build].built.secrets.delta().expose()[..];
    let delta = symbols(samples[0].len(), delta).remove(0);
    let watched = cheater.span.watch(delta.clone());
    assert!(!cheater.span.holds(watched), "the cheater has Δ");

    let (mut span, mut dependent) = (Span::default(), Vec::new());
    let doubled = |symbol: &Vec<u128>| Some(symbol.iter().map(|&it| field::double(it)).collect());
    for multiple in successors(Some(delta), doubled).take(128) {
        span.learn(multiple)?;
    }
    for (symbol, seen) in cheater.view {
        if !span.learn(symbol)? {
            dependent.push(seen);
        }
    }
    Ok((dependent, cheater.opened))
}

#[test]
fn a_second_build_tells_the_cheater_only_the_answer_again() {
    for (request_bits, input) in [(1, [0, 1, 2]), (1, [1, 3, 2]), (3, [1, 1, 2]), (3, [0, 3, 3])] {
        let plans = two_plans(request_bits);
        let mut samples = plans.each_ref().map(|planned| {
            let plan = SuppliedPlan::new(&planned.plan);
            Vec::from_iter((0..16).map(|seed| sample(&plan, seed, &input)))
        });
        samples[1].iter_mut().for_each(|sample| sample.requests.clear());
        let Ok((dependent, opened)) = attack(&plans, &samples) else { panic!("too few builds") };
        assert_eq!(opened, plans.each_ref().map(|it| walk(&it.plan, &input, &mut []).path));
        // The second exit has both halves of the status key again. Its output label is the first's too,
        // but through products in GF(2^128), which a rank over bits does not see.
        let exit = plans[1].plan.frames().last().unwrap().link.position;
        assert!(matches!(dependent[..], [Seen::At(first), _] if first >= exit), "{dependent:?}");
    }
}
