//! Opens one frame after another, from the entry to an exit.

use super::frames::{self, Window};
use super::read_ahead::{BYTES_ALONE, ReadAhead, SegmentReader};
use super::steps::Executor;
use super::v1::KnownWords;
use super::{CheckedInput, ExecuteError, MALFORMED, Object, Outcome, PersistentMemory};
use crate::format::Version;
use crate::format::object::Link;
use crate::perform::Cores;

pub fn follow<'a>(
    checked: &CheckedInput<'a>,
    memory: Option<&mut dyn PersistentMemory>,
    mut ahead: Option<&mut (dyn ReadAhead<'a> + '_)>,
    cores: Cores,
) -> Result<Outcome, ExecuteError> {
    let (mut run, mut window) = (Executor::new(checked, memory, cores)?, Window::default());
    let mut old = (checked.object.header.version == Version::V1).then(KnownWords::default);
    let mut next = Some(checked.object.header.entry());
    while let Some(first) = next {
        checked.object.storage.note_segment(first.position);
        next = run_segment(
            checked.object,
            (&mut run, &mut old),
            first,
            &mut window,
            ahead.as_deref_mut(),
        )?;
    }
    run.finish()
}

/// Runs the segment that starts with `frame`, and returns the next one's first frame.
fn run_segment<'a>(
    object: &'a Object,
    (run, old): (&mut Executor<'_, '_>, &mut Option<KnownWords>),
    mut frame: Link,
    window: &mut Window,
    mut idle: Option<&mut (dyn ReadAhead<'a> + '_)>,
) -> Result<Option<Link>, ExecuteError> {
    let (segment, mut bytes) = (run.stats.segments_opened, 0);
    let mut reading: Option<&mut dyn ReadAhead<'a>> = None;
    loop {
        let steps = match reading.as_mut().and_then(|ahead| ahead.take(frame)) {
            Some(decrypted) => frames::checked(decrypted)?,
            None => window.open(object, frame, run.encryption())?,
        };
        bytes += u64::from(frame.bytes);
        let end = frame.position + u64::from(frame.bytes);
        run.stats.bytes_read += u64::from(frame.bytes);
        let onward = match old {
            Some(known) => known.perform(run, frame, steps)?,
            None => run.perform(frame, steps)?,
        };
        frame = match onward {
            // Links only go forward, so a run reads each frame's bytes at most once, and ends.
            Some(next) if next.position < end => return Err(MALFORMED.into()),
            Some(next) if run.stats.segments_opened == segment => next,
            other => return Ok(other),
        };
        if let Some(ahead) = idle.take_if(|_| bytes >= BYTES_ALONE) {
            ahead.start(SegmentReader { object, key: run.encryption().cloned() }, frame);
            reading = Some(ahead);
        }
    }
}
