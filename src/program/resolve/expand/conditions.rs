//! Which statements the conditions of `.if` blocks admit.

use super::Expander;
use crate::program::origin::ScopeId;
use crate::program::resolve::evaluate::Evaluator;
use crate::syntax::Directive;
use crate::syntax::tree::{Statement, StatementKind};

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

impl Expander<'_, '_> {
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
        let value = match statement.kind {
            StatementKind::If(condition) => {
                Evaluator::new(self.table, self.reporter).condition(condition, scope)
            }
            _ => None,
        };
        self.reporter.incomplete |= value.is_none();
        value.map_or(Arm::Skipped, |holds| if holds { Arm::Taken } else { Arm::Waiting })
    }
}
