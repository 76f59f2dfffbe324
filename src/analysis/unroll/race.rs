//! Chooses how to count the iterations of loops inside each other.
//!
//! With a counter for each loop, indices stay known, but loops that depend on the input give
//! budget^depth nodes. One counter for all their back edges is linear in the budget, but merges paths
//! whose constants differ, and so loses those. Both are tried side by side. The first wins only while
//! it stays within a fixed factor of the second, which keeps every plan linear.

use super::path::Stop;
use super::queue::{Node, Queue};
use super::unroller::{Tally, Unroller};
use crate::analysis::graph::BlockId;

/// How much larger a counter for each loop may be, if it is as much cheaper for the evaluator.
const SIZE_FACTOR: f64 = 4.0;
/// How much more work it may take, beyond an amount too small to matter.
const WORK_FACTOR: u64 = 8;
const NEGLIGIBLE_WORK: u64 = 50_000;
/// The part of the loser's work that counts towards the limit.
const LOSER_SHARE: u64 = 4;

struct Attempt<'a> {
    unroller: Unroller<'a>,
    head: BlockId,
    failed: bool,
}

impl Attempt<'_> {
    fn is_running(&self) -> bool {
        let least = self.unroller.queue.least();
        !self.failed && least.is_some_and(|node| node.outermost() == self.head)
    }

    fn has_finished(&self) -> bool {
        !self.failed && !self.is_running()
    }

    fn advance(&mut self) {
        self.failed = self.unroller.visit_least_node().is_err();
    }
}

/// Whether a counter for each loop is the worse, going by what the two attempts have done so far.
fn has_outgrown(each: Tally, single: Tally) -> bool {
    // The bytes for each instruction are what an evaluator pays on its path.
    let density = |tally: Tally| (tally.bytes + 1) as f64 / (tally.instructions + 1) as f64;
    let allowance = (density(single) / density(each)).clamp(1.0, SIZE_FACTOR);
    each.bytes as f64 > allowance * single.bytes as f64
        || each.work > WORK_FACTOR * single.work + NEGLIGIBLE_WORK
}

impl<'a> Unroller<'a> {
    /// While one path is alone in a loop, the counting makes no difference. Without a budget, only
    /// constants can end a loop, so they must be kept.
    #[inline]
    pub(super) fn can_be_counted_differently(&self, head: BlockId) -> bool {
        self.setting.budget.is_some()
            && self.setting.graph[head].heads_a_nest
            && self.queue.is_forked_in(head)
    }

    /// Unrolls the rest of the outermost loop at `head`.
    pub(super) fn race(&mut self, head: BlockId) -> Result<(), Stop> {
        let [mut each, mut single] = self.attempts(head);
        let each_wins = loop {
            let (each_tally, single_tally) = (each.unroller.tally, single.unroller.tally);
            let outgrown = || has_outgrown(each_tally, single_tally);
            if single.has_finished() && (each.failed || outgrown()) {
                break false;
            } else if each.has_finished() && (single.failed || !outgrown()) {
                break true;
            } else if each.failed && single.failed {
                self.at = single.unroller.at;
                self.tally.bytes += each_tally.bytes.min(single_tally.bytes);
                return Err(Stop);
            } else if !single.is_running()
                || each.is_running() && each_tally.work <= single_tally.work
            {
                each.advance();
            } else {
                single.advance();
            }
        };
        let (winner, loser) = if each_wins { (each, single) } else { (single, each) };
        self.tally.work += loser.unroller.tally.work.min(winner.unroller.tally.work) / LOSER_SHARE;
        drop(loser);
        self.adopt(winner.unroller)
    }

    /// Hands the paths in the loop to an attempt with a counter for each loop, and to one with one.
    fn attempts(&mut self, head: BlockId) -> [Attempt<'a>; 2] {
        let (mut each, mut single) = (Queue::default(), Queue::default());
        while self.queue.least().is_some_and(|node| node.outermost() == head) {
            let Some((node, paths)) = self.queue.pop() else { break };
            for path in paths {
                single.push(Node::first(&[head], node.block()), path.clone());
                each.push(node.clone(), path);
            }
        }
        let max_work = self.max_work.saturating_sub(self.tally.work);
        [(each, None), (single, Some(head))].map(|(queue, single_counter)| {
            let fresh = Unroller::new(self.setting, self.body.sequel(), max_work);
            Attempt { unroller: Unroller { queue, single_counter, ..fresh }, head, failed: false }
        })
    }

    fn adopt(&mut self, mut winner: Unroller<'_>) -> Result<(), Stop> {
        while let Some((node, paths)) = winner.queue.pop() {
            paths.into_iter().for_each(|path| self.queue.push(node.clone(), path));
        }
        self.halted.append(&mut winner.halted);
        self.body.append(winner.body);
        self.tally.bytes += winner.tally.bytes;
        self.spend(winner.tally.work)
    }
}
