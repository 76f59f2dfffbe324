//! Plans that are broken on purpose. Every other test that plans anything shows that whole ones pass.

use fastrand::Rng;

use super::slots::Form;
use super::*;
use crate::analysis::{self, Options, PlanError};
use crate::circuit::Shape;
use crate::format::object::Computation::*;
use crate::format::object::{Elements, Operand, Packing, Places, Slot, SlotKind};
use crate::machine::Status;

/// Two diamonds that each merge two words, a table, and two exits that write two persistent words.
const BRANCHES: &str = "
    .width 8
    .input a, b, v[20]
    .output x, y
    .persist p, q[2]
            LOAD a\n XOR b\n AND v[0]\n STORE x\n JMPN one
            AND p\n STORE x\n OR b\n STORE y
    one:    LOAD b\n JMPN two
            LOAD x\n AND y\n STORE x\n OR a\n STORE y
    two:    LOAD v[a]\n STORE p\n STORE q[1]\n HALT";

/// A load from constants, a packed table, a spread, and a paged table.
const ARRAYS: &str = "
    .input a, b, i: u6, j: u10, v[64]
    .output x, y, w[64]
    .data k[64] = {3, 1, 4, 1, 5, 9}, long[1024] = {2, 7, 1, 8}
    .for n, 0, 64\n LOAD v[n]\n STORE w[n]\n .endfor
    LOAD k[i]\n STORE x\n LOAD a\n STORE w[i]\n LOAD long[j]\n STORE y\n HALT";

/// Lifts, a product, a sum and a split, in 20 bits or so.
const NUMBERS: &str = "
    .input a: u8, b: u8, c: i8
    .data s
    LOAD a\n MUL b\n STORE s\n LOAD c\n MUL #77\n ADD s\n STORE s\n LOAD a\n MUL c\n ADD s\n STORE s
    LOAD b\n MUL c\n ADD s\n STORE s\n LOAD b\n MUL #-107\n ADD s\n STORE s
    LOAD a\n MUL #117\n ADD s\n STORE s\n LOAD c\n MUL c\n ADD s\n HALT";

fn plan_at(source: &str, chain_addresses: [u32; 2]) -> (Program, Result<Plan, PlanError>) {
    let program = Program::from_source(source).unwrap();
    let options = Options { chain_addresses: Some(chain_addresses.into()), ..Options::default() };
    let plan = analysis::plan(&program, &options);
    (program, plan)
}

/// `tamper` gets the steps of all frames, in order.
fn flaw_after(source: &str, tamper: impl FnOnce(&mut [Step<SegmentId>])) -> Flaw {
    let plan = plan_at(source, [0, 1]).1.unwrap();
    let mut steps = Vec::from_iter(plan.frames().iter().flat_map(|frame| plan.steps(frame)));
    tamper(&mut steps);
    let mut steps = steps.into_iter();
    let mut of_frame = |frame| Vec::from_iter(steps.by_ref().take(plan.steps(frame).count()));
    check_steps(&plan, |frame| of_frame(frame).into_iter()).unwrap_err()
}

/// The flaw after a change to the step that is number `$skip` of those that match.
macro_rules! flaw {
    ($source:expr, $skip:literal, $step:pat => $change:expr) => {
        flaw_after($source, |steps| {
            #[allow(unused_variables)]
            let found = steps.iter_mut().filter(|step| matches!(step, $step)).nth($skip);
            let Some($step) = found else { panic!("the plan has no such step") };
            $change;
        })
    };
}

/// The flaw after one of the steps that are of a `kind` has replaced another.
fn flaw_of_copy(kind: fn(&Step<SegmentId>) -> bool, from: usize, to: usize) -> Flaw {
    flaw_after(BRANCHES, |steps| {
        let mut steps = Vec::from_iter(steps.iter_mut().filter(|step| kind(step)));
        *steps[to] = steps[from].clone();
    })
}

fn is_persist(step: &Step<SegmentId>) -> bool {
    matches!(step, Step::Persist { .. })
}

/// Moves a word into slot 0 on each way, which leads to its targets. The first way is free.
fn merge(ways: &[(u32, &[u32])]) -> Result<Slots, Flaw> {
    let (mut slots, packing) = (Slots::new(|_| 1), Packing::plain(Shape::unsigned(8)));
    for &(way, targets) in ways {
        let form = (Form::Word { wires: 8 }, packing);
        slots.merge(Slot(0), form, way == ways[0].0, SegmentId(way))?;
        slots.leave(&Vec::from_iter(targets.iter().copied().map(SegmentId)))?;
    }
    Ok(slots)
}

