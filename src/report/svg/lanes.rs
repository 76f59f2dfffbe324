//! Gives each segment that shows, and each wait for a merge, a height of its own.

use std::collections::BTreeMap;
use std::ops::Range;

use super::columns::Columns;
use super::stretch::{Moment, Opening, Stretch};
use crate::analysis::{Ending, Segment};
use crate::limits;

/// A column, and a lane unless what is there is not drawn.
pub type Stop = (usize, Option<usize>);

/// The line on which the ways into one merge wait for it, or the last way waits for τ.
pub struct Rail {
    /// The segments that end on it.
    pub segments: Vec<usize>,
    /// Where they end.
    pub ways: Vec<Stop>,
    /// Where they lead.
    pub target: Stop,
    /// `None` if no way has to wait, or no lane is left.
    pub lane: Option<usize>,
}

#[derive(Default)]
pub struct Lanes {
    /// For the segments that are drawn.
    pub of_segment: BTreeMap<usize, usize>,
    pub rails: Vec<Rail>,
    /// Segments for which no lane was left.
    pub left_out: u64,
    taken: Vec<[bool; limits::SVG_COLUMNS]>,
}

impl Lanes {
    pub fn new(segments: &[Segment], all: &[Stretch], columns: &Columns, tau: u64) -> Lanes {
        let mut lanes = Lanes::default();
        lanes.place_segments(all, columns);
        lanes.place_rails(segments, all, columns, tau);
        lanes
    }

    pub fn count(&self) -> usize {
        self.taken.len()
    }

    pub fn of(&self, segment: usize) -> Option<usize> {
        self.of_segment.get(&segment).copied()
    }

    fn place_segments(&mut self, all: &[Stretch], columns: &Columns) {
        let spans = all.iter().map(|stretch| columns.span(stretch)).enumerate();
        let mut shown: Vec<_> = spans.filter(|(_, span)| !span.is_empty()).collect();
        // A way that goes straight on has the first claim to its lane.
        shown
            .sort_by_key(|(it, span)| (span.start, !matches!(all[*it].opening, Opening::Ahead(_))));
        for (number, span) in shown {
            let wanted = match all[number].opening {
                Opening::Entry | Opening::Merge => 0,
                Opening::Ahead(parent) => self.of(parent).unwrap_or(0),
                Opening::Aside(parent) => self.of(parent).unwrap_or(0) + 1,
            };
            match self.take(wanted, span) {
                Some(lane) => _ = self.of_segment.insert(number, lane),
                None => self.left_out += 1,
            }
        }
    }

    fn place_rails(&mut self, segments: &[Segment], all: &[Stretch], columns: &Columns, tau: u64) {
        let mut rails = BTreeMap::<usize, Rail>::new();
        for (number, (segment, stretch)) in segments.iter().zip(all).enumerate() {
            let (next, moment) = match segment.ending {
                Ending::Merge(next) => (next.index(), all[next.index()].from),
                Ending::Exit(_) => (all.len(), Moment::at(tau)),
                _ => continue,
            };
            let way = (columns.of(stretch.to), self.of(number));
            let lane = if next == all.len() { way.1.or(Some(0)) } else { self.of(next) };
            let target = (columns.of(moment), lane);
            let is_lost =
                |(_, lane): (_, Option<_>), at| lane.is_none() && columns.showing(at).is_some();
            if way.0 < target.0 && !is_lost(way, stretch.to) && !is_lost(target, moment) {
                let empty = Rail { segments: Vec::new(), ways: Vec::new(), target, lane: None };
                let rail = rails.entry(next).or_insert(empty);
                rail.segments.push(number);
                rail.ways.push(way);
            }
        }
        for mut rail in rails.into_values() {
            rail.ways.sort_unstable();
            rail.ways.dedup();
            let waiting = rail.ways.iter().filter(|way| way.0 + 1 < rail.target.0);
            if let Some(wanted) = waiting.map(|way| way.1.unwrap_or(1)).max() {
                rail.lane = self.take(wanted, rail.ways[0].0 + 1..rail.target.0);
                if rail.lane.is_none() {
                    continue;
                }
            }
            self.rails.push(rail);
        }
    }

    /// The first lane from `wanted` down that is free in `columns`, or else any.
    fn take(&mut self, wanted: usize, columns: Range<usize>) -> Option<usize> {
        let is_free = |lane: &usize| {
            self.taken.get(*lane).is_none_or(|taken| !taken[columns.clone()].contains(&true))
        };
        let lane = (wanted..limits::SVG_LANES).chain(0..wanted).find(is_free)?;
        self.taken.resize(self.taken.len().max(lane + 1), [false; limits::SVG_COLUMNS]);
        self.taken[lane][columns].fill(true);
        Some(lane)
    }
}
