//! Rewrites of the IR. Each replaces operations in place by cheaper ones, and keeps the demanded
//! bits of every word that is still read.

mod masks;
mod ranks;
mod remainders;
mod subtractions;

use super::demand::Demand;
use super::ir::Ir;
use super::pass::Pass;

/// Returns whether it changed the IR, of which the demand then no longer speaks.
pub type Rewrite = fn(&mut Ir, &Demand) -> bool;

/// In the order in which they run. A rank demands bits that its gates did not, so it comes before
/// the rewrite that spoils such bits.
pub const REWRITES: [(Pass, Rewrite); 4] = [
    (Pass::Remainders, remainders::rewrite),
    (Pass::Ranks, ranks::rewrite),
    (Pass::Masks, masks::rewrite),
    (Pass::Subtractions, subtractions::rewrite),
];
