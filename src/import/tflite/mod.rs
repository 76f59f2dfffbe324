//! TensorFlow Lite models in int8, as assembly that gives what TFLite Micro's reference kernels give.
//!
//! The model is one subroutine, with a loop nest for each layer and a flat array for each tensor.
//! Whatever rescales and clamps a sum becomes a `RANK`, and any other function of a byte a table.

mod calls;
mod file;
mod fixed_point;
mod graph;
mod layer;
mod loops;
mod operators;
#[cfg(all(test, feature = "std"))]
mod tests;
mod writer;

use super::{Blame, ImportError, Importer, Job, Signature, Translation};
use crate::interface::{Dimensions, Field};
use crate::machine::Width;
use file::Model;
use graph::{Graph, Port};
use layer::Layer;
use writer::Writer;

type Result<T> = std::result::Result<T, ImportError>;

pub struct TensorFlowLite;

impl Importer for TensorFlowLite {
    fn noun(&self) -> &'static str {
        "a TensorFlow Lite model"
    }

    fn recognises(&self, bytes: &[u8]) -> bool {
        // The root's offset comes first. Its upper byte is 0, which no text has there.
        bytes.get(3..8) == Some(b"\0TFL3")
    }

    fn width(&self) -> Option<Width> {
        Some(Width::W64)
    }

    fn signature(&self, bytes: &[u8]) -> Result<Signature> {
        let model = Model::read(bytes)?;
        let graph = Graph::of(&model)?;
        let field = |port: &Port| Field {
            name: port.name.clone(),
            shape: Dimensions::new([port.tensor.count() as u32]),
            ty: Some(port.ty),
        };
        let [inputs, outputs] =
            [graph.inputs, graph.outputs].map(|ports| ports.iter().map(field).collect());
        Ok(Signature { width: Width::W64, inputs, outputs })
    }

    fn translate(&self, job: &Job) -> Result<Translation> {
        let model = Model::read(job.bytes)?;
        let graph = Graph::of(&model)?;
        calls::check(job, &graph)?;

        let mut writer = Writer::new(job.width);
        writer.require_width(Width::W32, "a model's sums")?;
        writer.text.line(".data kept, sum, best");
        for port in &graph.inputs {
            writer.define(&port.tensor, port.ty)?;
        }
        writer.text.line("model:");
        for operator in &graph.operators {
            operators::translate(&mut Layer::enter(&model, operator, &mut writer))?;
        }
        writer.text.enter_part("inputs and outputs");
        writer.write(&["RET".to_owned()]);
        calls::write(job, &graph, &mut writer)?;
        writer.text.notes.extend(graph.ports().filter_map(Port::note));
        Ok(writer.text)
    }
}

/// For what no converter writes.
fn damaged(cause: impl std::fmt::Display) -> ImportError {
    ImportError::new(Blame::File, format!("the model is damaged: {cause}"))
        .help("copy it again as a binary file, or convert it again")
}
