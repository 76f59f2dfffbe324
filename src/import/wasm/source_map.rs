//! The names of functions, and the source line of each instruction. A module runs without either,
//! so what is damaged here is left out.

use addr2line::gimli::{self, Dwarf, EndianSlice, LittleEndian};
use addr2line::{Context, Location};

use super::module::Module;
use crate::limits;
use crate::text::shortened;

type Section<'a> = EndianSlice<'a, LittleEndian>;

/// A file, and a line of it.
pub type SourceLine<'a> = (&'a str, u32);

pub struct SourceMap<'a> {
    module: &'a Module<'a>,
    dwarf: Option<Context<Section<'a>>>,
}

impl<'a> SourceMap<'a> {
    pub fn of(module: &'a Module<'a>) -> SourceMap<'a> {
        let section = |id: gimli::SectionId| {
            let bytes = module.custom_sections.get(id.name()).copied().unwrap_or_default();
            Ok::<_, gimli::Error>(EndianSlice::new(bytes, LittleEndian))
        };
        let dwarf = Dwarf::load(section).ok().filter(|dwarf| is_shallow(dwarf) == Ok(true));
        SourceMap { module, dwarf: dwarf.and_then(|dwarf| Context::from_dwarf(dwarf).ok()) }
    }

    pub fn name(&self, function: u32) -> String {
        let Some(name) = self.module.names.get(&function) else {
            return format!("function {function}");
        };
        shortened(&format!("{:#}", rustc_demangle::demangle(name)), limits::WASM_NAME_CHARACTERS)
    }

    /// For the instruction at `offset` in the module. What Rust's standard library has inlined
    /// counts for the line that called it, since that is the one that a user can change.
    pub fn line(&self, offset: u64) -> Option<SourceLine<'_>> {
        let (dwarf, address) = (self.dwarf.as_ref()?, offset - self.module.code_start);
        let innermost = line_of(dwarf.find_location(address).ok()??)?;
        if !is_in_standard_library(innermost) {
            return Some(innermost);
        }
        let mut frames = dwarf.find_frames(address).skip_all_loads().ok()?;
        let frames = std::iter::from_fn(|| frames.next().ok()?);
        let mut lines = frames.filter_map(|frame| line_of(frame.location?));
        Some(lines.find(|&line| !is_in_standard_library(line)).unwrap_or(innermost))
    }
}

fn line_of(location: Location<'_>) -> Option<SourceLine<'_>> {
    let file = location.file?.trim_start_matches("./");
    (file.len() <= limits::WASM_PATH_BYTES).then_some((file, location.line?))
}

fn is_in_standard_library((file, _): SourceLine) -> bool {
    file.starts_with("/rustc/") || file.contains("/rustlib/src/")
}

/// addr2line recurses into inlined calls, and enough of them would overflow its stack.
fn is_shallow(dwarf: &Dwarf<Section>) -> gimli::Result<bool> {
    let mut headers = dwarf.units();
    while let Some(header) = headers.next()? {
        let abbreviations = dwarf.abbreviations(&header)?;
        let mut entries = header.entries_raw(&abbreviations, None)?;
        while !entries.is_empty() {
            if entries.next_depth() > limits::WASM_DWARF_DEPTH {
                return Ok(false);
            }
            if let Some(abbreviation) = entries.read_abbreviation()? {
                entries.skip_attributes(abbreviation.attributes())?;
            }
        }
    }
    Ok(true)
}
