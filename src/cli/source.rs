//! Loading a source, and showing what the front end and the analyzer say about it.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::{Failure, size, terminal};
use crate::analysis::{Options, Plan, PlanError};
use crate::format::Kind;
use crate::host::build::BuildError;
use crate::host::disk::Disk;
use crate::host::files;
use crate::import::{Bristol, Importer};
use crate::limits;
use crate::program::{self, Definition, Loaded, Program};
use crate::report::diagnostics::{self, Form};
use crate::syntax::{Code, Diagnostic, Sources};

const REQUEST_BITS: RangeInclusive<i64> = 1..=limits::REQUEST_CHUNK_BITS as i64;

#[derive(clap::Args)]
#[command(next_help_heading = "Assembling")]
pub struct SourceArguments {
    /// The budget, in instructions executed; overrides .maxcost
    #[arg(long, value_name = "N", value_parser = size::parse_budget)]
    pub max_cost: Option<u64>,

    /// Refuse an object larger than this, such as 500MB [default: 4GiB]
    #[arg(long, value_name = "SIZE", value_parser = size::parse_bytes)]
    pub max_size: Option<u64>,

    /// Allow this many units of planning work, each about 25 bytes of memory [default: 40000000]
    #[arg(long, value_name = "N", value_parser = size::parse_work)]
    pub max_work: Option<u64>,

    /// Input bits to each label of a request, 1 to 8: more make it smaller and the object larger
    /// [default: the most that add a quarter to the object, or 64 kB]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(REQUEST_BITS))]
    pub request_bits: Option<u8>,

    /// Replace the value of a .const; may be repeated
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE")]
    pub definitions: Vec<Definition>,

    /// For a circuit that is run with no source: reverse the order within each of its values
    #[arg(long, value_name = "UNITS", value_parser = ["bits", "bytes"])]
    pub reverse: Option<String>,

    /// How to show errors and warnings in the source
    #[arg(long, value_name = "FORM", default_value = "human")]
    message_format: Form,
}

impl SourceArguments {
    pub fn options(&self) -> Options {
        let max_bytes = self.max_size.unwrap_or(limits::DEFAULT_OBJECT_BYTES);
        Options {
            max_cost: self.max_cost,
            max_bytes,
            max_work: self.max_work.unwrap_or(limits::PLANNING_WORK),
            request_bits: self.request_bits,
            ..Options::default()
        }
    }

    /// Shows the errors or the warnings of the source at `path`.
    pub fn load(&self, path: &Path) -> Result<Source, Failure> {
        let form = self.message_format;
        let loaded = read(path, self.reverse.as_deref(), &self.definitions).map_err(|message| {
            let diagnostic = Diagnostic::new(Code::UnreadableFile, None, message);
            show(&[diagnostic], &Sources::default(), form);
            Failure::Diagnosed
        })?;
        show(&loaded.diagnostics, &loaded.sources, form);
        let program = loaded.program.ok_or(Failure::Diagnosed)?;
        program.notes.iter().filter(|_| form != Form::Json).for_each(|note| terminal::note(note));
        Ok(Source { program, form })
    }
}

/// Unlike an included file, the source that a user names may be a pipe.
fn read(path: &Path, reverse: Option<&str>, definitions: &[Definition]) -> Result<Loaded, String> {
    let bytes = files::read(path, limits::SOURCE_BYTES)
        .or_else(|error| Disk::read_importable(path).ok_or(error.to_string()));
    let kind = match &bytes {
        Ok(bytes) => Kind::of(bytes),
        Err(_) => files::kind_of(path).ok().flatten(),
    };
    if let Some(kind) = kind {
        let remedy = match kind {
            Kind::Object => "to run it, give `vramrun` the file itself, without `--plain`",
            _ => "`vramctl inspect` describes it",
        };
        let name = files::input_name(path).display();
        return Err(format!("{name} is a VRAM {kind}, where a source is needed; {remedy}"));
    }
    let (bytes, selector) = (bytes?, reverse.map(|units| format!("reverse {units}")));
    if selector.is_some() && !Bristol.recognises(&bytes) {
        let remedy = "in a source, write `.import NAME, \"FILE\", \"reverse bytes\"`";
        return Err(format!("`--reverse` is for the file of a Bristol circuit; {remedy}"));
    }
    Ok(program::load_bytes(path, bytes, selector.as_deref(), &Disk, definitions))
}

fn show(diagnostics: &[Diagnostic], sources: &Sources, form: Form) {
    if !diagnostics.is_empty() {
        terminal::tell(&diagnostics::render(diagnostics, sources, form, terminal::has_colour()));
    }
}

/// A program, and the form in which to show diagnostics about it.
pub struct Source {
    pub program: Program,
    form: Form,
}

impl Source {
    /// The file that was named, and those that it includes, imports or reads values from.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        let sources = self.program.sources.files().iter().map(|file| &file.path);
        sources.chain(&self.program.data_files).cloned()
    }

    pub fn show(&self, diagnostics: &[Diagnostic]) {
        show(diagnostics, &self.program.sources, self.form);
    }

    pub fn warn_about(&self, plan: &Plan) {
        self.show(&diagnostics::plan_warnings(&self.program, plan));
    }

    pub fn planning_failure(&self, error: PlanError) -> Failure {
        self.show(&[diagnostics::plan_error(&self.program, error)]);
        Failure::Diagnosed
    }

    /// The failure of a build, shown at its place in the source if it has one.
    pub fn build_failure(&self, error: BuildError) -> Failure {
        match error {
            BuildError::Plan(error) => self.planning_failure(error),
            BuildError::Other(error) => error.into(),
        }
    }
}
