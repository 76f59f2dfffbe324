//! Picks a method for each live operation. Choices that concern one step alone, such as how to
//! pack a word, are left to `lower`, which asks the same cost model.

mod arithmetic;
mod finder;
mod nodes;
mod pool;
mod ranks;
mod stores;

pub use nodes::{ArithmeticGraph, ArithmeticNode, NodeId, Role};
pub use pool::Pool;
pub use ranks::Ranks;

use super::demand::Demand;
use super::ir::{Ir, ValueId};
use crate::isa::InstructionIndex;

pub struct Chosen {
    pub demand: Demand,
    /// The live operations, in the order in which the object holds them.
    pub order: Vec<ValueId>,
    pub graph: ArithmeticGraph,
    /// The instructions that pay for sums of many terms which might be cheaper in gates.
    pub doubtful_sums: Vec<InstructionIndex>,
    pub pool: Pool,
    pub ranks: Ranks,
}

impl Chosen {
    /// Frees the rest.
    pub fn into_pool(self) -> Pool {
        self.pool
    }
}

/// `demand` has no store that spreads.
pub fn choose(ir: &Ir, mut demand: Demand) -> Chosen {
    let spreads = stores::worth_spreading(ir, &demand);
    if !spreads.is_empty() {
        drop(demand);
        demand = Demand::of(ir, spreads);
    }
    let order = by_segment(ir, &demand);
    let mut pool = Pool::of(ir, &demand, &order);
    let ranks = Ranks::of(ir, &order, &mut pool);
    let mut graph = finder::find(ir, &demand, &order, &ranks);
    let doubtful = arithmetic::choose(&mut graph).into_iter();
    let mut doubtful_sums = Vec::from_iter(doubtful.map(|id| ir[graph[id].operation].at));
    doubtful_sums.sort_unstable();
    doubtful_sums.dedup();
    Chosen { pool, ranks, demand, order, graph, doubtful_sums }
}

/// A counting sort, which keeps each segment's own order.
fn by_segment(ir: &Ir, demand: &Demand) -> Vec<ValueId> {
    let live = || ir.values().filter(|&value| demand.is_live(value));
    let mut next = vec![0; ir.body.segments.len()];
    live().for_each(|value| next[ir[value].segment.index()] += 1);
    let total = next.iter_mut().fold(0, |before, count| before + std::mem::replace(count, before));
    let mut order = vec![ValueId::default(); total];
    for value in live() {
        let place = &mut next[ir[value].segment.index()];
        order[*place] = value;
        *place += 1;
    }
    order
}
