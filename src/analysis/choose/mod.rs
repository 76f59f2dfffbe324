//! Picks a method for each live operation. Choices that concern one step alone, such as how to
//! pack a word, are left to `lower`, which asks the same cost model.

mod arithmetic;
mod nodes;
mod pool;
mod stores;

pub use nodes::{ArithmeticGraph, ArithmeticNode, NodeId, Role};
pub use pool::Pool;

use super::demand::Demand;
use super::ir::{Ir, ValueId};

pub struct Chosen {
    pub demand: Demand,
    /// The live operations, in the order in which the object holds them.
    pub order: Vec<ValueId>,
    pub nodes: ArithmeticGraph,
    pub pool: Pool,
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
    let mut nodes = ArithmeticGraph::find(ir, &demand, &order);
    arithmetic::choose(&mut nodes);
    Chosen { pool: Pool::of(ir, &demand, &order), demand, order, nodes }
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
