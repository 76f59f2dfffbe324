//! Where each instruction comes from.

use crate::isa::InstructionIndex;
use crate::syntax::{Diagnostic, Span};

/// A file, one use of a macro, or the body of a loop in either. A file's scope has the file's number.
pub(super) type ScopeId = u32;

#[derive(Debug, Default)]
pub struct Origins {
    /// In the program's order. With errors, those instructions that could be made out.
    pub instructions: Vec<Origin>,
    /// The value of `.maxcost`.
    pub budget: Option<Span>,
    /// What opened each scope. Nothing opened the first file.
    pub(super) scopes: Vec<Option<Use>>,
}

/// A place in the source, as one use of its macro or its file sees it.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub span: Span,
    pub(super) scope: ScopeId,
}

/// An `.include`, or the use of a macro: the whole statement.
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

    /// Points `diagnostic` at an instruction, and at the uses that led to it.
    pub fn point_at(&self, at: InstructionIndex, diagnostic: Diagnostic) -> Diagnostic {
        let origin = self.instructions[at.index()];
        self.with_uses(origin.scope, Diagnostic { span: Some(origin.span), ..diagnostic })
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
