//! Keeps the sweep away from an object that is answering, and requests away from one that is being
//! dropped.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tokio::sync::{OwnedRwLockReadGuard, OwnedRwLockWriteGuard, RwLock};

use crate::crypto::identity::ObjectId;

#[derive(Default)]
pub struct Claims(Mutex<HashMap<ObjectId, Weak<RwLock<()>>>>);

impl Claims {
    pub async fn for_answering(&self, id: ObjectId) -> OwnedRwLockReadGuard<()> {
        self.lock_of(id).read_owned().await
    }

    /// `None` while a request for the object is in hand.
    pub fn for_dropping(&self, id: ObjectId) -> Option<OwnedRwLockWriteGuard<()>> {
        self.lock_of(id).try_write_owned().ok()
    }

    fn lock_of(&self, id: ObjectId) -> Arc<RwLock<()>> {
        let mut locks = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        locks.retain(|_, lock| lock.strong_count() > 0);
        let lock = locks.get(&id).and_then(Weak::upgrade).unwrap_or_default();
        locks.insert(id, Arc::downgrade(&lock));
        lock
    }
}