#[test]
fn two_offsets_onto_the_same_labels_are_refused() {
    assert_eq!(flaw_of_copy(is_persist, 0, 1), Flaw::TwoOffsets);
    for free in [false, true] {
        let moving_twice = |steps: &mut [Step<SegmentId>]| {
            let mut moves = steps.iter_mut().filter_map(|step| match step {
                Step::Move { result, source, free: it, .. } if *it == free => {
                    Some((result, source))
                }
                _ => None,
            });
            let (first, second) = (moves.next().unwrap(), moves.next().unwrap());
            (*second.0, *second.1) = (*first.0, Operand::Input(0));
        };
        assert_eq!(flaw_after(BRANCHES, moving_twice), Flaw::TwoOffsets);
    }
}

#[test]
fn no_run_opens_two_ways_into_a_merge() {
    assert_eq!(merge(&[(1, &[4]), (2, &[4])]).err(), None);
    // The free way may or may not run on into the other, or surely does.
    assert_eq!(merge(&[(1, &[2, 3]), (2, &[3])]).err(), Some(Flaw::TwoOffsets));
    assert_eq!(merge(&[(1, &[2]), (2, &[3])]).err(), Some(Flaw::FreeWay));
    // From 3 a run may go on to 4.
    assert_eq!(merge(&[(1, &[3]), (2, &[4])]).err(), Some(Flaw::TwoOffsets));
}

#[test]
fn the_first_way_into_a_merge_is_free_and_no_other() {
    assert_eq!(flaw!(BRANCHES, 0, Step::Move { free, .. } => *free = false), Flaw::FreeWay);
    let second = flaw!(BRANCHES, 0, Step::Move { free: free @ false, .. } => *free = true);
    assert_eq!(second, Flaw::FreeWay);
}

#[test]
fn a_word_leaves_a_merge_or_a_table_in_the_form_that_it_went_in() {
    let narrow = Packing::plain(Shape::unsigned(3));
    let moved = flaw!(BRANCHES, 0, Step::Move { packing, free: false, .. } => *packing = narrow);
    let unpacked =
        flaw!(ARRAYS, 0, Step::Compute(_, Unpack { packing, .. }) => packing.chunks += 1);
    assert_eq!([moved, unpacked], [Flaw::WrongForm; 2]);
}

#[test]
fn variables_of_a_chain_that_overlap_end_the_planning() {
    for addresses in [[0, 0], [1, 0], [5, 4]] {
        let error = plan_at(BRANCHES, addresses).1.err();
        assert_eq!(error, Some(PlanError::Flawed(Flaw::SharedAddress)));
    }
    let (program, plan) = plan_at(BRANCHES, [2, 0]);
    assert_eq!(check(&program, &[3, 0], &plan.unwrap()), Err(Flaw::StrayAddress));
}

#[test]
fn a_word_must_be_written_on_every_path() {
    for operand in [Operand::Slot(Slot(30)), Operand::Input(22), Operand::Persistent(1)] {
        let flaw = flaw!(BRANCHES, 0, Step::Output { source, .. } => *source = operand);
        assert_eq!(flaw, Flaw::Unwritten);
    }
    // The exit for the trap is reached without the table, whose result is what `HALT` stores.
    assert_eq!(flaw_of_copy(is_persist, 0, 2), Flaw::Unwritten);
}

/// Goes through a diamond, and lets `visit` see each of its segments.
fn diamond(mut visit: impl FnMut(SegmentId, &mut Paths)) {
    let mut paths = Paths::new(4);
    for (segment, targets) in (0..).map(SegmentId).zip([&[1, 2][..], &[3], &[3], &[]]) {
        paths.enter(segment).unwrap();
        visit(segment, &mut paths);
        targets.iter().for_each(|&target| paths.link(SegmentId(target)).unwrap());
    }
}

#[test]
fn a_merged_word_needs_every_way_and_waits_for_the_merge() {
    for (ways, is_whole) in [(&[(1, &[3][..]), (2, &[3])][..], true), (&[(1, &[3])], false)] {
        let mut slots = merge(ways).unwrap();
        diamond(|segment, paths| {
            let is_written = slots.read(SlotKind::Word, Slot(0), paths).is_ok();
            assert_eq!(is_written, is_whole && segment.0 == 3);
        });
    }
}

