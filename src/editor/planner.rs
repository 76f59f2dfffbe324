//! Plans programs on a thread of its own, for the diagnostics and the costs that need a plan.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::thread;

use super::Event;
use crate::analysis::{self, Options, PlanError};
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
    let diagnostics = match analysis::plan(program, &options) {
        Ok(plan) => plan_warnings(program, &plan),
        // The assembler's limit is higher, so this is no fault of the program.
        Err(PlanError::TooMuchWork { .. }) => Vec::new(),
        Err(error) => vec![plan_error(program, error)],
    };
    Planned { serial, diagnostics }
}
