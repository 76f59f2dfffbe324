//! Reads and parses a source and what it includes, and sets the macros' bodies apart.

use crate::limits;
use crate::program::{FileReader, Finder, NoFiles, Origin, Origins, Use};
use crate::syntax::tree::{StatementKind, Tree};
use crate::syntax::{self, Code, Diagnostic, Diagnostics, Directive, SourceFile, Sources};
use crate::syntax::{FileId, NameId, Names, Span};
use rustc_hash::FxHashMap;
use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A position in [`Outline::macros`].
pub type MacroId = u32;

#[derive(Default)]
pub struct Gathered {
    pub tree: Tree,
    pub sources: Sources,
    pub outline: Outline,
    pub origins: Origins,
    pub diagnostics: Diagnostics,
    pub incomplete: bool,
}

/// Positions in [`Tree::statements`].
#[derive(Default)]
pub struct Outline {
    /// For each file, what it has outside macros.
    pub files: Vec<Vec<Item>>,
    /// What each `.include` names. A file is read whether or not a condition admits it.
    pub includes: FxHashMap<usize, Included>,
    /// Each macro from its `.macro` line to its `.endm` line.
    pub macros: Vec<Range<usize>>,
}

impl Outline {
    /// The file of each `.include` that could be read, in order.
    pub fn included_files(&self) -> impl Iterator<Item = usize> {
        let in_order = std::collections::BTreeMap::from_iter(&self.includes).into_values();
        in_order.filter_map(
            |it| if let Included::File(file) = it { Some(*file as usize) } else { None },
        )
    }
}

#[derive(Clone, Copy)]
pub enum Item {
    Statement(usize),
    Macro(MacroId),
}

#[derive(Clone)]
pub enum Included {
    File(FileId),
    /// The message for an `.include` of it that is assembled.
    Unreadable(Rc<str>),
}

struct Gatherer<'a> {
    files: &'a dyn FileReader,
    finder: Finder<'a>,
    /// What became of each file that was named, by its identity.
    included: HashMap<PathBuf, Included>,
    bytes: u64,
    gathered: Gathered,
}

pub fn gather(
    path: &Path,
    text: io::Result<String>,
    files: &dyn FileReader,
    names: Names,
) -> Gathered {
    let (finder, mut gathered) = (Finder::new(files), Gathered::default());
    gathered.tree.names = names;
    let mut gatherer = Gatherer { files, finder, included: HashMap::new(), bytes: 0, gathered };
    if let Some(Included::Unreadable(message)) = gatherer.add_file(path, text, None, 0) {
        let error = Diagnostic::new(Code::UnreadableFile, None, &*message);
        gatherer.give_up(error.help("name an assembly source, such as `prog.s`"));
    }
    gatherer.gathered.incomplete |= gatherer.gathered.tree.is_cut_short();
    gatherer.gathered
}

impl Gathered {
    /// Adds the translation of the file at `path`, which the statement at `import` names first.
    /// Returns the names that `wanted` have in it.
    pub fn add_translation(
        &mut self,
        (path, import): (&Path, Span),
        text: String,
        wanted: impl Iterator<Item = String>,
    ) -> Vec<NameId> {
        let file = self.sources.add_translation(SourceFile::new(path.to_owned(), text));
        let shared_names = self.tree.names.open_private();
        let (finder, gathered) = (Finder::new(&NoFiles), std::mem::take(self));
        let mut gatherer =
            Gatherer { files: &NoFiles, finder, included: HashMap::new(), bytes: 0, gathered };
        gatherer.parse(file, Some(import), 0);
        *self = gatherer.gathered;
        let found = wanted.map(|name| self.tree.names.intern(&name)).collect();
        self.tree.names.close_private(shared_names);
        found
    }
}

