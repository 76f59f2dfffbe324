//! Plans programs on a thread of its own, for the diagnostics and the costs that need a plan.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::thread;

use super::Event;
use crate::analysis::{self, Options, PlanError, Timeline, Usage};
use crate::limits;
use crate::program::Program;
use crate::report::diagnostics::{plan_error, plan_warnings};
use crate::syntax::Diagnostic;

pub struct Planner {
    jobs: Sender<Job>,
}

pub struct Job {
    /// A later job with the same root replaces this one.
    pub root: PathBuf,
    pub serial: u64,
    pub program: Program,
}

pub struct Planned {
    /// That of the job.
    pub serial: u64,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if the program is too large to plan here.
    pub costs: Option<Costs>,
}

pub struct Costs {
    pub object_bytes: u64,
    /// For each instruction of the program.
    pub instructions: Vec<Usage>,
}

impl Planner {
    pub fn start(events: Sender<Event>) -> Planner {
        let (jobs, queue) = mpsc::channel::<Job>();
        thread::spawn(move || {
            while let Ok(first) = queue.recv() {
                let waiting = [first].into_iter().chain(queue.try_iter());
                let latest: BTreeMap<_, _> = waiting.map(|job| (job.root.clone(), job)).collect();
                for job in latest.values() {
                    // It fails only once the server has ended.
                    let _ = events.send(Event::Planned(plan(job)));
                }
            }
        });
        Planner { jobs }
    }

    pub fn submit(&self, job: Job) {
        // Should the thread have died, all that needs no plan still works.
        let _ = self.jobs.send(job);
    }
}

fn plan(&Job { serial, ref program, .. }: &Job) -> Planned {
    let options = Options { max_work: limits::EDITOR_PLANNING_WORK, ..Options::default() };
    let (diagnostics, costs) = match analysis::plan(program, &options) {
        Ok(plan) => {
            let instructions = Timeline::new(program, &plan).instructions;
            (plan_warnings(program, &plan), Some(Costs { object_bytes: plan.bytes, instructions }))
        }
        // The assembler's limit is higher, so this is no fault of the program.
        Err(PlanError::TooMuchWork { .. }) => (Vec::new(), None),
        Err(error) => (vec![plan_error(program, error)], None),
    };
    Planned { serial, diagnostics, costs }
}
