//! What differs between the two parties.

use crate::circuit::Gates;
use crate::circuit::gadgets::{Party, TooNarrow};
use crate::crypto::block::{Block, PooledBlock};
use crate::crypto::gates::Kernels;
use crate::format::object::Constants;

/// A step does not fit those before it. No plan that has passed its check has such a step.
#[derive(Clone, Copy, Debug)]
pub struct Malformed;

impl From<TooNarrow> for Malformed {
    fn from(_: TooNarrow) -> Malformed {
        Malformed
    }
}

/// The wires of a word.
pub trait Labelled {
    fn new(labels: PooledBlock, plain: u64) -> Self;
    fn labels(&self) -> &Block;
    /// What they stand for. The constructor's stand for 0.
    fn plain(&self) -> u64;
    fn into_parts(self) -> (PooledBlock, u64);
}

/// A party, with the rows of one step.
pub trait Side: Gates<Wires: Labelled> {
    fn kernels(&self) -> &dyn Kernels;
    /// Hands all the rows to gadgets.
    fn party(&mut self) -> impl Party;
}

/// What a party has beside its slots.
pub trait Surroundings<S: Side> {
    type Error: From<Malformed>;

    fn input(&mut self, word: u32, side: &mut S) -> Result<S::Wires, Self::Error>;
    /// As the run found it.
    fn persistent(&mut self, address: u32, side: &mut S) -> Result<S::Wires, Self::Error>;
    /// The block of `constants` that holds their number `number`, without its checksum.
    fn block(&mut self, constants: Constants, number: u32) -> Result<&[u8], Self::Error>;
    /// Is asked before the slots grow by `bytes`.
    fn reserve(&mut self, bytes: u64) -> Result<(), Self::Error>;
}
