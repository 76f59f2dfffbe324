//! Reads the `;!` comments of a test source.

use crate::ensure;
use libtest_mimic::Failed;
use serde_json::{Map, Value, json};

#[derive(Default)]
pub struct Expectations {
    pub runs: Vec<Run>,
    pub diagnostics: Vec<Diagnostic>,
    /// Lines that a diagnostic shows beside its own.
    pub related: Vec<u64>,
    /// The line that the plain runs that trap point at.
    pub trap: Option<u64>,
    /// The `line`, `split` and `merge` of each entry of `branches`.
    pub branches: Vec<Value>,
    pub most_bytes: Option<u64>,
    pub fixable: bool,
}

pub struct Run {
    pub arguments: Vec<String>,
    pub garbled_too: bool,
    /// What `--json` prints.
    pub result: Value,
}

#[derive(Debug)]
pub struct Diagnostic {
    pub severity: String,
    pub code: String,
    /// `None` for the test's own file.
    pub file: Option<String>,
    pub line: u64,
    /// Each is somewhere in the message, the label or the help.
    pub phrases: Vec<String>,
}

impl Expectations {
    pub fn parse(text: &str) -> Result<Expectations, Failed> {
        let mut all = Expectations::default();
        for (line, content) in (1..).zip(text.lines()) {
            for annotation in content.split(";!").skip(1).map(str::trim) {
                let added = all.add(annotation, line);
                added.ok_or(format!("line {line}: `{annotation}` is no annotation"))?;
            }
        }
        let runs = !all.runs.is_empty();
        ensure(runs == (!all.has_errors() || all.fixable), || {
            "a test has runs exactly if it has no error, or is fixable".to_owned()
        })?;
        Ok(all)
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == "error")
    }

    fn add(&mut self, annotation: &str, line: u64) -> Option<()> {
        match annotation.split_once(' ').unwrap_or((annotation, "")) {
            (kind @ ("run" | "plain"), rest) => self.runs.push(run(rest, kind == "run")?),
            (kind @ ("error" | "warning"), rest) => {
                self.diagnostics.push(diagnostic(kind, rest, line)?)
            }
            ("related", "") => self.related.push(line),
            ("traps", "") => self.trap = Some(line),
            ("fixable", "") => self.fixable = true,
            ("bytes", bound) => self.most_bytes = Some(bound.strip_prefix("<= ")?.parse().ok()?),
            ("branch", times) => {
                let (split, merge) = times.strip_prefix("split ")?.split_once(" merge ")?;
                self.branches.push(json!([line, value(split)?, value(merge)?]));
            }
            _ => return None,
        }
        Some(())
    }
}

fn value(text: &str) -> Option<Value> {
    serde_json::from_str(text).ok()
}

fn run(text: &str, garbled_too: bool) -> Option<Run> {
    let (inputs, outcome) = text.split_once("->")?;
    let argument =
        |word: &str| if word.starts_with("--") { word.to_owned() } else { format!("--set={word}") };
    let result = match outcome.trim() {
        trap @ ("division-by-zero" | "index-out-of-range" | "out-of-budget" | "aborted") => {
            json!({"status": trap})
        }
        outputs => {
            let output = |word: &str| {
                let (name, words) = word.split_once('=')?;
                Some((name.to_owned(), value(words)?))
            };
            let outputs = outputs.split(' ').map(output).collect::<Option<Map<_, _>>>()?;
            json!({"status": "halted", "outputs": outputs})
        }
    };
    Some(Run { arguments: inputs.split_whitespace().map(argument).collect(), garbled_too, result })
}

fn diagnostic(severity: &str, text: &str, mut line: u64) -> Option<Diagnostic> {
    let (code, mut phrases) = text.split_once(' ')?;
    let mut file = None;
    if let Some(elsewhere) = phrases.strip_prefix('@') {
        let (place, rest) = elsewhere.split_once(' ')?;
        let (name, number) = place.split_once(':')?;
        (file, line, phrases) = (Some(name.to_owned()), number.parse().ok()?, rest);
    }
    let phrases = phrases.split(" ... ").map(str::to_owned).collect();
    Some(Diagnostic { severity: severity.to_owned(), code: code.to_owned(), file, line, phrases })
}

pub fn refuses_faults() -> Result<(), Failed> {
    Expectations::parse("HALT ;! run -> r=0")?;
    let faulty = [";! runs -> r=0", ";! run r=0", ";! run -> halts", ";! bytes 5", ";! error E001"];
    for annotation in faulty {
        let parsed = Expectations::parse(&format!(";! run -> r=0\n{annotation}"));
        ensure(parsed.is_err(), || format!("`{annotation}` was accepted"))?;
    }
    ensure(Expectations::parse("HALT").is_err(), || "a test may expect nothing".to_owned())
}
