//! Finds the arithmetic nodes among the live operations.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::nodes::{ArithmeticGraph, ArithmeticNode, NO_NODE, NodeId, Readers, Role};
use super::ranks::{Ranks, Searches};
use crate::analysis::cost::{self, RowCounts};
use crate::analysis::demand::{Demand, is_ring};
use crate::analysis::ir::{Action, Argument, Ir, TermList, ValueId};
use crate::circuit::Primitive;
use crate::circuit::gadgets::MAX_SEARCH_BITS;

/// How many of a word's leaves, on paths that exclude each other, stay on offer to later readers.
const LEAVES_ON_OFFER: usize = 4;

/// With every node arithmetic that can be, and no lanes yet.
pub fn find(ir: &Ir, demand: &Demand, order: &[ValueId], ranks: &Ranks) -> ArithmeticGraph {
    let may_gain = may_gain(ir, order);
    let mut finder = Finder {
        ir,
        demand,
        graph: ArithmeticGraph::default(),
        defined: vec![NO_NODE; ir.body.operations.len()],
        leaves: FxHashMap::default(),
        rows: RowCounts::new(ir.width),
    };
    for &value in order {
        match ir[value].action {
            Action::Compute(primitive, arguments) if may_gain[value.index()] => {
                finder.add(value, primitive, arguments);
            }
            Action::Sum { terms, .. } => finder.add_sum(value, terms),
            Action::Rank { word, stairs, .. } => {
                finder.add_rank(value, word, ranks.searches(word, stairs))
            }
            _ => demand.visit_reads(ir, value, |read| finder.read_bits(value, read)),
        }
    }
    let mut graph = finder.graph;
    for id in graph.ids() {
        if graph[id].role == Role::Product {
            graph.order_factors(id);
        }
        graph.count_as_reader(id, 1);
    }
    graph
}

/// For each operation, whether it multiplies, or is next to another that adds or multiplies. To
/// split a lone sum takes more than its gates.
fn may_gain(ir: &Ir, order: &[ValueId]) -> Vec<bool> {
    let mut may_gain = vec![false; ir.body.operations.len()];
    for &value in order.iter().filter(|&&value| is_ring(&ir[value].action)) {
        let (arity, multiplies) = match ir[value].action {
            Action::Sum { terms, .. } => (terms.count, true),
            Action::Rank { .. } => (1, true),
            action => (2, matches!(action, Action::Compute(Primitive::Mul, _))),
        };
        may_gain[value.index()] = multiplies;
        let inputs = (0..arity).filter_map(|number| ir.argument(value, number).source.value());
        for input in inputs.filter(|&input| is_ring(&ir[input].action)) {
            (may_gain[input.index()], may_gain[value.index()]) = (true, true);
        }
    }
    may_gain
}

struct Finder<'a> {
    ir: &'a Ir,
    demand: &'a Demand,
    graph: ArithmeticGraph,
    rows: RowCounts,
    /// For each operation that is a node.
    defined: Vec<NodeId>,
    /// A word that is read with another shape is another leaf: it has other bits to lift.
    leaves: FxHashMap<Argument, SmallVec<[NodeId; LEAVES_ON_OFFER]>>,
}

