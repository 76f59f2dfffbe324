//! The word circuits and the gadgets on each back end, against the AES bound.

use vram::internals::{Backend, Gadget, GarbledChain, GarbledGadget, Operation};

use crate::samples::{Bound, EVALUATING_BLOCKS, GARBLING_BLOCKS, Samples, block_seconds};
use crate::table;

const ROUNDS: usize = 101;
/// 256 kB, which stays in the second-level cache.
const ROWS: usize = 16_000;
/// A gadget takes microseconds, so one sample has several.
const REPEATS: u64 = 32;
const OPERATIONS: [Operation; 3] = [Operation::Add, Operation::Multiply, Operation::Divide];

struct Entry {
    chain: GarbledChain,
    garbling: Samples,
    evaluating: Samples,
}

impl Entry {
    fn all(backend: Option<Backend>) -> Option<Vec<Entry>> {
        let new = |operation| {
            let chain = GarbledChain::new(backend, operation, ROWS)?;
            Some(Entry { chain, garbling: Samples::default(), evaluating: Samples::default() })
        };
        OPERATIONS.into_iter().map(new).collect()
    }

    fn sample(&mut self) {
        // The other entries have pushed the rows out of the cache.
        self.chain.garble();
        self.garbling.time(|| self.chain.garble());
        self.evaluating.time(|| self.chain.evaluate());
    }

    fn figures(&self, bound: &Bound, baseline: &Entry) -> [String; 3] {
        let rows = self.chain.rows() as u64;
        let sides = [
            (&self.garbling, &baseline.garbling, GARBLING_BLOCKS),
            (&self.evaluating, &baseline.evaluating, EVALUATING_BLOCKS),
        ];
        [
            sides.map(|(time, ..)| table::rate(rows, time.median())),
            sides.map(|(time, _, blocks)| format!("{:.2}", bound.share(rows, blocks, time))),
            sides.map(|(time, baseline, _)| format!("{:.1}", baseline.over(time))),
        ]
        .map(|pair| pair.join(" / "))
    }
}

pub fn run() {
    circuits();
    gadgets();
}

fn circuits() {
    let backends = Backend::FASTEST_FIRST.map(Some).into_iter().chain([None]);
    let mut lineup: Vec<_> = backends
        .filter_map(|backend| Some((backend, Samples::default(), Entry::all(backend)?)))
        .collect();
    let mut bound = Bound::default();
    for _ in 0..ROUNDS {
        bound.sample();
        for (backend, aes, entries) in &mut lineup {
            backend.and_then(block_seconds).into_iter().for_each(|seconds| aes.push(seconds));
            entries.iter_mut().for_each(Entry::sample);
        }
    }

    let (.., baselines) = lineup.last().expect("one gate at a time runs everywhere");
    let mut rows = Vec::new();
    for (backend, aes, entries) in &lineup {
        for ((operation, entry), baseline) in OPERATIONS.iter().zip(entries).zip(baselines) {
            let (name, aes) = match backend {
                Some(backend) => (format!("{backend:?}"), table::rate(1, aes.median())),
                None => ("One gate at a time".to_owned(), String::new()),
            };
            let [rate, share, speedup] = entry.figures(&bound, baseline);
            rows.push([name, aes, format!("{operation:?}"), rate, share, speedup]);
        }
    }
    let blocks = bound.blocks_per_second() / 1e6;
    table::print(
        &format!("Kernels, garbling / evaluating. The bound is {blocks:.0} M AES blocks/s."),
        ["Back end", "M blocks/s", "Operation", "M rows/s", "Of the bound", "× one gate at a time"],
        &rows,
    );
}

fn gadgets() {
    let pairs = Backend::FASTEST_FIRST
        .into_iter()
        .flat_map(|backend| Gadget::ALL.map(|gadget| (backend, gadget)));
    let entry = |(backend, gadget)| {
        Some((backend, gadget, GarbledGadget::new(backend, gadget)?, <[Samples; 2]>::default()))
    };
    let (mut lineup, mut bound) = (Vec::from_iter(pairs.filter_map(entry)), Bound::default());
    for _ in 0..ROUNDS {
        bound.sample();
        for (.., garbled, [garbling, evaluating]) in &mut lineup {
            garbling.time(|| (0..REPEATS).for_each(|_| garbled.garble()));
            evaluating.time(|| (0..REPEATS).for_each(|_| garbled.evaluate()));
        }
    }

    let rows = lineup.iter().map(|(backend, gadget, garbled, times)| {
        let both = |figure: &dyn Fn(&Samples) -> String| times.each_ref().map(figure).join(" / ");
        [
            format!("{backend:?}"),
            format!("{gadget:?}"),
            garbled.blocks().to_string(),
            both(&|time| table::time(time.median() / REPEATS as f64)),
            both(&|time| format!("{:.0}", bound.blocks(time) / REPEATS as f64)),
        ]
    });
    table::print(
        "Gadgets on 32-bit words, garbling / evaluating.",
        ["Back end", "Gadget", "AES blocks", "Time", "In times of a block"],
        &rows.collect::<Vec<_>>(),
    );
}
