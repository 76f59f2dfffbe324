//! Which sources include which. A file that is included means something only as part of them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::documents::Documents;
use super::references::included_by;
use crate::editor::uri::identity;
use crate::host::disk::Disk;
use crate::host::files::has_extension;
use crate::limits;
use crate::program::FileReader;

/// The extensions of sources, which count in any letter case.
pub const SOURCE_EXTENSIONS: [&str; 3] = ["s", "asm", "inc"];

/// For each saved source that includes any, the identities of those files.
#[derive(Default)]
pub struct Includes(BTreeMap<PathBuf, Vec<PathBuf>>);

impl Includes {
    /// Searches `folders` and those inside them, shallowest first, as far as the limits allow.
    pub fn search(folders: impl IntoIterator<Item = PathBuf>) -> Includes {
        let mut waiting: VecDeque<_> = folders.into_iter().map(|it| identity(&it)).collect();
        let (mut entries_left, mut bytes_left) =
            (limits::EDITOR_SEARCH_ENTRIES, limits::EDITOR_SEARCH_BYTES);
        let (mut visited, mut found) = (BTreeSet::new(), BTreeMap::new());
        while let Some(folder) = waiting.pop_front().filter(|_| entries_left > 0) {
            if !visited.insert(folder.clone()) {
                continue;
            }
            for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(entries_left) {
                entries_left -= 1;
                let path = entry.path();
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    waiting.extend(may_hold_sources(&path).then_some(path));
                } else if is_source(&path)
                    && let Some(bytes) = fs::metadata(&path).ok().map(|it| it.len())
                    && bytes <= bytes_left
                {
                    bytes_left -= bytes;
                    let included = included_by(&path, &Disk.read(&path).unwrap_or_default());
                    found.extend((!included.is_empty()).then(|| (identity(&path), included)));
                }
            }
        }
        Includes(found)
    }

    /// The sources that include `file`, directly or not, and that nothing includes: open ones first.
    pub fn roots_above(&self, file: &Path, documents: &Documents) -> Vec<PathBuf> {
        let open = documents.all().iter().map(|it| (&it.identity, &it.includes));
        let saved = self.0.iter().filter(|(source, _)| documents.at(source).is_none());
        let all = open.chain(saved);
        let (mut waiting, mut seen, mut roots) = (vec![file], BTreeSet::from([file]), Vec::new());
        while let Some(current) = waiting.pop() {
            let mut includers = (all.clone())
                .filter(|(_, included)| included.iter().any(|it| it == current))
                .map(|(source, _)| source.as_path())
                .peekable();
            if includers.peek().is_none() && current != file {
                roots.push(current.to_owned());
            }
            waiting.extend(includers.filter(|source| seen.insert(source)));
        }
        roots.sort_by_cached_key(|root| (documents.at(root).is_none(), root.clone()));
        roots
    }
}

pub fn is_source(path: &Path) -> bool {
    SOURCE_EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}

fn may_hold_sources(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    !name.starts_with('.') && !matches!(&*name, "target" | "node_modules")
}
