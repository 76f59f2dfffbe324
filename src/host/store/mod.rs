//! Objects in an S3 bucket. Each is named by its id, so it is found without a listing, and no two
//! builds can want the same name.

mod cache;
mod environment;
mod listing;
mod reader;
mod replies;
mod transport;
mod upload;

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream};
use hyper::body::Bytes;
use object_store::aws::AmazonS3;
use object_store::path::Path as Name;
use object_store::{GetOptions, ObjectStore};

pub use self::environment::Credentials;
pub use self::listing::parse_id;
pub use self::reader::StoredObject;
use self::replies::{PastTheEnd, element};
pub use self::transport::Traffic;
use crate::crypto::identity::ObjectId;
use crate::error::{Error, ErrorKind, Result};
use crate::host::files::STORE_SCHEME;
use crate::host::http::{self, without_password};
use crate::limits;
use crate::text::shortened;

const EXTENSION: &str = ".vram";

/// A prefix in a bucket.
#[derive(Clone)]
pub struct Store {
    /// For the service, whose own clients wait and then ask again. It gives up within seconds.
    prompt: AmazonS3,
    /// For builds, which lose much by giving up. It retries for minutes.
    patient: AmazonS3,
    prefix: Name,
    /// Without a slash at its end.
    url: String,
    pub traffic: Arc<Traffic>,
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
        let traffic = Arc::default();
        let [prompt, patient] =
            environment::connect(bucket, credentials, &traffic).map_err(|it| refuse(&it))?;
        Ok(Store { prompt, patient, prefix, url: text.trim_end_matches('/').to_owned(), traffic })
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

    /// Fails unless the bucket is there, and tells us which objects it does not have. Once it has
    /// sent an object, it must send the start of that again: a store in trouble may still be quick
    /// to say that something is missing.
    pub async fn probe(&self) -> Result<()> {
        let name = self.traffic.sample().unwrap_or_else(|| file_name("probe"));
        let start = 0..limits::STORE_PROBE_BYTES;
        fetch(&self.prompt, &self.prefix.clone().join(name), start).await.map(drop)
    }

    /// Deletes those of the objects that are there.
    pub async fn delete(&self, ids: &[ObjectId]) -> Result<()> {
        delete_names(&self.patient, ids.iter().map(|&id| self.name_of(id)).collect()).await
    }
}

/// As much of `range` as the object has, and the object's size, or 0 if it has none of it. `None`
/// if there is no object.
async fn fetch(bucket: &AmazonS3, name: &Name, range: Range<u64>) -> Result<Option<(Bytes, u64)>> {
    let options = GetOptions { range: Some(range.into()), ..GetOptions::default() };
    match bucket.get_opts(name, options).await {
        Ok(found) => {
            let size = found.meta.size;
            Ok(Some((found.bytes().await.map_err(fault)?, size)))
        }
        Err(object_store::Error::NotFound { source, .. })
            if !source.to_string().contains("NoSuchBucket") =>
        {
            Ok(None)
        }
        Err(error) if http::root_cause(&error).is::<PastTheEnd>() => Ok(Some((Bytes::new(), 0))),
        Err(error) => Err(fault(error)),
    }
}

async fn delete_names(bucket: &AmazonS3, names: Vec<Name>) -> Result<()> {
    let deleted = bucket.delete_stream(stream::iter(names).map(Ok).boxed());
    deleted.map_ok(drop).try_collect().await.map_err(fault)
}

pub fn file_name(id: impl Display) -> String {
    format!("{id}{EXTENSION}")
}

/// What is left after the retries. The service's clients see it, so it keeps the code and the
/// message of the store's reply, and nothing that names the store or the account.
fn fault(error: object_store::Error) -> Error {
    let cause = http::root_cause(&error).to_string();
    let why = match element(&cause, "Code") {
        Some(code @ "AccessDenied") => format!("{code}: check the credentials and their rights"),
        Some(code) => format!("{code}: {}", element(&cause, "Message").unwrap_or_default()),
        None => cause.split('<').next().unwrap_or_default().to_owned(),
    };
    let why =
        shortened(why.trim_end_matches([':', '.', ' ', '\n']), limits::STORE_MESSAGE_CHARACTERS);
    Error::new(ErrorKind::Network, format_args!("the store failed: {why}"))
}
