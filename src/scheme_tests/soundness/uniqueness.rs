//! What the argument for soundness assumes is used once, is used once.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use fastrand::Rng;

use super::pieces::Piece;
use super::transcript::{self, Keystream, Query, Transcript};
use crate::analysis::SegmentId;
use crate::crypto::gates::gadget::Purpose;
use crate::crypto::label::{LABEL_BYTES, Label, xor};
use crate::crypto::v1;
use crate::format::object::{KEY_BYTES, Step};
use crate::machine::Width;
use crate::scheme_tests::parties::{Built, Constructor, Planned, in_chunks_of};
use crate::scheme_tests::programs::Recipe;

type Sample = (Built, Transcript);

fn random_builds() -> impl Iterator<Item = (Planned, Sample)> {
    (0..200).map(|seed| {
        let width = Width::ALL[seed as usize % 4];
        let recipe =
            Recipe { width, statements: 5, longest_array: [24, 24, 400][seed as usize % 3] };
        let planned = Planned::with(
            &recipe.source(&mut Rng::with_seed(seed)),
            &in_chunks_of(seed as u8 % 7 + 1),
        );
        let sample = transcript::of(|| Constructor::new(seed).build(&planned.plan));
        (planned, sample)
    })
}

/// A gate hashes each label of its wire once, and a gadget one label once. A label that is hashed
/// twice under one tweak would give two rows one mask.
#[test]
fn each_tweak_serves_one_wire_once() {
    let mut purposes = BTreeSet::new();
    for (_, (built, transcript)) in random_builds() {
        let mut hashed = BTreeMap::<u128, Vec<Label>>::new();
        for Query { inputs, tweaks, .. } in transcript.queries {
            for tweak in tweaks {
                hashed.entry(tweak).or_default().push(inputs[0][..].try_into().unwrap());
            }
        }
        for (tweak, labels) in hashed {
            let difference = labels.iter().fold(Label::default(), |sum, label| xor(&sum, label));
            purposes.insert(tweak.to_be_bytes()[0]);
            match tweak >> u64::BITS {
                0 => assert!(labels.len() == 2 && difference == *built.secrets.delta().expose()),
                _ => assert_eq!(labels.len(), 1, "tweak {tweak:x}"),
            }
        }
    }
    assert_eq!(purposes.len(), 5, "the gates, and each purpose of the gadgets");
}

/// The gadgets' tests show that a pad masks each of its planes. This is for the rows of every digit.
#[test]
fn no_row_of_lanes_is_wider_than_its_pads() {
    let mut widths = BTreeSet::new();
    for (_, (_, Transcript { queries, rows_of_lanes, .. })) in random_builds() {
        let tweaks = queries.iter().filter_map(|it| Some((*it.tweaks.first()?, it.tweaks.len())));
        let pads = Vec::from_iter(tweaks.filter(|it| it.0.to_be_bytes()[0] == Purpose::Pad as u8));
        for (position, bits) in rows_of_lanes {
            let own = pads.iter().filter(|(tweak, _)| *tweak as u64 == position);
            let blocks = own.map(|&(_, blocks)| blocks).min();
            assert!(blocks >= Some(bits), "{blocks:?} blocks for {bits} rows at {position}");
            widths.insert(bits);
        }
    }
    assert!(widths.len() > 20 && widths.contains(&64), "{widths:?}");
}

/// Each piece but those of the entry segment has keystream of its own, and so has each free move.
#[test]
fn no_keystream_is_used_twice() {
    let (mut used, mut all_free) = (HashSet::new(), 0);
    for (Planned { plan, .. }, (_, Transcript { keystreams, .. })) in random_builds() {
        let steps = plan.frames().iter().flat_map(|frame| plan.steps(frame));
        let free = steps.filter(|step| matches!(step, Step::Move { free: true, .. })).count();
        let open = plan.frames().iter().filter(|frame| frame.segment == SegmentId(0)).count();
        assert_eq!(keystreams.len(), Piece::all_of(&plan).len() - open + free);
        assert!(keystreams.into_iter().all(|stream| used.insert((stream.key, stream.nonce))));
        all_free += free;
    }
    assert!(used.len() > 1000 && all_free > 100, "{} and {all_free}", used.len());
}

