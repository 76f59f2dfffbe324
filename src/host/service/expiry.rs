//! Drops the objects that have answered, once a lost response has had time to be fetched again.
//! An object takes one input, so one that has answered can never be asked anything else.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use futures_util::future::try_join_all;

use super::fault::blocking;
use super::objects::Objects;
use super::{Shared, marks};
use crate::crypto::identity::{BuildId, ObjectId};
use crate::error::{Error, Result};
use crate::evaluator::Evaluator;
use crate::limits;

pub async fn keep_sweeping(shared: Arc<Shared>, keep: Duration) {
    let (least, most) = limits::SERVICE_SWEEP_TIMES;
    loop {
        let mut sweep =
            Sweep { shared: &shared, keep, last: HashMap::new(), dropped: 0, fault: None };
        if let Some(error) = sweep.run().await.err().or(sweep.fault) {
            shared.note(format_args!("cannot drop objects: {error}"));
        }
        if sweep.dropped > 0 {
            shared.metrics.objects_dropped.inc_by(sweep.dropped as u64);
            shared.note(format_args!("dropped {} of the objects that had answered", sweep.dropped));
        }
        tokio::time::sleep((keep / 4).clamp(least, most)).await;
    }
}

struct Sweep<'a> {
    shared: &'a Shared,
    keep: Duration,
    /// The highest mark of each supply. It outlives its object, to show where a top-up starts.
    last: HashMap<BuildId, u32>,
    dropped: usize,
    /// One file that cannot be deleted must not keep all the others.
    fault: Option<Error>,
}

impl Sweep<'_> {
    async fn run(&mut self) -> Result<()> {
        let objects = &self.shared.objects;
        let mut marks = objects.list_marks().await?;
        for (id, _) in marks.iter().filter(|(id, _)| id.build.is_of_supply()) {
            let last = self.last.entry(id.build).or_default();
            *last = id.index.max(*last);
        }
        marks.retain(|&(_, time)| self.is_due(time));
        if let Objects::Folder(folder) = objects
            && !marks.is_empty()
        {
            folder.rescan().await?;
        }
        for batch in marks.chunks(limits::SERVICE_SWEEP_OBJECTS) {
            self.drop_batch(batch.iter().map(|&(id, _)| id).collect()).await?;
        }
        Ok(())
    }

    fn is_due(&self, answered: SystemTime) -> bool {
        answered.elapsed().is_ok_and(|age| age >= self.keep)
    }

    fn keeps_mark(&self, id: ObjectId) -> bool {
        self.last.get(&id.build) == Some(&id.index)
    }

    /// Each mark goes after its object, so a sweep that is cut off is finished by the next.
    async fn drop_batch(&mut self, listed: Vec<ObjectId>) -> Result<()> {
        let claim = |id| Some((id, self.shared.claims.for_dropping(id)?));
        let claims: Vec<_> = listed.into_iter().filter_map(claim).collect();
        let due = try_join_all(claims.iter().map(|(id, _)| self.if_still_due(*id))).await?;
        let mut deleted = self.delete(due.into_iter().flatten().collect()).await?;
        self.dropped += deleted.len();
        deleted.retain(|&id| !self.keeps_mark(id));
        self.shared.objects.unmark(&deleted).await
    }

    /// The object may have answered since the listing, here or on a replica.
    async fn if_still_due(&self, id: ObjectId) -> Result<Option<ObjectId>> {
        let objects = &self.shared.objects;
        let is_done = self.keeps_mark(id)
            && match objects {
                Objects::Folder(folder) => folder.index().name_of(id).is_none(),
                Objects::Store { store, .. } => !store.has(id).await?,
            };
        let is_due = !is_done && objects.marked_at(id).await?.is_some_and(|time| self.is_due(time));
        Ok(is_due.then_some(id))
    }

    /// Returns the objects that are gone.
    async fn delete(&mut self, ids: Vec<ObjectId>) -> Result<Vec<ObjectId>> {
        let folder = match &self.shared.objects {
            Objects::Store { store, .. } => return store.delete_promptly(&ids).await.map(|()| ids),
            Objects::Folder(folder) => folder,
        };
        let mut deleted = Vec::new();
        for id in ids {
            let path = folder.index().name_of(id).map(|name| folder.path.join(name));
            let outcome = blocking(move || {
                // A new build may have taken the name since the scan.
                let holds = |object: Evaluator| object.header().id == id;
                let path = path.filter(|path| Evaluator::open(path).is_ok_and(holds));
                path.map_or(Ok(()), |path| marks::remove(&path))
            });
            match outcome.await {
                Ok(()) => deleted.push(id),
                Err(error) => self.fault = Some(error),
            }
        }
        Ok(deleted)
    }
}