impl Gatherer<'_> {
    /// `by` is the `.include`, and its path in quotes. `None` past a limit.
    fn add_file(
        &mut self,
        path: &Path,
        text: io::Result<String>,
        by: Option<(Span, Span)>,
        depth: usize,
    ) -> Option<Included> {
        let (by, quoted) = by.unzip();
        let text = match text.and_then(refuse_binary) {
            Ok(text) if self.bytes + text.len() as u64 <= limits::SOURCE_BYTES => text,
            Ok(text) => {
                // Counted all the same, so that no further file is read.
                self.bytes += text.len() as u64;
                self.give_up(too_large(path, by));
                return None;
            }
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                self.give_up(too_large(path, by));
                return None;
            }
            Err(cause) => {
                let quoted = quoted.map_or("", |it| self.gathered.sources.text(it));
                let message = self.finder.explain(path, quoted, &cause);
                let unreadable = Included::Unreadable(message.into());
                self.included.insert(self.files.identity(path), unreadable.clone());
                return Some(unreadable);
            }
        };
        self.bytes += text.len() as u64;
        let file = self.gathered.sources.add(SourceFile::new(path.to_owned(), text));
        self.included.insert(self.files.identity(path), Included::File(file));
        self.parse(file, by, depth);
        Some(Included::File(file))
    }

    /// `by` is the statement that brings `file` in.
    fn parse(&mut self, file: FileId, by: Option<Span>, depth: usize) {
        let Gathered { tree, sources, origins, outline, .. } = &mut self.gathered;
        outline.files.push(Vec::new());
        let at = by.map(|span| Origin { span, scope: span.file });
        origins.scopes.push(at.map(|at| Use { at, is_include: true }));
        let first = tree.statements.len();
        let parsed = syntax::parse(&sources[file].text, file, tree);
        let statements = first..tree.statements.len();
        match parsed {
            Ok(()) => self.outline(file, statements, depth),
            Err(error) => self.give_up(*error),
        }
    }

    fn outline(&mut self, file: FileId, statements: Range<usize>, depth: usize) {
        // The `.macro` lines that wait for their `.endm`. More than one is an error.
        let mut open = Vec::new();
        for index in statements.clone() {
            let statement = &self.gathered.tree.statements[index];
            let span = statement.span;
            match (statement.structure(), open.first()) {
                (Some(Directive::Macro), None) => open.push(index),
                (Some(Directive::Macro), Some(&outer)) => {
                    let outer = self.gathered.tree.statements[outer].span;
                    let error = bad_macro(span, "a macro cannot be defined inside another")
                        .related(outer, "this macro is still open");
                    self.give_up(error.help("close the first with `.endm` before this line"));
                    open.push(index);
                }
                (Some(Directive::EndMacro), Some(&first)) => {
                    open.pop();
                    if open.is_empty() {
                        self.add_macro(file, first..index + 1);
                    }
                }
                (Some(Directive::EndMacro), None) => {
                    let error = bad_macro(span, "this `.endm` closes no macro");
                    self.report(error.guess("remove it", span, ""));
                }
                (Some(Directive::Include), Some(_)) => {
                    let error = bad_macro(span, "a macro cannot include a file");
                    self.give_up(error.help("move the `.include` out of the macro"));
                }
                (Some(Directive::Import), Some(_)) => {
                    let error = bad_macro(span, "a macro cannot import a file");
                    self.give_up(error.help("move the `.import` out of the macro"));
                }
                (Some(Directive::Include), None) => {
                    self.gathered.outline.files[file as usize].push(Item::Statement(index));
                    match statement.kind {
                        StatementKind::Include(name) => {
                            let included = self.include(span, name, depth + 1);
                            self.gathered.outline.includes.extend(included.map(|it| (index, it)));
                        }
                        _ => self.gathered.incomplete = true,
                    }
                }
                (_, None) => {
                    self.gathered.outline.files[file as usize].push(Item::Statement(index))
                }
                (_, Some(_)) => {}
            }
        }
        if let Some(&first) = open.first() {
            let rest = &self.gathered.tree.statements[first..statements.end];
            // A second `.macro` has had the missing `.endm` reported already.
            if !rest[1..].iter().any(|statement| statement.structure() == Some(Directive::Macro)) {
                let error = bad_macro(rest[0].span, "this macro is never closed");
                self.give_up(error.help("end its body with `.endm`"));
            }
            self.add_macro(file, first..statements.end);
        }
    }

    fn add_macro(&mut self, file: FileId, statements: Range<usize>) {
        let Outline { files, macros, .. } = &mut self.gathered.outline;
        files[file as usize].push(Item::Macro(macros.len() as MacroId));
        macros.push(statements);
    }

    /// Reads the file that an `.include` names, unless it is known. `None` past a limit.
    fn include(&mut self, statement: Span, quoted: Span, depth: usize) -> Option<Included> {
        if self.gathered.diagnostics.is_full() || self.gathered.tree.is_cut_short() {
            self.gathered.incomplete = true;
            return None;
        }
        let sources = &self.gathered.sources;
        let path = self.finder.find(&sources[quoted.file].path, sources.text(quoted));
        if let Some(known) = self.included.get(&self.files.identity(&path)) {
            return Some(known.clone());
        }
        let excess = if depth > limits::INCLUDE_DEPTH {
            format!("includes are nested more than {} deep", limits::INCLUDE_DEPTH)
        } else if self.included.len() == limits::SOURCE_FILES {
            format!("the program has more than {} files", limits::SOURCE_FILES)
        } else if self.bytes > limits::SOURCE_BYTES {
            return None;
        } else {
            return self.add_file(&path, self.files.read(&path), Some((statement, quoted)), depth);
        };
        let error = Diagnostic::new(Code::Limit, statement, excess);
        self.give_up(error.help("join some of the files"));
        None
    }

    /// Reports an error after which some of the program's names may be missing.
    fn give_up(&mut self, error: Diagnostic) {
        self.gathered.incomplete = true;
        self.report(error);
    }

    fn report(&mut self, error: Diagnostic) {
        let Gathered { origins, diagnostics, .. } = &mut self.gathered;
        diagnostics.push(match error.span {
            Some(span) => origins.with_uses(span.file, error),
            None => error,
        });
    }
}

fn bad_macro(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Code::BadMacro, span, message)
}

fn too_large(path: &Path, by: Option<Span>) -> Diagnostic {
    let limit = limits::SOURCE_BYTES >> 20;
    let message = format!("`{}` takes the source past {limit} MiB", path.display());
    Diagnostic::new(Code::Limit, by, message)
        .help("write repeated code as a loop, and pass large tables as input")
}

/// Otherwise each line of an executable or an archive would get its own error, and that of a
/// key would show its secret. A key is short, but has a zero byte in its version.
fn refuse_binary(text: String) -> io::Result<String> {
    const SAMPLE: usize = 1024;
    if let Some(cause) = crate::text::rich_text(&text) {
        return Err(io::Error::other(cause));
    }
    let is_odd = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let has_version = text.chars().take(crate::format::PREFIX_BYTES).any(|c| c == '\0');
    match has_version || text.bytes().take(SAMPLE).filter(is_odd).count() > SAMPLE / 32 {
        true => Err(io::Error::other("it is not a text file")),
        false => Ok(text),
    }
}
