//! `.for`, which stays a loop in the program:
//!
//! ```text
//!         Enter           the counter starts
//! head:   Test  exit      a basic block of its own, which no label of the source can name
//!         the body
//!         Next  head
//! exit:
//! ```

use super::{Counters, Formula, InstructionIndex};

/// The bounds use only the counters of the loops around it. On every iteration of those they fit an
/// `i64`, and the step is not 0.
#[derive(Debug, PartialEq, Eq)]
pub struct Loop {
    /// The number of loops around it, which is its counter's position in [`Counters`].
    pub depth: u8,
    pub from: Formula,
    /// The counter stops short of this bound.
    pub to: Formula,
    pub step: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopPart {
    Enter,
    Test { exit: InstructionIndex },
    Next { head: InstructionIndex },
}

impl Loop {
    /// Executes `part`. Returns where it jumps to, or `None` if the next instruction follows.
    #[inline]
    pub fn execute(&self, part: LoopPart, counters: &mut Counters) -> Option<InstructionIndex> {
        match part {
            LoopPart::Enter => self.enter(counters),
            LoopPart::Test { .. } if self.has_iteration(counters) => {}
            LoopPart::Test { exit } => {
                counters.leave_to(self.depth);
                return Some(exit);
            }
            LoopPart::Next { head } => {
                self.advance(counters);
                return Some(head);
            }
        }
        None
    }

    #[inline]
    pub fn enter(&self, counters: &mut Counters) {
        counters.leave_to(self.depth);
        counters.0.push(self.from.value(counters));
    }

    #[inline]
    pub fn has_iteration(&self, counters: &Counters) -> bool {
        let (counter, end) = (counters.0[usize::from(self.depth)], self.to.value(counters));
        if self.step.value(counters) > 0 { counter < end } else { counter > end }
    }

    #[inline]
    pub fn advance(&self, counters: &mut Counters) {
        let step = self.step.value(counters);
        let counter = &mut counters.0[usize::from(self.depth)];
        // A counter that would pass 64 bits is past its end too.
        *counter = counter.saturating_add(step);
    }
}
