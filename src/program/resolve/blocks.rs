//! `.for` and `.if` blocks: whether they are closed, and which statements the conditions admit.

use super::Resolver;
use super::gather::Item;
use crate::program::origin::ScopeId;
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::{Code, Diagnostic, Directive, Span};

/// The `.if` blocks that are open, outermost first.
#[derive(Default)]
pub struct Conditions(Vec<Arm>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Arm {
    Taken,
    /// The `.else` will be taken.
    Waiting,
    Skipped,
}

impl Conditions {
    pub fn hold(&self) -> bool {
        self.0.last().is_none_or(|&arm| arm == Arm::Taken)
    }
}

impl Resolver<'_> {
    /// Follows `statement`, and returns whether it is one to assemble.
    pub(super) fn admits(
        &mut self,
        statement: &Statement,
        open: &mut Conditions,
        scope: ScopeId,
    ) -> bool {
        match statement.structure() {
            Some(Directive::If) if !open.hold() => open.0.push(Arm::Skipped),
            Some(Directive::If) => open.0.push(self.decide(statement, scope)),
            Some(Directive::Else) => {
                if let Some(arm) = open.0.last_mut() {
                    *arm = if *arm == Arm::Waiting { Arm::Taken } else { Arm::Skipped };
                }
            }
            Some(Directive::EndIf) => _ = open.0.pop(),
            _ => return open.hold(),
        }
        false
    }

    fn decide(&mut self, statement: &Statement, scope: ScopeId) -> Arm {
        self.is_deciding = true;
        let value = match statement.kind {
            StatementKind::If(condition) => self.constant(condition, scope),
            _ => None,
        };
        self.is_deciding = false;
        self.incomplete |= value.is_none();
        value.map_or(Arm::Skipped, |value| if value == 0 { Arm::Waiting } else { Arm::Taken })
    }

    /// A block ends in the file or the macro in which it starts.
    pub(super) fn check_blocks(&mut self) {
        for items in &self.outline.files {
            self.check_nesting(items.iter().filter_map(|item| match *item {
                Item::Statement(index) => Some(index),
                Item::Macro(_) => None,
            }));
        }
        self.outline.macros.iter().for_each(|body| self.check_nesting(body.clone()));
    }

    fn check_nesting(&mut self, statements: impl Iterator<Item = usize>) {
        use Directive::{Else, EndFor, EndIf, For, If};
        let mut open: Vec<(Directive, Span)> = Vec::new();
        for statement in statements.map(|index| &self.tree.statements[index]) {
            let Some(directive) = statement.structure() else { continue };
            match (directive, open.last().map(|&(opener, _)| opener)) {
                (For | If, _) => open.push((directive, statement.span)),
                (EndFor, Some(For)) | (EndIf, Some(If | Else)) => _ = open.pop(),
                (Else, Some(If)) => {
                    *open.last_mut().expect("it is the `.if`") = (Else, statement.span)
                }
                (Else | EndFor | EndIf, _) => {
                    let opener = if directive == EndFor { For } else { If };
                    let message = format!(
                        "this `{}` belongs to no `{}`",
                        directive.spelling(),
                        opener.spelling()
                    );
                    let error = Diagnostic::new(Code::BadBlock, statement.span, message);
                    // It is taken as the end that was due, so that one slip makes one error.
                    let due = if directive == Else { open.last().copied() } else { open.pop() };
                    self.refuse_block(match due {
                        Some((opener, span)) => error
                            .related(span, format!("this `{}` is still open", opener.spelling()))
                            .help(closing(opener)),
                        None => error
                            .guess("remove it", statement.span, "")
                            .help("a block ends in the file or the macro in which it starts"),
                    });
                }
                _ => {}
            }
        }
        for (opener, span) in open {
            let message = format!("this `{}` is never closed", opener.spelling());
            self.refuse_block(Diagnostic::new(Code::BadBlock, span, message).help(closing(opener)));
        }
    }

    fn refuse_block(&mut self, error: Diagnostic) {
        self.incomplete = true;
        self.report(error.span.map_or(0, |span| span.file), error);
    }
}

fn closing(opener: Directive) -> String {
    let closer = if opener == Directive::For { Directive::EndFor } else { Directive::EndIf };
    format!(
        "close the `{}` with `{}`, in the same file or macro",
        opener.spelling(),
        closer.spelling()
    )
}
