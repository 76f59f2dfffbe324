//! WebAssembly, as assembly. `docs/webassembly.md` says what users get.
//!
//! The memory is one array of bytes, each function is a subroutine, and each local or global is a
//! cell. What the instruction set lacks, such as floats, is written in assembly, in `routines/`.

mod entries;
mod function;
mod instance;
mod layout;
mod module;
mod output;
mod refusals;
mod routines;
mod source_map;
mod survey;
#[cfg(all(test, feature = "std"))]
mod tests;

use super::{Blame, Export, ImportError, Importer, Job, Signature, Translation};
use crate::machine::Width;
use entries::Entry;
use layout::Layout;
use module::Module;
use output::Output;
use source_map::SourceMap;
use survey::Survey;

pub struct WebAssembly;

impl Importer for WebAssembly {
    fn noun(&self) -> &'static str {
        "a WebAssembly module"
    }

    fn recognises(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(b"\0asm")
    }

    fn width(&self) -> Option<Width> {
        Some(Width::W64)
    }

    fn exports(&self, bytes: &[u8]) -> Vec<Export> {
        let Ok(module) = Module::read(bytes) else { return Vec::new() };
        let export = |&(name, function): &(&str, u32)| Export {
            name: name.to_owned(),
            detail: module.describe(function),
        };
        module.exports.iter().map(export).collect()
    }

    fn signature(&self, bytes: &[u8]) -> Result<Signature, ImportError> {
        let module = Module::read(bytes)?;
        let message = "a WebAssembly module does not say what its inputs and outputs are";
        Err(ImportError::new(Blame::File, message)
            .help("declare them in a source, which has `.import NAME, \"FILE\"` and a `CALL NAME`")
            .help(entries::exported_functions(&module)))
    }

    fn translate(&self, job: &Job) -> Result<Translation, ImportError> {
        let module = Module::read(job.bytes)?;
        if job.width != Width::W64 {
            return Err(ImportError::new(Blame::Width, "WebAssembly needs words of 64 bits")
                .help("leave `.width` out, and give the cells types such as `i32`"));
        }
        let entries = Entry::all(&module, job)?;
        let survey = Survey::of(&module, entries.iter().map(|entry| entry.function))?;
        let copied_bytes = entries.iter().map(Entry::copied_bytes).max().unwrap_or(0);
        let layout = Layout::of(&module, survey.grows_memory, copied_bytes)?;
        let source_map = SourceMap::of(&module);
        let context = function::Context { module: &module, survey: &survey, layout: &layout };

        let mut output = Output::default();
        for entry in &entries {
            entry.write(&module, &layout, &mut output);
        }
        for &index in &survey.reached {
            function::translate(&context, &source_map, index, &mut output)?;
        }
        instance::declare(&module, &layout, &mut output)?;
        Ok(output.finish())
    }
}
