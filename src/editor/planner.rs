//! Plans programs on a thread of its own, for the diagnostics and the costs that need a plan.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::analysis::{self, LostIndices, Options, PlanError, Usage};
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
    /// The serial number of the job that was planned.
    pub serial: u64,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if the program is too large to plan here.
    pub costs: Option<Costs>,
}

pub struct Costs {
    pub object_bytes: u64,
    /// What each instruction of the program costs.
    pub instructions: Vec<Usage>,
    pub lost_indices: LostIndices,
}

impl Planner {
    pub fn start(deliver: impl Fn(Planned) + Send + 'static) -> Planner {
        let (jobs, queue) = mpsc::channel::<Job>();
        thread::spawn(move || {
            while let Ok(first) = queue.recv() {
                let waiting = [first].into_iter().chain(queue.try_iter());
                let latest: BTreeMap<_, _> = waiting.map(|job| (job.root.clone(), job)).collect();
                for job in latest.values() {
                    // Hints wait for the plan, so even a fault in the planner gets an answer.
                    let planned = panic::catch_unwind(AssertUnwindSafe(|| plan(&job.program)));
                    let (diagnostics, costs) = planned.unwrap_or_default();
                    deliver(Planned { serial: job.serial, diagnostics, costs });
                }
            }
        });
        Planner { jobs }
    }

    pub fn submit(&self, job: Job) {
        self.jobs.send(job).expect("the thread runs as long as it has a sender");
    }
}

fn plan(program: &Program) -> (Vec<Diagnostic>, Option<Costs>) {
    let options = Options { max_work: limits::EDITOR_PLANNING_WORK, ..Options::default() };
    match analysis::plan(program, &options) {
        Ok(plan) => {
            let warnings = plan_warnings(program, &plan);
            let (instructions, lost_indices) = (plan.usage, plan.lost_indices);
            (warnings, Some(Costs { object_bytes: plan.bytes, instructions, lost_indices }))
        }
        // The assembler's limit is higher, so this is no fault of the program.
        Err(PlanError::TooMuchWork { .. }) => (Vec::new(), None),
        Err(error) => (vec![plan_error(program, error)], None),
    }
}
