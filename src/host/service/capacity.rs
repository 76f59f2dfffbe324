//! Workers and memory. Each is reserved before it is used, first come first served.
//!
//! A request may take room for its body, then a worker, then room for its run, and waits for
//! nothing earlier in that order than what it holds. So no two can wait for each other.

use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use hyper::body::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::timeout;

use super::fault::Fault;
use super::objects::Objects;
use super::{Settings, system_memory};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// A semaphore counts a request for permits in 32 bits, so memory is counted in these.
const KIB: u64 = 1024;

/// Less would be gone before a run held its first words.
const LEAST_RUN_BYTES: u64 = 6 << 20;

pub struct Capacity {
    pub workers: Pool,
    /// Requests for objects that are gone may still be answered from the state. One at a time is
    /// enough, since it has one lock, and so they take no worker.
    pub replays: Pool,
    pub run_memory: Pool,
    /// For the requests and responses that are not small.
    pub message_memory: Pool,
}

pub struct Pool {
    pub permits: Arc<Semaphore>,
    size: u32,
    /// What one permit stands for.
    unit: u64,
    pub patience: Duration,
}

pub type Reservation = OwnedSemaphorePermit;

impl Capacity {
    pub fn new(settings: &Settings<'_>, objects: &Objects) -> Result<Capacity> {
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get) as u64;
        let workers =
            settings.workers.map_or(cores * objects.workers_per_core(), |it| it.get().into());
        let least = Capacity::budget_for(LEAST_RUN_BYTES + objects.cache_bytes());
        let memory =
            settings.max_memory.unwrap_or_else(|| least.max(system_memory::available() / 2));
        if memory < least {
            let message = format_args!("--max-memory must be at least {} MiB", least >> 20);
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok(Capacity {
            workers: Pool::new(workers, 1),
            replays: Pool::new(1, 1),
            run_memory: Pool::new(memory - memory / 4, KIB),
            message_memory: Pool::new(memory / 4, KIB),
        })
    }

    /// The `--max-memory` that leaves `bytes` for runs.
    pub fn budget_for(bytes: u64) -> u64 {
        bytes.div_ceil(3 * KIB).saturating_mul(4 * KIB)
    }
}

impl Pool {
    fn new(amount: u64, unit: u64) -> Pool {
        let size = (amount / unit).min(Semaphore::MAX_PERMITS as u64).min(u32::MAX.into()) as u32;
        let permits = Arc::new(Semaphore::new(size as usize));
        Pool { permits, size, unit, patience: limits::SERVICE_QUEUE_TIME }
    }

    pub fn total(&self) -> u64 {
        u64::from(self.size) * self.unit
    }

    pub fn reserved(&self) -> u64 {
        self.total().saturating_sub(self.permits.available_permits() as u64 * self.unit)
    }

    /// Waits for `amount`, or for the whole pool if that is less.
    pub async fn reserve(&self, amount: u64) -> Result<Reservation, Fault> {
        let waiting = self.permits.clone().acquire_many_owned(self.permits_for(amount));
        timeout(self.patience, waiting).await.ok().and_then(Result::ok).ok_or_else(Fault::busy)
    }

    pub fn reserve_now(&self, amount: u64) -> Result<Reservation, Fault> {
        let permits = self.permits_for(amount);
        self.permits.clone().try_acquire_many_owned(permits).map_err(|_| Fault::busy())
    }

    fn permits_for(&self, amount: u64) -> u32 {
        amount.div_ceil(self.unit).min(self.size.into()) as u32
    }
}

/// Bytes that keep their room until the last use of them.
struct Held {
    bytes: Vec<u8>,
    _room: Reservation,
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

pub fn held(bytes: Vec<u8>, room: Reservation) -> Bytes {
    Bytes::from_owner(Held { bytes, _room: room })
}
