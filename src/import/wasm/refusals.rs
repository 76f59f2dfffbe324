//! Which modules are refused, and what to do about each.

use wasmparser::{Import, TypeRef, WasmFeatures as Features};

use crate::import::{Blame, ImportError};
use crate::text::quoted;

/// WebAssembly 2.0 without SIMD, and with memories that are smaller than a page.
pub const FEATURES: Features =
    Features::WASM2.difference(Features::SIMD).union(Features::CUSTOM_PAGE_SIZES);

/// Each feature's name, and how to do without it.
const REFUSED: &[(Features, &str, &str)] = &[
    (
        Features::SIMD.union(Features::RELAXED_SIMD),
        "SIMD",
        "compile with clang's `-mno-simd128`, or rustc's `-C target-feature=-simd128`",
    ),
    (
        Features::THREADS.union(Features::SHARED_EVERYTHING_THREADS),
        "threads",
        "compile with clang's `-mno-atomics` and no `-pthread`, or rustc's \
         `-C target-feature=-atomics`",
    ),
    (
        Features::EXCEPTIONS.union(Features::LEGACY_EXCEPTIONS),
        "exceptions",
        "compile with clang's `-fno-exceptions`, or rustc's `-C panic=abort`",
    ),
    (
        Features::GC.union(Features::FUNCTION_REFERENCES),
        "garbage collection or its typed references",
        "compile with clang's `-mno-gc`, or rustc's `-C target-feature=-gc`",
    ),
    (
        Features::MEMORY64,
        "64-bit addresses",
        "compile with clang's `--target=wasm32`, or cargo's `--target wasm32-unknown-unknown`",
    ),
    (
        Features::MULTI_MEMORY,
        "several memories",
        "compile with clang's `-mno-multimemory`, or rustc's `-C target-feature=-multimemory`",
    ),
    (
        Features::TAIL_CALL,
        "tail calls",
        "compile with clang's `-mno-tail-call`, or rustc's `-C target-feature=-tail-call`",
    ),
    (
        Features::EXTENDED_CONST,
        "extended constant expressions",
        "compile with clang's `-mno-extended-const`, or rustc's `-C target-feature=-extended-const`",
    ),
    (
        Features::WIDE_ARITHMETIC,
        "wide arithmetic",
        "compile with clang's `-mno-wide-arithmetic`, or rustc's \
         `-C target-feature=-wide-arithmetic`",
    ),
    (
        Features::COMPONENT_MODEL,
        "the component model",
        "compile with cargo's `--target wasm32-unknown-unknown`, which gives a plain module",
    ),
];

impl From<wasmparser::Error> for ImportError {
    fn from(error: wasmparser::Error) -> ImportError {
        // wasmparser names the feature in all but a few of its errors.
        let missing = error.missing_wasm_feature().unwrap_or(match error.message() {
            "multiple memories" => Features::MULTI_MEMORY,
            message if message.contains("component model") => Features::COMPONENT_MODEL,
            _ => Features::empty(),
        });
        match REFUSED.iter().find(|(features, ..)| features.intersects(missing)) {
            Some((_, name, remedy)) => {
                let message = format!("the module uses {name}, which VRAM does not run");
                ImportError::new(Blame::File, message).help(*remedy)
            }
            None => {
                let (cause, offset) = (quoted(error.message()), error.offset());
                let message = format!("the module is not valid at byte {offset}: {cause}");
                ImportError::new(Blame::File, message)
                    .help("if the file was cut short or changed, compile it again")
            }
        }
    }
}

pub fn too_large(what: &str, bytes: u64) -> ImportError {
    ImportError::new(Blame::File, format!("{what} has more than {} MiB", bytes >> 20))
        .help("compile with optimisation, and export only the functions that are called")
}

/// A run has no host, which would give the thing its value.
pub fn imported_state(import: &Import) -> ImportError {
    let (kind, remedy) = match import.ty {
        TypeRef::Memory(_) => ("memory", "link without `--import-memory`"),
        TypeRef::Table(_) => ("table", "link without `--import-table`"),
        _ => ("global", "link without `-shared` and `-pie`"),
    };
    let name = quoted(&format!("{}.{}", import.module, import.name));
    ImportError::new(Blame::File, format!("the module imports the {kind} {name}"))
        .help(remedy)
        .help("an object file from `clang -c` must be linked first")
}

/// The message and the remedy for a run that can reach an imported function.
pub fn imported_function((module, name): (&str, &str)) -> (String, &'static str) {
    let remedy = match (module, name) {
        (_, "memcpy" | "memmove" | "memset") => {
            "compile with `-mbulk-memory`, which makes instructions of `memcpy`, `memmove` and \
             `memset`"
        }
        _ if module.starts_with("wasi") => {
            "a run has no files, clock or terminal: remove the call, or compile with cargo's \
             `--target wasm32-unknown-unknown`"
        }
        _ => "a run has no host to call: define the function in the module, or remove the call",
    };
    let name = quoted(&format!("{module}.{name}"));
    (format!("a run can reach the imported function {name}"), remedy)
}
