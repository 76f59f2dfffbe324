//! Opens one frame after another, from the entry to an exit.

use std::thread::{self, Scope};

use super::frames::{self, Window};
use super::read_ahead::{BYTES_ALONE, ReadAhead};
use super::steps::Run;
use super::{CheckedInput, ExecuteError, MALFORMED, Memory, Object, Outcome};
use crate::format::object::Link;

pub fn follow(
    checked: &CheckedInput<'_>,
    memory: Option<&mut dyn Memory>,
) -> Result<Outcome, ExecuteError> {
    let (mut run, mut window) = (Run::new(checked, memory), Window::default());
    let object = checked.object;
    thread::scope(|scope| {
        let mut next = Some(object.header.entry());
        while let Some(first) = next {
            next = run_segment(object, &mut run, first, &mut window, scope)?;
        }
        run.finish()
    })
}

/// Runs the segment that starts with `frame`, and returns the next one's first frame.
fn run_segment<'scope>(
    object: &'scope Object,
    run: &mut Run<'_, '_>,
    mut frame: Link,
    window: &mut Window,
    scope: &'scope Scope<'scope, '_>,
) -> Result<Option<Link>, ExecuteError> {
    let (segment, mut bytes, mut ahead) = (run.segments_opened(), 0, None::<ReadAhead>);
    loop {
        let steps = match ahead.as_mut().and_then(|ahead| ahead.take(frame)) {
            Some(decrypted) => frames::checked(decrypted)?,
            None => window.open(object, frame, run.encryption())?,
        };
        bytes += u64::from(frame.bytes);
        let end = frame.position + u64::from(frame.bytes);
        frame = match run.perform(frame, steps)? {
            // Links only go forward, so a run reads each frame's bytes at most once, and ends.
            Some(next) if next.position < end => return Err(MALFORMED.into()),
            Some(next) if run.segments_opened() == segment => next,
            other => return Ok(other),
        };
        if bytes >= BYTES_ALONE && ahead.is_none() {
            ahead = Some(ReadAhead::start(scope, object, run.encryption().cloned(), frame));
        }
    }
}
