//! The steps for arithmetic labels. Additions and constant multiples have none of their own: their
//! terms gather, until a reader needs the sum.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::operations::Lowering;
use crate::analysis::choose::{ArithmeticGraph, ArithmeticNode, NodeId, Role};
use crate::analysis::ir::{Action, ValueId};
use crate::analysis::usage::Method;
use crate::circuit::Primitive;
use crate::format::object::{Computation, Multiple, Operand, Shaped, Slot, Widths};

/// A sum is made once it has this many terms, so that its step fits a frame,
const MOST_TERMS: usize = 2500;
/// or holds on to this many numbers that nothing else reads, each of which takes a slot.
const MOST_HELD: u32 = 16;

/// A sum that has not been made yet. Its arithmetic wraps.
#[derive(Clone, Default)]
struct Terms {
    multiples: SmallVec<[Multiple; 1]>,
    constant: i64,
    held: u32,
}

impl Terms {
    fn of(number: Slot, node: &ArithmeticNode) -> Terms {
        let multiples = smallvec![Multiple { number, factor: 1 }];
        Terms { multiples, constant: 0, held: u32::from(node.readers.number == 1) }
    }

    #[inline]
    fn times(mut self, factor: i64) -> Terms {
        self.multiples.iter_mut().for_each(|it| it.factor = it.factor.wrapping_mul(factor));
        Terms { constant: self.constant.wrapping_mul(factor), ..self }
    }

    #[inline]
    fn plus(self, other: Terms) -> Terms {
        let is_longer = self.multiples.len() >= other.multiples.len();
        let (mut sum, shorter) = if is_longer { (self, other) } else { (other, self) };
        sum.multiples.extend_from_slice(&shorter.multiples);
        Terms {
            constant: sum.constant.wrapping_add(shorter.constant),
            held: sum.held + shorter.held,
            ..sum
        }
    }
}

pub struct Numbers<'a> {
    nodes: &'a ArithmeticGraph,
    /// The first node that has not been lowered.
    next: NodeId,
    /// For each node so far, its number if that has been made.
    numbers: Vec<Option<Slot>>,
    /// The sums that are not made, and how many readers each still has.
    pending: FxHashMap<NodeId, (Terms, u32)>,
    digits: FxHashMap<NodeId, Slot>,
}

