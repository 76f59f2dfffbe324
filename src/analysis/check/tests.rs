//! Plans that are broken on purpose. Every other test that plans anything shows that whole ones pass.

use fastrand::Rng;

use super::paths::Paths;
use super::*;
use crate::analysis::{self, Options, PlanError};
use crate::machine::Status;

/// Two diamonds that each merge two words, a table, and two exits that write two persistent words.
const SOURCE: &str = "
    .width 8
    .input a, b, v[20]
    .output x, y
    .persist p, q[2]
            LOAD a\n ADD b\n STORE x\n JMPN one
            ADD p\n STORE x\n MUL b\n STORE y
    one:    LOAD b\n JMPN two
            LOAD x\n ADD y\n STORE x\n MUL a\n STORE y
    two:    LOAD v[a]\n STORE p\n STORE q[1]\n HALT";

fn plan_at(chain_addresses: [u32; 2]) -> (Program, Result<Plan, PlanError>) {
    let program = Program::from_source(SOURCE).unwrap();
    let options = Options { chain_addresses: Some(chain_addresses.into()), ..Options::default() };
    let plan = analysis::plan(&program, &options);
    (program, plan)
}

/// The steps of all frames, in order.
struct Steps(Vec<PlannedStep>);

impl Steps {
    fn all(&mut self, kind: fn(&Step<SegmentId>) -> bool) -> Vec<&mut PlannedStep> {
        self.0.iter_mut().filter(|planned| kind(&planned.step)).collect()
    }

    fn moves(&mut self) -> Vec<&mut PlannedStep> {
        self.all(|step| matches!(step, Step::FastForward { .. }))
    }

    fn persists(&mut self) -> Vec<&mut PlannedStep> {
        self.all(|step| matches!(step, Step::Persist { .. }))
    }

    fn gotos(&mut self) -> Vec<&mut PlannedStep> {
        self.all(|step| matches!(step, Step::Goto(_)))
    }
}

fn flaw_after(tamper: impl FnOnce(&mut Steps)) -> Flaw {
    let plan = plan_at([0, 1]).1.unwrap();
    let mut steps = Steps(plan.frames().iter().flat_map(|frame| plan.steps(frame)).collect());
    tamper(&mut steps);
    let mut steps = steps.0.into_iter();
    let mut of_frame = |frame| Vec::from_iter(steps.by_ref().take(plan.steps(frame).count()));
    check_steps(&plan, |frame| of_frame(frame).into_iter()).unwrap_err()
}

fn copy(steps: Vec<&mut PlannedStep>, from: usize, to: usize) {
    let PlannedStep { step, value } = *steps[from];
    *steps.into_iter().nth(to).unwrap() = PlannedStep { step, value };
}

#[test]
fn two_offsets_onto_the_same_labels_are_refused() {
    assert_eq!(flaw_after(|steps| copy(steps.persists(), 0, 1)), Flaw::TwoOffsets);
    let moving_twice = |steps: &mut Steps| {
        copy(steps.moves(), 0, 1);
        if let Step::FastForward { source, .. } = &mut steps.moves()[1].step {
            *source = Operand::Input(0);
        }
    };
    assert_eq!(flaw_after(moving_twice), Flaw::TwoOffsets);
    // A way that runs on into another way, and one that may or may not.
    for (first, second) in [(&[2][..], &[3][..]), (&[2, 3], &[3])] {
        let mut slots = Slots::new(1);
        let mut way = |way, targets| slots.merge(0, 7, way).and_then(|()| slots.leave(targets));
        assert_eq!(way(1, first).and_then(|()| way(2, second)), Err(Flaw::TwoOffsets));
    }
}

#[test]
fn fresh_labels_serve_one_value() {
    let in_one_merge = |steps: &mut Steps| steps.moves()[1].value = steps.moves()[0].value;
    assert_eq!(flaw_after(in_one_merge), Flaw::SharedLabels);
    let in_two_merges = |steps: &mut Steps| steps.moves()[4].value = steps.moves()[0].value;
    assert!(matches!(flaw_after(in_two_merges), Flaw::SharedLabels | Flaw::TwoOffsets));
}

