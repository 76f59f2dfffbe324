//! Objects in an S3 bucket. Each is named by its id, so it is found without a listing, and no two
//! builds can want the same name.

mod cache;
mod environment;
mod reader;
mod transport;
mod upload;

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;
use std::time::SystemTime;

use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use hyper::body::Bytes;
use object_store::aws::AmazonS3;
use object_store::path::Path as Name;
use object_store::{GetOptions, ObjectStore, ObjectStoreExt, PutPayload};

pub use self::environment::Credentials;
pub use self::reader::StoredObject;
pub use self::transport::Traffic;
use crate::crypto::identity::ObjectId;
use crate::error::{Error, ErrorKind, Result};
use crate::host::files::STORE_SCHEME;
use crate::host::http::{self, without_password};
use crate::limits;
use crate::text::shortened;

/// Where the objects that have answered are noted, under the prefix.
const MARKS: &str = "answered";

/// A prefix in a bucket.
#[derive(Clone)]
pub struct Store {
    bucket: AmazonS3,
    prefix: Name,
    /// Without a slash at its end.
    url: String,
    pub traffic: Traffic,
}

impl Store {
    /// `url` is one that [`is_store_url`](crate::host::files::is_store_url) accepts. Nothing is sent yet.
    pub fn open(url: &Path, credentials: Credentials) -> Result<Store> {
        let text = url.to_string_lossy();
        let refuse = |why: &dyn Display| Error::invalid(Path::new(&without_password(&text)), why);
        let place = &text[STORE_SCHEME.len()..];
        let (bucket, prefix) = place.split_once('/').unwrap_or((place, ""));
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-._".contains(c);
        let is_bucket = bucket.starts_with(char::is_alphanumeric) && bucket.chars().all(is_allowed);
        let Some(prefix) = Name::parse(prefix).ok().filter(|_| is_bucket) else {
            return Err(refuse(&"it is not a URL like s3://bucket/prefix"));
        };
        let traffic = Traffic::default();
        let bucket =
            environment::connect(bucket, credentials, &traffic).map_err(|it| refuse(&it))?;
        Ok(Store { bucket, prefix, url: text.trim_end_matches('/').to_owned(), traffic })
    }

    pub fn url_of(&self, id: ObjectId) -> String {
        format!("{}/{}", self.url, file_name(id))
    }

    /// Names the store in one of its faults, for an operator.
    pub fn locate(&self, error: Error) -> Error {
        Error::at(error.kind(), Path::new(&self.url), error)
    }

    fn name_of(&self, id: impl Display) -> Name {
        self.prefix.clone().join(file_name(id))
    }

    fn marks(&self) -> Name {
        self.prefix.clone().join(MARKS)
    }

    /// Fails unless the bucket is there, and tells us which objects it does not have.
    pub async fn probe(&self) -> Result<()> {
        self.fetch(&self.name_of("probe"), 0..1).await.map(drop)
    }

    /// As much of `range` as the object has, and the object's size. `None` if there is no object.
    async fn fetch(&self, name: &Name, range: Range<u64>) -> Result<Option<(Bytes, u64)>> {
        let options = GetOptions { range: Some(range.into()), ..GetOptions::default() };
        match self.bucket.get_opts(name, options).await {
            Ok(found) => {
                let size = found.meta.size;
                Ok(Some((found.bytes().await.map_err(fault)?, size)))
            }
            Err(object_store::Error::NotFound { source, .. })
                if !source.to_string().contains("NoSuchBucket") =>
            {
                Ok(None)
            }
            Err(error) => Err(fault(error)),
        }
    }

    /// Deletes those of the objects that are there.
    pub async fn delete(&self, ids: &[ObjectId]) -> Result<()> {
        self.delete_names(ids.iter().map(|&id| self.name_of(id)).collect()).await
    }

    async fn delete_names(&self, names: Vec<Name>) -> Result<()> {
        let deleted = self.bucket.delete_stream(stream::iter(names).map(Ok).boxed());
        deleted.map_ok(drop).try_collect().await.map_err(fault)
    }

    /// Notes that the object has answered just now.
    pub async fn mark(&self, id: ObjectId) -> Result<()> {
        let name = self.marks().join(id.to_string());
        self.bucket.put(&name, PutPayload::new()).await.map(drop).map_err(fault)
    }

    /// The name and the time of each mark.
    pub fn list_marks(&self) -> impl Stream<Item = Result<(String, SystemTime)>> {
        self.bucket.list(Some(&self.marks())).map_err(fault).map_ok(|mark| {
            (mark.location.filename().unwrap_or_default().to_owned(), mark.last_modified.into())
        })
    }

    pub async fn unmark(&self, ids: &[ObjectId]) -> Result<()> {
        self.delete_names(ids.iter().map(|id| self.marks().join(id.to_string())).collect()).await
    }
}

pub fn file_name(id: impl Display) -> String {
    format!("{id}.vram")
}

/// What is left after the retries. The service's clients see it, so it keeps the code and the
/// message of the store's reply, and nothing that names the store or the account.
fn fault(error: object_store::Error) -> Error {
    let cause = http::root_cause(&error).to_string();
    let element = |name: &str| {
        let (_, rest) = cause.split_once(&format!("<{name}>"))?;
        rest.split('<').next()
    };
    let why = match element("Code") {
        Some(code @ "AccessDenied") => format!("{code}: check the credentials and their rights"),
        Some(code) => format!("{code}: {}", element("Message").unwrap_or_default()),
        None => cause.split('<').next().unwrap_or_default().to_owned(),
    };
    let why =
        shortened(why.trim_end_matches([':', '.', ' ', '\n']), limits::STORE_MESSAGE_CHARACTERS);
    Error::new(ErrorKind::Network, format_args!("the store failed: {why}"))
}
