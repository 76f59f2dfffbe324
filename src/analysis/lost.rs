//! Finds the indices that are made of constants alone, and are unknown only because ways merged.
//! A user who counted on such a counter would not otherwise see why a table appears.

use std::collections::BTreeMap;

use super::demand::Demand;
use super::log::{Action, Source, SourceId, Unrolled};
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

pub fn lost_indices(unrolled: &Unrolled, demand: &Demand) -> LostIndices {
    let (mut lost, mut reasons) =
        (LostIndices::new(), Vec::with_capacity(unrolled.log.entries.len()));
    for value in unrolled.values() {
        let entry = &unrolled[value];
        let of = |source: SourceId| match source.source() {
            Source::Constant(_) => Unknown::Not,
            Source::Value(value) => reasons[value.index()],
            Source::Input(_) | Source::Persistent(_) => Unknown::FromInput,
        };
        let reason = match entry.action {
            Action::Compute(_, [a, b, c]) => of(a.source).max(of(b.source)).max(of(c.source)),
            Action::Join([(low, _), (high, _)]) => of(low).max(of(high)),
            Action::Merged { ways } => {
                let moved = (1..=ways).map(|way| match unrolled[value + way].action {
                    Action::Move { source, .. } => of(source),
                    _ => Unknown::FromInput,
                });
                moved
                    .max()
                    .filter(|&it| it != Unknown::Not)
                    .unwrap_or(Unknown::SinceMerge(entry.at))
            }
            Action::Load { index, .. } | Action::Decode { index, .. } => {
                if let (Unknown::SinceMerge(merge), true) = (of(index), demand.is_live(value)) {
                    lost.entry(entry.at).or_insert(merge);
                }
                Unknown::FromInput
            }
            _ => Unknown::FromInput,
        };
        reasons.push(reason);
    }
    lost
}
