//! Which bits of each value are needed. A value is emitted before its uses, so one pass backwards
//! finds that exactly: for each bit, each element of an array, and each iteration of a loop.
//!
//! A step promises only that these bits of its result are right. The others hold valid labels of
//! any value. A word of which no unknown bit is needed is dead, and reads as a constant.

use rustc_hash::FxHashSet;

use super::ir::{Action, Argument, Edge, Ir, Source, SourceId, Term, ValueId};
use crate::circuit::bits::and_below;
use crate::circuit::{Circuit, Primitive, Shape};

pub struct Demand {
    /// For each operation. It is 0 exactly if the operation is dead.
    bits: Vec<u64>,
    /// The indexed stores that spread, and so read the element that they replace.
    spreads: FxHashSet<ValueId>,
}

impl Demand {
    pub fn of(ir: &Ir, spreads: FxHashSet<ValueId>) -> Demand {
        let mut bits = vec![0; ir.body.operations.len()];
        for value in ir.values().rev() {
            let wanted = match ir[value].action {
                Action::Decode { .. } | Action::Store { .. } | Action::Gates { .. } => {
                    bits[value.index()]
                }
                Action::Move { merged, .. } => ir.shape(merged).needed(bits[merged.index()]),
                Action::Compute(..)
                | Action::Sum { .. }
                | Action::Rank { .. }
                | Action::Join(_)
                | Action::Load { .. }
                | Action::Stored { .. }
                | Action::GateOutput { .. }
                | Action::Phi { .. } => {
                    let wanted = bits[value.index()];
                    if ir.shape(value).needed(wanted) == 0 { 0 } else { wanted }
                }
                Action::Mark
                | Action::Exit(_)
                | Action::Output(_)
                | Action::Persist { .. }
                | Action::Close { .. } => 1,
            };
            bits[value.index()] = wanted;
            if wanted != 0 {
                reads(ir, &spreads, (value, wanted), |read, wanted| bits[read.index()] |= wanted);
            }
        }
        Demand { bits, spreads }
    }

    #[inline]
    pub fn bits(&self, value: ValueId) -> u64 {
        self.bits[value.index()]
    }

    #[inline]
    pub fn is_live(&self, value: ValueId) -> bool {
        self.bits(value) != 0
    }

    pub fn spreads(&self, store: ValueId) -> bool {
        self.spreads.contains(&store)
    }

    /// The shape that the step for a live word gives it.
    #[inline]
    pub fn shape(&self, ir: &Ir, value: ValueId) -> Shape {
        ir.shape(value).only(self.bits(value))
    }

    /// Shows `visit` each value that the live operation `value` reads.
    #[inline]
    pub fn visit_reads(&self, ir: &Ir, value: ValueId, mut visit: impl FnMut(ValueId)) {
        reads(ir, &self.spreads, (value, self.bits(value)), |read, _| visit(read));
    }

    /// Like [`visit_reads`](Self::visit_reads), as if all of `value` were needed.
    pub fn visit_possible_reads(&self, ir: &Ir, value: ValueId, mut visit: impl FnMut(ValueId)) {
        reads(ir, &self.spreads, (value, ir.width.mask()), |read, _| visit(read));
    }

    /// The word that a step sees if it reads `source` through `shape`. A dead word is stored as its
    /// known ones, and is read just as a live one would be, which makes it a constant.
    #[inline(always)]
    pub fn seen(&self, ir: &Ir, source: SourceId, shape: Shape) -> Shape {
        match source.value() {
            Some(value) if !self.is_live(value) => {
                Shape::exactly(shape.impose(ir.width, ir.shape(value).ones))
            }
            _ => shape,
        }
    }

    /// What a step sees that reads `argument` through all that is known of it there.
    #[inline(always)]
    pub fn resolve(&self, ir: &Ir, argument: Argument) -> Shape {
        self.seen(ir, argument.source, ir.catalog[argument.shape])
    }

    /// The circuit for the live word `value`, which applies `primitive` to `arguments`.
    #[inline]
    pub fn circuit(
        &self,
        ir: &Ir,
        value: ValueId,
        (primitive, arguments): (Primitive, [Argument; 3]),
    ) -> Circuit {
        let mut circuit = narrowed(ir, ir.circuit(value, primitive, arguments), self.bits(value));
        for (shape, argument) in circuit.operands.iter_mut().zip(arguments) {
            *shape = self.seen(ir, argument.source, *shape);
        }
        circuit
    }
}

/// The circuit that a step runs to give the bits `wanted` of `circuit`. Both the demand on its
/// operands and the step itself follow from this, so the two cannot disagree.
#[inline]
fn narrowed(ir: &Ir, circuit: Circuit, wanted: u64) -> Circuit {
    if circuit.only_moves_wires() {
        // Shapes would spare no row, and cost bytes.
        let whole = Shape::whole(ir.width);
        let operands = circuit.operands.map(|it| if it.constant().is_some() { it } else { whole });
        return Circuit { operands, result: whole, ..circuit };
    }
    let result = circuit.result.only(wanted);
    let is_bitwise =
        matches!(circuit.primitive, Primitive::And | Primitive::Or | Primitive::Select);
    Circuit { result: if is_bitwise { result } else { result.without_gaps() }, ..circuit }
}

