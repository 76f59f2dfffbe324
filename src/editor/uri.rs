//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `None` for what is not a file on this machine, such as a buffer that was never saved.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    path.starts_with('/').then(|| from_bytes(percent_decode_str(path).collect()))
}

/// `path` is absolute.
pub fn from_path(path: &Path) -> Uri {
    let uri = format!("file://{}", percent_encode(&to_bytes(path), ESCAPED));
    uri.parse().expect("every reserved character is escaped")
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(unix)]
fn to_bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_owned()
}

/// `/C:/folder` is `C:/folder`.
#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes[1..]).into_owned().into()
}

#[cfg(not(unix))]
fn to_bytes(path: &Path) -> Vec<u8> {
    let path = path.to_string_lossy();
    format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/")).into_bytes()
}
