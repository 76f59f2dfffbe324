//! Whether each `.for` and `.if` block is closed.

use super::Expander;
use crate::program::resolve::gather::Item;
use crate::syntax::{Code, Diagnostic, Directive, Span};

impl Expander<'_, '_> {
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
        self.reporter.incomplete = true;
        self.reporter.report(error.span.map_or(0, |span| span.file), error);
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
