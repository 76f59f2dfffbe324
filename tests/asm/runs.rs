//! Checks a test's runs, plain and garbled, and its analysis.

use crate::annotations::Expectations;
use crate::{VRAMASM, VRAMRUN, command, ensure};
use libtest_mimic::Failed;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

pub fn check(source: &Path, expected: &Expectations) -> Result<(), Failed> {
    for run in &expected.runs {
        for plain in [true].into_iter().chain(run.garbled_too.then_some(false)) {
            let mut arguments: Vec<_> = run.arguments.iter().map(String::as_str).collect();
            arguments.extend(["--json"].into_iter().chain(plain.then_some("--plain")));
            let outcome = command(VRAMRUN, source, &arguments)?;
            let failure = |wanted: &dyn std::fmt::Display| {
                format!(
                    "{arguments:?}: expected {wanted}, got\n{}{}",
                    outcome.stdout, outcome.stderr
                )
            };
            let result = serde_json::from_str::<Value>(&outcome.stdout).ok();
            ensure(result.as_ref() == Some(&run.result), || failure(&run.result))?;
            let traps = run.result["status"] != "halted";
            let code = if traps { 3 } else { 0 };
            ensure(outcome.code == Some(code), || failure(&format!("exit code {code}")))?;
            if let Some(line) = expected.trap.filter(|_| traps) {
                let place = format!("{}:{line}:", source.file_name().unwrap().display());
                ensure(outcome.stderr.contains(&place), || failure(&place))?;
            }
        }
    }
    check_printed(source, expected)?;
    if expected.runs.iter().any(|run| run.garbled_too) {
        let picture = command(VRAMASM, source, &["--emit", "svg"])?;
        ensure(picture.stdout.ends_with("</svg>\n"), || picture.stderr)?;
    }
    if expected.most_bytes.is_some() || !expected.branches.is_empty() {
        check_analysis(source, expected)?;
    }
    Ok(())
}

/// What `--emit asm` prints gives the same results.
fn check_printed(source: &Path, expected: &Expectations) -> Result<(), Failed> {
    let is_definition = |argument: &&String| argument.starts_with("--define");
    let (folder, mut texts) = (tempfile::tempdir()?, BTreeMap::new());
    let printed = folder.path().join("printed.s");
    for run in &expected.runs {
        let (definitions, others): (Vec<_>, Vec<_>) = run.arguments.iter().partition(is_definition);
        if !texts.contains_key(&definitions) {
            let arguments = definitions.iter().map(|it| it.as_str()).chain(["--emit", "asm"]);
            let outcome = command(VRAMASM, source, &Vec::from_iter(arguments))?;
            texts.insert(definitions.clone(), outcome.stdout);
        }
        let text = &texts[&definitions];
        fs::write(&printed, text)?;
        let arguments = others.iter().map(|it| it.as_str()).chain(["--json", "--plain"]);
        let outcome = command(VRAMRUN, &printed, &Vec::from_iter(arguments))?;
        let result = serde_json::from_str::<Value>(&outcome.stdout).ok();
        ensure(result.as_ref() == Some(&run.result), || {
            format!("{others:?} gives {}{} for\n{text}", outcome.stdout, outcome.stderr)
        })?;
    }
    Ok(())
}

fn check_analysis(source: &Path, expected: &Expectations) -> Result<(), Failed> {
    let outcome = command(VRAMASM, source, &["--emit", "json", "--request-bits", "1"])?;
    let analysis: Value = serde_json::from_str(&outcome.stdout).map_err(|_| outcome.stderr)?;
    if let Some(most) = expected.most_bytes {
        let bytes = analysis["bytes"].as_u64().unwrap();
        ensure(bytes <= most, || format!("the object has {bytes} bytes, more than {most}"))?;
    }
    let branches = analysis["branches"].as_array().unwrap().iter();
    let branches: Vec<_> =
        branches.map(|it| json!([it["line"], it["split"], it["merge"]])).collect();
    ensure(expected.branches.is_empty() || branches == expected.branches, || {
        format!("the branches' lines, splits and merges are {}", json!(branches))
    })
}
