//! Random modules against wasmi: the results, the globals and the memory, in the interpreter and
//! garbled.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use arbitrary::Unstructured;
use fastrand::Rng;
use wasm_smith::{Config, InstructionKind, InstructionKinds};
use wasmparser::{Export, ExternalKind, Parser, Payload};

use super::engine::Reference;
use super::floats::operand;
use super::harness::{Imported, Invocation, Script};
use super::structured;
use crate::machine::Status;

/// Runs of each module.
const RUNS: usize = 3;

/// The bytes of a memory that are compared, from its start.
const COMPARED_BYTES: usize = 96;

const ADDRESSING: &str = "garbled modules with computed addresses";
const RECURSIVE: &str = "garbled modules with recursion";
const VARYING: &str = "garbled modules whose runs differ";

type Counts = BTreeMap<&'static str, usize>;

fn from_wasm_smith(random: &mut Rng) -> Vec<u8> {
    use InstructionKind::*;
    // In a memory of a few bytes, any access is cheap to garble.
    let has_small_pages = random.u8(..4) > 0;
    // Among all instructions, those of control are rare, and most accesses miss the memory.
    let kinds: &[InstructionKind] = match random.u8(..6) {
        0 => &[NumericInt, Parametric, Variable, MemoryInt, Control],
        1 => &[Numeric, Parametric, Variable, Memory, Control, Reference, Table],
        2 => &[Numeric, Parametric, Variable, Control],
        3 => &[Parametric, Variable, Control, Reference, Table],
        _ => &[NumericInt, Parametric, Variable, Control],
    };
    let config = Config {
        allowed_instructions: InstructionKinds::new(kinds),
        disallow_traps: random.u8(..4) > 0,
        export_everything: true,
        max_imports: 0,
        min_types: 1,
        max_types: 4,
        min_funcs: 1,
        max_funcs: 4,
        max_globals: 6,
        max_instructions: 120,
        min_memories: 1,
        custom_page_sizes_enabled: has_small_pages,
        max_memory32_bytes: if has_small_pages { COMPARED_BYTES as u64 } else { 2 << 16 },
        memory_max_size_required: true,
        max_data_segments: 3,
        max_tables: 2,
        max_table_elements: 8,
        table_max_size_required: true,
        max_element_segments: 3,
        max_elements: 4,
        compact_imports_enabled: false,
        exceptions_enabled: false,
        extended_const_enabled: false,
        gc_enabled: false,
        memory64_enabled: false,
        relaxed_simd_enabled: false,
        simd_enabled: false,
        tail_call_enabled: false,
        threads_enabled: false,
        wide_arithmetic_enabled: false,
        ..Config::default()
    };
    // A zero would end a function's body early.
    let noise = Vec::from_iter((0..8192).map(|_| random.u8(1..)));
    let mut module = wasm_smith::Module::new(config, &mut Unstructured::new(&noise)).unwrap();
    module.ensure_termination(24).unwrap();
    module.to_bytes()
}

fn exports(bytes: &[u8], kind: ExternalKind) -> Vec<Export<'_>> {
    let sections = Parser::new(0).parse_all(bytes).filter_map(|payload| match payload.unwrap() {
        Payload::ExportSection(section) => Some(section),
        _ => None,
    });
    sections.flatten().map(Result::unwrap).filter(|export| export.kind == kind).collect()
}

/// The script that calls each export once, and what wasmi says that its outputs are. Of a
/// reference, it only says whether that is null.
fn script<'a>(
    bytes: &[u8],
    imported: &'a Imported<'a>,
    random: &mut Rng,
) -> (Script<'a>, Result<Vec<u64>, Status>) {
    let (module, mut script) = (&imported.module, Script::new(imported));
    let (mut reference, mut expected) =
        (Reference::start(bytes), vec![module.exports.len() as u64]);
    for &(export, function) in &module.exports {
        let ty = module.type_of(function);
        let arguments = ty.params().iter().map(|&ty| operand(ty, random)).collect();
        let invocation = Invocation { export: export.to_owned(), arguments };
        let first = script.call(&invocation);
        for (output, _) in (first..).zip(ty.results()).filter(|(_, ty)| ty.is_reference_type()) {
            script
                .line(&format!("LOAD test_output[{output}]\nMINU #1\nSTORE test_output[{output}]"));
        }
        reference = reference.and_then(|mut reference| {
            expected.extend(reference.call(&invocation)?);
            Ok(reference)
        });
    }
    for export in exports(bytes, ExternalKind::Global) {
        let cell = format!("global{}", export.index);
        let is_declared = imported.translation.text.contains(&format!(".data {cell} "));
        if is_declared && !module.globals[export.index as usize].is_function {
            script.show(&cell);
            expected.extend(reference.as_ref().map(|it| it.global(export.name)));
        }
    }
    for (export, ty) in exports(bytes, ExternalKind::Memory).into_iter().zip(module.memory) {
        let memory = reference.as_ref().map_or(&[][..], |it| it.memory(export.name));
        let length = COMPARED_BYTES.min((ty.initial << ty.page_size_log2()) as usize);
        (0..length).for_each(|address| script.show(&format!("memory[{address}]")));
        script.show("memory_size");
        expected.extend(memory.iter().take(length).map(|&byte| u64::from(byte)));
        expected.push(memory.len() as u64);
    }
    (script, reference.map(|_| expected))
}

