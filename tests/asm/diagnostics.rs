//! Checks that `vramasm --check` reports what a test expects, and nothing else.

use crate::annotations::{Diagnostic, Expectations};
use crate::{VRAMASM, command, ensure};
use libtest_mimic::Failed;
use serde_json::Value;
use std::path::Path;

/// Returns the diagnostics.
pub fn check(source: &Path, expected: &Expectations) -> Result<Vec<Value>, Failed> {
    let own_name = source.file_name().unwrap().to_str().unwrap();
    let outcome = command(VRAMASM, source, &["--check", "--message-format", "json"])?;
    let shown = outcome.stdout + &outcome.stderr;
    let reported = shown.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>();
    let reported = reported.map_err(|_| format!("not JSON:\n{shown}"))?;
    let code = Some(expected.has_errors().into());
    ensure(outcome.code == code, || format!("exit code {:?}:\n{shown}", outcome.code))?;

    let mut unexpected: Vec<_> = reported.iter().collect();
    for wanted in &expected.diagnostics {
        let found = unexpected.iter().position(|reported| matches(wanted, reported, own_name));
        unexpected.remove(found.ok_or(format!("{wanted:?} is not among:\n{shown}"))?);
    }
    ensure(unexpected.is_empty(), || format!("not expected: {}", unexpected[0]))?;
    for &line in &expected.related {
        let mut related = reported.iter().flat_map(|it| it["related"].as_array().unwrap());
        let is_shown = related.any(|place| place["file"] == own_name && place["line"] == line);
        ensure(is_shown, || format!("line {line} is not shown:\n{shown}"))?;
    }

    let drawn = command(VRAMASM, source, &["--check"])?.stderr;
    for it in &reported {
        let place = format!("{}:{}:{}", it["file"].as_str().unwrap(), it["line"], it["column"]);
        let parts = [place, format!("{} │", it["line"]), it["message"].as_str().unwrap().into()];
        ensure(parts.iter().all(|part| drawn.contains(part)), || format!("{parts:?}:\n{drawn}"))?;
    }
    Ok(reported)
}

fn matches(wanted: &Diagnostic, reported: &Value, own_name: &str) -> bool {
    let texts = [&reported["message"], &reported["label"]].into_iter();
    let texts = texts.chain(reported["help"].as_array().unwrap()).filter_map(Value::as_str);
    reported["severity"] == wanted.severity
        && reported["code"] == wanted.code
        && reported["file"] == wanted.file.as_deref().unwrap_or(own_name)
        && reported["line"] == wanted.line
        && wanted.phrases.iter().all(|phrase| texts.clone().any(|text| text.contains(phrase)))
}

/// `text` with the first suggestion of each diagnostic applied.
pub fn apply_suggestions(text: &str, reported: &[Value]) -> Result<String, Failed> {
    let mut edits = Vec::new();
    for diagnostic in reported {
        let edit =
            diagnostic["suggestions"].get(0).ok_or(format!("no suggestion: {diagnostic}"))?;
        let start = offset(text, &edit["line"], &edit["column"]);
        let end = offset(text, &edit["end_line"], &edit["end_column"]);
        edits.push((start..end, edit["replacement"].as_str().unwrap()));
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut fixed = text.to_owned();
    for (range, replacement) in edits.into_iter().rev() {
        fixed.replace_range(range, replacement);
    }
    Ok(fixed)
}

fn offset(text: &str, line: &Value, column: &Value) -> usize {
    let earlier = |number: &Value| number.as_u64().unwrap() as usize - 1;
    let start: usize = text.split_inclusive('\n').take(earlier(line)).map(str::len).sum();
    start + text[start..].chars().take(earlier(column)).map(char::len_utf8).sum::<usize>()
}
