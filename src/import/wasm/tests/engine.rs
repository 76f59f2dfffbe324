//! wasmi, with words as the importer has them.

use wasmi::{Config, Engine, F32, F64, Instance, Module, Store, TrapCode, Val, ValType};

use super::harness::Invocation;
use crate::machine::Status;

pub struct Reference {
    store: Store<()>,
    instance: Instance,
}

impl Reference {
    /// The error is the trap of its start function, or of a segment.
    pub fn start(bytes: &[u8]) -> Result<Reference, Status> {
        let engine = Engine::new(Config::default().wasm_custom_page_sizes(true));
        let (module, mut store) = (Module::new(&engine, bytes).unwrap(), Store::new(&engine, ()));
        let instance = Instance::new(&mut store, &module, &[]).map_err(status)?;
        Ok(Reference { store, instance })
    }

    /// A reference that is an argument is null, and one that is a result is 0 or 1.
    pub fn call(&mut self, invocation: &Invocation) -> Result<Vec<u64>, Status> {
        let function = self.instance.get_func(&self.store, &invocation.export).unwrap();
        let ty = function.ty(&self.store);
        let arguments = ty.params().iter().zip(&invocation.arguments);
        let arguments = Vec::from_iter(arguments.map(|(&ty, &word)| value(ty, word)));
        let mut results = Vec::from_iter(ty.results().iter().map(|&ty| value(ty, 0)));
        function.call(&mut self.store, &arguments, &mut results).map_err(status)?;
        Ok(results.iter().map(word).collect())
    }

    pub fn global(&self, export: &str) -> u64 {
        match self.instance.get_global(&self.store, export).unwrap().get(&self.store) {
            Val::I32(value) => value.cast_unsigned().into(),
            other => word(&other),
        }
    }

    pub fn memory(&self, export: &str) -> &[u8] {
        self.instance.get_memory(&self.store, export).unwrap().data(&self.store)
    }
}

fn value(ty: ValType, word: u64) -> Val {
    match ty {
        ValType::I32 => Val::I32(word as i32),
        ValType::I64 => Val::I64(word as i64),
        ValType::F32 => Val::F32(F32::from_bits(word as u32)),
        ValType::F64 => Val::F64(F64::from_bits(word)),
        _ => Val::default_for_ty(ty),
    }
}

fn word(value: &Val) -> u64 {
    match value {
        Val::I32(value) => *value as u64,
        Val::I64(value) => *value as u64,
        Val::F32(value) => value.to_bits().into(),
        Val::F64(value) => value.to_bits(),
        Val::FuncRef(reference) => (!reference.is_null()).into(),
        Val::ExternRef(reference) => (!reference.is_null()).into(),
        Val::V128(_) => unreachable!("SIMD is off"),
    }
}

/// wasmi has one code for `table.get` and for a call through an index that is past the table.
fn status(error: wasmi::Error) -> Status {
    match error.as_trap_code() {
        Some(TrapCode::IntegerDivisionByZero) => Status::DivisionByZero,
        Some(TrapCode::MemoryOutOfBounds) => Status::IndexOutOfRange,
        _ => Status::Aborted,
    }
}
