//! What the argument for soundness assumes is used once, is used once.

use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;

use super::cheater::{Piece, Sample};
use super::transcript;
use crate::analysis::{Plan, Timeline};
use crate::crypto::label::xor;
use crate::crypto::lock::SegmentKey;
use crate::format::object::KEY_BYTES;
use crate::machine::Width;
use crate::scheme_tests::parties::{Constructor, Planned};
use crate::scheme_tests::programs::random_source;

fn random_builds() -> impl Iterator<Item = (Planned, Sample)> {
    (0..200).map(|seed| {
        let width = Width::ALL[seed as usize % 4];
        let planned = Planned::new(&random_source(&mut Rng::with_seed(seed), width, 24, 40));
        let build = || Constructor::new(seed).build_on(&planned.plan, transcript::kernels);
        let sample = transcript::of(build);
        (planned, sample)
    })
}

#[test]
fn each_row_has_a_tweak_of_its_own() {
    for (Planned { program, plan }, (built, queries)) in random_builds() {
        let mut hashed = BTreeMap::<u64, Vec<[u8; 16]>>::new();
        for query in queries {
            let Some(tweak) = query.tweak else { continue };
            hashed.entry(tweak).or_default().push(query.inputs[0][..].try_into().unwrap());
        }
        let rows = Timeline::new(&program, &plan).segments.into_iter().map(|it| it.cost.rows);
        assert_eq!(hashed.len() as u64, rows.sum::<u64>());
        for labels in hashed.values() {
            let delta = built.secrets.delta().expose();
            assert!(labels.len() == 2 && xor(&labels[0], &labels[1]) == *delta);
        }
    }
}

/// The first block of the keystream of each encrypted piece.
fn keystreams(plan: &Plan, (built, queries): &Sample) -> Vec<[u8; 64]> {
    let keys = queries.iter().rev().filter(|query| query.output.len() == KEY_BYTES);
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
        let (built, queries) = transcript::of(|| constructor.build(&planned.plan));
        let outputs = queries.into_iter().map(|query| query.output);
        HashSet::<_>::from_iter(outputs.chain([built.secrets.delta().expose().to_vec()]))
    });
    assert!(first.len() > 10 && first.is_disjoint(&second));
}
