//! `CALL model, inputs, outputs`.

use super::Result;
use super::graph::{Graph, Port};
use super::loops::{Counter, looped};
use super::writer::Writer;
use crate::import::{Argument, ArgumentKind, Blame, ImportError, Job};
use crate::text::counted;

pub fn check(job: &Job, graph: &Graph) -> Result<()> {
    if let Some(import) = job.imports.iter().position(|import| import.selector.is_some()) {
        return Err(ImportError::new(
            Blame::Import(import),
            "a model has no exports to choose from",
        )
        .help("leave out the third operand"));
    }
    let declarations = Vec::from_iter(graph.ports().map(declaration));
    let usage = format!("pass arrays like these, of any shape: {}", declarations.join(", "));
    for (call, arguments) in job.calls.iter().map(|call| &call.arguments).enumerate() {
        if arguments.len() != declarations.len() {
            let message = format!(
                "the model has {} and {}, but the call has {}",
                counted(graph.inputs.len(), "input"),
                counted(graph.outputs.len(), "output"),
                counted(arguments.len(), "argument"),
            );
            return Err(ImportError::new(Blame::Call(call), message).help(usage));
        }
        for (argument, (given, port)) in arguments.iter().zip(graph.ports()).enumerate() {
            if let Some(message) = misfit(given, port, argument >= graph.inputs.len()) {
                let blame = Blame::Argument { call, argument };
                return Err(ImportError::new(blame, message).help(usage));
            }
        }
    }
    Ok(())
}

fn declaration(port: &Port) -> String {
    format!("`{}[{}]: {}`", port.name, port.tensor.count(), port.ty)
}

fn misfit(given: &Argument, port: &Port, is_output: bool) -> Option<String> {
    let (name, count, words) = (&port.name, port.tensor.count(), given.shape.words());
    if i64::from(words) != count {
        Some(format!("the model's {name} has {}, and this has {words}", counted(count, "element")))
    } else if given.ty != Some(port.ty) {
        let found = given.ty.map_or("has no type".to_owned(), |ty| format!("is {ty}"));
        Some(format!("the model's {name} is {}, and this {found}", port.ty))
    } else if is_output && given.kind != ArgumentKind::Writable {
        Some(format!("the model's {name} goes here, but this cannot be stored to"))
    } else {
        None
    }
}

/// Each call copies its inputs in and its outputs out, so one array may be both.
pub fn write(job: &Job, graph: &Graph, writer: &mut Writer) -> Result<()> {
    let arrays = graph.ports().map(|port| writer.array(&port.tensor));
    let arrays = arrays.collect::<Result<Vec<_>>>()?;
    for (position, call) in job.calls.iter().enumerate() {
        let copy = |argument: usize| {
            let array = arrays[argument].flat();
            let i = Counter::new("i", array.shape[0]);
            let ours = array.at(&[i.index()]);
            let theirs = call.arguments[argument].word(&format!("a{argument}"), i.index());
            let is_input = argument < graph.inputs.len();
            let (from, to) = if is_input { (theirs, ours) } else { (ours, theirs) };
            looped(&[i], vec![format!("LOAD {from}"), format!("STORE {to}")])
        };
        let mut lines = vec!["STORE kept".to_owned()];
        lines.extend((0..graph.inputs.len()).flat_map(copy));
        lines.push("CALL model".to_owned());
        lines.extend((graph.inputs.len()..arrays.len()).flat_map(copy));
        lines.push("LOAD kept".to_owned());
        writer.text.open_call(position, call);
        writer.write(&lines);
        writer.text.line(".endm");
    }
    Ok(())
}
