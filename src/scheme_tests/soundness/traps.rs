//! The cheater on programs that were written to tempt a mistake.

use super::assert_sound;
use super::trial::{Scalars, Target, trial};
use crate::scheme_tests::coverage::{Kind, Kinds};
use crate::scheme_tests::parties::{Planned, in_chunks_of};

/// Each is the smallest program on which one known mistake would give Δ or a second path away.
#[test]
fn a_cheater_gets_nothing_from_the_usual_traps() {
    let bodies = [
        // The labels of the way not taken can be worked out from the inputs.
        "LOAD a\nJMPN other\nLOAD b\nJMP done\nother: LOAD a\ndone: STORE x",
        // The inner condition's label is held by a run that never reaches it.
        "LOAD a\nJMPN done\nLOAD b\nJMPN done\nLOAD #1\nSTORE x\ndone: LOAD x",
        // Two words that differ are merged at the same time.
        "LOAD a\nJMPN done\nSTORE x\nLOAD b\ndone: ADD x\nSTORE x",
        // Siblings start at the same time.
        "LOAD a\nJMPN right\nADD b\nSTORE x\nHALT\nright: SUB b\nSTORE x",
        // One wire controls many gates, in two circuits.
        "LOAD a\nMUL b\nSTORE x\nLOAD x\nXOR a\nAND b\nAND a\nSTORE x",
        // Index 0 and index 3 have the same parity, so the XORs of their labels agree.
        "LOAD k[b]\nADD k[b]\nSTORE k[a]\nLOAD k[a]\nSTORE x",
        // The quotient is never used, and the exit for the trap needs nothing from the way to it.
        "LOAD a\nDIV b\nLOAD #7\nSTORE x",
    ];
    for body in bodies {
        let source =
            format!(".width 8\n.input a, b\n.output x\n.data k[4] = {{5, 6, 7, 9}}\n{body}\nHALT");
        for input in [[0, 0], [1, 3], [0x80, 2], [3, 0xFE], [0xFF, 0x81]] {
            assert_sound(
                &[Planned::with(&source, &in_chunks_of(2))],
                &[input.to_vec()],
                None,
                Scalars::Bits,
            );
        }
    }
}

/// Each must have the step that it is there for on some path.
#[test]
fn a_cheater_gets_nothing_from_the_traps_of_the_gadgets() {
    let fill = ".for n, 0, 24\nLOAD a\nROL #n\nXOR #n\nSTORE w[n]\n.endfor\n";
    let cases = (1..7).map(|n| {
        format!("LOAD i\nXOR #{n}\nSTORE x\nJNE #0, n{n}\nLOAD a\nROL #{n}\nJMP done\nn{n}:")
    });
    let switch = Vec::from_iter(cases).join("\n");
    let bodies = [
        // A store that may not happen, and one whose index may be outside, must spread nothing then.
        (
            Kind::Spread,
            format!("{fill}LOAD a\nJMPN done\nLOAD w[i]\nNOT\nSTORE w[i]\ndone: LOAD w[b]"),
        ),
        (Kind::Spread, format!("{fill}LOAD w[b]\nXOR a\nSTORE w[b]\nLOAD w[i]")),
        // The spread word is 0 on every run, or is made of the index's own wires.
        (Kind::Spread, format!("{fill}LOAD w[i]\nXOR a\nXOR a\nSTORE w[i]\nLOAD w[b]")),
        (Kind::Spread, format!("{fill}LOAD w[i]\nXOR i\nSTORE w[i]\nLOAD w[b]")),
        // An index has known bits, or one wire many times.
        (Kind::PackedLookup, format!("{fill}LOAD b\nAND #0x12\nOR #4\nSTORE x\nLOAD w[x]")),
        (Kind::Load, "LOAD b\nSAR #7\nAND #3\nSTORE x\nLOAD k[x]".into()),
        // Many ways carry the same wires in another order.
        (Kind::PackedMove, format!("{switch}\nLOAD a\ndone:")),
        // Digits meet their own number, and come from a word whose bits repeat.
        (Kind::Square, "LOAD a\nMUL a\nMUL a\nADD a\nMUL a\nADD a\nMUL a".into()),
        (
            Kind::Multiply,
            "LOAD a\nSAR #7\nXOR #5\nSTORE x\nMUL b\nADD x\nMUL b\nADD b\nMUL x\nMUL b".into(),
        ),
        // Every low plane of the number that is split is constant.
        (Kind::Split, "LOAD a\nMUL b\nMUL b\nMUL #12\nMUL b\nADD #3\nMUL b".into()),
        (Kind::Divide, "LOAD a\nDIVU #3\nSTORE x\nLOAD a\nMODU #3\nXOR x".into()),
    ];
    for (kind, body) in bodies {
        let source = format!(
            ".width 8\n.input a, b, i: u4\n.data x, w[24], k[4] = {{5, 6, 7, 9}}\n{body}\nHALT"
        );
        let (planned, mut kinds) = ([Planned::with(&source, &in_chunks_of(1))], Kinds::new());
        for input in [[0, 0, 0], [0x93, 23, 1], [0x47, 0xF2, 15], [5, 18, 6]] {
            kinds.extend(
                assert_sound(&planned, &[input.into()], None, Scalars::Bits).remove(0).kinds,
            );
        }
        assert!(kinds.contains(&kind), "no {kind:?} in\n{source}");
    }
}

