//! Which bits of each value are needed. A value is emitted before its uses, so one pass backwards
//! finds that exactly: for each bit, each element of an array, and each iteration of a loop.
//!
//! A step promises only that these bits of its result are right. The others hold valid labels of
//! any value. A word of which no unknown bit is needed is dead, and reads as a constant.

use rustc_hash::FxHashSet;

use super::ir::{Action, Argument, Edge, Ir, Source, SourceId, ValueId};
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
                Action::Decode { .. } | Action::Store { .. } => bits[value.index()],
                Action::Move { merged, .. } => ir.shape(merged).needed(bits[merged.index()]),
                Action::Compute(..)
                | Action::Join(_)
                | Action::Load { .. }
                | Action::Stored { .. }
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

    /// `argument`, or the constant that it reads as if it is dead.
    #[inline(always)]
    pub fn resolve(&self, ir: &Ir, argument: Argument) -> (Source, Shape) {
        let (source, shape) = (argument.source.source(), ir.catalog[argument.shape]);
        match source {
            Source::Value(value) if !self.is_live(value) => {
                (source, Shape::exactly(shape.impose(ir.width, ir.shape(value).ones)))
            }
            _ => (source, shape),
        }
    }

    /// The circuit for the live word `value`, which applies `primitive` to `arguments`.
    #[inline]
    pub fn circuit(
        &self,
        ir: &Ir,
        value: ValueId,
        (primitive, arguments): (Primitive, [Argument; 3]),
    ) -> Circuit {
        let shape = |number: usize| self.resolve(ir, arguments[number]).1;
        let third = if primitive.arity() == 3 { shape(2) } else { Shape::exactly(0) };
        let operands = [shape(0), shape(1), third];
        if ir.circuit(value, primitive, arguments).only_moves_wires() {
            // Shapes would spare no row, and cost bytes.
            let whole = Shape::whole(ir.width);
            let operands = operands.map(|it| if it.constant().is_some() { it } else { whole });
            return Circuit { primitive, operands, result: whole };
        }
        let result = self.shape(ir, value);
        let is_bitwise = matches!(primitive, Primitive::And | Primitive::Or | Primitive::Select);
        Circuit {
            primitive,
            operands,
            result: if is_bitwise { result } else { result.without_gaps() },
        }
    }
}

/// Whether an operation adds or multiplies, and so may be done on arithmetic labels.
#[inline]
pub fn is_ring(action: &Action) -> bool {
    match action {
        Action::Compute(Primitive::Shl, [_, count, _]) => {
            matches!(count.source.source(), Source::Constant(_))
        }
        Action::Compute(primitive, _) => {
            matches!(primitive, Primitive::Add | Primitive::Sub | Primitive::Mul)
        }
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
            let (circuit, is_arithmetic) =
                (ir.circuit(value, primitive, arguments), is_ring(action));
            let is_bare = circuit.only_moves_wires();
            // A number has all its low bits, however few of them the result's shape needs.
            let bits = circuit.reads(width, if is_bare || is_arithmetic { wanted } else { needed });
            for ((argument, shape), bits) in arguments.into_iter().zip(circuit.operands).zip(bits) {
                let Some(source) = argument.source.value() else { continue };
                let as_stored = is_bare || is_arithmetic && is_ring(&ir[source].action);
                let as_shaped = !is_bare || is_arithmetic;
                let only_if = |applies, bits| if applies { bits } else { 0 };
                read(
                    argument.source,
                    only_if(as_stored, bits) | only_if(as_shaped, shape.needed(bits)),
                );
            }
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
