//! A store's address and credentials, from the `AWS_` variables.

use std::env;
use std::path::PathBuf;
use std::sync::Arc;

use object_store::aws::{AmazonS3, AmazonS3Builder, AmazonS3ConfigKey as Key, AwsCredential};
use object_store::{BackoffConfig, RetryConfig, StaticCredentialProvider};

use super::transport::{Traffic, Transport};
use crate::error::{Error, ErrorKind, Result};
use crate::host::http::{Agent, parse_url};
use crate::limits;

/// Where credentials may come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Credentials {
    /// No address but the store's is ever contacted.
    #[default]
    Environment,
    /// The role of the pod, the container or the instance, if the environment has no access key.
    InstanceRole,
}

impl Credentials {
    pub fn with_instance_role(allowed: bool) -> Credentials {
        if allowed { Credentials::InstanceRole } else { Credentials::Environment }
    }
}

/// Two clients of the bucket: one that gives up within seconds, and one that retries for minutes.
pub fn connect(
    bucket: &str,
    credentials: Credentials,
    traffic: &Arc<Traffic>,
) -> Result<[AmazonS3; 2]> {
    let mut builder = configured()?;
    let is_set = |key| builder.get_config_value(&key).is_some();
    let has_key = is_set(Key::AccessKeyId) && is_set(Key::SecretAccessKey);
    if credentials == Credentials::Environment && !has_key {
        if builder.get_config_value(&Key::SkipSignature).as_deref() != Some("true") {
            return Err(invalid(
                "there are no credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or \
                 pass --instance-role",
            ));
        }
        // Never used, but without them the builder would fall back on the instance's role.
        let none = AwsCredential { key_id: String::new(), secret_key: String::new(), token: None };
        builder = builder.with_credentials(Arc::new(StaticCredentialProvider::new(none)));
    }
    let ca_file = env::var_os("AWS_CA_BUNDLE").filter(|path| !path.is_empty()).map(PathBuf::from);
    let transport = Transport { agent: Agent::new(ca_file.as_deref())?, traffic: traffic.clone() };
    let builder = builder.with_bucket_name(bucket).with_http_connector(transport);
    let build = |builder: AmazonS3Builder, max_retries, retry_timeout| {
        let retries = RetryConfig { backoff: BackoffConfig::default(), max_retries, retry_timeout };
        builder.with_retry(retries).build().map_err(invalid)
    };
    let prompt = build(builder.clone(), limits::STORE_RETRIES, limits::STORE_RETRY_TIME)?;
    let builder = builder.with_credentials(prompt.credentials().clone());
    Ok([prompt, build(builder, usize::MAX, limits::STORE_UPLOAD_RETRY_TIME)?])
}

/// Like the builder's own `from_env`, which takes values that it later panics on.
fn configured() -> Result<AmazonS3Builder> {
    let mut builder = AmazonS3Builder::new();
    for (name, value) in env::vars_os().filter(|(_, value)| !value.is_empty()) {
        let (name, mut value) = (name.to_string_lossy(), value.to_string_lossy());
        let key = match &*name {
            "AWS_EC2_METADATA_SERVICE_ENDPOINT" => Some(Key::MetadataEndpoint),
            _ => name.starts_with("AWS_").then(|| name.to_lowercase().parse().ok()).flatten(),
        };
        let Some(key) = key else { continue };
        let (is_valid, kind) = match key {
            Key::Endpoint | Key::S3Endpoint | Key::StsEndpoint | Key::MetadataEndpoint => {
                let url = parse_url(&value).filter(|url| !url.authority().contains('@'));
                if let Some(url) = &url {
                    value = url.as_str().trim_end_matches('/').to_owned().into();
                }
                (url.is_some(), "a URL like http://127.0.0.1:8333")
            }
            Key::Region | Key::DefaultRegion => {
                let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
                (value.chars().all(is_allowed), "a region like us-east-1")
            }
            Key::AccessKeyId | Key::SecretAccessKey | Key::Token => {
                (!value.contains(char::is_control), "one line of text, with no line end")
            }
            _ => (true, ""),
        };
        if !is_valid {
            return Err(invalid(format_args!("{name} is not {kind}")));
        }
        builder = builder.with_config(key, value);
    }
    Ok(builder)
}

fn invalid(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Invalid, message)
}
