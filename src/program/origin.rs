//! Where each instruction comes from.

use crate::import::Provenances;
use crate::isa::{GateList, InstructionIndex};
use crate::limits;
use crate::syntax::{Diagnostic, FileId, Span};
use crate::text::shortened;
use std::fmt;
use std::sync::Arc;

/// A file, one use of a macro, or the body of a loop in either. A file's scope has the file's number.
pub(super) type ScopeId = u32;

#[derive(Clone, Debug, Default)]
pub struct Origins {
    /// In the program's order. With errors, those instructions that could be made out.
    pub instructions: Vec<Origin>,
    /// The value of `.maxcost`.
    pub budget: Option<Span>,
    /// What opened each scope. Nothing opened the first file.
    pub(super) scopes: Vec<Option<Use>>,
    /// Whether the first file was made to run an imported one by itself, so that no user has seen it.
    pub(super) has_driver: bool,
    /// What is known of the last files, which importers wrote.
    translations: Vec<Arc<Translated>>,
    /// The first of those files.
    first_translation: FileId,
}

#[derive(Debug)]
pub(super) struct Translated {
    /// The name of the imported file, without its folder.
    pub name: String,
    pub provenances: Provenances,
    pub gate_lists: Vec<Arc<GateList>>,
}

/// What an instruction of a translation stands for. The fields are those of a `Provenance`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Imported<'a> {
    /// The name of the imported file.
    pub file: &'a str,
    pub part: Option<&'a str>,
    pub line: Option<(&'a str, u32)>,
    pub reason: Option<&'a str>,
    pub remedy: Option<&'a str>,
}

impl<'a> Imported<'a> {
    /// The file and the line that it was compiled from, or else the imported file.
    pub fn place(self) -> (&'a str, Option<u32>) {
        self.line.map_or((self.file, None), |(file, line)| (file, Some(line)))
    }
}

/// "`parse` at text.c:40", or "`parse` of text.wasm".
impl fmt::Display for Imported<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |text| shortened(text, limits::IMPORTED_NAME_CHARACTERS);
        if let Some(part) = self.part {
            let joint = if self.line.is_some() { "at" } else { "of" };
            write!(formatter, "`{}` {joint} ", short(part))?;
        }
        let (file, line) = self.place();
        formatter.write_str(&short(file))?;
        line.map_or(Ok(()), |line| write!(formatter, ":{line}"))
    }
}

/// A place in the source, as one use of its macro or its file sees it.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub span: Span,
    pub(super) scope: ScopeId,
}

/// An `.include` or an `.import`, or the use of a macro: the whole statement.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub at: Origin,
    pub is_include: bool,
}

impl Origins {
    /// The uses that led to `origin`, innermost first.
    pub fn uses(&self, origin: Origin) -> impl Iterator<Item = Use> + '_ {
        self.uses_of(origin.scope)
    }

    fn uses_of(&self, scope: ScopeId) -> impl Iterator<Item = Use> + '_ {
        let opener = |scope: ScopeId| self.scopes[scope as usize];
        std::iter::successors(opener(scope), move |inner| opener(inner.at.scope))
    }

    /// Notes that the file whose scope was added last is a translation.
    pub(super) fn add_translation(&mut self, translated: Translated) {
        self.translations.push(Arc::new(translated));
        self.first_translation = (self.scopes.len() - self.translations.len()) as FileId;
    }

    fn translation(&self, origin: Origin) -> Option<&Translated> {
        let position = origin.span.file.checked_sub(self.first_translation)?;
        self.translations.get(position as usize).map(Arc::as_ref)
    }

    /// The list of gates that the translation with `span` in it has under `number`.
    pub(super) fn gate_list(&self, span: Span, number: usize) -> Option<Arc<GateList>> {
        self.translation(Origin { span, scope: span.file })?.gate_lists.get(number).cloned()
    }

    /// `origin` itself or, if it is in a translation, the user's statement that led there.
    pub fn written(&self, origin: Origin) -> Origin {
        let mut outward = [origin].into_iter().chain(self.uses(origin).map(|used| used.at));
        outward.find(|&it| self.translation(it).is_none()).expect("the user wrote the `.import`")
    }

    /// What the instruction at `at` stands for. `None` if the user wrote it.
    pub fn imported(&self, at: InstructionIndex) -> Option<Imported<'_>> {
        let origin = self.instructions[at.index()];
        let Translated { name, provenances, .. } = self.translation(origin)?;
        let provenance = |origin: Origin| provenances.at(origin.span.start as usize);
        // A macro of the translation belongs to the function that uses it.
        let uses = self.uses(origin).map(|used| used.at);
        let user = uses.take_while(|used| used.span.file == origin.span.file).last();
        let (own, outermost) = (provenance(origin), provenance(user.unwrap_or(origin)));
        Some(Imported {
            file: name,
            part: outermost.and_then(|it| it.part.as_deref()),
            line: outermost.and_then(|it| it.line.as_ref()).map(|(file, line)| (&**file, *line)),
            reason: own.and_then(|it| it.reason.as_deref()),
            remedy: own.and_then(|it| it.remedy.as_deref()),
        })
    }

    /// Points `diagnostic` at an instruction, and at the uses that led to it. For one of imported
    /// code, the message names its function and line.
    pub fn point_at(&self, at: InstructionIndex, diagnostic: Diagnostic) -> Diagnostic {
        self.point_through(at, at, diagnostic)
    }

    /// Likewise, but it shows the line of `entry`, by which a run came to imported code.
    pub fn point_through(
        &self,
        at: InstructionIndex,
        entry: InstructionIndex,
        mut diagnostic: Diagnostic,
    ) -> Diagnostic {
        if let Some(imported) = self.imported(at) {
            diagnostic.message += &format!(", in {imported}");
            diagnostic.label = format!("in imported code: {}", diagnostic.label);
        }
        let origin = self.written(self.instructions[entry.index()]);
        diagnostic.span = Some(origin.span);
        diagnostic = self.with_uses(origin.scope, diagnostic);
        self.hide_driver(&mut diagnostic);
        diagnostic
    }

    /// Takes away the places in a source that no user has seen.
    pub(super) fn hide_driver(&self, diagnostic: &mut Diagnostic) {
        if self.has_driver {
            diagnostic.span = diagnostic.span.filter(|span| span.file != 0);
            diagnostic.related.retain(|related| related.span.file != 0);
            diagnostic.suggestions.clear();
        }
    }

    /// Adds the uses that led to `scope`. Of a long chain, it keeps both ends.
    pub(super) fn with_uses(&self, scope: ScopeId, mut diagnostic: Diagnostic) -> Diagnostic {
        const INNERMOST_SHOWN: usize = 4;
        let mut uses = self.uses_of(scope);
        let words = |used: Use| match used.is_include {
            true => "in the file included here",
            false => "in this use of the macro",
        };
        for used in uses.by_ref().take(INNERMOST_SHOWN) {
            diagnostic = diagnostic.related(used.at.span, words(used));
        }
        match uses.enumerate().last() {
            None => diagnostic,
            Some((0, used)) => diagnostic.related(used.at.span, words(used)),
            Some((between, used)) => {
                diagnostic.related(used.at.span, format!("{}, through {between} more", words(used)))
            }
        }
    }
}
