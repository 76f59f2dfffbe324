//! Neighbouring neurons that read none of each other's results are performed side by side. Each has
//! its own rows, whose positions are its tweaks, so no byte depends on which thread takes it.

use std::mem;
use std::sync::Mutex;

use super::rank::{Ranked, rank_of_sum};
use super::side::{Malformed, Side, Surroundings};
use super::slots::Space;
use super::words::Performer;
use crate::circuit::gadgets::{Number, Party};
use crate::crypto::gates::{Kernels, kernels};
use crate::format::object::{Computation, Rank, RankForm, RankInput, Slot, Step};
use crate::limits;

/// Runs the last on the calling thread, and meanwhile the second on up to that many other threads.
/// It returns when all have.
pub type Cores = fn(usize, &(dyn Fn() + Sync), &mut dyn FnMut());

/// For a party without a host.
pub const ONE_CORE: Cores = |_, _, own| own();

/// Fewer are not worth waking a thread for.
const NEURONS_PER_THREAD: usize = 3;

/// A party's way to work on the rows of one neuron, on any thread.
pub trait Fork<Rows>: Sync {
    fn party<'a>(&'a self, kernels: &'a dyn Kernels, rows: Rows, position: u64) -> impl Party + 'a
    where
        Rows: 'a;
}

/// Whether `step` may wait. The memory of a run has no room for many large vectors at once.
#[inline]
pub fn is_neuron<Target>(step: &Step<Target>) -> bool {
    let Step::Compute(_, computation @ Computation::Rank(rank)) = step else { return false };
    let searched = rank.search.cell_bits + rank.search.rounds;
    matches!(rank.input, RankInput::Sum { .. })
        && searched.max(computation.hot_bits().unwrap_or(0)) <= limits::SHARED_SEARCH_BITS
        && rank.count >> limits::SHARED_SEARCH_BITS == 0
}

/// A `Rank` of a sum, whose rows lie at `position`.
struct Neuron<Rows> {
    result: Slot,
    rank: Box<Rank>,
    rows: Rows,
    position: u64,
    places: Vec<u64>,
    ranked: Result<Ranked, Malformed>,
}

/// The neurons of a frame that wait to be performed. Their results are stored in order, once all
/// have read their terms.
#[derive(Default)]
pub struct Neurons<Rows>(Vec<Neuron<Rows>>);

impl<Rows: Default + Send> Neurons<Rows> {
    /// Whether some wait that must be performed before `step`.
    #[inline]
    pub fn hold_up<Target>(&self, step: &Step<Target>) -> bool {
        if self.0.is_empty() || self.0.len() == limits::WAITING_NEURONS || !is_neuron(step) {
            return !self.0.is_empty();
        }
        let Step::Compute(_, Computation::Rank(rank)) = step else { return true };
        let RankInput::Sum { multiples, .. } = &rank.input else { return true };
        let mut numbers =
            self.0.iter().filter(|it| matches!(it.rank.form, RankForm::Number { .. }));
        numbers.any(|it| multiples.binary_search_by_key(&it.result, |term| term.number).is_ok())
    }

    /// `step` [`is_neuron`].
    pub fn push<Target>(&mut self, step: Step<Target>, rows: Rows, position: u64) {
        let Step::Compute(result, Computation::Rank(rank)) = step else {
            unreachable!("only a rank waits");
        };
        let (places, ranked) = (Vec::new(), Err(Malformed));
        self.0.push(Neuron { result, rank, rows, position, places, ranked });
    }

    /// Performs all that wait. Each thread has kernels of its own, under `gate_key`.
    pub fn perform<S: Side, O: Surroundings<S>>(
        &mut self,
        performer: &mut Performer<'_, S, O>,
        fork: &impl Fork<Rows>,
        (cores, gate_key): (Cores, &[u8; 16]),
    ) -> Result<(), O::Error> {
        for neuron in &mut self.0 {
            neuron.places = performer.places(&neuron.rank)?;
        }
        let threads = (self.0.len() / NEURONS_PER_THREAD).clamp(1, limits::NEURON_THREADS);
        let (width, numbers) = (performer.side.width(), &performer.slots.numbers);
        let queue = Mutex::new(self.0.iter_mut());
        let work = |kernels: &dyn Kernels| {
            while let Some(neuron) = queue.lock().map_or(None, |mut queue| queue.next()) {
                neuron.perform(fork, kernels, numbers);
            }
        };
        cores(threads - 1, &|| work(&*kernels(width, gate_key)), &mut || {
            work(performer.side.kernels())
        });
        self.0.drain(..).try_for_each(|Neuron { result, rank, ranked, .. }| {
            performer.set_ranked(result, &Computation::Rank(rank), ranked?)
        })
    }
}

impl<Rows: Default> Neuron<Rows> {
    fn perform(&mut self, fork: &impl Fork<Rows>, kernels: &dyn Kernels, numbers: &Space<Number>) {
        let party = &mut fork.party(kernels, mem::take(&mut self.rows), self.position);
        self.ranked = rank_of_sum(party, &self.rank, numbers, &self.places);
    }
}
