//! The open documents, and the programs that they are part of.

mod assembly;
mod documents;
mod includes;
mod references;
mod words;

use std::mem;
use std::path::{Path, PathBuf};

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};

pub use assembly::Assembly;
pub use documents::Documents;
pub use includes::{SOURCE_EXTENSIONS, is_source};
pub use words::Word;

use super::client::Editor;
use super::planner::{Job, Planned, Planner};
use super::uri::identity;
use crate::syntax::FileId;
use includes::Includes;

pub struct Workspace {
    pub editor: Editor,
    pub documents: Documents,
    /// Each open document is part of at least one of these.
    pub assemblies: Vec<Assembly>,
    includes: Includes,
    serials: u64,
    /// Whether there may be something new to tell the editor.
    has_changed: bool,
}

impl Workspace {
    pub fn new(editor: Editor) -> Workspace {
        Workspace {
            documents: Documents::new(editor.folders.clone()),
            editor,
            assemblies: Vec::new(),
            includes: Includes::default(),
            serials: 0,
            has_changed: false,
        }
    }

    pub fn open(&mut self, parameters: DidOpenTextDocumentParams) {
        self.documents.open(parameters.text_document);
        self.search_disk();
    }

    pub fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let (document, changes) = (parameters.text_document, parameters.content_changes);
        let uri = &document.text_document_identifier.uri;
        self.documents.change(uri, document.version, changes, self.editor.encoding);
    }

    pub fn close(&mut self, parameters: &DidCloseTextDocumentParams) {
        self.documents.close(&parameters.text_document.uri);
    }

    /// Finds out afresh which saved sources include which.
    pub fn search_disk(&mut self) {
        let files = self.documents.all().iter().filter(|it| it.identity.is_absolute());
        let beside = files.filter_map(|document| Some(document.identity.parent()?.to_owned()));
        self.includes = Includes::search(
            beside.chain(self.editor.folders.iter().map(|it| it.identity.clone())),
        );
    }

    /// Returns whether the plan is of a program as it now stands.
    pub fn take_plan(&mut self, planned: Planned) -> bool {
        let Some(assembly) = self.assemblies.iter_mut().find(|it| it.serial == planned.serial)
        else {
            return false;
        };
        assembly.planned = Some(planned);
        self.has_changed = true;
        true
    }

    pub fn awaits_plan(&self) -> bool {
        self.assemblies.iter().any(|it| it.program().is_some() && it.planned.is_none())
    }

    /// Brings the assemblies up to date. Returns whether anything changed since the last call.
    pub fn refresh(&mut self, planner: &Planner) -> bool {
        let mut earlier = mem::take(&mut self.assemblies);
        let open: Vec<_> = self.documents.all().iter().map(|it| it.identity.clone()).collect();
        let mut roots: Vec<_> = open
            .iter()
            .map(|file| (file, self.includes.roots_above(file, &self.documents)))
            .collect();
        // Open programs go first. Only a file that none of them includes needs a closed one.
        roots.sort_by_key(|(_, above)| !above.is_empty());
        for (file, above) in roots {
            // Its includer may stop short of it, at an error.
            for root in above.first().into_iter().chain([file]) {
                let is_wanted = above.is_empty() || self.find(file).is_none();
                if is_wanted && self.assemblies.iter().all(|it| it.root != *root) {
                    self.assemble(root, &mut earlier, planner);
                }
            }
        }
        mem::take(&mut self.has_changed) || !earlier.is_empty()
    }

    fn assemble(&mut self, root: &Path, earlier: &mut Vec<Assembly>, planner: &Planner) {
        let kept = earlier.iter().position(|it| it.root == root && it.is_current(&self.documents));
        if let Some(kept) = kept {
            return self.assemblies.push(earlier.swap_remove(kept));
        }
        // The stale one goes first, since each may be large.
        earlier.retain(|it| it.root != root);
        self.serials += 1;
        self.has_changed = true;
        let assembly = self.load(root);
        if let Some(program) = assembly.program() {
            let (root, program) = (root.to_owned(), program.clone());
            planner.submit(Job { root, serial: assembly.serial, program });
        }
        self.assemblies.push(assembly);
    }

    pub fn load(&self, root: &Path) -> Assembly {
        Assembly::load(root, self.serials, &self.documents, self.editor.encoding)
    }

    /// Every known source that includes `file`, and that nothing includes.
    pub fn roots_above(&self, file: &Path) -> Vec<PathBuf> {
        self.includes.roots_above(file, &self.documents)
    }

    /// The assemblies that the file at `uri` is part of, and its number in each.
    pub fn containing(&self, uri: &Uri) -> impl Iterator<Item = (&Assembly, FileId)> + use<'_> {
        let file = identity(&documents::path_of(uri));
        self.assemblies.iter().filter_map(move |assembly| Some((assembly, assembly.file(&file)?)))
    }

    fn find(&self, file: &Path) -> Option<&Assembly> {
        self.assemblies.iter().find(|assembly| assembly.file(file).is_some())
    }
}
