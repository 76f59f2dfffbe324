//! Chooses how to count the iterations of loops inside each other, and the calls of a recursion.
//!
//! With a counter for each loop, indices stay known, but loops that depend on the input give
//! budget^depth nodes. One counter for all their back edges is linear in the budget, but merges paths
//! whose constants differ, and so loses those. Both are tried side by side. The first wins only while
//! it stays within a fixed factor of the second, which keeps every plan linear.

use super::node::{Nest, Node};
use super::path::Stop;
use super::queue::Queue;
use super::unroller::Unroller;
use super::work::Tally;
use crate::analysis::reached::{self, Optimisation};

/// How much larger a counter for each loop may be, if it is as much cheaper for the evaluator.
const SIZE_FACTOR: f64 = 4.0;
/// How much more work it may take, beyond an amount too small to matter.
const WORK_FACTOR: u64 = 8;
const NEGLIGIBLE_WORK: u64 = 50_000;
/// The part of the loser's work that counts towards the limit.
const LOSER_SHARE: u64 = 4;

struct Attempt<'a> {
    unroller: Unroller<'a>,
    nest: &'a Nest,
    failed: bool,
}

impl Attempt<'_> {
    fn is_running(&self) -> bool {
        let least = self.unroller.queue.least();
        !self.failed && least.is_some_and(|node| node.is_in(self.nest))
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

impl Unroller<'_> {
    /// The nest of `node`, which is the least, if it is time to choose its counters. While one path
    /// is alone in a loop, they make no difference. Without a budget, only constants can end a loop,
    /// so they must be kept.
    #[inline]
    pub(super) fn nest_to_race(&self, node: &Node) -> Option<Nest> {
        let head = node.outermost().filter(|_| self.setting.budget.is_some())?;
        let nest = self.setting.graph[head].heads_a_nest.then(|| node.nest())?;
        self.queue.is_forked_in(&nest).then_some(nest)
    }

    /// Unrolls the rest of `nest`.
    pub(super) fn race(&mut self, nest: &Nest) -> Result<(), Stop> {
        let is_in_call = self.queue.least().is_some_and(Node::is_called_in_loop);
        let max_work = self.max_work.saturating_sub(self.tally.used());
        let [mut each, mut single] = self.take_paths(nest).map(|queue| {
            let fresh = Unroller::new(self.setting, self.body.sequel(), max_work);
            Attempt {
                unroller: Unroller { queue, earlier: Some(&*self), ..fresh },
                nest,
                failed: false,
            }
        });
        let each_wins = loop {
            let (each_tally, single_tally) = (each.unroller.tally, single.unroller.tally);
            let outgrown = || has_outgrown(each_tally, single_tally);
            if single.has_finished() && (each.failed || outgrown()) {
                break false;
            } else if each.has_finished() && (single.failed || !outgrown()) {
                break true;
            } else if each.failed && single.failed {
                // A refusal speaks of the smaller one.
                break each_tally.bytes < single_tally.bytes;
            } else if !single.is_running()
                || each.is_running() && each_tally.work <= single_tally.work
            {
                each.advance();
            } else {
                single.advance();
            }
        };
        let (winner, loser) = if each_wins { (each, single) } else { (single, each) };
        let lost = loser.unroller.tally.used().min(winner.unroller.tally.used()) / LOSER_SHARE;
        let has_failed = winner.failed;
        drop(loser);
        let Unroller {
            mut queue,
            halted,
            body,
            tally,
            profile,
            recent_facts,
            wide_pointers,
            return_sites,
            at,
            cost,
            ..
        } = winner.unroller;

        (self.at, self.cost, self.has_branched) = (at, cost, true);
        self.tally.work += tally.work;
        self.tally.freed += tally.freed;
        self.tally.bytes += tally.bytes;
        self.profile.absorb(profile);
        self.wide_pointers.absorb(wide_pointers);
        if has_failed {
            return Err(Stop);
        }
        reached::note_if(!each_wins && is_in_call, Optimisation::SingleCounterInCall);
        reached::note_if(!return_sites.is_empty(), Optimisation::ReturnByCode);
        while let Some((node, paths)) = queue.pop() {
            paths.into_iter().for_each(|path| _ = self.queue.push(node.clone(), path));
        }
        self.halted.paths.extend(halted.paths);
        self.body.append(body);
        self.recent_facts.absorb(recent_facts);
        self.spend(lost)
    }

    /// Hands the paths in `nest` to a queue with a counter for each loop, and to one with one.
    fn take_paths(&mut self, nest: &Nest) -> [Queue; 2] {
        let (mut each, mut single) = (Queue::default(), Queue::default());
        while self.queue.least().is_some_and(|node| node.is_in(nest)) {
            let Some((node, paths)) = self.queue.pop() else { break };
            for path in paths {
                single.push(node.with_single_counter(self.setting.graph), path.clone());
                each.push(node.clone(), path);
            }
        }
        [each, single]
    }
}
