//! Times taken in rounds. A machine's speed drifts, so all that will be compared runs once in each
//! round, and a ratio is the median of the rounds' own ratios.

use std::hint::black_box;
use std::time::Instant;

use vram::internals::{Backend, aes_bound};

use crate::Result;
use crate::clock::processor_seconds;

/// Seconds, one for each round.
#[derive(Clone, Default)]
pub struct Samples(Vec<f64>);

impl Samples {
    pub fn push(&mut self, seconds: f64) {
        self.0.push(seconds);
    }

    /// Takes the processor time of `work`.
    pub fn time<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = processor_seconds();
        let result = black_box(work());
        self.push(processor_seconds() - start);
        result
    }

    /// Takes the time until `work` returns.
    pub fn wait_for<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = black_box(work());
        self.push(start.elapsed().as_secs_f64());
        result
    }

    /// Takes the mean of `repeats` runs, after one that warms the caches.
    pub fn time_warm<T>(&mut self, repeats: u32, mut work: impl FnMut() -> Result<T>) -> Result<T> {
        let result = work()?;
        let start = processor_seconds();
        for _ in 0..repeats {
            black_box(work()?);
        }
        self.push((processor_seconds() - start) / f64::from(repeats));
        Ok(result)
    }

    pub fn median(&self) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[sorted.len() / 2]
    }

    pub fn worst(&self) -> f64 {
        self.0.iter().copied().fold(0.0, f64::max)
    }

    /// How many times as long this takes as `other`.
    pub fn over(&self, other: &Samples) -> f64 {
        self.combine(other, |own, other| own / other).median()
    }

    pub fn plus(&self, other: &Samples) -> Samples {
        self.combine(other, |own, other| own + other)
    }

    fn combine(&self, other: &Samples, join: impl Fn(f64, f64) -> f64) -> Samples {
        assert_eq!(self.0.len(), other.0.len(), "both ran in every round");
        Samples(self.0.iter().zip(&other.0).map(|(&own, &other)| join(own, other)).collect())
    }
}

/// The AES blocks that a gate's hashes take, if it shares none.
pub const GARBLING_BLOCKS: f64 = 4.0;
pub const EVALUATING_BLOCKS: f64 = 2.0;

/// The time of one AES block on one core, when the core does nothing else.
#[derive(Default)]
pub struct Bound(Samples);

impl Bound {
    /// Takes the fastest back end's best of three, so that noise can only flatter the bound.
    pub fn sample(&mut self) {
        let times = Backend::FASTEST_FIRST.repeat(3).into_iter().filter_map(block_seconds);
        self.0.push(times.fold(f64::INFINITY, f64::min));
    }

    pub fn blocks_per_second(&self) -> f64 {
        self.0.median().recip()
    }

    /// How many blocks take as long as `time`.
    pub fn blocks(&self, time: &Samples) -> f64 {
        time.over(&self.0)
    }

    /// The share of the bound that `rows` rows of `blocks` blocks each reach in `time`.
    pub fn share(&self, rows: u64, blocks: f64, time: &Samples) -> f64 {
        self.0.over(time) * blocks * rows as f64
    }
}

/// `None` if this CPU lacks `backend`.
pub fn block_seconds(backend: Backend) -> Option<f64> {
    let start = processor_seconds();
    let blocks = aes_bound(backend, 200_000)?;
    Some((processor_seconds() - start) / blocks as f64)
}
