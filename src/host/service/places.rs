//! The service's places for connections. When all are taken, a newcomer gets that of the one that
//! has been idle longest. A connection is idle unless it has a request in hand for an object that
//! is here, and not all can have that, so no client can keep others out by being slow.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, SemaphorePermit, watch};
use tokio::time::{Instant, timeout, timeout_at};

use super::fault::Fault;
use super::process;
use crate::limits::{self, SERVICE_CONNECTIONS, SERVICE_REQUESTS};

/// How soon to look again for a connection that may be closed.
const EVICTION_PAUSE: Duration = Duration::from_millis(20);

pub struct Places {
    most_connections: u32,
    most_requests: u32,
    free: Arc<Semaphore>,
    /// One permit for each request that may be in hand.
    pub hands: Semaphore,
    /// By the number of each idle connection: since when, and its deadline.
    idle: Mutex<HashMap<u64, (Instant, watch::Sender<Instant>)>>,
    accepted: AtomicU64,
}

impl Default for Places {
    fn default() -> Places {
        // A quarter of the descriptors is left for objects, the state and the store.
        let room = process::descriptor_limit().map_or(u64::MAX, |limit| limit / 4 * 3);
        let most_connections = room.clamp(2, SERVICE_CONNECTIONS.into()) as u32;
        let most_requests = most_connections * SERVICE_REQUESTS / SERVICE_CONNECTIONS;
        Places {
            most_connections,
            most_requests,
            free: Arc::new(Semaphore::new(most_connections as usize)),
            hands: Semaphore::new(most_requests as usize),
            idle: Mutex::default(),
            accepted: AtomicU64::new(0),
        }
    }
}

impl Places {
    pub async fn take(self: &Arc<Places>, peer: SocketAddr) -> ConnectionPlace {
        let permit = loop {
            if self.are_all_taken() {
                self.evict();
            }
            if let Ok(Ok(permit)) = timeout(EVICTION_PAUSE, self.free.clone().acquire_owned()).await
            {
                break permit;
            }
        };
        let place = ConnectionPlace {
            peer,
            number: self.accepted.fetch_add(1, Ordering::Relaxed),
            deadline: watch::Sender::new(Instant::now() + limits::SERVICE_IDLE_TIME),
            places: self.clone(),
            _permit: permit,
        };
        place.begin_idling();
        place
    }

    /// Closes the connection that has been idle longest, if it has had a fair time.
    pub fn evict(&self) {
        let mut idle = self.idle();
        let longest = idle.iter().map(|(&number, &(since, _))| (since, number)).min();
        let longest = longest.filter(|(since, _)| since.elapsed() >= limits::SERVICE_GRACE_TIME);
        if let Some((since, deadline)) = longest.and_then(|(_, number)| idle.remove(&number)) {
            deadline.send_replace(since);
        }
    }

    pub fn are_all_taken(&self) -> bool {
        self.free.available_permits() == 0
    }

    pub fn connections(&self) -> usize {
        self.most_connections as usize - self.free.available_permits()
    }

    pub fn requests_in_hand(&self) -> usize {
        self.most_requests as usize - self.hands.available_permits()
    }

    pub async fn all_free(&self) {
        let _ = self.free.acquire_many(self.most_connections).await;
    }

    fn idle(&self) -> MutexGuard<'_, HashMap<u64, (Instant, watch::Sender<Instant>)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One connection's place.
pub struct ConnectionPlace {
    pub peer: SocketAddr,
    number: u64,
    deadline: watch::Sender<Instant>,
    places: Arc<Places>,
    _permit: OwnedSemaphorePermit,
}

/// While this lives, the place is not given away.
pub struct InHand<'a> {
    place: &'a ConnectionPlace,
    _permit: SemaphorePermit<'a>,
}

impl ConnectionPlace {
    /// The connection is to be closed after `time`, unless this is called again.
    pub fn allow(&self, time: Duration) {
        self.deadline.send_replace(Instant::now() + time);
    }

    pub async fn expired(&self) {
        let mut deadline = self.deadline.subscribe();
        loop {
            let time = *deadline.borrow_and_update();
            if timeout_at(time, deadline.changed()).await.is_err() {
                return;
            }
        }
    }

    pub fn hold(&self) -> Result<InHand<'_>, Fault> {
        let permit = self.places.hands.try_acquire().map_err(|_| Fault::busy())?;
        self.places.idle().remove(&self.number);
        Ok(InHand { place: self, _permit: permit })
    }

    fn begin_idling(&self) {
        self.places.idle().insert(self.number, (Instant::now(), self.deadline.clone()));
    }
}

impl Drop for InHand<'_> {
    fn drop(&mut self) {
        self.place.begin_idling();
    }
}

impl Drop for ConnectionPlace {
    fn drop(&mut self) {
        self.places.idle().remove(&self.number);
    }
}