fn agrees(
    expected: &Result<Vec<u64>, Status>,
    status: Status,
    outputs: &[u64],
    tables: bool,
) -> bool {
    match expected {
        Ok(expected) => status == Status::Halted && outputs == expected,
        Err(Status::Aborted) if tables && status == Status::IndexOutOfRange => true,
        Err(expected) => status == *expected,
    }
}

fn compare(generate: fn(&mut Rng) -> Vec<u8>, seed: u64, work: u64, counts: &mut Counts) {
    let mut count = |outcome: &'static str| *counts.entry(outcome).or_default() += 1;
    let mut random = Rng::with_seed(seed);
    let bytes = generate(&mut random);
    let imported = match Imported::new(&bytes) {
        Ok(imported) => imported,
        Err(error) => {
            assert!(error.message.contains("does not fit"), "seed {seed}: {error:?}");
            assert!(Reference::start(&bytes).is_err(), "seed {seed}");
            return count("modules whose segments do not fit");
        }
    };
    let text = &imported.translation.text;
    let tables = text.contains(".data table");
    let features = [("memory[f", ADDRESSING), ("saved[", RECURSIVE)];
    count("modules");

    let runs = [(); RUNS].map(|()| script(&bytes, &imported, &mut random));
    let (assembled, mut budget) = (runs[0].0.assemble(), 0);
    for (script, expected) in &runs {
        let run = assembled.interpret(&script.input);
        let got = (run.status, &run.outputs);
        assert!(agrees(expected, got.0, got.1, tables), "seed {seed}: {got:x?}, not {expected:x?}");
        budget = budget.max(run.cost);
    }
    let Some(object) = assembled.garble(budget, work) else { return count("too large to garble") };
    for (script, expected) in &runs {
        let got = object.run(&script.input);
        assert!(agrees(expected, got.0, &got.1, tables), "seed {seed}, garbled: {got:x?}");
        count(got.0.name());
    }
    features.iter().filter(|it| text.contains(it.0)).for_each(|it| count(it.1));
    if runs[0].1 != runs[1].1 {
        count(VARYING);
    }
}

#[track_caller]
fn assert_reached(counts: &Counts, least: &[(&str, usize)]) {
    println!("{counts:#?}");
    for (outcome, least) in least {
        assert!(counts.get(outcome) >= Some(least), "{outcome}: {counts:?}");
    }
}

#[test]
fn wasm_smiths_modules_agree_with_wasmi() {
    let mut counts = Counts::new();
    (0..150).for_each(|seed| compare(from_wasm_smith, seed, 100_000, &mut counts));
    assert_reached(&counts, &[("halted", 100), (VARYING, 2), (ADDRESSING, 20), (RECURSIVE, 30)]);
}

#[test]
fn structured_modules_agree_with_wasmi() {
    let mut counts = Counts::new();
    (0..60).for_each(|seed| compare(structured::module, seed, 200_000, &mut counts));
    assert_reached(&counts, &[("halted", 80), (VARYING, 30), (ADDRESSING, 30), (RECURSIVE, 5)]);
}

fn compare_for_long(generate: fn(&mut Rng) -> Vec<u8>) {
    let number = |name| std::env::var(name).ok().map(|it| it.parse::<u64>().unwrap());
    let end = Instant::now() + Duration::from_secs(number("VRAM_TEST_SECONDS").unwrap_or(1800));
    let (mut counts, seeds) = (Counts::new(), number("VRAM_TEST_SEED").unwrap_or(1000)..);
    // One run finds every seed that fails.
    let fails = |&seed: &u64| {
        catch_unwind(AssertUnwindSafe(|| compare(generate, seed, 300_000, &mut counts))).is_err()
    };
    let failed = Vec::from_iter(seeds.take_while(|_| Instant::now() < end).filter(fails));
    assert_reached(&counts, &[("halted", 1)]);
    assert!(failed.is_empty(), "the seeds {failed:?} failed");
}

#[test]
#[ignore = "takes half an hour, or VRAM_TEST_SECONDS"]
fn wasm_smiths_modules_agree_with_wasmi_for_long() {
    compare_for_long(from_wasm_smith);
}

#[test]
#[ignore = "takes half an hour, or VRAM_TEST_SECONDS"]
fn structured_modules_agree_with_wasmi_for_long() {
    compare_for_long(structured::module);
}
