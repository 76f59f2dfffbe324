//! `CALL` and `RET`.

use std::rc::Rc;

use super::cell::Cell;
use super::checks::Condition;
use super::node::Node;
use super::path::{Cut, PathState, Stop};
use super::stack::{FIRST_SITE_CODE, FRAME_CODE, Frame, ReturnSite};
use super::unroller::Unroller;
use super::work;
use crate::analysis::facts::Interval;
use crate::isa::{Comparison, InstructionIndex};
use crate::limits;
use crate::machine::Status;

const ABORTED: Cut = Cut::Trap(Status::Aborted);

impl Unroller<'_> {
    /// `path` has just executed the call that ends the block of `node`.
    pub(super) fn call(
        &mut self,
        mut node: Node,
        mut path: PathState,
        target: InstructionIndex,
    ) -> Result<(), Stop> {
        if let Err(cut) = self.check_depth(&mut path) {
            return self.end(path, cut);
        }
        let (graph, has_code) = (self.setting.graph, node.has_single_counter());
        let site = ReturnSite { next: path.at + 1, counters: path.counters.clone() };
        self.spend(work::CALL + path.calls.codes().len() as u64 / work::CODES_PER_UNIT)?;
        if has_code && graph[node.block()].recurses && node.is_called_in_loop() {
            path.calls.push_code(self.site_code(site).map(|code| self.constant(code))?);
            return self.go_to(node, path, target);
        }

        let context = path.calls.context().called_from(graph, node.block(), path.at);
        if let (Some(open_loops), true) = (&mut self.open_loops, graph[node.block()].recurses) {
            open_loops.recurse(path.at)?;
        }
        if has_code {
            path.calls.push_code(self.constant(FRAME_CODE));
        }
        let (uncoded, caller) = (path.calls.uncoded() + usize::from(!has_code), path.calls.frame);
        path.calls.frame = Some(Rc::new(Frame { site, context, has_code, uncoded, caller }));
        node.call(graph, graph.starting_at(target));
        self.wait(node, path, target)
    }

    /// Aborts the runs that have as many calls open as they may.
    fn check_depth(&mut self, path: &mut PathState) -> Result<(), Cut> {
        let room = (limits::CALL_DEPTH - path.calls.uncoded()).checked_sub(1).ok_or(ABORTED)?;
        let Some(deepest) = path.calls.code(room) else { return Ok(()) };
        let is_free = self.is_equal(path, deepest, self.constant(0));
        self.check(path, Condition::that(is_free, false), Status::Aborted)
    }

    /// With more sites than a word can tell apart, the attempt with a single counter gives up.
    fn site_code(&mut self, site: ReturnSite) -> Result<u64, Stop> {
        self.spend(self.return_sites.len() as u64 / work::CODES_PER_UNIT)?;
        let number =
            self.return_sites.iter().position(|known| *known == site).unwrap_or_else(|| {
                self.return_sites.push(site);
                self.return_sites.len() - 1
            });
        let code = FIRST_SITE_CODE + number as u64;
        if code < self.setting.width.sign_bit() { Ok(code) } else { Err(Stop) }
    }

    /// `path` has just executed a `RET`. It branches to each site that its latest code may name.
    pub(super) fn return_from(&mut self, mut node: Node, mut path: PathState) -> Result<(), Stop> {
        let width = self.setting.width;
        while let Some(code) = path.calls.code(0).map(|code| path.informed(width, code))
            && let greatest = code.facts.signed().max as u64
            && greatest >= FIRST_SITE_CODE
        {
            self.spend(path.calls.codes().len() as u64 / work::CODES_PER_UNIT)?;
            // The facts of a merged code may allow more than there are sites.
            let number = ((greatest - FIRST_SITE_CODE) as usize).min(self.return_sites.len() - 1);
            let (site, least) =
                (self.return_sites[number].clone(), FIRST_SITE_CODE + number as u64);
            match self.fork(&path, Comparison::Ge, [code, self.constant(least)]) {
                Err(true) => return self.return_to(node, path, site),
                Err(false) => {}
                Ok(fork) => {
                    let targets = [path.at, site.next];
                    let [others, returning] = self.split(path, *fork, targets)?;
                    self.return_to(node.clone(), returning, site)?;
                    path = others;
                }
            }
            let Some(facts) = code.facts.within(width, Interval::between(0, (least - 1).into()))
            else {
                unreachable!("some run has a lesser code");
            };
            path.calls.pop_code();
            path.calls.push_code(Cell { facts, ..code });
        }

        let Some(frame) = path.calls.frame.take() else { return self.end(path, ABORTED) };
        path.calls.frame = frame.caller.clone();
        node.leave_call(self.setting.graph);
        if !(frame.has_code && node.is_called_in_loop()) {
            // No call with a code is left open on any run.
            path.calls.codes = None;
        }
        self.return_to(node, path, frame.site.clone())
    }

    fn return_to(&mut self, node: Node, mut path: PathState, site: ReturnSite) -> Result<(), Stop> {
        path.calls.pop_code();
        path.counters = site.counters;
        self.go_to(node, path, site.next)
    }
}
