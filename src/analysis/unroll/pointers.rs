//! Notes the byte accesses whose address is bounded by little but the size of their array. Each
//! costs as much as all that it can reach, and a store makes all of that unknown.

use super::selection::Selection;
use crate::analysis::ir::WidePointer;
use crate::isa::{Access, InstructionIndex};
use crate::limits;
use crate::program::Program;

/// The first few that were found. Those after them mostly follow from them.
#[derive(Default)]
pub struct WidePointers(pub Vec<WidePointer>);

impl WidePointers {
    fn note(&mut self, pointer: WidePointer) {
        if self.0.len() < limits::WIDE_POINTERS && self.0.iter().all(|it| it.at != pointer.at) {
            self.0.push(pointer);
        }
    }

    pub fn absorb(&mut self, later: WidePointers) {
        later.0.into_iter().for_each(|pointer| self.note(pointer));
    }

    pub fn note_reach(
        &mut self,
        program: &Program,
        at: InstructionIndex,
        selection: &Selection,
        access: Option<Access>,
    ) {
        let count = selection.reached().count() as u32;
        let (Some(access), Some(least), Some(greatest), limits::WIDE_POINTER_PLACES..) =
            (access, selection.reached().min(), selection.reached().max(), count)
        else {
            return;
        };
        let array = program.variable_at(least).addresses();
        let next = greatest + (greatest - least) / (count - 1) + u32::from(access.bytes);
        if next > array.end || greatest - least > (array.end - array.start) / 4 * 3 {
            let reach = [least, greatest].map(|address| address - array.start);
            self.note(WidePointer { at, reach });
        }
    }
}