/// The bits of a ring operation's argument that its arithmetic label takes, to be right in `bits`.
/// It is either the argument's own label, or is lifted from the argument's wires.
#[inline]
fn as_number(ir: &Ir, value: ValueId, argument: Argument, bits: u64) -> u64 {
    ir.catalog[argument.shape].needed(bits) | if is_ring(&ir[value].action) { bits } else { 0 }
}

/// Whether an operation adds, multiplies or ranks, and so may be done on arithmetic labels.
#[inline]
pub fn is_ring(action: &Action) -> bool {
    match action {
        Action::Compute(Primitive::Shl, [_, count, _]) => {
            matches!(count.source.source(), Source::Constant(_))
        }
        Action::Compute(primitive, _) => {
            matches!(primitive, Primitive::Add | Primitive::Sub | Primitive::Mul)
        }
        Action::Sum { .. } | Action::Rank { .. } => true,
        _ => false,
    }
}

/// The bits that a store spreads, if its elements need `wanted`. It is never empty.
pub fn spread_bits(ir: &Ir, words: [Argument; 2], wanted: u64) -> u64 {
    let [old, new] = words.map(|word| ir.catalog[word.shape].known(ir.width));
    let differing = wanted & (old.unknown() | new.unknown() | (old.ones ^ new.ones));
    if differing == 0 { wanted } else { differing }
}

/// Shows `visit` each value that the operation `value` reads, and the bits of it that `wanted` take.
#[inline]
fn reads(
    ir: &Ir,
    spreads: &FxHashSet<ValueId>,
    (value, wanted): (ValueId, u64),
    mut visit: impl FnMut(ValueId, u64),
) {
    let (width, catalog, action) = (ir.width, &ir.catalog, &ir[value].action);
    let mut read =
        |source: SourceId, bits| source.value().into_iter().for_each(|it| visit(it, bits));
    let of = |value| Source::Value(value).id();
    let needed = ir.shape(value).needed(wanted);
    match *action {
        Action::Compute(primitive, arguments) => {
            let whole = ir.circuit(value, primitive, arguments);
            let circuit = narrowed(ir, whole, wanted);
            let in_gates = circuit.reads(width, circuit.result.needed(wanted));
            // A number has all its low bits, however few of them the result's shape needs.
            let in_numbers = if is_ring(action) { whole.reads(width, wanted) } else { [0; 3] };
            for (number, argument) in arguments.into_iter().enumerate() {
                let Some(source) = argument.source.value() else { continue };
                let bits = circuit.operands[number].needed(in_gates[number]);
                read(argument.source, bits | as_number(ir, source, argument, in_numbers[number]));
            }
        }
        Action::Sum { terms, .. } => {
            for &Term { word, .. } in catalog.terms(terms) {
                let Some(source) = word.source.value() else { continue };
                read(word.source, as_number(ir, source, word, and_below(wanted)));
            }
        }
        Action::Rank { word, .. } => {
            let Some(source) = word.source.value() else { return };
            read(word.source, as_number(ir, source, word, width.mask()));
        }
        Action::Join(parts) => {
            parts
                .into_iter()
                .for_each(|(part, bits)| read(part, Shape::unsigned(bits.into()).unknown));
        }
        Action::Decode { index, mask } => read(index, mask),
        Action::Load { index, table, hot: Some(hot) } => {
            let selector = catalog[table].selector;
            read(of(hot), 1);
            read(index, selector.mask);
        }
        Action::Load { index, table, hot: None } => {
            read(index, catalog[table].selector.mask);
            catalog.elements(table).iter().for_each(|&element| read(element, needed));
        }
        Action::Store { hot, old, new } => {
            read(of(hot), 1);
            if spreads.contains(&value) {
                let bits = spread_bits(ir, [old, new], wanted);
                [old, new].into_iter().for_each(|word| read(word.source, bits));
            }
        }
        Action::Stored { store, old, .. } => {
            read(of(store), needed);
            match ir[store].action {
                Action::Store { new, .. } if !spreads.contains(&store) => {
                    [old, new]
                        .into_iter()
                        .for_each(|it| read(it.source, catalog[it.shape].needed(needed)));
                }
                _ => read(old.source, needed),
            }
        }
        Action::Gates { run } => {
            catalog.gates.all[run as usize].words.iter().for_each(|&(word, mask)| read(word, mask));
        }
        Action::GateOutput { gates, .. } => read(of(gates), 1),
        Action::Move { source, .. } => read(source, wanted),
        Action::Output(source) | Action::Persist { source, .. } => read(source, width.mask()),
        Action::Close { edge, .. } => match edge {
            Edge::Branch { taken: flag, .. } | Edge::Check { failed: flag, .. } => {
                read(flag.source, 1 << flag.bit);
            }
            Edge::Merge(_) | Edge::Trap(_) | Edge::End => {}
        },
        Action::Phi { .. } | Action::Mark | Action::Exit(_) => {}
    }
}
