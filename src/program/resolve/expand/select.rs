//! Puts each included file in its place, and decides the conditions outside macros. That comes
//! first, since they say which macros there are.

use super::Expander;
use super::conditions::Conditions;
use crate::program::resolve::gather::{Included, Item};
use crate::program::{Origin, Use};
use crate::syntax::tree::StatementKind;
use crate::syntax::{Code, Diagnostic, FileId, Span};
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Default)]
pub struct Selection {
    /// The statements outside macros, each with whether it is assembled.
    pub top_level: Vec<(usize, bool)>,
    /// For each macro, whether it is defined.
    pub macros: Vec<bool>,
    /// Each `.include` of a file that is already in, with that file's part of `top_level`.
    repeats: Vec<(Span, FileId, Range<usize>)>,
}

impl Expander<'_, '_> {
    pub(super) fn select(&mut self) {
        let (outline, tree) = (self.outline, self.tree);
        self.selection.macros = vec![false; outline.macros.len()];
        // Each file's part of the top level, which is empty while the file is open.
        let mut parts: Vec<Option<Range<usize>>> = vec![None; outline.files.len()];
        // The translations follow the first file, and nothing includes them.
        let written = self.table.sources.files().len();
        let roots = (0..outline.files.len()).filter(|&file| file == 0 || file >= written).rev();
        roots.clone().for_each(|file| parts[file] = Some(0..0));
        let mut open = Vec::from_iter(roots.map(|it| (it as FileId, outline.files[it].iter())));
        let (mut conditions, mut unreadable) = (Conditions::default(), FxHashSet::default());
        while let Some(&mut (file, ref mut items)) = open.last_mut() {
            let position = self.selection.top_level.len();
            let index = match items.next() {
                Some(&Item::Statement(index)) => index,
                Some(&Item::Macro(id)) => {
                    self.selection.macros[id as usize] = conditions.hold();
                    continue;
                }
                None => {
                    parts[file as usize].iter_mut().for_each(|part| part.end = position);
                    open.pop();
                    continue;
                }
            };
            let statement = &tree.statements[index];
            let is_assembled = self.admits(statement, &mut conditions, file);
            self.selection.top_level.push((index, is_assembled));
            match (&statement.kind, outline.includes.get(&index)) {
                _ if !is_assembled => {}
                (StatementKind::Constants(constants), _) => {
                    self.table.declare_constants(self.reporter, constants, file)
                }
                (_, Some(&Included::File(included))) => match parts[included as usize].clone() {
                    Some(part) => self.selection.repeats.push((statement.span, included, part)),
                    None => {
                        let at = Origin { span: statement.span, scope: file };
                        self.reporter.origins.scopes[included as usize] =
                            Some(Use { at, is_include: true });
                        parts[included as usize] = Some(position..position);
                        open.push((included, outline.files[included as usize].iter()));
                    }
                },
                (_, Some(Included::Unreadable(message))) if unreadable.insert(message) => {
                    self.reporter.incomplete = true;
                    let error = Diagnostic::new(Code::UnreadableFile, statement.span, &**message)
                        .label("included here")
                        .help("name a source file, relative to the file that includes it");
                    self.reporter.report(file, error);
                }
                _ => {}
            }
        }
        let left_out = outline.files.iter().zip(parts).filter(|(_, part)| part.is_none());
        for item in left_out.flat_map(|(items, _)| items) {
            if let Item::Statement(index) = *item {
                self.selection.top_level.push((index, false));
            }
        }
        // The constants were for the conditions alone. Every name is declared again, in order.
        self.table.clear_names();
    }

    /// `instructions_before` has a count for each statement of the top level, and one for its end.
    pub(super) fn warn_of_repeated_includes(&mut self, instructions_before: &[u32]) {
        for (span, file, part) in std::mem::take(&mut self.selection.repeats) {
            if instructions_before[part.start] < instructions_before[part.end] {
                let message = format!(
                    "the instructions of `{}` are not included again",
                    self.table.sources[file].name()
                );
                let mut warning = Diagnostic::new(Code::IncludeDropped, span, message)
                    .label("this does nothing")
                    .help("to repeat them, make them a macro and use that");
                if let Some(first) = self.reporter.origins.scopes[file as usize] {
                    warning = warning.related(first.at.span, "the file is included here");
                }
                self.reporter.warn(span.file, warning);
            }
        }
    }
}
