//! The search of each rank, and the lists of places that end the object.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Pool;
use crate::analysis::ir::{Action, Argument, Ir, ListId, ShapeId, Stairs, StairsId, ValueId};
use crate::analysis::searches::{self, Fitted};
use crate::circuit::bits::length;
use crate::format::checksum;
use crate::format::object::{BLOCK_ELEMENTS, Constants, Places};
use crate::isa::InstructionIndex;

/// The best search of a word's bits, and that of its arithmetic label.
#[derive(Clone, Copy)]
pub struct Searches {
    pub of_word: Fitted,
    pub of_sum: Fitted,
    /// Between each two places, if that is always the same.
    stride: Option<u64>,
}

pub struct Ranks {
    searches: FxHashMap<(StairsId, ShapeId), Searches>,
    /// Where each list lies that is not even, and the number of its first place that is there.
    lists: FxHashMap<ListId, (Constants, u32)>,
}

impl Ranks {
    /// Puts its lists in front of those in `pool`, whose distances from the end stay as they are.
    pub fn of(ir: &Ir, order: &[ValueId], pool: &mut Pool) -> Ranks {
        let (mut searches, mut wanted) = (FxHashMap::default(), BTreeMap::new());
        for &value in order {
            let Action::Rank { word, stairs, .. } = ir[value].action else { continue };
            let fitted =
                searches.entry((stairs, word.shape)).or_insert_with(|| fit(ir, word, stairs));
            if fitted.stride.is_none() {
                let Stairs { list, first, count, .. } = ir.catalog.stairs[stairs];
                let (part, _): &mut (Range<u32>, InstructionIndex) =
                    wanted.entry(list).or_insert((first..first, ir[value].at));
                *part = part.start.min(first)..part.end.max(first + count);
            }
        }
        let (mut bytes, mut lists) = (Vec::new(), FxHashMap::default());
        for (list, (part, at)) in wanted {
            let (start, places) = (bytes.len() as u64, ir.catalog.stairs.list(list));
            let element_bytes = append(&mut bytes, &places[part.start as usize..part.end as usize]);
            let constants =
                Constants { from_end: start, length: part.len() as u32, element_bytes, first: 0 };
            lists.insert(list, (constants, part.start));
            pool.payers.push((at, bytes.len() as u64 - start));
        }
        pool.bytes.splice(..0, bytes);
        let total = pool.bytes.len() as u64;
        lists.values_mut().for_each(|(list, _)| list.from_end = total - list.from_end);
        Ranks { searches, lists }
    }

    #[inline]
    pub fn searches(&self, word: Argument, stairs: StairsId) -> &Searches {
        &self.searches[&(stairs, word.shape)]
    }

    /// As a step names them, for a search from `origin`.
    pub fn places(&self, ir: &Ir, (word, id): (Argument, StairsId), origin: i64) -> Places {
        let Stairs { list, first, .. } = ir.catalog.stairs[id];
        let place =
            |number: u32| ir.catalog.stairs.list(list)[number as usize].wrapping_sub(origin);
        if let Some(stride) = self.searches(word, id).stride {
            return Places::Even { first: place(first) as u64, stride };
        }
        let (constants, pooled) = self.lists[&list];
        Places::Listed {
            constants: Constants { first: first - pooled, ..constants },
            shift: place(pooled),
        }
    }
}

fn fit(ir: &Ir, word: Argument, stairs: StairsId) -> Searches {
    let (places, Stairs { min, max, .. }) =
        (ir.catalog.stairs.places(stairs), ir.catalog.stairs[stairs]);
    let (bits, origin) = searches::span(ir.catalog[word.shape], ir.width);
    let mut gaps = places.windows(2).map(|pair| pair[1].abs_diff(pair[0]));
    let first_gap = gaps.next().unwrap_or(0);
    Searches {
        of_word: searches::of_word(places, origin, bits),
        of_sum: searches::of_sum(places, (min, max), origin, ir.width),
        stride: gaps.all(|gap| gap == first_gap).then_some(first_gap),
    }
}

/// Writes each place's distance from the first, and returns the bytes that each takes.
fn append(bytes: &mut Vec<u8>, places: &[i64]) -> u8 {
    let element_bytes = length(places[places.len() - 1].abs_diff(places[0])).div_ceil(u8::BITS);
    for block in places.chunks(BLOCK_ELEMENTS as usize) {
        let start = bytes.len();
        for place in block {
            bytes.extend(&place.abs_diff(places[0]).to_le_bytes()[..element_bytes as usize]);
        }
        bytes.extend(checksum(&[&bytes[start..]]));
    }
    element_bytes as u8
}
