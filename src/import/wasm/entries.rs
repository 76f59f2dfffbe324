//! A `CALL` of an export: checks its arguments, copies them in, and copies arrays and results back.

use wasmparser::{FuncType, ValType};

use super::function;
use super::layout::{ALIGNMENT, Layout};
use super::module::Module;
use super::output::{LOW_HALF, Output, emit};
use crate::import::{Argument, ArgumentKind, Blame, Call, ImportError, Job};
use crate::machine::Type;
use crate::text::{counted, quoted};

/// The exports that a message lists.
const LISTED_EXPORTS: usize = 12;

pub struct Entry<'a> {
    /// Among the job's calls.
    position: usize,
    call: &'a Call,
    name: &'a str,
    pub function: u32,
}

/// The copy of an array in the module's memory.
struct ArrayCopy {
    ty: Type,
    /// From the start of all the copies.
    offset: u64,
    element_bytes: u64,
}

impl<'a> Entry<'a> {
    pub fn all(module: &Module, job: &Job<'a>) -> Result<Vec<Entry<'a>>, ImportError> {
        let mut exports = Vec::new();
        for (position, import) in job.imports.iter().enumerate() {
            let name = import.selector.as_ref().unwrap_or(&import.name).as_str();
            let Some(export) = module.exports.iter().find(|export| export.0 == name) else {
                let message = format!("the module exports no function {}", quoted(name));
                return Err(ImportError::new(Blame::Import(position), message)
                    .help(exported_functions(module))
                    .help(
                        "to export one, give clang `-Wl,--export=NAME`, or mark it \
                         `#[unsafe(no_mangle)] pub extern \"C\"` in Rust",
                    ));
            };
            exports.push((name, export.1));
        }
        let entries = job.calls.iter().enumerate().map(|(position, call)| {
            let (name, function) = exports[call.import];
            let entry = Entry { position, call, name, function };
            entry.check(module).map(|()| entry)
        });
        entries.collect()
    }

    pub fn copied_bytes(&self) -> u64 {
        self.copies().1
    }

    fn check(&self, module: &Module) -> Result<(), ImportError> {
        let (ty, given) = (module.type_of(self.function), self.call.arguments.len());
        let (parameters, results) = (ty.params().len(), ty.results().len());
        let signature = format!("{} is `{}`", quoted(self.name), module.describe(self.function));
        if given != parameters && (results < 2 || given != parameters + results) {
            let (name, wanted) = (quoted(self.name), counted(parameters, "argument"));
            let message = format!("{name} takes {wanted}, and is given {given}");
            return Err(ImportError::new(Blame::Call(self.position), message).help(signature));
        }
        let types = ty.params().iter().chain(ty.results());
        for (number, (argument, &wanted)) in self.call.arguments.iter().zip(types).enumerate() {
            if let Some((message, remedy)) = fault(module, argument, wanted, number >= parameters) {
                let blame = Blame::Argument { call: self.position, argument: number };
                return Err(ImportError::new(blame, message).help(remedy).help(signature));
            }
        }
        Ok(())
    }

    /// That of each argument that is an array, and the bytes of them all.
    fn copies(&self) -> (Vec<Option<ArrayCopy>>, u64) {
        let mut end: u64 = 0;
        let copies = self.call.arguments.iter().map(|argument| {
            let ty = argument.ty.filter(|_| !argument.shape.is_scalar())?;
            let element_bytes = u64::from(ty.bits).div_ceil(8).next_power_of_two();
            let offset = end.next_multiple_of(ALIGNMENT);
            end = offset + element_bytes * u64::from(argument.shape.words());
            Some(ArrayCopy { ty, offset, element_bytes })
        });
        (copies.collect(), end)
    }

    pub fn write(&self, module: &Module, layout: &Layout, output: &mut Output) {
        let (ty, (copies, _)) = (module.type_of(self.function), self.copies());
        let base = layout.copies.unwrap_or(0);
        let arguments = || self.call.arguments.iter().zip(&copies).enumerate();
        output.translation.enter_part(&format!("call of {}", self.name));
        output.translation.open_call(self.position, self.call);
        emit!(output, "STORE afterwards");
        if let Some(start) = module.start {
            emit!(output, "LOAD has_started\nJMPNZ started\nLOAD #1\nSTORE has_started");
            function::call_directly(module, start, output);
            emit!(output, "started:");
        }

        for ((number, (argument, copy)), wanted) in arguments().zip(ty.params()) {
            if let Some(copy) = copy {
                let (element, place) = copy.operands(number, argument, base);
                emit!(output, ".for i, 0, {}", argument.shape.words());
                emit!(output, "LOAD {element}\nSTORE{} {place}\n.endfor", 8 * copy.element_bytes);
                emit!(output, "LOAD #{}", base + copy.offset);
            } else {
                emit!(output, "LOAD a{number}");
                if !matches!(wanted, ValType::I64 | ValType::F64) {
                    emit!(output, "AND {LOW_HALF}");
                }
            }
            let cell = output.argument(number);
            emit!(output, "STORE {cell}");
        }
        function::call_directly(module, self.function, output);
        self.write_results(ty, output);

        for (number, (argument, copy)) in arguments() {
            if let (Some(copy), ArgumentKind::Writable) = (copy, argument.kind) {
                let (element, place) = copy.operands(number, argument, base);
                emit!(output, ".for i, 0, {}", argument.shape.words());
                emit!(output, "{} {place}\nSTORE {element}\n.endfor", copy.load());
            }
        }
        emit!(output, "LOAD afterwards\n.endm");
    }

    /// `r` is to be the first result, so that one comes last.
    fn write_results(&self, ty: &FuncType, output: &mut Output) {
        for (number, result) in ty.results().iter().enumerate().rev() {
            if ty.results().len() > 1 {
                let cell = output.argument(number);
                emit!(output, "LOAD {cell}");
            }
            if *result == ValType::I32 {
                emit!(output, "STORE signed32\nLOAD signed32");
            }
            if self.call.arguments.len() > ty.params().len() {
                emit!(output, "STORE a{}", ty.params().len() + number);
            }
            if number == 0 {
                emit!(output, "STORE afterwards");
            }
        }
    }
}

impl ArrayCopy {
    /// Element `i` of the array, and of its copy.
    fn operands(&self, number: usize, argument: &Argument, base: u64) -> (String, String) {
        let place = format!("memory[{} + {} * i]", base + self.offset, self.element_bytes);
        (argument.word(&format!("a{number}"), "i"), place)
    }