impl Finder<'_> {
    fn add(&mut self, value: ValueId, primitive: Primitive, arguments: [Argument; 3]) {
        let inputs = [0, 1].map(|number| self.input(value, number, arguments[number as usize]));
        let is_product = primitive == Primitive::Mul && !inputs.contains(&NO_NODE);
        let rows = self.rows.of(&self.demand.circuit(self.ir, value, (primitive, arguments)));
        let role = if is_product { Role::Product } else { Role::Linear };
        self.define(value, role, inputs, cost::gates(rows).total());
    }

    fn add_sum(&mut self, value: ValueId, terms: TermList) {
        let list = TermList { first: self.graph.term_inputs.len() as u32, ..terms };
        let (sum_bits, mut gates) = (self.demand.shape(self.ir, value).top(), 0);
        for (number, term) in (0..).zip(self.ir.catalog.terms(terms)) {
            let input = self.input(value, number, term.word);
            self.graph.term_inputs.push(input);
            if let Some(node) = self.graph.nodes.get(input.index()) {
                gates += term_in_gates(node.value_bits.into(), term.factor, sum_bits);
            }
        }
        self.define(value, Role::Sum(list), [NO_NODE; 2], gates);
    }

    fn add_rank(&mut self, value: ValueId, word: Argument, searches: &Searches) {
        let inputs = [self.input(value, 0, word), NO_NODE];
        let search = ArithmeticNode {
            role: Role::Search(searches.of_sum.price.total() as u32),
            inputs,
            is_arithmetic: true,
            gates: searches.of_word.price.total() as u32,
            split_bits: searches.of_sum.search.bits as u8,
            ..leaf(value, 0, 0)
        };
        self.push(search);
        let (bits, _) = self.demand.shape(self.ir, value).as_number(self.ir.width);
        self.defined[value.index()] =
            self.push(ArithmeticNode { role: Role::Rank, ..leaf(value, 0, bits) });
    }

    /// `reader` is no node. A rank has its result's vector at hand, which is all that some need.
    #[inline]
    fn read_bits(&mut self, reader: ValueId, value: ValueId) {
        let (ir, id) = (self.ir, self.defined[value.index()]);
        let Some(node) = self.graph.nodes.get_mut(id.index()) else { return };
        match (node.role, ir[reader].action) {
            (Role::Rank, Action::Decode { mask, .. }) if mask.count_ones() <= MAX_SEARCH_BITS => {
                self.graph.decodes.insert(id, reader);
            }
            (Role::Rank, Action::Load { table, hot: Some(hot), .. }) => {
                let whole = ir.catalog[table].selector.mask;
                if matches!(ir[hot].action, Action::Decode { mask, .. } if mask == whole) {
                    return;
                }
            }
            _ => {}
        }
        node.readers.bits += 1;
    }

    fn define(&mut self, value: ValueId, role: Role, inputs: [NodeId; 2], gates: u64) {
        let shape = self.demand.shape(self.ir, value);
        self.defined[value.index()] = self.push(ArithmeticNode {
            role,
            inputs,
            is_arithmetic: true,
            gates: gates.try_into().unwrap_or(u32::MAX),
            split_bits: shape.top() as u8,
            ..leaf(value, 0, shape.as_number(self.ir.width).0)
        });
    }

    #[inline]
    fn input(&mut self, reader: ValueId, number: u32, argument: Argument) -> NodeId {
        let (ir, shape) = (self.ir, self.demand.resolve(self.ir, argument));
        if shape.constant().is_some() {
            return NO_NODE;
        }
        let defined = argument.source.value().map(|value| self.defined[value.index()]);
        if let Some(node) = defined.filter(|&node| node != NO_NODE) {
            return node;
        }
        let on_offer = self.leaves.entry(argument).or_default();
        let serves = |leaf: &&NodeId| {
            ir.dominates(ir[self.graph[**leaf].operation].segment, ir[reader].segment)
        };
        if let Some(&leaf) = on_offer.iter().rfind(serves) {
            return leaf;
        }
        if on_offer.len() == LEAVES_ON_OFFER {
            on_offer.remove(0);
        }
        on_offer.push(NodeId(self.graph.nodes.len() as u32));
        self.push(leaf(reader, number, shape.as_number(ir.width).0))
    }

    fn push(&mut self, node: ArithmeticNode) -> NodeId {
        self.graph.nodes.push(node);
        NodeId(self.graph.nodes.len() as u32 - 1)
    }
}

fn leaf(operation: ValueId, number: u32, value_bits: u32) -> ArithmeticNode {
    ArithmeticNode {
        operation,
        role: Role::Leaf(number),
        inputs: [NO_NODE; 2],
        is_arithmetic: false,
        readers: Readers::default(),
        gates: 0,
        split_bits: 0,
        value_bits: value_bits as u8,
        lanes: 0,
        product_lanes: 0,
    }
}

/// A low estimate of the price to multiply a word by `factor` and add it to a sum, in gates.
#[inline]
fn term_in_gates(word_bits: u32, factor: i32, sum_bits: u32) -> u64 {
    let magnitude = u64::from(factor.unsigned_abs());
    let signed_digits = (magnitude ^ (3 * magnitude)).count_ones();
    let addition = sum_bits.saturating_sub(3 + magnitude.trailing_zeros());
    cost::gates((signed_digits - 1) * word_bits.min(sum_bits) + addition).total()
}
