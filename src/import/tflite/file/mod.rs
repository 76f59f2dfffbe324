//! The parts of a `.tflite` file. The numbers of fields are those of TensorFlow Lite's `schema.fbs`.

mod flatbuffer;
mod names;
mod tensor;

pub use flatbuffer::Table;
pub use tensor::{Quantization, Tensor, volume};

use super::{Result, damaged};
use crate::import::{Blame, ImportError};
use crate::limits::{MODEL_OPERANDS, MODEL_OPERATORS};
use crate::text::quoted;
use flatbuffer::Tables;

/// The first subgraph, which is the one that TFLite Micro runs. Tensors are read when they are used.
pub struct Model<'a> {
    file: &'a [u8],
    buffers: Tables<'a>,
    tensors: Tables<'a>,
    pub inputs: Vec<i32>,
    pub outputs: Vec<i32>,
    pub operators: Vec<Operator<'a>>,
}

pub struct Operator<'a> {
    /// Its place among the model's operators.
    pub number: usize,
    /// Such as `CONV_2D`.
    pub name: String,
    /// An optional input that is left out is -1, or missing at the end.
    pub inputs: Vec<i32>,
    pub outputs: Vec<i32>,
    pub options: Table<'a>,
}

impl<'a> Model<'a> {
    pub fn read(file: &'a [u8]) -> Result<Model<'a>> {
        let root = Table::root(file)?;
        let version: u32 = root.scalar(0)?;
        if version != 3 {
            return Err(damaged(format_args!("its schema's version is {version}, and not 3")));
        }
        let (codes, graph) = (root.tables(1)?, root.tables(2)?.get(0, "subgraph")?);
        let operators = graph.tables(3)?;
        if operators.count > MODEL_OPERATORS {
            return Err(too_many("operators", MODEL_OPERATORS));
        }
        let operator = |number: usize| {
            let table = operators.get(number as i64, "operator")?;
            Ok(Operator {
                number,
                name: operator_name(codes.get(table.scalar::<u32>(0)?, "operator code")?)?,
                inputs: tensor_list(table, 1)?,
                outputs: tensor_list(table, 2)?,
                options: table.table(4)?,
            })
        };
        Ok(Model {
            file,
            buffers: root.tables(4)?,
            tensors: graph.tables(0)?,
            inputs: tensor_list(graph, 1)?,
            outputs: tensor_list(graph, 2)?,
            operators: (0..operators.count).map(operator).collect::<Result<_>>()?,
        })
    }

    pub fn tensor(&self, index: i32) -> Result<Tensor<'a>> {
        let table = self.tensors.get(index, "tensor")?;
        let buffer = self.buffers.get(table.scalar::<u32>(2)?, "buffer")?;
        // A converter may put the data after the flatbuffer. An offset of 0 or 1 says that it has not.
        let data = match (buffer.scalar::<u64>(1)?, buffer.scalar::<u64>(2)?) {
            (0 | 1, _) => buffer.bytes(0)?,
            (offset, size) => usize::try_from(offset)
                .ok()
                .and_then(|offset| self.file.get(offset..)?.get(..usize::try_from(size).ok()?))
                .ok_or_else(|| damaged("it is cut short"))?,
        };
        Tensor::read(index, table, data)
    }
}

fn operator_name(code: Table) -> Result<String> {
    // Older files have only the first field, which stops at 127.
    let builtin = i32::from(code.scalar::<i8>(0)?).max(code.scalar(3)?);
    Ok(match names::of_operator(builtin) {
        Some("CUSTOM") => format!("CUSTOM {}", quoted(&String::from_utf8_lossy(code.bytes(1)?))),
        Some(name) => name.to_owned(),
        None => format!("number {builtin}"),
    })
}

fn tensor_list(table: Table, field: usize) -> Result<Vec<i32>> {
    let list = table.vector(field)?;
    match list.len() {
        ..=MODEL_OPERANDS => Ok(list.iter().collect()),
        _ => Err(too_many("inputs or outputs in one list", MODEL_OPERANDS)),
    }
}

fn too_many(what: &str, most: usize) -> ImportError {
    ImportError::new(Blame::File, format!("the model has more than {most} {what}"))
        .help("convert it in parts, and call each")
}
