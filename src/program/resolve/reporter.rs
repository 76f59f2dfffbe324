//! Collects what the passes find wrong, and what keeps one fault from being reported twice.

use super::value::Role;
use crate::limits;
use crate::program::Origins;
use crate::program::origin::ScopeId;
use crate::syntax::tree::Name;
use crate::syntax::{Diagnostic, Diagnostics, NameId, Span, Speller};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Reporter {
    /// They give a diagnostic the uses of macros and the includes that led to its place.
    pub origins: Origins,
    pub diagnostics: Diagnostics,
    /// These warnings are shown if no error turns up.
    pub early_warnings: Diagnostics,
    /// Whether part of the source is missing, so that any name may be declared there.
    pub incomplete: bool,
    /// Names that a faulty line may have been meant to declare.
    pub excused: FxHashSet<NameId>,
    /// These are reported last, since the declaration to add depends on all of a name's uses.
    pub undeclared: FxHashMap<NameId, Vec<UndeclaredUse>>,
    undeclared_spans: FxHashSet<Span>,
    pub speller: Speller,
}

/// One use of a name that is not declared.
#[derive(Clone, Copy)]
pub struct UndeclaredUse {
    pub span: Span,
    pub scope: ScopeId,
    pub role: Role,
}

impl Reporter {
    pub fn new(origins: Origins, diagnostics: Diagnostics, incomplete: bool) -> Reporter {
        Reporter { origins, diagnostics, incomplete, ..Reporter::default() }
    }

    /// Reports something found in `scope`, with the uses that led there.
    pub fn report(&mut self, scope: ScopeId, diagnostic: Diagnostic) {
        self.diagnostics.push_with(diagnostic, |kept| self.origins.with_uses(scope, kept));
    }

    /// Keeps a warning that is found before all the errors are.
    pub fn warn(&mut self, scope: ScopeId, warning: Diagnostic) {
        self.early_warnings.push_with(warning, |kept| self.origins.with_uses(scope, kept));
    }

    /// Reports something about the instruction at `at`.
    pub fn report_at(&mut self, at: usize, diagnostic: Diagnostic) {
        let origin = self.origins.instructions[at];
        self.report(origin.scope, Diagnostic { span: Some(origin.span), ..diagnostic });
    }

    pub fn note_undeclared(&mut self, Name { id, span }: Name, scope: ScopeId, role: Role) {
        let is_explained = self.incomplete || self.excused.contains(&id);
        let has_room = self.undeclared.len() <= limits::DIAGNOSTICS;
        if !is_explained && has_room && self.undeclared_spans.insert(span) {
            self.undeclared.entry(id).or_default().push(UndeclaredUse { span, scope, role });
        }
    }
}
