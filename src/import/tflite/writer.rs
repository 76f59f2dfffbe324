//! The translation as it grows, and the array that holds each tensor.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::file::{Tensor, volume};
use super::loops::Array;
use super::{Result, damaged};
use crate::import::{Blame, ImportError, Translation};
use crate::limits::{MEMORY_WORDS, SOURCE_BYTES};
use crate::machine::{Type, Width};

pub struct Writer {
    pub text: Translation,
    pub width: Width,
    /// The name of the array of each tensor that has its value by now.
    arrays: FxHashMap<i32, String>,
    words: i64,
}

/// The starting values of an array.
pub enum Start<'a> {
    Zeros,
    Fill(i64),
    Values(&'a [i64]),
}

impl Writer {
    pub fn new(width: Width) -> Writer {
        Writer { text: Translation::default(), width, arrays: FxHashMap::default(), words: 0 }
    }

    pub fn require_width(&self, least: Width, purpose: &str) -> Result<()> {
        if self.width.bits() >= least.bits() {
            return Ok(());
        }
        let message = format!("{} bits are too few for {purpose}", self.width.bits());
        Err(ImportError::new(Blame::Width, message).help("leave out `.width`, which gives 64"))
    }

    /// Stops a small file from filling the memory: the text fits a source, and one more array would too.
    pub fn require_room(&self, shape: &[i64]) -> Result<()> {
        let words = volume(shape).and_then(|count| volume(&[self.words + count]));
        let fits = words.is_some() && self.text.text.len() as u64 <= SOURCE_BYTES;
        if fits { Ok(()) } else { Err(too_large()) }
    }

    pub fn write(&mut self, lines: &[String]) {
        for line in lines {
            let indent = if line.starts_with('.') { 2 } else { 8 };
            self.text.line(format_args!("{:indent$}{line}", ""));
        }
    }

    /// Declares an array with these very dimensions.
    pub fn declare(
        &mut self,
        name: &str,
        shape: &[i64],
        ty: Option<Type>,
        start: Start,
    ) -> Result<()> {
        self.require_room(shape)?;
        self.words += shape.iter().product::<i64>();
        let mut line = format!(".data {name}");
        line.extend(shape.iter().map(|length| format!("[{length}]")));
        if let Some(ty) = ty {
            if ty.bits > 32 {
                self.require_width(Width::W64, "a tensor of INT64")?;
            }
            line += &format!(": {ty}");
        }
        match start {
            Start::Zeros => {}
            Start::Fill(value) => line += &format!(" = fill({value})"),
            Start::Values(values) => {
                for (position, value) in values.iter().enumerate() {
                    let before = match position {
                        0 => " = {",
                        _ if position % 16 == 0 => ",\n ",
                        _ => ",",
                    };
                    write!(line, "{before}{value}").expect("a string takes any text");
                }
                line.push('}');
            }
        }
        self.text.line(line);
        Ok(())
    }

    /// Declares a flat array that is seen as having this shape.
    pub fn flat(
        &mut self,
        name: String,
        shape: &[i64],
        ty: Option<Type>,
        start: Start,
    ) -> Result<Array> {
        self.declare(&name, &[volume(shape).ok_or_else(too_large)?], ty, start)?;
        Ok(Array { name, shape: shape.to_vec() })
    }

    /// The array for a tensor that is about to get its value.
    pub fn define(&mut self, tensor: &Tensor, ty: Type) -> Result<Array> {
        let array =
            self.flat(format!("t{}", tensor.index), &tensor.shape, Some(ty), Start::Zeros)?;
        self.assign(tensor, &array)?;
        Ok(array)
    }

    /// Says that `array` holds the tensor. It may hold others too, since none is written twice.
    pub fn assign(&mut self, tensor: &Tensor, array: &Array) -> Result<()> {
        match self.arrays.insert(tensor.index, array.name.clone()) {
            None => Ok(()),
            Some(_) => Err(damaged(format_args!("{tensor} gets a value twice"))),
        }
    }

    /// The array of a tensor that is read. That of a constant is declared at its first use.
    pub fn array(&mut self, tensor: &Tensor) -> Result<Array> {
        if let Some(name) = self.arrays.get(&tensor.index) {
            return Ok(Array { name: name.clone(), shape: tensor.shape.clone() });
        }
        if !tensor.is_constant() {
            return Err(damaged(format_args!("{tensor} is read before it has a value")));
        }
        let (name, values) = (format!("t{}", tensor.index), tensor.values()?);
        let array = self.flat(name, &tensor.shape, tensor.ty(), Start::Values(&values))?;
        self.assign(tensor, &array)?;
        Ok(array)
    }
}

fn too_large() -> ImportError {
    let message = format!(
        "the model needs more than {MEMORY_WORDS} words of memory, or {} MiB of assembly",
        SOURCE_BYTES >> 20
    );
    ImportError::new(Blame::File, message).help("use a smaller input, or fewer channels")
}
