//! Picks a method for each live operation. Choices that concern one step alone, such as how to
//! pack a word, are left to `lower`, which asks the same cost model.

mod arithmetic;
mod pool;
mod sites;
mod stores;

pub use pool::Pool;
pub use sites::{Role, Site, SiteId, Sites};

use super::demand::Demand;
use super::log::{Unrolled, ValueId};

pub struct Chosen {
    pub demand: Demand,
    /// The live entries, in the order in which the object holds them.
    pub order: Vec<ValueId>,
    pub sites: Sites,
    pub pool: Pool,
}

impl Chosen {
    /// Frees the rest.
    pub fn into_pool(self) -> Pool {
        self.pool
    }
}

/// `demand` has no store that spreads.
pub fn choose(unrolled: &Unrolled, mut demand: Demand) -> Chosen {
    let spreads = stores::worth_spreading(unrolled, &demand);
    if !spreads.is_empty() {
        drop(demand);
        demand = Demand::of(unrolled, spreads);
    }
    let order = by_segment(unrolled, &demand);
    let mut sites = Sites::find(unrolled, &demand, &order);
    arithmetic::choose(&mut sites);
    Chosen { pool: Pool::of(unrolled, &demand, &order), demand, order, sites }
}

/// A counting sort, which keeps each segment's own order.
fn by_segment(unrolled: &Unrolled, demand: &Demand) -> Vec<ValueId> {
    let live = || unrolled.values().filter(|&value| demand.is_live(value));
    let mut next = vec![0; unrolled.log.segments.len()];
    live().for_each(|value| next[unrolled[value].segment.index()] += 1);
    let total = next.iter_mut().fold(0, |before, count| before + std::mem::replace(count, before));
    let mut order = vec![ValueId::default(); total];
    for value in live() {
        let place = &mut next[unrolled[value].segment.index()];
        order[*place] = value;
        *place += 1;
    }
    order
}
