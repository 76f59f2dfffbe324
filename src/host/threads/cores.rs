//! One pool of threads helps all the builds and runs of a process with their neurons.

use std::sync::LazyLock;
use std::thread::available_parallelism;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::crypto::block::PooledBlock;
use crate::crypto::secret::then_wipe_stack;
use crate::perform::Cores;

/// The calling thread works too, so the pool leaves a core for it. Only a network starts it.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let helpers = available_parallelism().ok()?.get() - 1;
    (helpers > 0).then(|| ThreadPoolBuilder::new().num_threads(helpers).build().ok())?
});

pub const ALL_CORES: Cores = |helpers, help, own| {
    let pool = if helpers > 0 { POOL.as_ref() } else { None };
    let Some(pool) = pool else { return own() };
    pool.in_place_scope(|scope| {
        for _ in 0..helpers.min(pool.current_num_threads()) {
            // The pool's threads outlive a build, and must keep none of its labels.
            scope.spawn(|_| {
                then_wipe_stack(help);
                PooledBlock::wipe_spares();
            });
        }
        own();
    });
};
