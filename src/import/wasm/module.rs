//! The sections of a valid module, with its constant expressions worked out.

use std::collections::BTreeMap;

use wasmparser::{
    ConstExpr, DataKind, ElementItems, ElementKind, ExternalKind, FuncType, FunctionBody,
    KnownCustom, MemoryType, Name, Operator, Parser, Payload, TableType, TypeRef, ValType,
    Validator,
};

use super::refusals::{self, FEATURES};
use crate::import::ImportError;
use crate::limits;

#[derive(Default)]
pub struct Module<'a> {
    pub types: Vec<FuncType>,
    /// The type of each function. The imported ones come first.
    function_types: Vec<u32>,
    /// The module and the name of each imported function.
    pub imports: Vec<(&'a str, &'a str)>,
    pub bodies: Vec<FunctionBody<'a>>,
    pub memory: Option<MemoryType>,
    pub tables: Vec<TableType>,
    pub globals: Vec<Global>,
    /// Only the functions.
    pub exports: Vec<(&'a str, u32)>,
    pub start: Option<u32>,
    pub data: Vec<Segment<&'a [u8]>>,
    pub elements: Vec<Segment<Vec<u32>>>,
    /// From the name section, or else from the exports.
    pub names: BTreeMap<u32, &'a str>,
    pub custom_sections: BTreeMap<&'a str, &'a [u8]>,
    /// Where the code section's content starts. DWARF counts addresses from there.
    pub code_start: u64,
}

pub struct Global {
    pub is_function: bool,
    pub is_mutable: bool,
    pub initial: u64,
}

pub struct Segment<Items> {
    pub items: Items,
    pub mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// It is in this memory or table from the start.
    Active { target: u32, offset: u64 },
    /// Instructions copy it.
    Passive,
    /// It only allows references to its functions.
    Declared,
}

/// The word for a reference to a function. That of a null reference is 0.
pub fn reference_to(function: u32) -> u32 {
    function + 1
}

pub fn referent(reference: u32) -> Option<u32> {
    reference.checked_sub(1)
}

impl<'a> Module<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Module<'a>, ImportError> {
        if bytes.len() as u64 > limits::WASM_MODULE_BYTES {
            return Err(refusals::too_large("the module", limits::WASM_MODULE_BYTES));
        }
        Validator::new_with_features(FEATURES).validate_all(bytes)?;
        let mut module = Module::default();
        for payload in Parser::new(0).parse_all(bytes) {
            module.add(payload?)?;
        }
        for &(name, function) in &module.exports {
            module.names.entry(function).or_insert(name);
        }
        Ok(module)
    }

    pub fn type_of(&self, function: u32) -> &FuncType {
        &self.types[self.function_types[function as usize] as usize]
    }

    /// `None` for an imported function.
    pub fn body(&self, function: u32) -> Option<&FunctionBody<'a>> {
        (function as usize).checked_sub(self.imports.len()).map(|index| &self.bodies[index])
    }

    /// Such as `(i32, i32) -> i64`.
    pub fn describe(&self, function: u32) -> String {
        let list =
            |types: &[ValType]| Vec::from_iter(types.iter().map(ValType::to_string)).join(", ");
        let ty = self.type_of(function);
        match ty.results() {
            [] => format!("({})", list(ty.params())),
            [result] => format!("({}) -> {result}", list(ty.params())),
            results => format!("({}) -> ({})", list(ty.params()), list(results)),
        }
    }

    fn add(&mut self, payload: Payload<'a>) -> Result<(), ImportError> {
        match payload {
            Payload::TypeSection(section) => {
                self.types = section.into_iter_err_on_gc_types().collect::<Result<_, _>>()?;
            }
            Payload::ImportSection(section) => {
                for import in section.into_imports() {
                    let import = import?;
                    let TypeRef::Func(ty) = import.ty else {
                        return Err(refusals::imported_state(&import));
                    };
                    self.function_types.push(ty);
                    self.imports.push((import.module, import.name));
                }
            }
            Payload::FunctionSection(section) => {
                for ty in section {
                    self.function_types.push(ty?);
                }
            }
            Payload::TableSection(section) => {
                for table in section {
                    self.tables.push(table?.ty);
                }
            }
            Payload::MemorySection(section) => {
                self.memory = section.into_iter().next().transpose()?
            }
            Payload::GlobalSection(section) => {
                for global in section {
                    let global = global?;
                    let is_function = global.ty.content_type == ValType::FUNCREF;
                    let initial = evaluate(&global.init_expr)?;
                    self.globals.push(Global {
                        is_function,
                        is_mutable: global.ty.mutable,
                        initial,
                    });
                }
            }
            Payload::ExportSection(section) => {
                for export in section {
                    let export = export?;
                    if export.kind == ExternalKind::Func {
                        self.exports.push((export.name, export.index));
                    }
                }
            }
            Payload::StartSection { func, .. } => self.start = Some(func),
            Payload::ElementSection(section) => {
                for element in section {
                    let element = element?;
                    let mode = match element.kind {
                        ElementKind::Active { table_index, offset_expr } => {
                            active(table_index.unwrap_or(0), &offset_expr)?
                        }
                        ElementKind::Passive => Mode::Passive,
                        ElementKind::Declared => Mode::Declared,
                    };
                    self.elements.push(Segment { items: references(element.items)?, mode });
                }
            }
            Payload::DataSection(section) => {
                for data in section {
                    let data = data?;
                    let mode = match data.kind {
                        DataKind::Active { offset_expr, .. } => active(0, &offset_expr)?,
                        DataKind::Passive => Mode::Passive,
                    };
                    self.data.push(Segment { items: data.data, mode });
                }
            }
            Payload::CodeSectionStart { unchecked_range, .. } => {
                self.code_start = unchecked_range.start;
            }
            Payload::CodeSectionEntry(body) => self.bodies.push(body),
            Payload::CustomSection(section) => {
                self.custom_sections.insert(section.name(), section.data());
                // Damage in a custom section does not make a module invalid.
                if let KnownCustom::Name(subsections) = section.as_known() {
                    for subsection in subsections.into_iter().map_while(Result::ok) {
                        if let Name::Function(names) = subsection {
                            let names = names.into_iter().map_while(Result::ok);
                            self.names.extend(names.map(|it| (it.index, it.name)));
                        }
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn active(target: u32, offset: &ConstExpr) -> wasmparser::Result<Mode> {
    Ok(Mode::Active { target, offset: evaluate(offset)? })
}

fn references(items: ElementItems) -> wasmparser::Result<Vec<u32>> {
    match items {
        ElementItems::Functions(all) => all.into_iter().map(|it| it.map(reference_to)).collect(),
        ElementItems::Expressions(_, all) => {
            all.into_iter().map(|it| Ok(evaluate(&it?)? as u32)).collect()
        }
    }
}

/// No global is imported, so a constant expression is a single constant.
fn evaluate(expression: &ConstExpr) -> wasmparser::Result<u64> {
    let operator = expression.get_operators_reader().read()?;
    Ok(constant(&operator).expect("validation allows no other operator"))
}

/// The word that `operator` pushes, if it is a constant. One of 32 bits is zero-extended.
pub fn constant(operator: &Operator) -> Option<u64> {
    Some(match *operator {
        Operator::I32Const { value } => value.cast_unsigned().into(),
        Operator::I64Const { value } => value.cast_unsigned(),
        Operator::F32Const { value } => value.bits().into(),
        Operator::F64Const { value } => value.bits(),
        Operator::RefNull { .. } => 0,
        Operator::RefFunc { function_index } => reference_to(function_index).into(),
        _ => return None,
    })
}
