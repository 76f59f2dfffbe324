//! Lets a random test assert that its programs reached the optimisations that it is aimed at.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Optimisation {
    /// Value numbering gave a value that was defined under other facts.
    ReusedUnderOtherFacts,
    /// A step read a dead word as a constant.
    DeadWordRead,
    /// A merged word lost bits that nothing needs.
    NarrowedPhi,
    /// An arithmetic label has more lanes than its own split takes.
    WidenedLanes,
    Remainder,
    SkippedMask,
    Subtraction,
    Reduction,
    ExpandedSquare,
    SquaredMagnitude,
    OffsetRank,
    ClampAsRank,
    SharedFactor,
    BitwiseChoice,
    Majority,

    /// A test narrowed a word that the tested one was made from.
    NarrowedOperand,
    /// A test narrowed a word that was made from the tested one.
    NarrowedResult,
    /// The condition of a `SEL` narrowed the words that it chooses between.
    NarrowedChoice,
    /// A test narrowed a word with the same linear form as the tested one.
    NarrowedRelated,
    ExtensionUndone,
    TestOfCases,
    ScatteredElements,
    /// A store left out an element between two cases of its index.
    SkippedElement,
    TableUsedAgain,
    TableChanged,
    WholeWordLoaded,
    PiecesGathered,
    BytesCopied,
    WholeWordMerged,
    /// A store of bytes at a run-time address went by words.
    WordsStored,
    PiecesStored,
    DeadCell,
    SharedPhi,
    TrapAsCheck,
    SingleCounterInCall,
    ReturnByCode,
}

/// Does nothing outside the tests.
#[inline(always)]
pub fn note_if(_applies: bool, _optimisation: Optimisation) {
    #[cfg(test)]
    if _applies {
        REACHED.with_borrow_mut(|reached| reached.insert(_optimisation));
    }
}

#[inline(always)]
pub fn note(optimisation: Optimisation) {
    note_if(true, optimisation);
}

#[cfg(test)]
type Reached = std::collections::BTreeSet<Optimisation>;

#[cfg(test)]
thread_local! {
    static REACHED: std::cell::RefCell<Reached> = const { std::cell::RefCell::new(Reached::new()) };
}

/// What this thread has reached since it last asked.
#[cfg(test)]
pub fn take() -> Reached {
    REACHED.take()
}