/// An evaluator that opens one entry could open another whose key hashes the same labels. The cheater
/// sees that only on inputs that choose one of the two.
#[test]
fn no_two_entries_of_a_table_have_keys_from_the_same_labels() {
    let long = Planned::new(".input i, v[600]: u1\nLOAD v[i]\nHALT");
    let (sample, mut longest) = (transcript::of(|| Constructor::new(0).build(&long.plan)), 0);
    for (Planned { plan, .. }, (_, Transcript { queries, .. })) in
        random_builds().chain([(long, sample)])
    {
        let keys = queries.iter().filter(|query| query.may_be_key() && query.inputs.len() == 3);
        let labels = HashMap::<_, _>::from_iter(keys.map(|it| (&it.inputs[1][..], &it.inputs[2])));
        for table in Piece::all_of(&plan).split(Piece::is_frame) {
            let hashed = table.iter().map(|entry| labels[&entry.link.position.to_le_bytes()[..]]);
            assert_eq!(HashSet::<_>::from_iter(hashed).len(), table.len());
            longest = longest.max(table.len());
        }
    }
    assert_eq!(longest, 600);
}

/// The cheater's objects are small, so it would miss a counter that wraps.
#[test]
fn every_table_and_merge_of_a_long_program_has_labels_of_its_own() {
    const MANY_MERGES_AND_A_WIDE_ONE: &str = "
        .width 8\n .input a, v[4]\n .output x, w[600]\n .data i
        LOAD a
        .for lap, 0, 610
            STORE x\n AND #3\n STORE i\n LOAD v[i]\n XOR x\n JMPN skip\n AND a\n skip: ROL #1
        .endfor
        JMPZ done
        .for n, 0, 600\n XOR #n % 200\n STORE w[n]\n .endfor
        done: HALT";
    let planned = Planned::new(MANY_MERGES_AND_A_WIDE_ONE);
    let (_, transcript) = transcript::of(|| Constructor::new(0).build(&planned.plan));
    let derived = transcript.queries.into_iter().filter(|query| query.tweaks.is_empty());
    let pads = transcript.keystreams.iter().filter(|it| it.nonce >= planned.plan.bytes);
    // Keys are derived again for each use, and no word here takes as few as two labels.
    let fresh =
        derived.chain(pads.map(Keystream::as_query)).filter(|it| it.output.len() > KEY_BYTES);
    let fresh = Vec::from_iter(fresh.map(|query| query.output[..LABEL_BYTES].to_vec()));
    assert!(fresh.len() >= 3 * 600, "{}", fresh.len());
    assert_eq!(HashSet::<_>::from_iter(&fresh).len(), fresh.len());
}

/// One input in two encodings under one K would give Δ.
#[test]
fn each_encoding_of_an_input_has_labels_of_its_own() {
    let Built { secrets, .. } = Constructor::new(0).build(&Planned::new("HALT").plan);
    let streams =
        (1..=8).map(|bits| secrets.chunk_labels(bits)).chain([v1::input_labels(&secrets)]);
    let labels = streams.flat_map(|mut stream| {
        let mut labels = [Label::default(); 300];
        stream.fill(&mut labels);
        labels
    });
    assert_eq!(HashSet::<_>::from_iter(labels).len(), 9 * 300);
}

#[test]
fn the_objects_of_a_batch_share_no_secret() {
    let (planned, mut constructor) =
        (Planned::new(".input a, b\nLOAD a\nDIV b\nJMPZ z\nADD a\nz: HALT"), Constructor::new(0));
    let [first, second] = [(); 2].map(|()| {
        let (built, Transcript { queries, .. }) =
            transcript::of(|| constructor.build(&planned.plan));
        let outputs = queries.into_iter().map(|query| query.output);
        HashSet::<_>::from_iter(outputs.chain([built.secrets.delta().expose().to_vec()]))
    });
    assert!(first.len() > 10 && first.is_disjoint(&second));
}
