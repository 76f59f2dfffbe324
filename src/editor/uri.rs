//! Between paths and `file:` URIs.
//!
//! Editors disagree on which characters to escape, and some compare URIs as text. So any spelling
//! is read, and a file is named to the editor as it named that file's folder itself.

use std::fs;
use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use url::Url;

/// `None` for what is not a file on this machine, such as a buffer that was never saved.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    // A file has no query and no fragment, so these were left unescaped in its name.
    let in_name = if cfg!(windows) { "#? \t" } else { "#? \t\\" };
    let url = Url::parse(&escaped(uri, |c| in_name.contains(c))).ok()?;
    (url.scheme() == "file").then(|| url.to_file_path().ok())?
}

/// A path that is the same for every path to one file, even one that is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    if !path.is_absolute() {
        return path.to_owned();
    }
    let in_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// A folder, and how the editor spells it, without a last slash.
#[derive(Clone)]
pub struct Folder {
    pub identity: PathBuf,
    spelling: String,
}

impl Folder {
    pub fn new(uri: &str) -> Option<Folder> {
        let spelling = uri.strip_suffix('/').unwrap_or(uri).to_owned();
        Some(Folder { identity: identity(&to_path(&format!("{spelling}/"))?), spelling })
    }

    /// The folders that the file or folder at `uri` is in, innermost first.
    pub fn above(uri: &str) -> impl Iterator<Item = Folder> {
        let path_start = uri.find("://").map_or(0, |at| at + "://".len());
        let ends = uri.rmatch_indices('/').map(|(at, _)| at).filter(move |&at| at >= path_start);
        ends.filter_map(|at| Folder::new(&uri[..=at]))
    }
}

/// The URI of a file, from the innermost of the `known` folders that it is in.
pub fn spell<'a>(identity: &Path, known: impl Iterator<Item = &'a Folder>) -> Uri {
    let Ok(url) = Url::from_file_path(identity) else {
        return Uri(identity.to_string_lossy().into_owned());
    };
    let below = |folder: &'a Folder| {
        Some((identity.strip_prefix(&folder.identity).ok()?.components().count(), folder))
    };
    let (start, rest) = match known.filter_map(below).min_by_key(|&(depth, _)| depth) {
        Some((depth @ 1.., folder)) => {
            let cut = url.path().rmatch_indices('/').nth(depth - 1).map_or(0, |(at, _)| at);
            (folder.spelling.as_str(), &url.path()[cut..])
        }
        _ => url.as_str().split_at("file:".len()),
    };
    // RFC 3986 wants these escaped, where browsers and the url crate do not.
    Uri(start.to_owned() + &escaped(rest, |c| "[]^|".contains(c) && !start.contains(c)))
}

/// `is_escaped` holds only for ASCII.
fn escaped(text: &str, is_escaped: impl Fn(char) -> bool) -> String {
    let spell = |c: char| if is_escaped(c) { format!("%{:02X}", c as u8) } else { c.to_string() };
    text.chars().map(spell).collect()
}
