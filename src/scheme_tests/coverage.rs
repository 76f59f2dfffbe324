//! Counts what random runs had on their paths, and the methods that their plans chose, so that a
//! change to the generator or the planner cannot quietly leave something untested.

use std::collections::BTreeSet;

use super::walk::Walk;
use crate::analysis::{Method, Methods, SegmentId};
use crate::circuit::Primitive;
use crate::format::object::{Computation, Elements, Lookup, RankInput, SlotKind, Step};
use crate::machine::Status;

macro_rules! kinds {
    ($($(#[$documentation:meta])* $kind:ident),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind { $($(#[$documentation])* $kind),* }
        const KINDS: &[Kind] = &[$(Kind::$kind),*];
    };
}

kinds! {
    Circuit, Select, Divide, Join, Unpack, Decode, Wire, Spread, Update,
    Digits, SignedDigits, Lift, Multiply, Sum, Split, RankOfSum, RankOfWord,
    FreeMove, Move, PackedMove, Load, Lookup, PackedLookup, PagedLookup, Output, Persist, Branch,
    Halted, DivisionByZero, IndexOutOfRange, OutOfBudget,
    /// A product of a word's digits and its own number.
    Square,
    /// A sum or a product that does not fit W bits.
    Overflow,
    /// A one-hot vector is read in a later segment than made it.
    KeptVector,
    /// So are digits, or a number.
    KeptNumber
}

impl Kind {
    pub fn all_but(some: &[Kind]) -> Vec<Kind> {
        KINDS.iter().copied().filter(|kind| !some.contains(kind)).collect()
    }

    pub fn of(step: &Step<SegmentId>) -> Option<Kind> {
        Some(match step {
            Step::Compute(_, computation) => Kind::of_computation(computation),
            Step::Move { packing, .. } if packing.kind() == SlotKind::Packed => Kind::PackedMove,
            Step::Move { free: true, .. } => Kind::FreeMove,
            Step::Move { .. } => Kind::Move,
            Step::Load { .. } => Kind::Load,
            Step::Lookup(_, Lookup { elements: Elements::Paged { .. }, .. }) => Kind::PagedLookup,
            Step::Lookup(_, it) if it.packing.kind() == SlotKind::Packed => Kind::PackedLookup,
            Step::Lookup(..) => Kind::Lookup,
            Step::Output { .. } => Kind::Output,
            Step::Persist { .. } => Kind::Persist,
            Step::Branch { .. } => Kind::Branch,
            Step::Exit(Status::Halted) => Kind::Halted,
            Step::Exit(Status::DivisionByZero) => Kind::DivisionByZero,
            Step::Exit(Status::IndexOutOfRange) => Kind::IndexOutOfRange,
            Step::Exit(Status::OutOfBudget) => Kind::OutOfBudget,
            Step::Exit(Status::Aborted) => return None,
            Step::Mark(_) | Step::Continue(_) | Step::Goto(_) | Step::End => return None,
        })
    }

    fn of_computation(computation: &Computation) -> Kind {
        match computation {
            Computation::Circuit { circuit, .. } => match circuit.primitive {
                Primitive::Select => Kind::Select,
                _ => Kind::Circuit,
            },
            Computation::Gates(_) => Kind::Circuit,
            Computation::Divide { .. } => Kind::Divide,
            Computation::Join(_) => Kind::Join,
            Computation::Unpack { .. } => Kind::Unpack,
            Computation::Decode { .. } => Kind::Decode,
            Computation::Wire { .. } => Kind::Wire,
            Computation::Spread { .. } => Kind::Spread,
            Computation::Update { .. } => Kind::Update,
            Computation::Digits { signed: false, .. } => Kind::Digits,
            Computation::Digits { signed: true, .. } => Kind::SignedDigits,
            Computation::Lift { .. } => Kind::Lift,
            Computation::Multiply { .. } => Kind::Multiply,
            Computation::Sum { .. } => Kind::Sum,
            Computation::Split { .. } => Kind::Split,
            Computation::Rank(rank) => match rank.input {
                RankInput::Sum { .. } => Kind::RankOfSum,
                RankInput::Word { .. } => Kind::RankOfWord,
            },
        }
    }
}

pub type Kinds = BTreeSet<Kind>;

/// For each program or chain, what was on the path of some run, and the methods in its plans.
#[derive(Default)]
pub struct Coverage(Vec<(Kinds, Methods)>);

impl Coverage {
    /// `walks` are those of one program, or of one chain.
    pub fn add(&mut self, walks: &[Walk]) {
        let (mut kinds, mut methods) = (Kinds::new(), Methods::default());
        for walk in walks {
            kinds.extend(&walk.kinds);
            methods |= walk.methods;
        }
        self.0.push((kinds, methods));
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.0.iter().filter(|(kinds, _)| kinds.contains(&kind)).count()
    }

    #[track_caller]
    pub fn assert_floor(&self, floor: usize, kinds: &[Kind]) {
        println!("{:?}", Vec::from_iter(KINDS.iter().map(|&kind| (kind, self.count(kind)))));
        let rare = Vec::from_iter(kinds.iter().filter(|&&kind| self.count(kind) < floor));
        assert!(rare.is_empty(), "fewer than {floor} programs ran {rare:?}");
    }

    /// Each method was chosen in `floor` programs that merged on a run, and as many that trapped.
    #[track_caller]
    pub fn assert_methods(&self, floor: usize) {
        let merges = [Kind::FreeMove, Kind::Move, Kind::PackedMove];
        for beside in [merges, [Kind::DivisionByZero, Kind::IndexOutOfRange, Kind::OutOfBudget]] {
            let programs = self.0.iter().filter(|it| beside.iter().any(|kind| it.0.contains(kind)));
            let chosen = Vec::from_iter(programs.flat_map(|(_, methods)| methods.iter()));
            let counts =
                Method::ALL.map(|it| (it, chosen.iter().filter(|&&one| one == it).count()));
            println!("{counts:?}");
            let rare = Vec::from_iter(counts.into_iter().filter(|&(_, count)| count < floor));
            assert!(rare.is_empty(), "fewer than {floor} programs with {beside:?} had {rare:?}");
        }
    }
}
