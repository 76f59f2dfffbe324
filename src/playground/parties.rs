//! One run: the constructor, the outsourcer and the evaluator in turn, with only bytes between them.

use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc::{self, Sender};

use serde_json::{Value, json};

use super::page::{KEY, OBJECT, Outcome, Page, REQUEST, RESPONSE};
use super::source::{Values, words_of};
use super::verdict::{KeyBytes, verify};
use crate::analysis::{self, Options, Plan};
use crate::constructor::NewKey;
use crate::evaluator::Evaluator;
use crate::evaluator::execute::Storage;
use crate::limits;
use crate::outsourcer::Key;
use crate::program::Program;
use crate::report::{self, byte_size, diagnostics};
use crate::values::{Notation, Schema};

pub fn run(
    program: &Program,
    inputs: &Values,
    notation: Notation,
    page: &dyn Page,
) -> Outcome<Value> {
    let interface = program.interface();
    let schema = Schema::inputs(interface.width, &interface.inputs);
    let input = schema.numbers(&words_of(inputs, schema)?);

    let (plan, object, mut key) = construct(program, page)?;
    let request = encode(&mut key, &input, page)?;
    let response = evaluate(program, &plan, object, &request, page)?;
    verify(&interface, &mut key, &response, notation, page)
}

fn construct(program: &Program, page: &dyn Page) -> Outcome<(Plan, Vec<u8>, KeyBytes)> {
    let (plan, plan_milliseconds) = page.time(|| plan_for_a_tab(program));
    let plan = plan?;
    let new_key = NewKey::draw(program, &plan, 1, None)?;
    let bytes = Vec::with_capacity(plan.bytes as usize);
    let mut growing = GrowingObject { bytes, total: plan.bytes, page };
    let (garbled, milliseconds) = page.time(|| new_key.garble(0, &plan, None, &mut growing));
    garbled?;
    let (object, key) = (growing.bytes, KeyBytes(new_key.bytes.to_vec()));
    page.write(OBJECT, &object);
    let step = json!({
        "step": "built",
        "plan_milliseconds": plan_milliseconds,
        "milliseconds": milliseconds,
        "object_bytes": object.len(),
        "key_bytes": key.0.len(),
    });
    page.say(&step.to_string());
    Ok((plan, object, key))
}

fn plan_for_a_tab(program: &Program) -> Result<Plan, String> {
    let plan = analysis::plan(program, &Options::default())
        .map_err(|error| diagnostics::plan_error(program, error).message)?;
    if plan.bytes > limits::PLAYGROUND_OBJECT_BYTES {
        return Err(format!(
            "the object would take {}, and a tab is given {}; the listing shows which lines cost \
             most, and the native commands can build it",
            byte_size(plan.bytes),
            byte_size(limits::PLAYGROUND_OBJECT_BYTES),
        ));
    }
    Ok(plan)
}

fn encode(key_bytes: &mut KeyBytes, input: &[i64], page: &dyn Page) -> Outcome<Vec<u8>> {
    let key = Key::parse(&key_bytes.0)?;
    let mut request = vec![0; key.request_bytes()];
    key.encode(key_bytes, input, &mut request)?;
    // A key encodes once. Resending does the same work, and may be repeated.
    let (resent, milliseconds) =
        page.time_repeated(|| key.resend(key_bytes, input, &mut request).map(drop));
    resent?;
    page.write(KEY, &key_bytes.0);
    page.write(REQUEST, &request);
    let step =
        json!({ "step": "encoded", "milliseconds": milliseconds, "request_bytes": request.len() });
    page.say(&step.to_string());
    Ok(request)
}

/// The plan is only for the picture. The evaluator has the object and the request alone.
fn evaluate(
    program: &Program,
    plan: &Plan,
    object: Vec<u8>,
    request: &[u8],
    page: &dyn Page,
) -> Outcome<Vec<u8>> {
    let (opened, positions) = mpsc::channel();
    let storage = WatchedObject { bytes: object, opened };
    let evaluator =
        Evaluator::new(storage, Path::new("the object"), |input, memory| input.execute(memory))?;
    let (evaluation, milliseconds) = page.time(|| evaluator.answer(request));
    let evaluation = evaluation?;
    page.write(RESPONSE, &evaluation.response);
    let trap = evaluation.trap_line.map(|line| report::place(program, line));
    let step = json!({
        "step": "evaluated",
        "milliseconds": milliseconds,
        "response_bytes": evaluation.response.len(),
        "segments": plan.segments(),
        "segments_opened": evaluation.stats.segments_opened,
        "bytes_read": evaluation.stats.bytes_read,
        "timeline": report::svg_of_run(program, plan, &Vec::from_iter(positions.try_iter())),
        "trap": trap,
    });
    page.say(&step.to_string());
    Ok(evaluation.response)
}

/// Tells the page how much of the object there is.
struct GrowingObject<'a> {
    bytes: Vec<u8>,
    total: u64,
    page: &'a dyn Page,
}

impl Write for GrowingObject<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let percent = |done: usize| 100 * done as u64 / self.total;
        let before = percent(self.bytes.len());
        self.bytes.extend(bytes);
        if percent(self.bytes.len()) > before {
            let step = json!({ "step": "building", "done": self.bytes.len(), "total": self.total });
            self.page.say(&step.to_string());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct WatchedObject {
    bytes: Vec<u8>,
    /// Gets the position of each segment that is opened.
    opened: Sender<u64>,
}

impl Storage for WatchedObject {
    fn size(&self) -> io::Result<u64> {
        self.bytes.size()
    }

    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()> {
        self.bytes.read_exact_at(buffer, position)
    }

    fn note_segment(&self, position: u64) {
        self.opened.send(position).expect("the receiver outlives the run");
    }
}
