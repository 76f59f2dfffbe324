//! Counts what random runs had on their paths, so that a change to the generator or the planner
//! cannot quietly leave something untested.

use std::collections::{BTreeMap, BTreeSet};

use super::walk::Walk;
use crate::analysis::SegmentId;
use crate::circuit::Circuit;
use crate::format::object::Step;
use crate::machine::Status;

macro_rules! kinds {
    ($($kind:ident),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind { $($kind),* }
        const KINDS: &[Kind] = &[$(Kind::$kind),*];
    };
}

kinds! {
    Circuit, Select, Move, Lookup, LongLookup, Output, Persist, Branch,
    Halted, DivisionByZero, IndexOutOfRange, OutOfBudget
}

impl Kind {
    pub fn all_but(some: &[Kind]) -> Vec<Kind> {
        KINDS.iter().copied().filter(|kind| !some.contains(kind)).collect()
    }

    pub fn of(step: &Step<SegmentId>) -> Option<Kind> {
        Some(match step {
            Step::Circuit { circuit: Circuit::Select { .. }, .. } => Kind::Select,
            Step::Circuit { .. } => Kind::Circuit,
            Step::FastForward { .. } => Kind::Move,
            Step::Lookup { elements: ..=16, .. } => Kind::Lookup,
            Step::Lookup { .. } => Kind::LongLookup,
            Step::Output(_) | Step::PackOutput { .. } => Kind::Output,
            Step::Persist { .. } => Kind::Persist,
            Step::Branch { .. } => Kind::Branch,
            Step::Exit(Status::Halted) => Kind::Halted,
            Step::Exit(Status::DivisionByZero) => Kind::DivisionByZero,
            Step::Exit(Status::IndexOutOfRange) => Kind::IndexOutOfRange,
            Step::Exit(Status::OutOfBudget) => Kind::OutOfBudget,
            Step::Mark(_) | Step::Continue(_) | Step::Goto(_) | Step::End => return None,
        })
    }
}

pub type Kinds = BTreeSet<Kind>;

/// For each kind, the programs that had it on the path of a run.
#[derive(Default)]
pub struct Coverage(BTreeMap<Kind, usize>);

impl Coverage {
    /// `walks` are those of one program, or of one chain.
    pub fn add(&mut self, walks: &[Walk]) {
        for kind in Kinds::from_iter(walks.iter().flat_map(|walk| walk.kinds.iter().copied())) {
            *self.0.entry(kind).or_default() += 1;
        }
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.0.get(&kind).copied().unwrap_or(0)
    }

    #[track_caller]
    pub fn assert_floor(&self, floor: usize, kinds: &[Kind]) {
        println!("{:?}", self.0);
        let rare = Vec::from_iter(kinds.iter().filter(|&&kind| self.count(kind) < floor));
        assert!(rare.is_empty(), "fewer than {floor} programs ran {rare:?}");
    }
}
