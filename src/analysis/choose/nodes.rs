//! The graph of live additions and multiplications, and of the words that they take in.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use crate::analysis::ir::{TermList, ValueId};
use crate::isa::index_type;

index_type! {
    /// Nodes are numbered in the object's order, so a node comes after its inputs.
    NodeId
}

pub(super) const NO_NODE: NodeId = NodeId(u32::MAX);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A word that is made some other way, and is this argument of its first reader. It serves all
    /// the readers that this one dominates.
    Leaf(u32),
    /// A sum, a difference or a constant multiple.
    Linear,
    /// It takes its first input as digits, and its second as a number.
    Product,
    /// A sum of many terms, whose inputs are listed apart. It is always made as a number.
    Sum(TermList),
    /// The half of a rank that reads its word: as a number for this price, or else as bits.
    Search(u32),
    /// The next node, for the rank's result. It is made as bits, or lifted without them.
    Rank,
}

/// How many readers want each form of a word.
#[derive(Clone, Copy, Default)]
pub struct Readers {
    pub bits: u32,
    pub digits: u32,
    pub number: u32,
}

#[derive(Clone, Copy)]
pub struct ArithmeticNode {
    /// The operation that defines it, or for a leaf its first reader.
    pub operation: ValueId,
    pub role: Role,
    pub(super) inputs: [NodeId; 2],
    /// Whether it is made as a number. Otherwise it is made as bits.
    pub is_arithmetic: bool,
    pub readers: Readers,
    /// The price of making it in Boolean gates.
    pub gates: u32,
    /// The bits that a split gives, and those of its value.
    pub split_bits: u8,
    pub value_bits: u8,
    /// The k of its number, and the greatest k of a product that takes its digits.
    pub lanes: u8,
    pub product_lanes: u8,
}

impl ArithmeticNode {
    /// `None` for a constant.
    #[inline]
    pub fn inputs(&self) -> [Option<NodeId>; 2] {
        self.inputs.map(|input| (input != NO_NODE).then_some(input))
    }

    #[inline]
    pub fn is_split(&self) -> bool {
        self.is_arithmetic && self.readers.bits + self.readers.digits > 0
    }

    #[inline]
    pub fn is_lifted(&self) -> bool {
        !self.is_arithmetic && self.readers.number > 0
    }

    /// A rank's vector has the digits of its result, so a lift alone needs no bits.
    #[inline]
    pub fn is_lifted_by_rank(&self) -> bool {
        self.role == Role::Rank && self.is_lifted() && self.readers.bits + self.readers.digits == 0
    }

    /// The greatest k that its digits serve, or 0 if nothing takes them.
    #[inline]
    pub fn digit_lanes(&self) -> u8 {
        self.product_lanes.max(if self.is_lifted() { self.lanes } else { 0 })
    }

    #[inline]
    pub fn digit_bits(&self) -> u8 {
        self.value_bits.min(self.digit_lanes())
    }
}

#[derive(Default)]
pub struct ArithmeticGraph {
    pub nodes: Vec<ArithmeticNode>,
    pub(super) term_inputs: Vec<NodeId>,
    /// For a rank's result, an operation that decodes it.
    pub(super) decodes: FxHashMap<NodeId, ValueId>,
}

impl ArithmeticGraph {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        NodeId::each(NodeId(0)..NodeId(self.nodes.len() as u32))
    }

    /// The inputs of a node, by their places among its arguments or terms. A constant has none.
    #[inline]
    pub fn input(&self, id: NodeId, number: u32) -> Option<NodeId> {
        let input = match self[id].role {
            Role::Sum(terms) => self.term_inputs[(terms.first + number) as usize],
            _ => self[id].inputs[number as usize],
        };
        (input != NO_NODE).then_some(input)
    }

    #[inline]
    pub fn arity(&self, id: NodeId) -> u32 {
        if let Role::Sum(terms) = self[id].role { terms.count } else { 2 }
    }

    /// The operation that decodes a rank's result, if nothing else reads that.
    pub fn only_decode(&self, id: NodeId) -> Option<ValueId> {
        let Readers { bits, digits, number } = self[id].readers;
        self.decodes.get(&id).copied().filter(|_| bits + digits + number == 1)
    }

    /// Digits come from bits, so the factor that is there as bits gives them; or else the narrower.
    pub(super) fn order_factors(&mut self, product: NodeId) {
        let burden =
            |id: NodeId| (self[id].is_arithmetic && !self[id].is_split(), self[id].value_bits);
        let [left, right] = self[product].inputs;
        if burden(right) <= burden(left) {
            self[product].inputs = [right, left];
        }
    }

    /// Adds `change` to the count of each form that `id` reads.
    #[inline]
    pub(super) fn count_as_reader(&mut self, id: NodeId, change: i32) {
        let node = self[id];
        for number in 0..self.arity(id) {
            let Some(input) = self.input(id, number) else { continue };
            let readers = &mut self[input].readers;
            let count = match (node.is_arithmetic, node.role, number) {
                (false, ..) => &mut readers.bits,
                (true, Role::Product, 0) => &mut readers.digits,
                (true, ..) => &mut readers.number,
            };
            *count = count.wrapping_add_signed(change);
        }
    }

    /// Changes the form in which `id` is made.
    #[inline]
    pub fn set_arithmetic(&mut self, id: NodeId, is_arithmetic: bool) {
        self.count_as_reader(id, -1);
        self[id].is_arithmetic = is_arithmetic;
        self.count_as_reader(id, 1);
    }
}

impl Index<NodeId> for ArithmeticGraph {
    type Output = ArithmeticNode;

    #[inline]
    fn index(&self, id: NodeId) -> &ArithmeticNode {
        &self.nodes[id.index()]
    }
}

impl IndexMut<NodeId> for ArithmeticGraph {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut ArithmeticNode {
        &mut self.nodes[id.index()]
    }
}
