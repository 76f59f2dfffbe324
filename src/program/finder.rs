//! The file that a path in a source means. Windows and macOS find a file under other spellings of
//! its name, so sources from there have them.

use super::FileReader;
use crate::limits;
use crate::syntax::quoting;
use std::collections::HashMap;
use std::io;
use std::path::{Component, Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// A finder lists each folder once at most.
pub struct Finder<'a> {
    files: &'a dyn FileReader,
    /// By a folder's identity, the names in it by their [`key`].
    folders: HashMap<PathBuf, HashMap<String, Vec<String>>>,
}

impl<'a> Finder<'a> {
    pub fn new(files: &'a dyn FileReader) -> Finder<'a> {
        Finder { files, folders: HashMap::new() }
    }

    /// The file that `source` names with the text `quoted`. If there is none as it is written, a
    /// backslash is a slash, and a part of it may differ from one name in case and normal form.
    pub fn find(&mut self, source: &Path, quoted: &str) -> PathBuf {
        let (folder, written) =
            (source.parent().unwrap_or(Path::new("")), quoting::unquoted(quoted));
        let mut path = folder.join(written);
        if self.files.exists(&path) {
            return path;
        }
        path = folder.to_owned();
        let slashed = PathBuf::from(written.replace('\\', "/"));
        let mut is_there = slashed.components().count() <= limits::SEARCHED_PATH_PARTS;
        for part in slashed.components() {
            path.push(part);
            if is_there && !self.files.exists(&path) {
                match (part, self.alike(&path, "")) {
                    (Component::Normal(_), [only]) => path.set_file_name(only),
                    _ => is_there = false,
                }
            }
        }
        path
    }

    /// Why the file that `quoted` was taken for could not be read.
    pub fn explain(&mut self, path: &Path, quoted: &str, cause: &io::Error) -> String {
        let start = format!("cannot read `{}`", path.display());
        if cause.kind() != io::ErrorKind::NotFound {
            return format!("{start}: {cause}");
        }
        let has_drive = matches!(quoted.as_bytes(), [_, letter, b':', b'\\' | b'/', ..] if letter.is_ascii_alphabetic());
        if has_drive && !cfg!(windows) {
            return format!("cannot read {quoted}: it is on a drive of a Windows machine");
        }
        let missing = path.ancestors().take_while(|it| !self.files.exists(it));
        let missing = missing.filter(|it| it.file_name().is_some()).last().unwrap_or(path);
        if let [one, other, ..] = self.alike(missing, "") {
            return format!("{start}: that may mean `{one}` or `{other}`");
        }
        // Notepad and TextEdit add it, and their systems hide it.
        match self.alike(path, ".txt") {
            [saved, ..] => format!("{start}: there is only `{saved}`"),
            [] => format!("{start}: {cause}"),
        }
    }

    /// The names beside `path` that are like its own with `ending` added, in order.
    fn alike(&mut self, path: &Path, ending: &str) -> &[String] {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return &[] };
        let folder = if folder == Path::new("") { Path::new(".") } else { folder };
        let names = self.folders.entry(self.files.identity(folder)).or_insert_with(|| {
            let (mut listed, mut names) =
                (self.files.names_in(folder), HashMap::<_, Vec<_>>::new());
            listed.sort_unstable();
            listed.into_iter().for_each(|name| names.entry(key(&name)).or_default().push(name));
            names
        });
        names.get(&(key(&name.to_string_lossy()) + ending)).map_or(&[], Vec::as_slice)
    }
}

fn key(name: &str) -> String {
    name.nfd().flat_map(char::to_lowercase).collect()
}
