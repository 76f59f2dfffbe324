//! Where a run is in its `.for` loops.

use smallvec::SmallVec;

/// The counters of the loops that a run is in, outermost first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Counters(pub(super) SmallVec<[i64; 4]>);

impl Counters {
    #[inline]
    pub fn values(&self) -> &[i64] {
        &self.0
    }

    /// Forgets the loops that a jump to an instruction within `depth` loops has left. No result
    /// depends on it, but two runs at one instruction are then in the same state only if equal.
    #[inline]
    pub fn leave_to(&mut self, depth: u8) {
        self.0.truncate(depth.into());
    }
}
