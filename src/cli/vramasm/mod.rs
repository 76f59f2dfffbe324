//! `vramasm`: checks a source, formats it, reports on it, or builds it.

mod arguments;
mod format;
mod supply;

use std::path::{Path, PathBuf};

use super::failure::{Failure, refuse_flags, shown};
use super::source::Source;
use super::{input, interrupt, output, progress, terminal};
use crate::analysis::{self, Pass, Plan};
use crate::constructor::{Build, Built};
use crate::isa::Region;
use crate::report::{self, byte_size};
use crate::values::Schema;
use arguments::{Arguments, Form};

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let path = arguments.source.as_deref().ok_or_else(|| Failure::usage("name a source"))?;
    if arguments.fmt {
        return format::run(path, arguments.output.as_deref(), arguments.check);
    }
    let source = arguments.assembling.load(path)?;
    let inputs: Vec<PathBuf> = source.paths().chain(arguments.init.clone()).collect();
    let build = configure(arguments, &source)?;
    if let Some(form) = arguments.emit {
        let text = emit((form, arguments.after), &source, &build)?;
        return match arguments.output.as_deref().filter(|&path| path != "-") {
            None => terminal::print(&text),
            Some(path) => {
                let inputs: Vec<&Path> = inputs.iter().map(PathBuf::as_path).collect();
                Ok(output::create(path, &inputs)?.finish_with(text.as_bytes())?)
            }
        };
    }
    if arguments.check {
        return plan(&source, &build).map(drop);
    }
    let object = match &arguments.output {
        Some(object) => object.clone(),
        None if path.is_file() => path.with_extension("vram"),
        None => return Err(Failure::usage("the source is not a file; name the object with `-o`")),
    };
    match arguments.supply.is_empty() {
        true => write(&source, build.sources(inputs), &object),
        false => supply::run(arguments, &source, build.sources(inputs), &object),
    }
}

fn configure<'a>(arguments: &Arguments, source: &'a Source) -> Result<Build<'a>, Failure> {
    let program = &source.program;
    let mut build = Build::new(program).force(arguments.force).no_clobber(arguments.no_clobber);
    build = build.instance_role(arguments.instance_role);
    // A report is how users find out why an object is too large, so the usual limit spares it.
    build.options.max_work = arguments.assembling.options().max_work;
    if let Some(bytes) = arguments.assembling.max_size.or(arguments.emit.and(Some(u64::MAX))) {
        build = build.max_bytes(bytes);
    }
    if let Some(bits) = arguments.assembling.request_bits {
        build = build.request_bits(bits);
    }
    if let Some(budget) = arguments.assembling.max_cost {
        build = build.max_cost(budget);
    }
    if let Some(count) = arguments.count.filter(|_| arguments.supply.is_empty()) {
        build = build.count(count);
    }
    if let Some(key) = &arguments.key {
        build = build.key(key);
    }
    if let Some(chain) = &arguments.chain {
        build = arguments.from.into_iter().fold(build.chain(chain), Build::from_program);
    }
    if let Some(path) = &arguments.init {
        let fields: Vec<_> = program.variables_in(Region::Persist).map(|it| it.field()).collect();
        let schema = Schema::persistent(program.width, &fields);
        build = build.initial(&input::read_file(path, arguments.input_format, schema)?);
    }
    Ok(build)
}

fn plan(source: &Source, build: &Build<'_>) -> Result<Plan, Failure> {
    let plan = build.plan().map_err(|error| source.build_failure(error))?;
    source.warn_about(&plan);
    Ok(plan)
}

fn emit(
    (form, after): (Form, Option<Pass>),
    source: &Source,
    build: &Build<'_>,
) -> Result<String, Failure> {
    refuse_flags(&[("--after", after.is_some() && form != Form::Ir)], "without `--emit ir`")?;
    let program = &source.program;
    let with_chain = |mut plan: Plan| {
        if build.chain.is_none() {
            plan.in_chain = analysis::in_chain(program, &build.options);
        }
        plan
    };
    match form {
        Form::Asm => Ok(report::asm(program)),
        Form::Dot => Ok(report::dot(program)),
        Form::Json => Ok(report::json(program, &with_chain(plan(source, build)?))),
        Form::Listing => Ok(report::listing(program, &with_chain(plan(source, build)?))),
        Form::Svg => Ok(report::svg(program, &plan(source, build)?)),
        Form::Ir => {
            let options = build.options_in_chain().map_err(Failure::from)?;
            analysis::print_ir(program, &options, after.unwrap_or(Pass::Choose))
                .map_err(|error| source.planning_failure(error))
        }
    }
}

fn write(source: &Source, build: Build<'_>, object: &Path) -> Result<(), Failure> {
    output::refuse_terminal(object)?;
    interrupt::remove_unfinished_files_on_signal();
    let prepared = build.prepare(object).map_err(|error| source.build_failure(error))?;
    source.warn_about(prepared.plan());
    for stranded in prepared.stranded() {
        terminal::warning(&format!("{stranded}; --no-clobber would refuse"));
    }
    let built = progress::while_building(prepared.total_bytes(), |report| prepared.write(report))?;
    if built.already_built {
        terminal::note("finished the build that was cut off; no second program was added");
    } else if terminal::is_watched() {
        terminal::tell(&summary(&built));
    }
    Ok(())
}

fn summary(built: &Built) -> String {
    let size = byte_size(built.object_bytes);
    let objects = match built.objects.as_slice() {
        [first, .., last] => format!("{} to {} ({size} each)", shown(first), shown(last)),
        only => only.iter().map(|object| format!("{} ({size})", shown(object))).collect(),
    };
    let state = built.state.as_ref().map(|state| format!(", the state {}", shown(state)));
    format!("wrote {objects}{} and the secret {}\n", state.unwrap_or_default(), shown(&built.key))
}
