//! Folds VRAM time into a bounded number of columns.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::stretch::{Moment, Opening, Stretch};
use crate::analysis::{Ending, Segment};
use crate::isa::SourceLine;
use crate::limits;
use crate::program::Program;

/// As many as fit a page. Each kind of folding is used only if the one before leaves more.
const COMFORTABLE: usize = 56;

const FOLDINGS: [Folding; 5] = [
    Folding { first_laps: usize::MAX, most_ticks: 40 },
    Folding { first_laps: usize::MAX, most_ticks: 12 },
    Folding { first_laps: 2, most_ticks: 12 },
    Folding { first_laps: 2, most_ticks: 5 },
    Folding { first_laps: 1, most_ticks: 5 },
];

/// A fold is about as wide as this many columns, so it never stands for fewer moments.
const SHORTEST_FOLD: usize = 8;

#[derive(Clone, Copy)]
struct Folding {
    /// Of the segments that are alike, this many are shown, and the last.
    first_laps: usize,
    /// Of more ticks than this in which no segment ends, only the ends are shown.
    most_ticks: u64,
}

/// Stands for the moments from `first` up to the next column's.
#[derive(Clone, Copy)]
pub struct Column {
    pub first: Moment,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Moment,
    /// This many ticks.
    Ticks(u64),
    /// Whole segments.
    Fold,
}

pub struct Columns(pub Vec<Column>);

impl Columns {
    pub fn new(program: &Program, segments: &[Segment], all: &[Stretch], tau: u64) -> Columns {
        let laps = laps(program, &segments[..all.len()], all);
        let mut columns = Vec::new();
        for Folding { first_laps, most_ticks } in FOLDINGS {
            columns = fold(&moments(all, &laps, first_laps, tau), most_ticks);
            if columns.len() <= COMFORTABLE {
                break;
            }
        }
        if columns.len() > limits::SVG_COLUMNS {
            let (head, tail) = (COMFORTABLE * 2 / 3, COMFORTABLE / 3);
            columns[head].kind = Kind::Fold;
            columns.drain(head + 1..columns.len() - tail);
        }
        Columns(columns)
    }

    /// The column that `moment` is in.
    pub fn of(&self, moment: Moment) -> usize {
        self.0.partition_point(|column| column.first <= moment) - 1
    }

    /// The column of `moment`, unless it is folded away.
    pub fn showing(&self, moment: Moment) -> Option<usize> {
        Some(self.of(moment)).filter(|&column| self.0[column].kind == Kind::Moment)
    }

    /// The columns that are a segment's own. There are none if it is folded away.
    pub fn span(&self, stretch: &Stretch) -> Range<usize> {
        let (from, to) = (self.of(stretch.from), self.of(stretch.to));
        let is_folded = from == to && self.showing(stretch.to).is_none();
        let follows = matches!(stretch.opening, Opening::Ahead(_) | Opening::Aside(_));
        from + usize::from(follows || is_folded)..to + 1
    }
}

/// For each segment, how many like it come before. The last of its kind counts as a first.
fn laps(program: &Program, segments: &[Segment], all: &[Stretch]) -> Vec<usize> {
    let mut alike = FxHashMap::<_, Vec<usize>>::default();
    for (number, segment) in segments.iter().enumerate() {
        let line: SourceLine = program.lines[match segment.ending {
            Ending::Branch { at, .. } | Ending::Check { at, .. } | Ending::Trap { at, .. } => at,
            Ending::Merge(_) | Ending::Exit(_) => segment.at,
        }
        .index()];
        alike.entry((line, std::mem::discriminant(&segment.ending))).or_default().push(number);
    }
    let mut laps = vec![0; segments.len()];
    for mut numbers in alike.into_values() {
        numbers.sort_by_key(|&number| all[number].to);
        numbers.pop();
        numbers.into_iter().enumerate().for_each(|(lap, number)| laps[number] = lap);
    }
    laps
}

/// The moments at which something is drawn, in order, and whether each may be folded away.
fn moments(all: &[Stretch], laps: &[usize], first_laps: usize, tau: u64) -> Vec<(Moment, bool)> {
    let mut moments = vec![(Moment::at(0), false), (Moment::at(tau), false)];
    for (stretch, &lap) in all.iter().zip(laps) {
        let merge = (stretch.opening == Opening::Merge).then_some(stretch.from);
        let own = [merge, stretch.halt, Some(stretch.to)].into_iter().flatten();
        moments.extend(own.map(|moment| (moment, lap >= first_laps)));
    }
    moments.sort_unstable();
    moments.dedup_by_key(|(moment, _)| *moment);
    moments
}

fn fold(moments: &[(Moment, bool)], most_ticks: u64) -> Vec<Column> {
    let mut columns = Vec::new();
    for group in moments.chunk_by(|left, right| left.1 == right.1) {
        match group[0] {
            (first, true) if group.len() >= SHORTEST_FOLD => {
                push(&mut columns, Column { first, kind: Kind::Fold }, most_ticks);
            }
            _ => group.iter().for_each(|&(first, _)| {
                push(&mut columns, Column { first, kind: Kind::Moment }, most_ticks);
            }),
        }
    }
    columns
}

/// Adds `column`, after the ticks that lead up to it. A fold takes in those that follow it.
fn push(columns: &mut Vec<Column>, column: Column, most_ticks: u64) {
    if let Some(&Column { first: last, kind: Kind::Moment }) = columns.last() {
        let ticks = last.tick + 1..column.first.tick + u64::from(column.first.step > 0);
        let at = |tick, kind| Column { first: Moment::at(tick), kind };
        match ticks.end - ticks.start {
            count if count > most_ticks => columns.extend([
                at(ticks.start, Kind::Moment),
                at(ticks.start + 1, Kind::Ticks(count - 2)),
                at(ticks.end - 1, Kind::Moment),
            ]),
            _ => columns.extend(ticks.map(|tick| at(tick, Kind::Moment))),
        }
    }
    columns.push(column);
}
