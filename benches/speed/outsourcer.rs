//! The whole protocol on two programs: against running them natively, and against Miden VM.

use std::convert::Infallible;
use std::fs;

use vram::constructor::Build;
use vram::evaluator::Evaluator;
use vram::outsourcer::{Key, MARK_BYTES, MarkStore};

use crate::miden::{Miden, Proofs};
use crate::programs::{self, Case, WORST_GCD};
use crate::samples::Samples;
use crate::workshop::Workshop;
use crate::{Result, table};

const ROUNDS: usize = 21;
/// Multiply-adds: as many as in Miden's program.
const STEPS: u32 = 1000;

/// A mark in memory. A real one costs a durable write, which depends on the device.
struct Mark([u8; MARK_BYTES]);

impl MarkStore for Mark {
    type Error = Infallible;

    fn load(&mut self) -> std::result::Result<[u8; MARK_BYTES], Infallible> {
        Ok(self.0)
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> std::result::Result<(), Infallible> {
        self.0 = *mark;
        Ok(())
    }
}

#[derive(Default)]
struct Figures {
    native: Samples,
    building: Samples,
    evaluating: Samples,
    /// With the object in the process's own memory, as all of Miden's data is.
    evaluating_bytes: Samples,
    outsourcing: Samples,
    object_bytes: u64,
    request_bytes: usize,
    response_bytes: usize,
    miden: Proofs,
}

impl Figures {
    fn sample(&mut self, workshop: &Workshop, case: &Case) -> Result<()> {
        let object = workshop.path("once.vram");
        let build = || -> Result<_> { Ok(Build::new(&case.program()?).write(&object)?) };
        let built = self.building.time(build)?;
        let key = Key::parse(&fs::read(&built.key)?)?;
        let mut buffer = vec![0; key.request_bytes()];
        let request = key.encode(&mut Mark(key.mark_to_install()), &case.input, &mut buffer)?;
        let response = self.evaluating.time(|| Evaluator::open(&object)?.answer(request))?.response;
        let loaded = Evaluator::from_bytes(fs::read(&object)?)?;
        assert_eq!(self.evaluating_bytes.time(|| loaded.answer(request))?.response, response);
        // The input never changes, so spending the object again gives nothing away.
        self.outsourcing.time_warm(1000, || {
            let mut mark = Mark(key.mark_to_install());
            key.encode(&mut mark, &case.input, &mut buffer)?;
            assert!(key.verify(&mut mark, &response)?.outputs().eq(case.outputs.iter().copied()));
            Ok(())
        })?;
        self.object_bytes = built.object_bytes;
        (self.request_bytes, self.response_bytes) = (buffer.len(), response.len());
        Ok([object, built.key].into_iter().try_for_each(fs::remove_file)?)
    }
}

pub fn run(workshop: &Workshop, mut miden: Option<&mut Miden>) -> Result<()> {
    let cases = [programs::gcd(WORST_GCD), programs::multiply_adds(STEPS)];
    let natives = [|| programs::native_gcd(WORST_GCD), || programs::native_multiply_adds(STEPS)];
    let (mut figures, mut field) = (<[Figures; 2]>::default(), Proofs::default());
    for _ in 0..ROUNDS {
        for (index, name) in ["gcd", "multiply-adds"].into_iter().enumerate() {
            let (case, figures) = (&cases[index], &mut figures[index]);
            figures.native.time_warm(1000, || Ok(natives[index]()))?;
            figures.sample(workshop, case)?;
            if let Some(miden) = &mut miden {
                let result = miden.prove(name, &case.input, &mut figures.miden)?;
                assert_eq!(result, u64::from(case.outputs[0] as u32), "Miden on {name}");
            }
        }
        if let Some(miden) = &mut miden {
            miden.prove("field-multiply-adds", &cases[1].input, &mut field)?;
        }
    }

    let row = |title: &str, cell: fn(&Figures) -> String| {
        [title.to_owned(), cell(&figures[0]), cell(&figures[1])]
    };
    let mut rows = vec![
        row("Native run", |of| table::time(of.native.median())),
        row("Build", |of| table::time(of.building.median())),
        row("Evaluate", |of| table::time(of.evaluating.median())),
        row("Evaluate, already loaded", |of| table::time(of.evaluating_bytes.median())),
        row("Encode + verify", |of| table::time(of.outsourcing.median())),
        row("Encode + verify ÷ native run", |of| table::number(of.outsourcing.over(&of.native))),
        row("Object", |of| table::size(of.object_bytes)),
        row("Request", |of| table::size(of.request_bytes as u64)),
        row("Response", |of| table::size(of.response_bytes as u64)),
    ];
    if miden.is_some() {
        rows.extend([
            row("Miden: prove", |of| table::time(of.miden.proving.median())),
            row("Miden: verify", |of| table::time(of.miden.verifying.median())),
            row("Miden: proof", |of| table::size(of.miden.bytes)),
            row("Its verify ÷ encode + verify", |of| {
                table::number(of.miden.verifying.over(&of.outsourcing))
            }),
            row("Its prove ÷ evaluate", |of| table::number(of.miden.proving.over(&of.evaluating))),
            row("Its prove ÷ evaluate, already loaded", |of| {
                table::number(of.miden.proving.over(&of.evaluating_bytes))
            }),
            row("Its prove ÷ build + evaluate", |of| {
                table::number(of.miden.proving.over(&of.building.plus(&of.evaluating)))
            }),
        ]);
    }
    table::print("The whole protocol, in process.", ["", "Worst-case gcd", &cases[1].name], &rows);
    let Figures { outsourcing, native, object_bytes, .. } = &figures[1];
    let lengths = outsourcing.over(native);
    println!(
        "\nEncoding and verifying cost as much as {:.0} native multiply-adds, whose object is {}.",
        lengths * f64::from(STEPS),
        table::size((lengths * *object_bytes as f64) as u64),
    );
    if miden.is_some() {
        let [proving, verifying] =
            [field.proving, field.verifying].map(|of| table::time(of.median()));
        println!(
            "\nIn its own field, Miden proves those in {proving}, and verifies in {verifying}."
        );
    }
    Ok(())
}
