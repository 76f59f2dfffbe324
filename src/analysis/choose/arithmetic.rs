//! Decides which additions and multiplications are done on arithmetic labels.
//!
//! All start out so. Single nodes then turn to Boolean gates where that is cheaper, then whole
//! connected stretches, and last whole groups of stretches that share lifted words. A group's price
//! is exact, so no group ends up dearer than its gates.

use petgraph::unionfind::UnionFind;

use super::nodes::{ArithmeticGraph, ArithmeticNode, NodeId, Role};
use crate::analysis::cost::{self, Price};

/// Returns the sums of many terms that might be cheaper in gates, which they cannot be made in.
pub fn choose(graph: &mut ArithmeticGraph) -> Vec<NodeId> {
    let mut doubtful = Vec::new();
    fit_lanes(graph);
    graph.ids().chain(graph.ids().rev()).for_each(|id| try_gates(graph, id));
    for joins_at_leaves in [false, true] {
        fit_lanes(graph);
        settle(graph, joins_at_leaves, &mut doubtful);
    }
    doubtful
}

/// A label can be cut and never widened, so each gets the greatest k that a reader needs.
fn fit_lanes(graph: &mut ArithmeticGraph) {
    graph.nodes.iter_mut().for_each(|node| (node.lanes, node.product_lanes) = (0, 0));
    for id in graph.ids().rev() {
        let node = &mut graph[id];
        if !node.is_arithmetic {
            continue;
        }
        let is_taken_apart = node.is_split() || matches!(node.role, Role::Search(_));
        node.lanes = node.lanes.max(if is_taken_apart { node.split_bits } else { 1 });
        let ArithmeticNode { lanes, role, .. } = *node;
        for number in 0..graph.arity(id) {
            let Some(input) = graph.input(id, number).map(|input| &mut graph[input]) else {
                continue;
            };
            let is_digits = role == Role::Product && number == 0;
            let needed = if is_digits { &mut input.product_lanes } else { &mut input.lanes };
            *needed = lanes.max(*needed);
        }
    }
}

/// Of making a node, and the other forms that its readers want.
#[inline]
fn price(graph: &ArithmeticGraph, id: NodeId) -> i64 {
    let node = &graph[id];
    let mut price = match (node.is_arithmetic, node.role, node.inputs()) {
        (false, ..) => Price::default(),
        (true, Role::Product, [Some(digits), _]) => {
            cost::scale(graph[digits].value_bits, node.lanes)
        }
        (true, Role::Search(price), _) => return price.into(),
        (true, ..) => cost::HEAD,
    };
    if node.is_split() {
        price = price + cost::split(node.split_bits);
    }
    if node.is_lifted() && !node.is_lifted_by_rank() || node.readers.digits > 0 {
        price = price + cost::digits(node.digit_bits().max(1));
    }
    if node.is_lifted() {
        price = price + cost::scale(node.value_bits, node.lanes);
    }
    price.total() as i64 + if node.is_arithmetic { 0 } else { node.gates.into() }
}

/// Only a node at the edge of a stretch can gain: within one, it would add a split and a lift.
fn try_gates(graph: &mut ArithmeticGraph, id: NodeId) {
    let node = graph[id];
    let [first, second] = node.inputs();
    let inputs = first.into_iter().chain(second.filter(|_| second != first));
    let spares_a_lift =
        |input: NodeId| !graph[input].is_arithmetic && graph[input].readers.number <= 2;
    let can_change = node.is_arithmetic && !matches!(node.role, Role::Sum(_));
    let gives_bits = node.is_split() || matches!(node.role, Role::Search(_));
    if !can_change || !(gives_bits || inputs.clone().any(spares_a_lift)) {
        return;
    }
    let around = |graph: &ArithmeticGraph| {
        inputs.clone().chain([id]).map(|it| price(graph, it)).sum::<i64>()
    };
    let before = around(graph);
    graph.set_arithmetic(id, false);
    if around(graph) > before {
        graph.set_arithmetic(id, true);
    }
}

/// Turns each connected part to gates that is no cheaper as it is.
fn settle(graph: &mut ArithmeticGraph, joins_at_leaves: bool, doubtful: &mut Vec<NodeId>) {
    if !graph.nodes.iter().any(|node| node.is_arithmetic) {
        return;
    }
    let mut parts = UnionFind::<u32>::new(graph.nodes.len());
    for id in graph.ids() {
        for input in (0..graph.arity(id)).filter_map(|number| graph.input(id, number)) {
            // A leaf that others lift too would stay, so it counts only for a whole group.
            let ArithmeticNode { role, readers, .. } = graph[input];
            let is_shared = matches!(role, Role::Leaf(_)) && readers.number + readers.digits > 1;
            if joins_at_leaves || !is_shared {
                parts.union(input.0, id.0);
            }
        }
    }
    let (parts, mut excess) = (parts.into_labeling(), vec![0; graph.nodes.len()]);
    for id in graph.ids() {
        excess[parts[id.index()] as usize] += price(graph, id) - i64::from(graph[id].gates);
    }
    for id in graph.ids() {
        if graph[id].is_arithmetic && excess[parts[id.index()] as usize] >= 0 {
            match graph[id].role {
                Role::Sum(_) => doubtful.push(id),
                _ => graph.set_arithmetic(id, false),
            }
        }
    }
}