#[test]
fn a_cheater_gets_nothing_from_a_word_that_a_chain_writes_again_and_again() {
    let source = ".width 8\n.input a\n.persist p, d[3]\nLOAD p\nADD #1\nDIV a\nSTORE p\nHALT";
    let programs = [(); 4].map(|()| Planned::in_chain(source, &in_chunks_of(2)));
    assert_sound(&programs, &[1, 0, 2, 1].map(|a| vec![a]), Some(&[6, 0, 0, 0]), Scalars::Bits);
}

#[test]
fn a_cheater_gets_nothing_from_a_request_in_chunks_of_any_size() {
    let source = ".width 8\n.input a, b\nLOAD a\nXOR b\nHALT";
    for bits in 1..=8 {
        // The value 0 opens no row.
        for (input, scalars) in [
            ([0, 0], Scalars::Bits),
            ([0xFF, 0x24], Scalars::Bits),
            ([0xB6, 0x03], Scalars::Labels),
        ] {
            if bits <= 5 || scalars == Scalars::Bits {
                assert_sound(
                    &[Planned::with(source, &in_chunks_of(bits))],
                    &[input.into()],
                    None,
                    scalars,
                );
            }
        }
    }
}

/// The cheater is not blind: this is why an object takes one request.
#[test]
fn with_two_requests_a_cheater_gets_everything() {
    let plan = &Planned::with(".width 8\n.input a, b\nLOAD a\nDIV b\nHALT", &in_chunks_of(1)).plan;
    for scalars in [Scalars::Bits, Scalars::Labels] {
        let loot = trial(&[Target { plan, inputs: vec![vec![6, 2], vec![7, 2]] }], None, scalars);
        assert!(loot.delta && loot.dependent.is_some(), "{loot:?}");
        assert_eq!((loot.statuses[0].len(), loot.opened[0].len()), (2, plan.frames().len()));
    }
}

/// The frames are filled with steps that have no rows, which cost the cheater nothing.
#[test]
fn a_cheater_gets_nothing_from_segments_of_several_frames() {
    let frame = "AND b\nADD a\n.for n, 0, 9000\nROL #1\nXOR a\n.endfor\n";
    let source = format!(
        ".width 8\n.input a, b\nLOAD b\nJMPN other\n{frame}{frame}ADD b\nJMPZ done\nADD a\nJMP done
         other: XOR a\n{frame}SUB b\ndone: HALT"
    );
    let planned = [Planned::with(&source, &in_chunks_of(1))];
    let mut lengths = Vec::new();
    for input in [[0x35, 0x17], [0x6A, 0x93]] {
        let walk = assert_sound(&planned, &[input.into()], None, Scalars::Bits).remove(0);
        let frames = planned[0].plan.frames().iter();
        let opened = Vec::from_iter(frames.filter(|it| walk.path.contains(&it.link.position)));
        lengths
            .extend(opened.chunk_by(|a, b| a.segment == b.segment).skip(1).map(<[_]>::len).max());
    }
    assert!(lengths[0] >= 3 && lengths[1] >= 2, "frames in an encrypted segment: {lengths:?}");
}
