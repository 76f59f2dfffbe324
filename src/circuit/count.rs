//! The back end that only counts rows. With it, the circuits are the analyzer's abstract
//! interpreter too, so a plan cannot disagree with the garbling about a size or a known bit.

use std::ops::Range;

use super::Gates;
use crate::machine::Width;

pub struct Counter {
    width: Width,
    rows: u32,
}

impl Counter {
    /// What `circuit` returns, and its rows.
    #[inline]
    pub fn count<T>(width: Width, circuit: impl FnOnce(&mut Counter) -> T) -> (T, u32) {
        let mut counter = Counter { width, rows: 0 };
        (circuit(&mut counter), counter.rows)
    }
}

impl Gates for Counter {
    type Wires = ();

    fn width(&self) -> Width {
        self.width
    }

    fn zeros(&mut self) {}
    fn shifted(&mut self, (): &(), _: i32) {}
    fn xor(&mut self, (): &mut (), (): &()) {}
    fn xor_bit(&mut self, (): &mut (), (): &(), _: u32, _: u64) {}
    fn copy_up(&mut self, (): &mut (), _: u32, _: u64) {}
    fn flip(&mut self, (): &mut (), _: u64) {}
    fn clear(&mut self, (): &mut (), _: u64) {}

    fn and(&mut self, (): &mut (), (): &(), gates: Range<u32>) {
        self.rows += gates.end - gates.start;
    }

    fn and_bit(&mut self, (): &mut (), (): &(), _: u32, gates: Range<u32>) {
        self.rows += gates.end - gates.start;
    }

    fn add(&mut self, (): &mut (), (): &(), gates: Range<u32>) {
        self.rows += gates.end - gates.start;
    }
}
