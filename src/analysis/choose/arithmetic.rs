//! Decides which additions and multiplications are done on arithmetic labels.
//!
//! All start out so. Single nodes then turn to Boolean gates where that is cheaper, then whole
//! connected stretches, and last whole groups of stretches that share lifted words. A group's price
//! is exact, so no group ends up dearer than its gates.

use petgraph::unionfind::UnionFind;

use super::nodes::{ArithmeticGraph, ArithmeticNode, NodeId, Role};
use crate::analysis::cost::{self, Price};

pub fn choose(nodes: &mut ArithmeticGraph) {
    fit_lanes(nodes);
    nodes.ids().chain(nodes.ids().rev()).for_each(|id| try_gates(nodes, id));
    for joins_at_leaves in [false, true] {
        fit_lanes(nodes);
        settle(nodes, joins_at_leaves);
    }
}

/// A label can be cut and never widened, so each gets the greatest k that a reader needs.
fn fit_lanes(nodes: &mut ArithmeticGraph) {
    nodes.0.iter_mut().for_each(|node| (node.lanes, node.product_lanes) = (0, 0));
    for id in nodes.ids().rev() {
        let node = &mut nodes[id];
        if !node.is_arithmetic {
            continue;
        }
        node.lanes = node.lanes.max(if node.is_split() { node.split_bits } else { 1 });
        let ArithmeticNode { lanes, role, .. } = *node;
        for (number, input) in node.inputs().into_iter().enumerate() {
            let Some(input) = input.map(|input| &mut nodes[input]) else { continue };
            let is_digits = role == Role::Product && number == 0;
            let needed = if is_digits { &mut input.product_lanes } else { &mut input.lanes };
            *needed = lanes.max(*needed);
        }
    }
}

/// Of making a node, and the other forms that its readers want.
#[inline]
fn price(nodes: &ArithmeticGraph, id: NodeId) -> i64 {
    let node = &nodes[id];
    let mut price = match (node.is_arithmetic, node.role, node.inputs()) {
        (false, ..) => Price::default(),
        (true, Role::Product, [Some(digits), _]) => {
            cost::scale(nodes[digits].value_bits, node.lanes)
        }
        (true, ..) => cost::HEAD,
    };
    if node.is_split() {
        price = price + cost::split(node.split_bits);
    }
    if node.is_lifted() || node.readers.digits > 0 {
        price = price + cost::digits(node.digit_bits().max(1));
    }
    if node.is_lifted() {
        price = price + cost::scale(node.value_bits, node.lanes);
    }
    price.total() as i64 + if node.is_arithmetic { 0 } else { node.gates.into() }
}

/// Only a node at the edge of a stretch can gain: within one, it would add a split and a lift.
fn try_gates(nodes: &mut ArithmeticGraph, id: NodeId) {
    let node = nodes[id];
    let [first, second] = node.inputs();
    let inputs = first.into_iter().chain(second.filter(|_| second != first));
    let spares_a_lift =
        |input: NodeId| !nodes[input].is_arithmetic && nodes[input].readers.number <= 2;
    if !node.is_arithmetic || !(node.is_split() || inputs.clone().any(spares_a_lift)) {
        return;
    }
    let around = |nodes: &ArithmeticGraph| {
        inputs.clone().chain([id]).map(|it| price(nodes, it)).sum::<i64>()
    };
    let before = around(nodes);
    nodes.set_arithmetic(id, false);
    if around(nodes) > before {
        nodes.set_arithmetic(id, true);
    }
}

/// Turns each connected part to gates that is no cheaper as it is.
fn settle(nodes: &mut ArithmeticGraph, joins_at_leaves: bool) {
    if !nodes.0.iter().any(|node| node.is_arithmetic) {
        return;
    }
    let mut parts = UnionFind::<u32>::new(nodes.0.len());
    for id in nodes.ids() {
        for input in nodes[id].inputs().into_iter().flatten() {
            // A leaf that others lift too would stay, so it counts only for a whole group.
            let ArithmeticNode { role, readers, .. } = nodes[input];
            let is_shared = matches!(role, Role::Leaf(_)) && readers.number + readers.digits > 1;
            if joins_at_leaves || !is_shared {
                parts.union(input.0, id.0);
            }
        }
    }
    let (parts, mut excess) = (parts.into_labeling(), vec![0; nodes.0.len()]);
    for id in nodes.ids() {
        excess[parts[id.index()] as usize] += price(nodes, id) - i64::from(nodes[id].gates);
    }
    for id in nodes.ids() {
        if nodes[id].is_arithmetic && excess[parts[id.index()] as usize] >= 0 {
            nodes.set_arithmetic(id, false);
        }
    }
}
