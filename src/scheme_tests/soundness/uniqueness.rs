//! What the argument for soundness assumes is used once, is used once.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use fastrand::Rng;

use super::pieces::Piece;
use super::transcript::{self, Query, Transcript};
use crate::analysis::Plan;
use crate::crypto::label::{Label, xor};
use crate::crypto::lock::SegmentKey;
use crate::machine::Width;
use crate::scheme_tests::parties::{Built, Constructor, Planned, in_chunks_of};
use crate::scheme_tests::programs::Recipe;

type Sample = (Built, Transcript);

fn random_builds() -> impl Iterator<Item = (Planned, Sample)> {
    (0..60).map(|seed| {
        let width = Width::ALL[seed as usize % 4];
        let recipe = Recipe { width, statements: 4, longest_array: 24 };
        let planned = Planned::with(
            &recipe.source(&mut Rng::with_seed(seed)),
            &in_chunks_of(seed as u8 % 7 + 1),
        );
        let sample = transcript::of(|| Constructor::new(seed).build(&planned.plan));
        (planned, sample)
    })
}

/// A gate hashes both labels of its wire, and a gadget only one.
#[test]
fn each_tweak_serves_one_wire() {
    for (_, (built, transcript)) in random_builds() {
        let mut hashed = BTreeMap::<u128, BTreeSet<Label>>::new();
        for Query { inputs, tweaks, .. } in transcript.queries {
            for tweak in tweaks {
                hashed.entry(tweak).or_default().insert(inputs[0][..].try_into().unwrap());
            }
        }
        for (tweak, labels) in hashed {
            let difference = labels.iter().fold(Label::default(), |sum, label| xor(&sum, label));
            match tweak >> u64::BITS {
                0 => assert!(labels.len() == 2 && difference == *built.secrets.delta().expose()),
                _ => assert_eq!(labels.len(), 1, "tweak {tweak:x}"),
            }
        }
    }
}

/// The first block of the keystream of each encrypted piece.
fn keystreams(plan: &Plan, (built, transcript): &Sample) -> Vec<[u8; 64]> {
    let keys = transcript.queries.iter().rev().filter(|query| query.may_be_key());
    let keystream = |piece: Piece| {
        let mut keys = keys.clone().map(|query| &query.output[..]);
        let key = keys.find(|&key| piece.open(&built.bytes, Some(key)).is_some());
        let mut block = [0; 64];
        SegmentKey::from_bytes(key.expect("a PRF made its key").try_into().unwrap())
            .apply_keystream(piece.link.position, &mut block);
        block
    };
    let pieces = Piece::all_of(plan).into_iter();
    pieces.filter(|piece| piece.open(&built.bytes, None).is_none()).map(keystream).collect()
}

#[test]
fn no_keystream_is_used_twice() {
    let all = random_builds().flat_map(|(planned, sample)| keystreams(&planned.plan, &sample));
    let keystreams = Vec::from_iter(all);
    assert!(keystreams.len() > 100);
    assert_eq!(HashSet::<_>::from_iter(&keystreams).len(), keystreams.len());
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
