//! Writing objects to files: one, or a batch on all cores.

use std::io;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::meter::Meter;
use super::places::Places;
use crate::analysis::Plan;
use crate::constructor::garble::Sink;
use crate::constructor::{Build, NewKey};
use crate::crypto::secret::then_wipe_stack;
use crate::error::{IoContext, Result};
use crate::host::files::{self, Destination, Output, Parked, Parking};

pub fn write(build: &Build<'_>, plan: &Plan, places: &mut Places, meter: &Meter<'_>) -> Result<()> {
    let objects = &places.objects;
    let key = NewKey::draw(build.program, plan, objects.len() as u32, None)?;
    // Written first to find a bad place early, and named last.
    let staged_key = places.stage_key(&key)?;

    let parking = places.named.file.as_deref().map(Parking::claim).transpose();
    let parking = parking.or_cannot("write", &places.named.shown)?;
    let tag = parking.as_ref().map_or("", Parking::tag);

    let parked = park_all(objects, tag, meter, |index, sink| key.garble(index, plan, None, sink))?;
    let key_file = staged_key.flushed().or_cannot("write", &places.key.shown)?;
    let all: Vec<&Parked> = parked.iter().chain([key_file]).collect();
    places.claim(build, None)?;
    files::publish_all(&all, !build.no_clobber).or_cannot("write", &places.objects[0].shown)
}

/// Garbles each of `objects` under a hidden name, on all cores.
pub fn park_all(
    objects: &[Destination],
    tag: &str,
    meter: &Meter<'_>,
    garble: impl Fn(u32, &mut dyn Sink) -> io::Result<()> + Sync,
) -> Result<Vec<Parked>> {
    let write_object = |index: usize| {
        let mut output = Output::open(&objects[index])?;
        let written = meter.write(&mut output, |sink| garble(index as u32, sink));
        written.or_cannot("write", &objects[index].shown)?;
        Ok(output.park(tag)?.map(|parked| (index, parked)))
    };
    let mut parked: Vec<(usize, Parked)> =
        on_threads(objects.len(), 1, write_object)?.into_iter().flatten().collect();
    // In order, so that of two builds that may replace nothing, one fails at its first file.
    parked.sort_by_key(|&(index, _)| index);
    Ok(parked.into_iter().map(|(_, object)| object).collect())
}

/// Does `job` for each number below `count`, until one fails. The results are in no order.
pub fn on_threads<T: Send>(
    count: usize,
    threads_per_core: usize,
    job: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let work = || -> Result<Vec<T>> {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < count)
            .map(&job)
            .collect::<Result<_>>()
            .inspect_err(|_| next.store(count, Ordering::Relaxed))
    };
    let threads =
        (threads_per_core * thread::available_parallelism().map_or(1, NonZero::get)).min(count);
    thread::scope(|scope| {
        let helpers: Vec<_> = (1..threads).map(|_| scope.spawn(|| then_wipe_stack(work))).collect();
        let mut results = work()?;
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(results)
    })
}
