//! What a store holds: the objects of a build, and the marks of those that have answered.

use std::time::{Duration, SystemTime};

use object_store::aws::AmazonS3;
use object_store::list::{PaginatedListOptions, PaginatedListStore};
use object_store::path::Path as Name;
use object_store::{ObjectMeta, ObjectStoreExt, PutPayload};

use super::{EXTENSION, Store, delete_names, fault};
use crate::crypto::identity::{BuildId, ObjectId};
use crate::error::Result;

/// Where the objects that have answered are noted, under the prefix.
const MARKS: &str = "answered";

impl Store {
    /// The indices of the objects of `build` that are there, in order.
    pub async fn list_objects(&self, build: BuildId) -> Result<Vec<u32>> {
        let objects = list(&self.patient, &self.prefix, &build.to_string(), EXTENSION).await?;
        Ok(indices(objects))
    }

    /// Those of its objects that have a mark, in order.
    pub async fn list_answered(&self, build: BuildId) -> Result<Vec<u32>> {
        Ok(indices(list(&self.patient, &self.marks(), &build.to_string(), "").await?))
    }

    /// Each object that has a mark, and when that was made.
    pub async fn list_marks(&self) -> Result<Vec<(ObjectId, SystemTime)>> {
        list(&self.prompt, &self.marks(), "", "").await
    }

    /// Notes that the object has answered just now.
    pub async fn mark(&self, id: ObjectId) -> Result<()> {
        self.prompt.put(&self.mark_of(id), PutPayload::new()).await.map(drop).map_err(fault)
    }

    /// When the object last answered, if it has a mark.
    pub async fn marked_at(&self, id: ObjectId) -> Result<Option<SystemTime>> {
        Ok(self.head(&self.mark_of(id)).await?.as_ref().map(time_of))
    }

    pub async fn has(&self, id: ObjectId) -> Result<bool> {
        Ok(self.head(&self.name_of(id)).await?.is_some())
    }

    /// As [`delete`](Self::delete), for a caller whose reason to delete would not last minutes.
    pub async fn delete_promptly(&self, ids: &[ObjectId]) -> Result<()> {
        delete_names(&self.prompt, ids.iter().map(|&id| self.name_of(id)).collect()).await
    }

    pub async fn unmark(&self, ids: &[ObjectId]) -> Result<()> {
        delete_names(&self.prompt, ids.iter().map(|&id| self.mark_of(id)).collect()).await
    }

    fn marks(&self) -> Name {
        self.prefix.clone().join(MARKS)
    }

    fn mark_of(&self, id: ObjectId) -> Name {
        self.marks().join(id.to_string())
    }

    async fn head(&self, name: &Name) -> Result<Option<ObjectMeta>> {
        match self.prompt.head(name).await {
            Err(object_store::Error::NotFound { .. }) => Ok(None),
            outcome => outcome.map(Some).map_err(fault),
        }
    }
}

/// The ids in `folder` that begin with `start`, and have `ending` after them.
async fn list(
    bucket: &AmazonS3,
    folder: &Name,
    start: &str,
    ending: &str,
) -> Result<Vec<(ObjectId, SystemTime)>> {
    let slash = if folder.as_ref().is_empty() { "" } else { "/" };
    let prefix = format!("{folder}{slash}{start}");
    let (mut found, mut page_token) = (Vec::new(), None);
    loop {
        let options = PaginatedListOptions { page_token, ..PaginatedListOptions::default() };
        let page = bucket.list_paginated(Some(&prefix), options).await.map_err(fault)?;
        found.extend(page.result.objects.iter().filter_map(|entry| {
            Some((parse_id(entry.location.filename()?.strip_suffix(ending)?)?, time_of(entry)))
        }));
        page_token = page.page_token.filter(|token| !token.is_empty());
        if page_token.is_none() {
            return Ok(found);
        }
    }
}

fn indices(found: Vec<(ObjectId, SystemTime)>) -> Vec<u32> {
    let mut indices: Vec<u32> = found.into_iter().map(|(id, _)| id.index).collect();
    indices.sort_unstable();
    indices
}

/// A store cuts its times to the second, so this is the end of that second.
fn time_of(entry: &ObjectMeta) -> SystemTime {
    SystemTime::from(entry.last_modified) + Duration::from_secs(1)
}

/// The id that prints as exactly `name`.
pub fn parse_id(name: &str) -> Option<ObjectId> {
    let (build, index) = name.split_once('-')?;
    let [_, _, _, _, build @ ..] = u128::from_str_radix(build, 16).ok()?.to_be_bytes();
    Some(ObjectId { build: BuildId(build), index: index.parse().ok()? })
        .filter(|id| id.to_string() == name)
}
