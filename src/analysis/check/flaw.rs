//! What can be wrong with a plan.

/// None of these is the fault of a program: each shows a mistake in the assembler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("one run could open two offsets onto the same labels")]
    TwoOffsets,
    #[error("a merge does not have exactly one free way, before all its others")]
    FreeWay,
    #[error("two persistent variables share an address")]
    SharedAddress,
    #[error("a persistent word lies outside the program's variables")]
    StrayAddress,
    #[error("a value is read that some path has not written")]
    Unwritten,
    #[error("a step uses a bit that is neither computed nor known")]
    Uncomputed,
    #[error("a step takes a value for another form than it has")]
    WrongForm,
    #[error("an arithmetic label would be widened")]
    Widened,
    #[error("the parts of the object do not lie end to end, so a tweak or a nonce may serve twice")]
    Overlap,
    #[error("a link does not lead forward to the start of a segment, or a segment has no link")]
    BadLink,
    #[error("a table's entries do not fit its index")]
    BadTable,
    #[error("the wiring of a list of gates does not fit its board or its rows")]
    BadGate,
    #[error("an AND of a list has a constant operand, or one wire twice")]
    TrivialGate,
    #[error("a search does not fit its constants")]
    BadSearch,
    #[error("an exit does not hold exactly its status, outputs and persistent words")]
    BadExit,
}

impl Flaw {
    pub const REMEDY: &str = "nothing was written; please report this, with the source";

    pub fn message(self) -> String {
        format!("internal error: the plan is unsafe to build, because {self}")
    }
}