impl<'a> Numbers<'a> {
    pub fn new(nodes: &'a ArithmeticGraph) -> Numbers<'a> {
        let (pending, digits) = Default::default();
        Numbers {
            nodes,
            next: NodeId(0),
            numbers: Vec::with_capacity(nodes.0.len()),
            pending,
            digits,
        }
    }

    /// Lowers an operation, with the leaves that it is the first to read.
    #[inline]
    pub fn lower(&mut self, lowering: &mut Lowering<'_>, value: ValueId) {
        let (ir, demand) = (lowering.ir, &lowering.chosen.demand);
        let Action::Compute(primitive, arguments) = ir[value].action else {
            return lowering.lower(value);
        };
        while let Some(node) =
            self.nodes.0.get(self.next.index()).filter(|node| node.operation == value)
        {
            let id = self.next;
            self.next = id + 1;
            self.numbers.push(None);
            if let Role::Leaf(number) = node.role {
                if node.digit_lanes() > 0 {
                    self.convert(lowering, id, lowering.shaped(arguments[usize::from(number)]));
                }
                continue;
            }
            if node.is_arithmetic {
                let constants = [0, 1].map(|it| demand.resolve(ir, arguments[it]).1.ones as i64);
                self.arithmetic(lowering, id, primitive, constants);
            } else {
                lowering.lower(value);
            }
            if node.digit_lanes() > 0 {
                let (operand, shape) =
                    (Operand::Slot(lowering.slot(value)), demand.shape(ir, value));
                self.convert(lowering, id, Shaped { operand, shape });
            }
            return;
        }
        lowering.lower(value);
    }

    /// From bits to the other forms that a node's readers want.
    fn convert(&mut self, lowering: &mut Lowering<'_>, id: NodeId, word: Shaped) {
        let node = &self.nodes[id];
        let (bits, (_, has_sign)) = (node.digit_bits(), word.shape.as_number(lowering.ir.width));
        let signed = has_sign && node.digit_lanes() > node.value_bits;
        let digits = lowering.buffer.compute(Computation::Digits { word, bits, signed });
        self.digits.insert(id, digits);
        if node.is_lifted() {
            let widths = Widths { digits: bits, lanes: node.lanes };
            lowering.buffer.note(Method::Lift);
            self.numbers[id.index()] =
                Some(lowering.buffer.compute(Computation::Lift { digits, widths }));
        }
    }

    /// `constants` are the values of the operands that are no nodes.
    #[inline]
    fn arithmetic(
        &mut self,
        lowering: &mut Lowering<'_>,
        id: NodeId,
        primitive: Primitive,
        constants: [i64; 2],
    ) {
        let node = &self.nodes[id];
        let number =
            if let (Role::Product, [Some(first), Some(second)]) = (node.role, node.inputs()) {
                let terms = self.take(second);
                let (digits, number) = (self.digits[&first], make(lowering, terms, node.lanes));
                let widths = Widths { digits: self.nodes[first].digit_bits(), lanes: node.lanes };
                lowering.buffer.note(Method::Product);
                lowering.buffer.compute(Computation::Multiply { digits, number, widths })
            } else {
                lowering.buffer.note(Method::Sum);
                let terms = self.linear(lowering, node, primitive, constants);
                let is_worth_sharing = node.readers.number > 1 && terms.multiples.len() > 1;
                if !(node.is_split() || is_worth_sharing)
                    && terms.multiples.len() < MOST_TERMS
                    && terms.held < MOST_HELD
                {
                    self.pending.insert(id, (terms, node.readers.number));
                    return;
                }
                make(lowering, terms, node.lanes)
            };
        self.numbers[id.index()] = Some(number);
        if node.is_split() {
            let shape = lowering.chosen.demand.shape(lowering.ir, node.operation).without_gaps();
            lowering.buffer.note(Method::Split);
            let word = lowering.buffer.compute(Computation::Split { number, shape });
            lowering.define(node.operation, word);
        }
    }

    #[inline]
    fn linear(
        &mut self,
        lowering: &mut Lowering<'_>,
        node: &ArithmeticNode,
        primitive: Primitive,
        constants: [i64; 2],
    ) -> Terms {
        let [left, right] = [0, 1].map(|number| match node.inputs()[number] {
            Some(input) => self.take(input),
            None => Terms { constant: constants[number], ..Terms::default() },
        });
        // To scale a long sum again and again would take quadratic time.
        let mut times = |terms: Terms, factor| match terms.multiples.len() <= MOST_HELD as usize {
            true => terms.times(factor),
            false => Terms::of(make(lowering, terms, node.lanes), node).times(factor),
        };
        match primitive {
            Primitive::Add => left.plus(right),
            Primitive::Sub => left.plus(times(right, -1)),
            Primitive::Shl => times(left, 1 << right.constant),
            Primitive::Mul if node.inputs()[1].is_none() => times(left, right.constant),
            Primitive::Mul => times(right, left.constant),
            _ => unreachable!("{primitive:?} is no site"),
        }
    }

    #[inline]
    fn take(&mut self, id: NodeId) -> Terms {
        if let Some(number) = self.numbers[id.index()] {
            return Terms::of(number, &self.nodes[id]);
        }
        let (terms, readers) = self.pending.remove(&id).expect("a site counts its readers");
        if readers > 1 {
            self.pending.insert(id, (terms.clone(), readers - 1));
        }
        terms
    }
}

/// The slot of `terms` modulo 2^`lanes`.
fn make(lowering: &mut Lowering<'_>, terms: Terms, lanes: u8) -> Slot {
    let reduced = |number: i64| number << (64 - lanes) >> (64 - lanes);
    let (mut multiples, constant) = (terms.multiples.into_vec(), reduced(terms.constant));
    multiples.sort_by_key(|multiple| multiple.number);
    multiples.dedup_by(|later, first| {
        let is_same = later.number == first.number;
        first.factor = first.factor.wrapping_add(if is_same { later.factor } else { 0 });
        is_same
    });
    multiples.iter_mut().for_each(|multiple| multiple.factor = reduced(multiple.factor));
    multiples.retain(|multiple| multiple.factor != 0);
    match multiples[..] {
        [Multiple { number, factor: 1 }] if constant == 0 => number,
        _ => lowering.buffer.compute(Computation::Sum { multiples, constant, lanes }),
    }
}
