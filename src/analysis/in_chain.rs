//! Outside a chain, persistent memory is plain data, which the planner folds. So the same program
//! can be far larger in one, and a report has to say so.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InChain {
    Bytes(u64),
    Refused,
}