#[test]
fn variables_of_a_chain_that_overlap_end_the_planning() {
    for addresses in [[0, 0], [1, 0], [5, 4]] {
        assert_eq!(plan_at(addresses).1.err(), Some(PlanError::Flawed(Flaw::SharedAddress)));
    }
    let (program, plan) = plan_at([2, 0]);
    assert_eq!(check(&program, &[3, 0], &plan.unwrap()), Err(Flaw::StrayAddress));
}

#[test]
fn a_word_must_be_written_on_every_path() {
    let reading = |operand| {
        flaw_after(|steps| {
            steps.all(|step| matches!(step, Step::PackOutput { .. }))[0].step =
                Step::PackOutput { source: operand, ends_group: true };
        })
    };
    for operand in [Operand::Slot(30), Operand::Input(22), Operand::Persistent(1)] {
        assert_eq!(reading(operand), Flaw::Unwritten);
    }
    // The exit for the trap is reached without the table, whose result is what `HALT` stores.
    assert_eq!(flaw_after(|steps| copy(steps.persists(), 0, 2)), Flaw::Unwritten);
}

#[test]
fn a_merged_word_needs_every_way() {
    let (mut paths, mut slots) = (Paths::new(4), Slots::new(2));
    for (segment, targets, moves) in [(0, &[1, 2][..], 0), (1, &[3], 2), (2, &[3], 1)] {
        paths.enter(segment).unwrap();
        (0..moves).for_each(|slot| slots.merge(slot, slot, segment).unwrap());
        assert!(!slots.is_written(0, &paths));
        slots.leave(targets).unwrap();
        targets.iter().for_each(|&target| paths.link(target).unwrap());
    }
    paths.enter(3).unwrap();
    assert_eq!([0, 1].map(|slot| slots.is_written(slot, &paths)), [true, false]);
}

#[test]
fn rows_that_spill_into_the_next_frame_are_refused() {
    let one_more_row = |steps: &mut Steps| {
        let Step::Circuit { rows, .. } = &mut steps.0[0].step else { panic!("`ADD` comes first") };
        *rows += 1;
    };
    assert_eq!(flaw_after(one_more_row), Flaw::Overlap);
    let one_more_element = |steps: &mut Steps| {
        for planned in &mut steps.0 {
            if let Step::Lookup { elements, .. } = &mut planned.step {
                *elements += 1;
            }
        }
    };
    assert_eq!(flaw_after(one_more_element), Flaw::BadTable);
}

#[test]
fn links_lead_forward_and_exits_lead_nowhere() {
    for target in [0, 1, 1000] {
        assert_eq!(flaw_after(|it| it.gotos()[0].step = Step::Goto(target)), Flaw::BadLink);
    }
    let going_on = |steps: &mut Steps| steps.all(|it| *it == Step::End)[0].step = Step::Goto(99);
    assert_eq!(flaw_after(going_on), Flaw::BadExit);
    let halting_twice = |steps: &mut Steps| {
        steps.all(|step| matches!(step, Step::Exit(_)))[1].step = Step::Exit(Status::Halted);
    };
    assert_eq!(flaw_after(halting_twice), Flaw::BadExit);
}

#[test]
fn dominators_are_the_segments_on_every_path() {
    let mut deepest = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let (mut paths, mut passed, reach) = (Paths::new(128), [!0_u128; 128], random.u32(1..12));
        passed[0] = 0;
        for segment in 0..128 {
            paths.enter(segment).unwrap();
            let here = passed[segment as usize] | 1 << segment;
            assert!((0..128).all(|it| paths.always_passes(it) == (here >> it & 1 == 1)));
            deepest = deepest.max(here.count_ones());
            let next = (segment < 127 && paths.ways_into(segment + 1) == 0).then_some(segment + 1);
            let far = segment + 1 + random.u32(..reach);
            for target in next.into_iter().chain((far < 128).then_some(far)) {
                paths.link(target).unwrap();
                passed[target as usize] &= here;
            }
        }
    }
    assert_eq!(deepest, 128);
}
