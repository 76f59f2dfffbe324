//! The cheapest search for a list of places.

use super::cost::{self, Price};
use crate::circuit::Shape;
use crate::circuit::bits::{length, low_bits};
use crate::circuit::gadgets::Search;
use crate::machine::Width;

/// A search of a signed value less `origin`, which is never negative.
#[derive(Clone, Copy)]
pub struct Fitted {
    pub search: Search,
    pub origin: i64,
    pub price: Price,
}

/// The bits that a word of this shape has, and the least value that they can stand for.
pub fn span(shape: Shape, width: Width) -> (u32, i64) {
    let (bits, is_signed) = shape.as_number(width);
    (bits, if is_signed { -1 << (bits - 1) } else { 0 })
}

/// For the bits of a word, which stand for `bits` bits above `origin`. `places` are within those.
pub fn of_word(places: &[i64], origin: i64, bits: u32) -> Fitted {
    cheapest((0..bits).filter_map(|low_bits| fit(places, (origin, bits), low_bits, false)))
}

/// For a sum from `min` to `max`, as `places` are. A constant is free to add to a sum, so its origin
/// moves to where the places fill few cells, if the word is wide enough for that. It may also be
/// `of_bits`, the origin of the sum's bits, so that splitting those first is never better.
pub fn of_sum(places: &[i64], (min, max): (i64, i64), of_bits: i64, width: Width) -> Fitted {
    let bits_above = |origin: i64| (origin, length(max.abs_diff(origin)).max(1));
    let searches = (0..bits_above(of_bits).1).flat_map(|low_bits| {
        let origins =
            aligned_origin(places, min, low_bits).into_iter().chain([min, of_bits]).map(bits_above);
        origins.filter_map(move |origin| fit(places, origin, low_bits, true))
    });
    cheapest(searches.filter(|it| it.search.bits <= width.bits()))
}

fn cheapest(searches: impl Iterator<Item = Fitted>) -> Fitted {
    searches.min_by_key(|it| it.price.total()).expect("a binary search in two cells always fits")
}

/// The greatest origin up to `min` that starts a cell at the first place, and leaves all places in
/// one window of as few cells as they need.
fn aligned_origin(places: &[i64], min: i64, low: u32) -> Option<i64> {
    let last_cell = places[places.len() - 1].abs_diff(places[0]) >> low;
    let cell_bits = length(last_cell).max(1);
    let window = low_bits((low + cell_bits).min(u64::BITS));
    // The window may start earlier by as many cells as it has to spare.
    let (below, spare) =
        (min.wrapping_sub(places[0]) as u64 & window, low_bits(cell_bits) - last_cell);
    let reaches_a_start = (window - below) >> low < spare;
    min.checked_sub_unsigned(if reaches_a_start { below & low_bits(low) } else { below })
}

fn fit(
    places: &[i64],
    (origin, bits): (i64, u32),
    low_bits: u32,
    is_split: bool,
) -> Option<Fitted> {
    let [first, last] = [places[0], places[places.len() - 1]].map(|it| it.abs_diff(origin));
    let cell_bits = length(first ^ last).saturating_sub(low_bits).max(1);
    let mut search =
        Some(Search { bits, low_bits, cell_bits, rounds: 0 }).filter(|it| it.is_valid())?;
    search.rounds = Search::rounds_for(low_bits, places.iter().map(|it| it.abs_diff(origin)));
    let price = || cost::search(search, places.len() as u32, is_split);
    search.is_valid().then(|| Fitted { search, origin, price: price() })
}