    /// With the sign of its type, it loads the very word that was stored.
    fn load(&self) -> String {
        match 8 * self.element_bytes {
            64 => "LOAD64".to_owned(),
            bits => format!("LOAD{bits}{}", if self.ty.signed { 'S' } else { 'U' }),
        }
    }
}

/// Why `argument` cannot stand for a parameter or a result of the type `wanted`, and the remedy.
fn fault(
    module: &Module,
    argument: &Argument,
    wanted: ValType,
    is_result: bool,
) -> Option<(&'static str, &'static str)> {
    let is_array = !argument.shape.is_scalar();
    let is_float_of_other_type = match argument.ty {
        Some(Type::F32) => wanted != ValType::F32,
        Some(Type::F64) => wanted != ValType::F64,
        _ => false,
    };
    Some(if is_result && (is_array || argument.kind != ArgumentKind::Writable) {
        ("a result needs a cell that can be stored to", "declare one with `.data` or `.output`")
    } else if !is_array && is_float_of_other_type {
        ("this float is not of the type that the function has here", "give the cell that type")
    } else if is_array && wanted != ValType::I32 {
        ("an array goes as a pointer, and this parameter is none", "pass one of its elements")
    } else if is_array && argument.ty.is_none() {
        (
            "this array has no type, which would say how the module sees it",
            "give it one, as `: i32`",
        )
    } else if is_array && module.memory.is_none() {
        ("the module has no memory for a copy of this array", "pass its elements one by one")
    } else {
        return None;
    })
}

pub fn exported_functions(module: &Module) -> String {
    let names = module.exports.iter().take(LISTED_EXPORTS).map(|export| quoted(export.0));
    let names = Vec::from_iter(names).join(", ");
    match module.exports.len() {
        0 => "it exports no function at all".to_owned(),
        1..=LISTED_EXPORTS => format!("it exports {names}"),
        count => format!("it exports {names} and {} more", count - LISTED_EXPORTS),
    }
}
