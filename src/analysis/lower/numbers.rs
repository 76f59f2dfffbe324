//! The steps for arithmetic labels. Additions and constant multiples have none of their own: their
//! terms gather, until a reader needs the sum.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::operations::Lowering;
use crate::analysis::choose::{ArithmeticGraph, ArithmeticNode, NodeId, Role};
use crate::analysis::ir::{Action, Argument, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::analysis::usage::Method;
use crate::circuit::Primitive;
use crate::circuit::bits::and_below;
use crate::format::object::{Computation, Multiple, Operand, Shaped, Slot, Widths};

/// A sum is made once it has this many terms, so that its step fits a frame,
const MOST_TERMS: usize = 2500;
/// or holds on to this many numbers that nothing else reads, each of which takes a slot.
const MOST_HELD: u32 = 16;

/// A sum that has not been made yet. Its arithmetic wraps.
#[derive(Clone, Default)]
pub(super) struct Terms {
    multiples: SmallVec<[Multiple; 1]>,
    pub constant: i64,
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
    pub(super) graph: &'a ArithmeticGraph,
    /// The first node that has not been lowered.
    next: NodeId,
    /// For each node so far, its number if that has been made.
    pub(super) numbers: Vec<Option<Slot>>,
    /// The sums that are not made, and how many readers each still has.
    pending: FxHashMap<NodeId, (Terms, u32)>,
    digits: FxHashMap<NodeId, Slot>,
}

impl<'a> Numbers<'a> {
    pub fn new(graph: &'a ArithmeticGraph) -> Numbers<'a> {
        let (pending, digits) = Default::default();
        Numbers {
            graph,
            next: NodeId(0),
            numbers: Vec::with_capacity(graph.nodes.len()),
            pending,
            digits,
        }
    }

    /// Lowers an operation, with the leaves that it is the first to read.
    #[inline]
    pub fn lower(&mut self, lowering: &mut Lowering<'_>, value: ValueId) {
        let (ir, graph) = (lowering.ir, self.graph);
        while let Some(node) = graph.nodes.get(self.next.index()).filter(|it| it.operation == value)
        {
            let id = self.next;
            self.next = id + 1;
            self.numbers.push(None);
            if let Role::Leaf(number) = node.role {
                if node.digit_lanes() > 0 {
                    // Each reader answers for the bits that it uses.
                    self.convert(lowering, id, lowering.shaped(ir.argument(value, number), 0));
                }
                continue;
            }
            match node.role {
                Role::Search(_) => continue,
                Role::Rank => return self.rank(lowering, NodeId(id.0 - 1), id),
                _ => {}
            }
            if node.is_arithmetic {
                self.arithmetic(lowering, id);
            } else {
                lowering.lower(value);
            }
            if node.digit_lanes() > 0 {
                let (operand, shape) =
                    (Operand::Slot(lowering.slot(value)), lowering.result_shape(value));
                self.convert(lowering, id, Shaped { operand, shape });
            }
            return;
        }
        lowering.lower(value);
    }

    /// From bits to the other forms that a node's readers want.
    pub(super) fn convert(&mut self, lowering: &mut Lowering<'_>, id: NodeId, word: Shaped) {
        let node = &self.graph[id];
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

    #[inline]
    fn arithmetic(&mut self, lowering: &mut Lowering<'_>, id: NodeId) {
        let node = &self.graph[id];
        let number =
            if let (Role::Product, [Some(first), Some(second)]) = (node.role, node.inputs()) {
                let used = and_below(lowering.chosen.demand.bits(node.operation));
                for number in 0..2 {
                    self.check_input(
                        lowering,
                        lowering.ir.argument(node.operation, number),
                        [first, second].map(Some),
                        used,
                    );
                }
                let terms = self.take(second);
                let (digits, number) = (self.digits[&first], make(lowering, terms, node.lanes));
                let widths = Widths { digits: self.graph[first].digit_bits(), lanes: node.lanes };
                lowering.buffer.note(Method::Product);
                lowering.buffer.compute(Computation::Multiply { digits, number, widths })
            } else {
                lowering.buffer.note(Method::Sum);
                let terms = self.terms(lowering, id);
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
            let shape = lowering.result_shape(node.operation).without_gaps();
            reached::note_if(node.lanes > node.split_bits, Optimisation::WidenedLanes);
            lowering.buffer.note(Method::Split);
            let word = lowering.buffer.compute(Computation::Split { number, shape });
            lowering.define(node.operation, word);
        }
    }

    /// The terms of a node that is linear in its inputs.
    #[inline]
    fn terms(&mut self, lowering: &mut Lowering<'_>, id: NodeId) -> Terms {
        let (ir, node) = (lowering.ir, &self.graph[id]);
        let wanted = lowering.chosen.demand.bits(node.operation);
        match ir[node.operation].action {
            Action::Compute(primitive, arguments) => {
                let used = ir.circuit(node.operation, primitive, arguments).reads(ir.width, wanted);
                let inputs = node.inputs();
                let operands =
                    [0, 1].map(|it| self.input(lowering, arguments[it], inputs[it], used[it]));
                linear(lowering, node, primitive, operands)
            }
            Action::Sum { terms, constant } => {
                reached::note(Optimisation::Reduction);
                let mut sum = Terms { constant: constant as i64, ..Terms::default() };
                sum.multiples.reserve(MOST_TERMS.min(terms.count as usize));
                for (number, term) in (0..).zip(ir.catalog.terms(terms)) {
                    let input = self.input(
                        lowering,
                        term.word,
                        self.graph.input(id, number),
                        and_below(wanted),
                    );
                    sum = sum.plus(times(lowering, node, input, term.factor.into()));
                    if sum.multiples.len() >= MOST_TERMS {
                        sum = Terms::of(make(lowering, sum, node.lanes), node);
                    }
                }
                sum
            }
            _ => unreachable!("only sums and products are nodes"),
        }
    }

    /// The terms of `argument`, which has the node `input` unless it is a constant.
    #[inline]
    pub(super) fn input(
        &mut self,
        lowering: &Lowering<'_>,
        argument: Argument,
        input: Option<NodeId>,
        used: u64,
    ) -> Terms {
        match input {
            Some(node) => {
                self.check_input(lowering, argument, [input, None], used);
                self.take(node)
            }
            None => Terms {
                constant: lowering.shaped(argument, used).shape.ones as i64,
                ..Terms::default()
            },
        }
    }

    /// Shows the check of computed bits what is used of `argument`, whose node is among `inputs`.
    #[inline]
    fn check_input(
        &self,
        lowering: &Lowering<'_>,
        argument: Argument,
        inputs: [Option<NodeId>; 2],
        used: u64,
    ) {
        let Some(value) = argument.source.value() else { return };
        let defines_it = |&id: &NodeId| {
            self.graph[id].operation == value && !matches!(self.graph[id].role, Role::Leaf(_))
        };
        match inputs.iter().flatten().any(defines_it) {
            true => lowering.bits.read_number(value, used),
            false => _ = lowering.shaped(argument, used),
        }
    }

    #[inline]
    fn take(&mut self, id: NodeId) -> Terms {
        if let Some(number) = self.numbers[id.index()] {
            return Terms::of(number, &self.graph[id]);
        }
        let (terms, readers) = self.pending.remove(&id).expect("a site counts its readers");
        if readers > 1 {
            self.pending.insert(id, (terms.clone(), readers - 1));
        }
        terms
    }
}

#[inline]
fn linear(
    lowering: &mut Lowering<'_>,
    node: &ArithmeticNode,
    primitive: Primitive,
    [left, right]: [Terms; 2],
) -> Terms {
    match primitive {
        Primitive::Add => left.plus(right),
        Primitive::Sub => left.plus(times(lowering, node, right, -1)),
        Primitive::Shl => times(lowering, node, left, 1 << right.constant),
        Primitive::Mul if node.inputs()[1].is_none() => times(lowering, node, left, right.constant),
        Primitive::Mul => times(lowering, node, right, left.constant),
        _ => unreachable!("{primitive:?} is no node"),
    }
}

/// To scale a long sum again and again would take quadratic time, so that is made first.
#[inline]
fn times(lowering: &mut Lowering<'_>, node: &ArithmeticNode, terms: Terms, factor: i64) -> Terms {
    match terms.multiples.len() <= MOST_HELD as usize {
        true => terms.times(factor),
        false => Terms::of(make(lowering, terms, node.lanes), node).times(factor),
    }
}

/// The slot of `terms` modulo 2^`lanes`.
fn make(lowering: &mut Lowering<'_>, terms: Terms, lanes: u8) -> Slot {
    let (multiples, constant) = reduced(terms, lanes);
    match multiples[..] {
        [Multiple { number, factor: 1 }] if constant == 0 => number,
        _ => lowering.buffer.compute(Computation::Sum { multiples, constant, lanes }),
    }
}

/// The multiples and the constant of `terms` modulo 2^`lanes`, as a step has them.
pub(super) fn reduced(terms: Terms, lanes: u8) -> (Vec<Multiple>, i64) {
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
    (multiples, constant)
}