#[test]
fn a_form_that_one_arm_made_serves_only_that_arm() {
    let forms = [
        (SlotKind::Hot, Form::Hot { bits: 4 }),
        (SlotKind::Spread, Form::Spread { bits: 4 }),
        (SlotKind::Digits, Form::Digits { bits: 4, lanes: 8 }),
        (SlotKind::Number, Form::Number { lanes: 8 }),
    ];
    for (kind, form) in forms {
        let mut slots = Slots::new(|_| 2);
        diamond(|segment, paths| {
            if segment.0 < 2 {
                slots.write(Slot(segment.0), form, segment).unwrap();
            }
            let written = [0, 1].map(|slot| slots.read(kind, Slot(slot), paths).is_ok());
            assert_eq!(written, [true, segment.0 == 1]);
        });
    }
}

#[test]
fn every_slot_that_any_step_names_is_read() {
    let mut kinds = Vec::new();
    let gates = include_str!("../../../tests/fixtures/gate_list.s");
    for source in [BRANCHES, ARRAYS, NUMBERS, gates] {
        let plan = plan_at(source, [0, 1]).1.unwrap();
        for (number, mut step) in plan.frames().iter().flat_map(|it| plan.steps(it)).enumerate() {
            let first = kinds.len();
            step.visit_reads(|read| kinds.extend(read.slot().map(|(kind, _)| kind)));
            for chosen in 0..kinds.len() - first {
                let mut slots = Vec::from_iter((first..kinds.len()).map(|it| it - first == chosen));
                let flaw = flaw_after(source, |steps| {
                    steps[number].visit_reads(|read| {
                        if let Some((_, slot)) = read.slot().filter(|_| slots.remove(0)) {
                            *slot = Slot(1000);
                        }
                    });
                });
                // A step that changes a board must name the same one as its result.
                let is_other_board =
                    kinds[first + chosen] == SlotKind::Board && flaw == Flaw::WrongForm;
                assert!(flaw == Flaw::Unwritten || is_other_board, "{flaw:?} for {step:?}");
            }
        }
    }
    assert!(SlotKind::ALL.iter().all(|kind| kinds.contains(kind)));
}

#[test]
fn only_a_whole_one_hot_vector_is_spread_or_looked_up() {
    // A spread has no set wire when its word is 0, and it is in no slot that these steps can name.
    let spread = Spread { hot: Slot(0), old: Operand::Input(0), new: Operand::Input(1), mask: 1 };
    let undecoded = flaw!(ARRAYS, 0, Step::Compute(_, it @ Decode { .. }) => *it = spread);
    assert_eq!(undecoded, Flaw::Unwritten);
    let flaws = [
        flaw!(ARRAYS, 0, Step::Compute(_, Decode { mask, .. }) => *mask >>= 1),
        flaw!(ARRAYS, 0, Step::Compute(_, Decode { mask, .. }) => *mask <<= 30),
        flaw!(ARRAYS, 0, Step::Compute(_, Update { wire, .. }) => *wire = 64),
        flaw!(NUMBERS, 0, Step::Compute(_, Lift { widths, .. }) => widths.digits = 4),
    ];
    assert_eq!(flaws, [Flaw::WrongForm; 4]);
}

#[test]
fn no_number_is_widened() {
    let flaws = [
        flaw!(NUMBERS, 0, Step::Compute(_, Lift { widths, .. }) => widths.lanes = 9),
        flaw!(NUMBERS, 0, Step::Compute(_, Multiply { widths, .. }) => widths.lanes = 32),
        flaw!(NUMBERS, 0, Step::Compute(_, Sum { lanes, .. }) => *lanes = 32),
        flaw!(NUMBERS, 0, Step::Compute(_, Split { shape, .. }) => *shape = Shape::unsigned(32)),
        flaw!(NUMBERS, 0, Step::Compute(_, Digits { word, .. }) => word.shape = Shape::unsigned(9)),
        flaw!(NUMBERS, 0, Step::Compute(_, Digits { signed, .. }) => *signed ^= true),
    ];
    assert_eq!(flaws, [Flaw::Widened; 6]);
}

