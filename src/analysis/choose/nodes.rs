//! The graph of live additions and multiplications, and of the words that they take in.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::cost::{self, RowCounts};
use crate::analysis::demand::{Demand, is_ring};
use crate::analysis::ir::{Action, Argument, Ir, Source, ValueId};
use crate::circuit::Primitive;
use crate::isa::index_type;

index_type! {
    /// ArithmeticGraph are numbered in the object's order, so a node comes after its inputs.
    NodeId
}

const NO_NODE: NodeId = NodeId(u32::MAX);

/// How many of a word's leaves, on paths that exclude each other, stay on offer to later readers.
const LEAVES_ON_OFFER: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A word that is made some other way, and is this argument of its first reader. It serves all
    /// the readers that this one dominates.
    Leaf(u8),
    /// A sum, a difference or a constant multiple.
    Linear,
    /// It takes its first input as digits, and its second as a number.
    Product,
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
    inputs: [NodeId; 2],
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
pub struct ArithmeticGraph(pub Vec<ArithmeticNode>);

impl ArithmeticGraph {
    /// With every addition and multiplication arithmetic, and no lanes yet.
    pub fn find(ir: &Ir, demand: &Demand, order: &[ValueId]) -> ArithmeticGraph {
        let defined = vec![NO_NODE; ir.body.operations.len()];
        let mut finder = Finder {
            ir,
            demand,
            nodes: ArithmeticGraph::default(),
            defined,
            leaves: FxHashMap::default(),
            rows: RowCounts::new(ir.width),
        };
        for &value in order {
            match ir[value].action {
                ref action @ Action::Compute(primitive, arguments) if is_ring(action) => {
                    finder.add(value, primitive, arguments);
                }
                _ => demand.visit_reads(ir, value, |read| {
                    if let Some(node) = finder.nodes.0.get_mut(finder.defined[read.index()].index())
                    {
                        node.readers.bits += 1;
                    }
                }),
            }
        }
        let mut nodes = finder.nodes;
        for id in nodes.ids() {
            if nodes[id].role == Role::Product {
                nodes.order_factors(id);
            }
            nodes.count_as_reader(id, 1);
        }
        nodes
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        NodeId::each(NodeId(0)..NodeId(self.0.len() as u32))
    }

    /// Digits come from bits, so the factor that is there as bits gives them; or else the narrower.
    fn order_factors(&mut self, product: NodeId) {
        let burden =
            |id: NodeId| (self[id].is_arithmetic && !self[id].is_split(), self[id].value_bits);
        let [left, right] = self[product].inputs;
        if burden(right) <= burden(left) {
            self[product].inputs = [right, left];
        }
    }

    /// Adds `change` to the count of each form that `id` reads.
    #[inline]
    fn count_as_reader(&mut self, id: NodeId, change: i32) {
        let node = self[id];
        for (number, input) in node.inputs().into_iter().enumerate() {
            let Some(input) = input else { continue };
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
        &self.0[id.index()]
    }
}

impl IndexMut<NodeId> for ArithmeticGraph {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut ArithmeticNode {
        &mut self.0[id.index()]
    }
}

struct Finder<'a> {
    ir: &'a Ir,
    demand: &'a Demand,
    nodes: ArithmeticGraph,
    rows: RowCounts,
    /// For each operation that is a node.
    defined: Vec<NodeId>,
    /// A word that is read with another shape is another leaf: it has other bits to lift.
    leaves: FxHashMap<Argument, SmallVec<[NodeId; LEAVES_ON_OFFER]>>,
}

impl Finder<'_> {
    fn add(&mut self, operation: ValueId, primitive: Primitive, arguments: [Argument; 3]) {
        let (ir, demand) = (self.ir, self.demand);
        let inputs =
            [0, 1].map(|number| self.input(operation, number, arguments[usize::from(number)]));
        let is_product = primitive == Primitive::Mul && !inputs.contains(&NO_NODE);
        let rows = self.rows.of(&demand.circuit(ir, operation, (primitive, arguments)));
        let shape = demand.shape(ir, operation);
        self.defined[operation.index()] = self.push(ArithmeticNode {
            role: if is_product { Role::Product } else { Role::Linear },
            inputs,
            is_arithmetic: true,
            gates: cost::gates(rows).total() as u32,
            split_bits: shape.top() as u8,
            ..Finder::leaf(operation, 0, shape.as_number(ir.width).0)
        });
    }

    #[inline]
    fn input(&mut self, reader: ValueId, number: u8, argument: Argument) -> NodeId {
        let ir = self.ir;
        let shape = match self.demand.resolve(ir, argument) {
            (_, shape) if shape.constant().is_some() => return NO_NODE,
            (Source::Value(value), _) if self.defined[value.index()] != NO_NODE => {
                return self.defined[value.index()];
            }
            (_, shape) => shape,
        };
        let on_offer = self.leaves.entry(argument).or_default();
        let serves = |leaf: &&NodeId| {
            ir.dominates(ir[self.nodes[**leaf].operation].segment, ir[reader].segment)
        };
        if let Some(&leaf) = on_offer.iter().rfind(serves) {
            return leaf;
        }
        if on_offer.len() == LEAVES_ON_OFFER {
            on_offer.remove(0);
        }
        on_offer.push(NodeId(self.nodes.0.len() as u32));
        self.push(Finder::leaf(reader, number, shape.as_number(ir.width).0))
    }

    fn leaf(operation: ValueId, number: u8, value_bits: u32) -> ArithmeticNode {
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

    fn push(&mut self, node: ArithmeticNode) -> NodeId {
        self.nodes.0.push(node);
        NodeId(self.nodes.0.len() as u32 - 1)
    }
}
