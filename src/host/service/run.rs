//! From a request to its response: find the object, reserve what its run takes, and run it.

use std::path::Path;
use std::sync::Arc;

use hyper::StatusCode;
use hyper::body::Bytes;
use tokio::time::timeout;

use super::capacity::{Capacity, held};
use super::exchange::Exchange;
use super::fault::{Fault, REQUEST, blocking};
use super::objects::Search;
use super::waiter::Waiter;
use super::{Shared, process};
use crate::crypto::block::PooledBlock;
use crate::crypto::identity::ObjectId;
use crate::error::{ErrorKind, Result};
use crate::evaluator::{Evaluation, Evaluator};
use crate::format::Version;
use crate::host::files::Access;
use crate::host::state::State;
use crate::limits;

/// By how much a reservation grows when a version 1 object, which states no need, has outgrown it.
const GROWTH: u64 = 4;

enum Attempt {
    Answered {
        evaluation: Evaluation,
        is_chained: bool,
    },
    /// The run is to start again with this much memory.
    Wants(u64),
}

pub async fn answer(
    exchange: &mut Exchange<'_>,
    id: ObjectId,
    request: Bytes,
) -> Result<Bytes, Fault> {
    let shared = exchange.shared;
    let _claim = shared.claims.for_answering(id).await;
    let most = shared.capacity.run_memory.total() - shared.objects.cache_bytes();
    let mut memory = limits::SERVICE_FIRST_RUN_BYTES.min(most);
    let (evaluation, may_be_dropped) = loop {
        let bytes = request.clone();
        let run = move |shared: &Shared, object| attempt(shared, object, &bytes, memory, most);
        match with_object(exchange, id, memory, run).await? {
            Some(Attempt::Answered { evaluation, is_chained }) => break (evaluation, !is_chained),
            Some(Attempt::Wants(more)) => memory = more,
            // An object that has run may be deleted, and its response still be asked for.
            None => {
                let request = request.clone();
                break (
                    from_state(shared, id, move |state| state.replay(id, &request)).await?,
                    false,
                );
            }
        }
    };
    drop(request);

    let Evaluation { response, status, replayed, .. } = evaluation;
    let response = match response.len() {
        ..=limits::SERVICE_SMALL_BODY_BYTES => response.into(),
        bytes => {
            // It may not wait: until it has room, nothing counts it.
            let room = shared.capacity.message_memory.reserve_now(bytes as u64)?;
            held(response, room)
        }
    };
    // A supply's marks show its constructor how far it has come.
    if (may_be_dropped && shared.drop_after.is_some() || id.build.is_of_supply())
        && let Err(error) = shared.objects.mark(id).await
    {
        shared.note(format_args!("cannot note that object {id} has answered: {error}"));
    }
    exchange.outcome = format!("{status}{}", if replayed { " (replayed)" } else { "" });
    Ok(response)
}

/// The most bytes that a request for the object can have.
pub async fn largest_request(exchange: &Exchange<'_>, id: ObjectId) -> Result<u64, Fault> {
    let size = |_: &Shared, object: Evaluator| Ok(object.header().input.request_bytes() as u64);
    match with_object(exchange, id, limits::SERVICE_FIRST_RUN_BYTES, size).await? {
        Some(bytes) => Ok(bytes),
        None => {
            let size = move |state: State| Ok(state.has_run(id)?.then_some(limits::REQUEST_BYTES));
            from_state(exchange.shared, id, size).await
        }
    }
}

/// A run changes nothing until it has ended, so one that runs out of `memory` can start again.
fn attempt(
    shared: &Shared,
    mut object: Evaluator,
    request: &[u8],
    memory: u64,
    most: u64,
) -> Result<Attempt> {
    let enough = object.memory_needed().min(most);
    let is_chained = object.header().chain.is_some();
    let state = shared.state.as_deref().filter(|_| is_chained);
    let states_need = object.header().version != Version::V1;
    // A run that is known not to fit gets nothing, and so stops before its first step. By then its
    // start key is checked, so a forged request cannot make others wait for a large reservation.
    object.limit_memory(if states_need && memory < enough { 0 } else { memory });
    let outcome = object.answer_named(request, Path::new(REQUEST), state);
    // A few spare blocks, scattered over the heap, would keep the system from taking it back.
    let ran_out = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::OutOfMemory);
    if memory > limits::SERVICE_FIRST_RUN_BYTES || (ran_out && !states_need) {
        PooledBlock::wipe_spares();
        process::release_freed_memory();
    }
    match outcome {
        Ok(evaluation) => Ok(Attempt::Answered { evaluation, is_chained }),
        Err(error) if !ran_out => Err(error),
        Err(_) if memory < enough && states_need => Ok(Attempt::Wants(enough)),
        Err(_) if memory < enough => Ok(Attempt::Wants(enough.min(memory * GROWTH))),
        Err(error) => {
            let needed = object.memory_needed().saturating_add(shared.objects.cache_bytes());
            let mebibytes = Capacity::budget_for(needed).div_ceil(1 << 20);
            let advice = if states_need { format!(" to {mebibytes}MiB") } else { String::new() };
            Err(error.with_remedy(&format!("raise the service's --max-memory{advice}")))
        }
    }
}

/// Gives the object to `task`, on a worker and with `memory` reserved. Those stay taken until the
/// task ends, which a run does soon after this has returned or been dropped. `None` if there is no
/// such object, which takes neither.
async fn with_object<T: Send + 'static>(
    exchange: &Exchange<'_>,
    id: ObjectId,
    memory: u64,
    task: impl FnOnce(&Shared, Evaluator) -> Result<T> + Clone + Send + 'static,
) -> Result<Option<T>, Fault> {
    let Shared { objects, capacity, max_time, .. } = &**exchange.shared;
    let waiter = Waiter::default();
    for search in [Search::Remembered, Search::Fresh] {
        let Some(found) = objects.find(id, search, &waiter).await? else { continue };
        let _in_hand = exchange.place.hold()?;
        let worker = capacity.workers.reserve(1).await?;
        let room = capacity.run_memory.reserve(memory + objects.cache_bytes()).await?;
        let (shared, task) = (exchange.shared.clone(), task.clone());
        let has_left = waiter.has_left.clone();
        let work = move || {
            let _taken = (worker, room);
            match found.open(has_left) {
                Ok(object) if object.header().id == id => task(&shared, object).map(Some),
                Err(error) if search == Search::Fresh => Err(error),
                _ => Ok(None),
            }
        };
        let outcome = timeout(*max_time, blocking(work)).await;
        if let Some(done) = outcome.map_err(|_| Fault::out_of_time(*max_time))?? {
            return Ok(Some(done));
        }
    }
    Ok(None)
}

/// What the state knows of an object that is not here, or else the 404.
async fn from_state<T: Send + 'static>(
    shared: &Arc<Shared>,
    id: ObjectId,
    look_up: impl FnOnce(State) -> Result<Option<T>> + Send + 'static,
) -> Result<T, Fault> {
    let mut found = None;
    if let Some(path) = shared.state.clone() {
        let turn = shared.capacity.replays.reserve(1).await?;
        found = blocking(move || {
            let _turn = turn;
            look_up(State::open(&path, Access::Write)?)
        })
        .await?;
    }
    found.ok_or_else(|| {
        shared.metrics.objects_missing.inc();
        Fault::new(StatusCode::NOT_FOUND, shared.objects.explain_miss(id))
    })
}