#[test]
fn each_entry_of_a_table_has_a_code_and_an_element_of_its_own() {
    let flaws = [
        flaw!(ARRAYS, 0, Step::Lookup(_, lookup) => lookup.selector.mask >>= 1),
        flaw!(ARRAYS, 0, Step::Lookup(_, lookup) => lookup.selector.stride = 2),
        flaw!(ARRAYS, 0, Step::Lookup(_, lookup) => lookup.selector.stride = 0),
        flaw!(BRANCHES, 0, Step::Lookup(_, lookup) => lookup.selector.count += 1),
        flaw!(BRANCHES, 0, Step::Lookup(_, it) => it.elements = Elements::Listed { number_bytes: 0 }),
        flaw!(ARRAYS, 0, Step::Load { constants, .. } => constants.first = constants.length - 1),
    ];
    assert_eq!(flaws, [Flaw::BadTable; 6]);
}

#[test]
fn no_position_serves_twice() {
    let flaws = [
        flaw!(BRANCHES, 0, Step::Compute(_, Circuit { rows, .. }) => *rows += 1),
        flaw!(NUMBERS, 0, Step::Compute(_, Lift { widths, .. }) => widths.lanes = 32),
    ];
    assert_eq!(flaws, [Flaw::Overlap; 2]);
    let two_tables = |steps: &mut [Step<SegmentId>]| {
        let at = steps.iter().position(|step| matches!(step, Step::Lookup(..))).unwrap();
        steps[at + 1] = steps[at].clone();
    };
    assert_eq!(flaw_after(BRANCHES, two_tables), Flaw::BadTable);
    let (program, plan) = plan_at(BRANCHES, [0, 1]);
    let mut plan = plan.unwrap();
    plan.body.frames[1].link.position -= 1;
    assert_eq!(check(&program, &[0, 1], &plan), Err(Flaw::Overlap));
}

#[test]
fn links_lead_forward_and_exits_lead_nowhere() {
    for to in [0, 1, 1000].map(SegmentId) {
        assert_eq!(flaw!(BRANCHES, 0, Step::Goto(target) => *target = to), Flaw::BadLink);
    }
    assert_eq!(flaw!(BRANCHES, 0, Step::Branch { arms, .. } => arms[1] = arms[0]), Flaw::BadLink);
    let flaws = [
        flaw!(BRANCHES, 0, end @ Step::End => *end = Step::Goto(SegmentId(99))),
        flaw!(BRANCHES, 1, Step::Exit(status) => *status = Status::Halted),
        flaw!(BRANCHES, 0, Step::Output { closes, .. } => *closes = true),
        flaw!(BRANCHES, 1, Step::Output { closes, .. } => *closes = false),
    ];
    assert_eq!(flaws, [Flaw::BadExit; 4]);
}

#[test]
fn dominators_are_the_segments_on_every_path() {
    let mut deepest = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let (mut paths, mut passed, reach) = (Paths::new(128), [!0_u128; 128], random.u32(1..12));
        passed[0] = 0;
        for segment in 0..128 {
            paths.enter(SegmentId(segment)).unwrap();
            let here = passed[segment as usize] | 1 << segment;
            assert!((0..128).all(|it| paths.always_passes(SegmentId(it)) == (here >> it & 1 == 1)));
            deepest = deepest.max(here.count_ones());
            let next = (segment < 127 && paths.ways_into(SegmentId(segment + 1)) == 0)
                .then_some(segment + 1);
            let far = segment + 1 + random.u32(..reach);
            for target in next.into_iter().chain((far < 128).then_some(far)) {
                paths.link(SegmentId(target)).unwrap();
                passed[target as usize] &= here;
            }
        }
    }
    assert_eq!(deepest, 128);
}

#[test]
fn a_search_must_fit_its_number_and_its_places() {
    const NEURONS: &str = include_str!("../../../tests/fixtures/neurons.s");
    macro_rules! after {
        ($rank:ident => $change:expr) => {
            flaw!(NEURONS, 0, Step::Compute(_, Rank($rank)) => $change)
        };
    }
    assert_eq!(after!(rank => rank.search.bits = 17), Flaw::Widened);
    assert_eq!(after!(rank => rank.search.rounds -= 1), Flaw::BadSearch);
    assert_eq!(after!(rank => rank.count += 300), Flaw::BadSearch);
    // They fall, leave their window, or lie beyond the number.
    for (first, stride) in [(100, u64::MAX), (0, 1 << 13), (1 << 16, 0)] {
        let flaw = after!(rank => {
            (rank.search.low_bits, rank.search.cell_bits, rank.search.rounds) = (4, 2, 4);
            rank.places = Places::Even { first, stride };
        });
        assert_eq!(flaw, Flaw::BadSearch);
    }
}
