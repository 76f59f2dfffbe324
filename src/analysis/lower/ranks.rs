//! The step for a rank. It takes in the sum before it, and gives the one form that its readers want.

use super::numbers::{Numbers, reduced};
use super::operations::Lowering;
use crate::analysis::choose::NodeId;
use crate::analysis::ir::Action;
use crate::analysis::usage::Method;
use crate::circuit::bits::low_bits;
use crate::format::object::{Computation, Operand, Rank, RankForm, RankInput, Shaped};

impl Numbers<'_> {
    /// `search` is the node that reads the rank's word, and `id` the one for its result.
    pub(super) fn rank(&mut self, lowering: &mut Lowering<'_>, search: NodeId, id: NodeId) {
        let (ir, chosen, graph) = (lowering.ir, lowering.chosen, self.graph);
        let (node, value) = (&graph[id], graph[id].operation);
        let Action::Rank { word, stairs, offset } = ir[value].action else {
            unreachable!("only a rank has a search");
        };
        let searches = chosen.ranks.searches(word, stairs);
        let (fitted, input) = if graph[search].is_arithmetic {
            let (fitted, bits) = (searches.of_sum, searches.of_sum.search.bits);
            let mut terms = self.input(lowering, word, graph.input(search, 0), low_bits(bits));
            terms.constant = terms.constant.wrapping_sub(fitted.origin);
            let (multiples, constant) = reduced(terms, bits as u8);
            (fitted, RankInput::Sum { multiples, constant })
        } else {
            let (fitted, word) = (searches.of_word, lowering.shaped(word, u64::MAX));
            (fitted, RankInput::Word { word, signed: fitted.origin < 0 })
        };

        let (shape, decode) = (lowering.result_shape(value), graph.only_decode(id));
        let form = match decode.map(|decode| ir[decode].action) {
            Some(Action::Decode { mask, .. }) => RankForm::Vector { mask },
            _ if node.is_lifted_by_rank() => RankForm::Number { lanes: node.lanes },
            _ => RankForm::Word(shape.without_gaps()),
        };
        let (places, count) = (
            chosen.ranks.places(ir, (word, stairs), fitted.origin),
            ir.catalog.stairs[stairs].count,
        );
        let rank = Rank { input, search: fitted.search, places, count, offset, form };
        lowering.buffer.note(Method::Rank);
        let slot = lowering.buffer.compute(Computation::Rank(rank.into()));
        match (form, decode) {
            (_, Some(decode)) => lowering.define(decode, slot),
            (RankForm::Number { .. }, _) => self.numbers[id.index()] = Some(slot),
            _ => {
                lowering.define(value, slot);
                if node.digit_lanes() > 0 {
                    self.convert(lowering, id, Shaped { operand: Operand::Slot(slot), shape });
                }
            }
        }
    }
}
