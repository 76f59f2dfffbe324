//! The parts of an object that a run has fetched, and how much to fetch next.
//!
//! A read that goes on near where an earlier fetch ended gets twice as much as that one, and any
//! other starts small again. So a short path fetches little, and a long one makes few round trips.
//! "Near" widens with each trip, since a path that keeps skipping is also a long one.

use std::collections::BTreeMap;
use std::ops::Range;

use hyper::body::Bytes;

use crate::limits::{STORE_CACHE_BYTES, STORE_FIRST_READ_BYTES, STORE_LARGEST_READ_BYTES};

#[derive(Default)]
pub struct Cache {
    /// By their positions. They never overlap.
    extents: BTreeMap<u64, Extent>,
    fetches: u64,
    uses: u64,
}

struct Extent {
    bytes: Bytes,
    last_use: u64,
}

impl Cache {
    /// The bytes from `position` to the end of the extent that has it.
    pub fn get(&mut self, position: u64) -> Option<&[u8]> {
        let (start, extent) = self.extents.range_mut(..=position).next_back()?;
        let offset =
            usize::try_from(position - start).ok().filter(|&it| it < extent.bytes.len())?;
        self.uses += 1;
        extent.last_use = self.uses;
        Some(&extent.bytes[offset..])
    }

    /// Chooses what to fetch for a read whose start is missing, and makes room for it.
    pub fn plan(&mut self, read: Range<u64>, size: u64) -> Range<u64> {
        let before = self.extents.range(..read.start).next_back();
        let before = before.map(|(&start, extent)| start..start + extent.bytes.len() as u64);
        let grown = before.as_ref().and_then(|before| {
            let length = before.end - before.start;
            let reach =
                (self.fetches * STORE_FIRST_READ_BYTES).clamp(length, STORE_LARGEST_READ_BYTES);
            (read.start - before.end <= reach).then_some(2 * length)
        });
        let length = grown.unwrap_or(0).max(read.end - read.start);
        let length = length.clamp(STORE_FIRST_READ_BYTES, STORE_LARGEST_READ_BYTES);
        let next = self.extents.range(read.start..).next().map_or(size, |(&start, _)| start);
        let end = next.min(read.start + length);
        // A fetch that is cut short grows backwards, or each sliver before it would cost a trip.
        let start = end.saturating_sub(length).max(before.map_or(0, |before| before.end));

        while self.held() + (end - start) > STORE_CACHE_BYTES
            && let Some((&stalest, _)) = self.extents.iter().min_by_key(|(_, it)| it.last_use)
        {
            self.extents.remove(&stalest);
        }
        start..end
    }

    pub fn insert(&mut self, position: u64, bytes: Bytes) {
        self.fetches += 1;
        self.extents.insert(position, Extent { bytes, last_use: self.uses });
    }

    fn held(&self) -> u64 {
        self.extents.values().map(|extent| extent.bytes.len() as u64).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: u64 = 1 << 30;
    static ZEROS: [u8; STORE_LARGEST_READ_BYTES as usize] = [0; _];

    /// The round trips and the bytes that reads of 100 bytes at `positions` take.
    fn cost(positions: impl IntoIterator<Item = u64>) -> (u64, u64) {
        let (mut cache, mut fetched) = (Cache::default(), 0);
        for position in positions {
            if cache.get(position).is_none() {
                let Range { start, end } = cache.plan(position..position + 100, SIZE);
                cache.insert(start, Bytes::from_static(&ZEROS[..(end - start) as usize]));
                fetched += end - start;
                assert!(cache.get(position).is_some() && cache.held() <= STORE_CACHE_BYTES);
            }
        }
        (cache.fetches, fetched)
    }

    #[test]
    fn a_few_scattered_reads_fetch_little() {
        assert_eq!(cost((0..10).map(|n| n * (SIZE / 10))), (10, 10 * STORE_FIRST_READ_BYTES));
    }

    #[test]
    fn a_long_path_takes_few_trips_even_if_it_skips() {
        const LENGTH: u64 = 100 << 20;
        for (stride, most_trips) in [(4 << 10, 20), (100 << 10, 20), (1 << 20, 35)] {
            let (trips, bytes) = cost((0..LENGTH).step_by(stride));
            assert!(trips <= most_trips, "{trips} trips at a stride of {stride}");
            assert!(bytes <= LENGTH + STORE_LARGEST_READ_BYTES);
        }
    }

    #[test]
    fn a_pool_that_a_long_path_keeps_going_back_to_is_fetched_once() {
        let mut random = fastrand::Rng::with_seed(1);
        let path = || ((1 << 20)..(100 << 20)).step_by(4 << 10);
        let (alone, _) = cost(path());
        let (trips, _) = cost(path().flat_map(|position| [position, random.u64(..1 << 20)]));
        assert!(trips <= alone + 30, "{trips} trips against {alone}");
    }
}
