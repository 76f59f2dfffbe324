//! Finds the indices that are made of constants alone, and are unknown only because paths merged.
//! A user who counted on such a counter would not otherwise see why a table appears.

use std::collections::BTreeMap;

use super::demand::Demand;
use super::ir::{Action, Ir, Source, SourceId};
use crate::isa::InstructionIndex;

/// For each instruction that has such an index, the instruction after the merge that lost it.
pub type LostIndices = BTreeMap<InstructionIndex, InstructionIndex>;

/// Why a word is not known. Of several reasons, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    Not,
    SinceMerge(InstructionIndex),
    FromInput,
}

pub fn lost_indices(ir: &Ir, demand: &Demand) -> LostIndices {
    let (mut lost, mut reasons) =
        (LostIndices::new(), Vec::with_capacity(ir.body.operations.len()));
    for value in ir.values() {
        let operation = &ir[value];
        let of = |source: SourceId| match source.source() {
            Source::Constant(_) => Unknown::Not,
            Source::Value(value) => reasons[value.index()],
            Source::Input(_) | Source::Persistent(_) => Unknown::FromInput,
        };
        let reason = match operation.action {
            Action::Compute(_, [a, b, c]) => of(a.source).max(of(b.source)).max(of(c.source)),
            Action::Sum { terms, .. } => {
                let reasons = ir.catalog.terms(terms).iter().map(|term| of(term.word.source));
                reasons.max().unwrap_or(Unknown::Not)
            }
            Action::Rank { word, .. } => of(word.source),
            Action::Join([(low, _), (high, _)]) => of(low).max(of(high)),
            Action::Phi { paths } => {
                let moved = (1..=paths).map(|path| match ir[value + path].action {
                    Action::Move { source, .. } => of(source),
                    _ => Unknown::FromInput,
                });
                moved
                    .max()
                    .filter(|&it| it != Unknown::Not)
                    .unwrap_or(Unknown::SinceMerge(operation.at))
            }
            Action::Load { index, .. } | Action::Decode { index, .. } => {
                if let (Unknown::SinceMerge(merge), true) = (of(index), demand.is_live(value)) {
                    lost.entry(operation.at).or_insert(merge);
                }
                Unknown::FromInput
            }
            _ => Unknown::FromInput,
        };
        reasons.push(reason);
    }
    lost
}
