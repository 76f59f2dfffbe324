//! Decides which additions and multiplications are done on arithmetic labels.
//!
//! All start out so. Single sites then turn to Boolean gates where that is cheaper, then whole
//! connected stretches, and last whole groups of stretches that share lifted words. A group's price
//! is exact, so no group ends up dearer than its gates.

use petgraph::unionfind::UnionFind;

use super::sites::{Role, Site, SiteId, Sites};
use crate::analysis::cost::{self, Price};

pub fn choose(sites: &mut Sites) {
    fit_lanes(sites);
    sites.ids().chain(sites.ids().rev()).for_each(|id| try_gates(sites, id));
    for joins_at_leaves in [false, true] {
        fit_lanes(sites);
        settle(sites, joins_at_leaves);
    }
}

/// A label can be cut and never widened, so each gets the greatest k that a reader needs.
fn fit_lanes(sites: &mut Sites) {
    sites.0.iter_mut().for_each(|site| (site.lanes, site.product_lanes) = (0, 0));
    for id in sites.ids().rev() {
        let site = &mut sites[id];
        if !site.is_arithmetic {
            continue;
        }
        site.lanes = site.lanes.max(if site.is_split() { site.split_bits } else { 1 });
        let Site { lanes, role, .. } = *site;
        for (number, input) in site.inputs().into_iter().enumerate() {
            let Some(input) = input.map(|input| &mut sites[input]) else { continue };
            let is_digits = role == Role::Product && number == 0;
            let needed = if is_digits { &mut input.product_lanes } else { &mut input.lanes };
            *needed = lanes.max(*needed);
        }
    }
}

/// Of making a site, and the other forms that its readers want.
#[inline]
fn price(sites: &Sites, id: SiteId) -> i64 {
    let site = &sites[id];
    let mut price = match (site.is_arithmetic, site.role, site.inputs()) {
        (false, ..) => Price::default(),
        (true, Role::Product, [Some(digits), _]) => {
            cost::scale(sites[digits].value_bits, site.lanes)
        }
        (true, ..) => cost::HEAD,
    };
    if site.is_split() {
        price = price + cost::split(site.split_bits);
    }
    if site.is_lifted() || site.readers.digits > 0 {
        price = price + cost::digits(site.digit_bits().max(1));
    }
    if site.is_lifted() {
        price = price + cost::scale(site.value_bits, site.lanes);
    }
    price.total() as i64 + if site.is_arithmetic { 0 } else { site.gates.into() }
}

/// Only a site at the edge of a stretch can gain: within one, it would add a split and a lift.
fn try_gates(sites: &mut Sites, id: SiteId) {
    let site = sites[id];
    let [first, second] = site.inputs();
    let inputs = first.into_iter().chain(second.filter(|_| second != first));
    let spares_a_lift =
        |input: SiteId| !sites[input].is_arithmetic && sites[input].readers.number <= 2;
    if !site.is_arithmetic || !(site.is_split() || inputs.clone().any(spares_a_lift)) {
        return;
    }
    let around = |sites: &Sites| inputs.clone().chain([id]).map(|it| price(sites, it)).sum::<i64>();
    let before = around(sites);
    sites.set_arithmetic(id, false);
    if around(sites) > before {
        sites.set_arithmetic(id, true);
    }
}

/// Turns each connected part to gates that is no cheaper as it is.
fn settle(sites: &mut Sites, joins_at_leaves: bool) {
    if !sites.0.iter().any(|site| site.is_arithmetic) {
        return;
    }
    let mut parts = UnionFind::<u32>::new(sites.0.len());
    for id in sites.ids() {
        for input in sites[id].inputs().into_iter().flatten() {
            // A leaf that others lift too would stay, so it counts only for a whole group.
            let Site { role, readers, .. } = sites[input];
            let is_shared = matches!(role, Role::Leaf(_)) && readers.number + readers.digits > 1;
            if joins_at_leaves || !is_shared {
                parts.union(input.0, id.0);
            }
        }
    }
    let (parts, mut excess) = (parts.into_labeling(), vec![0; sites.0.len()]);
    for id in sites.ids() {
        excess[parts[id.index()] as usize] += price(sites, id) - i64::from(sites[id].gates);
    }
    for id in sites.ids() {
        if sites[id].is_arithmetic && excess[parts[id.index()] as usize] >= 0 {
            sites.set_arithmetic(id, false);
        }
    }
}
