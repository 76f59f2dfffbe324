//! `vramrun --plain --watch`: which steps of a run store to the cells that the user names.

use crate::isa::{Address, Instruction};
use crate::program::{Program, Step, Variable};
use crate::syntax::{Speller, Token, tokens};
use crate::text::{is_same_name, quoted};
use std::ops::Range;

pub struct Watch<'a> {
    program: &'a Program,
    watched: Vec<Range<Address>>,
}

impl<'a> Watch<'a> {
    /// Each of `cells` is a cell, an array, a row or an element. The error is a message.
    pub fn new(program: &'a Program, cells: &[String]) -> Result<Watch<'a>, String> {
        let mut watched = Vec::new();
        for cell in cells {
            let refuse = |cause: String| format!("cannot watch {}: {cause}", quoted(cell));
            let (name, indices) = parse(cell).ok_or_else(|| {
                refuse("name a cell, an array or a part of one, like `sum` or `m[2][3]`".to_owned())
            })?;
            for variable in named(program, name).map_err(refuse)? {
                watched.push(addresses(variable, &indices).map_err(refuse)?);
            }
        }
        Ok(Watch { program, watched })
    }

    pub fn sees(&self, step: Step) -> bool {
        let Some(first) = step.stored else { return false };
        let end = match self.program[step.at] {
            Instruction::StoreBytes(access, _) => first + access.bytes.into(),
            _ => first + 1,
        };
        self.watched.iter().any(|watched| first < watched.end && watched.start < end)
    }
}

fn parse(cell: &str) -> Option<(&str, Vec<u64>)> {
    let (all, spans): (Vec<_>, Vec<_>) = tokens(cell, 0, 0).unzip();
    let [Token::Name, rest @ ..] = &all[..] else { return None };
    let indices = rest.chunks(3).map(|index| match *index {
        [Token::OpenBracket, Token::Number(index), Token::CloseBracket] => Some(index),
        _ => None,
    });
    Some((&cell[spans[0].range()], indices.collect::<Option<_>>()?))
}

/// Each use of a macro has a cell of its own. Those of translations count if the user has none.
fn named<'a>(program: &'a Program, name: &str) -> Result<Vec<&'a Variable>, String> {
    let mut all =
        Vec::from_iter(program.variables.iter().filter(|it| is_same_name(&it.name, name)));
    if all.iter().any(|variable| !variable.is_imported) {
        all.retain(|variable| !variable.is_imported);
    }
    if !all.is_empty() {
        return Ok(all);
    }
    let names = program.variables.iter().map(|variable| variable.name.as_str());
    Err(match Speller::default().nearest(name, names) {
        Some(nearest) => format!("there is no such cell; did you mean `{nearest}`?"),
        None => "there is no such cell; `vramasm --emit asm` lists them all".to_owned(),
    })
}

fn addresses(variable: &Variable, indices: &[u64]) -> Result<Range<Address>, String> {
    let Variable { name, shape, .. } = variable;
    if indices.len() > shape.lengths().len() {
        return Err(format!("it has more indices than `{}`", shape.declaration(name)));
    }
    let mut range = variable.addresses();
    for (dimension, (&index, stride)) in indices.iter().zip(shape.strides()).enumerate() {
        if index >= shape.lengths()[dimension].into() {
            return Err(format!("{}, numbered from 0", shape.extent(name, dimension)));
        }
        let start = range.start + index as u32 * stride;
        range = start..start + stride;
    }
    Ok(range)
}
