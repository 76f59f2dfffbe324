//! Describing any of our files, without its secrets.

use std::path::Path;

use serde_json::Value;

use crate::error::{Error, ErrorKind, Result};
use crate::evaluator::Evaluator;
use crate::format::sealed::Sealed;
use crate::format::state::{Progress, word_key};
use crate::format::supply::Supply;
use crate::format::{Kind, PREFIX_BYTES, Request, Response};
use crate::host::build::chain::{ChainFile, layout};
use crate::host::build::supply;
use crate::host::files::{self, Access, Database};
use crate::host::sealing;
use crate::host::state::State;
use crate::interface::Field;
use crate::limits;
use crate::outsourcer::KeyFile;
use crate::program::is_source_name;

/// How many of a chain's variables are listed.
const VARIABLES_SHOWN: usize = 64;

type Fields = Vec<(&'static str, Value)>;

pub struct Description {
    pub kind: Kind,
    pub version: u16,
    /// Numbers and strings, in the order to show them.
    pub fields: Fields,
}

/// Checks the file as far as it reads it: of an object the header, and of any other file all.
pub fn describe(path: &Path) -> Result<Description> {
    // A pipe can be read only once, and can hold only a request or a response.
    let count = if path.is_file() { PREFIX_BYTES as u64 } else { limits::REQUEST_BYTES + 1 };
    let (start, name) = (files::read_start(path, count)?, files::input_name(path));
    let Some(kind) = Kind::of(&start) else {
        let message = "it is not a VRAM object, key, chain, state, request or response, nor any \
                       other of our files, or its first bytes are damaged";
        return Err(Error::at(ErrorKind::Format, name, message));
    };
    let whole = |limit| if path.is_file() { files::read(path, limit) } else { Ok(start.clone()) };
    let fields = match kind {
        Kind::Object => object(path)?,
        Kind::Key => key(path)?,
        Kind::Chain => chain(path)?,
        Kind::State => state(path)?,
        Kind::Supply => supply(path)?,
        Kind::DeviceSecret => sealing::read_secret(path).map(|_| Vec::new())?,
        Kind::SealedKey => sealed_key(name, &whole(limits::SECRET_FILE_BYTES)?)?,
        Kind::Request => request(name, &whole(limits::REQUEST_BYTES)?)?,
        Kind::Response => response(name, &whole(limits::RESPONSE_BYTES)?)?,
    };
    let version = start.get(PREFIX_BYTES - 2..).and_then(<[u8]>::first_chunk);
    Ok(Description { kind, version: version.copied().map_or(0, u16::from_le_bytes), fields })
}

fn text(value: impl ToString) -> Value {
    value.to_string().into()
}

fn object(path: &Path) -> Result<Fields> {
    let object = Evaluator::open(path)?;
    let header = object.header();
    let mut fields = vec![
        ("object", text(header.id)),
        (
            "source",
            text(header.files[..header.files.partition_point(|it| is_source_name(it))].join(", ")),
        ),
        ("width", header.width.bits().into()),
        ("input words", header.input.words().into()),
        (
            if header.output.width == header.width { "output words" } else { "output bytes" },
            header.output.words.into(),
        ),
        ("segments", header.segments.into()),
        ("tau", header.tau.into()),
        ("bytes", header.bytes.into()),
        ("request bits", header.input.chunk_bits.into()),
        ("request bytes", header.input.request_bytes().into()),
        ("response bytes", header.output.response_bytes().into()),
    ];
    if let Some(link) = header.chain {
        fields.extend([("chain", text(link.chain)), ("program", link.position.into())]);
        fields.extend(link.predecessor.map(|object| ("runs after", text(object))));
    }
    Ok(fields)
}

fn key(path: &Path) -> Result<Fields> {
    let file = KeyFile::open(path)?;
    let (body, spent, interface) = (&file.key.body, file.key.own_mark.spent, file.interface());
    let mut fields = vec![
        ("build", text(body.secrets.build)),
        ("width", body.width().bits().into()),
        ("inputs", declarations(&interface.inputs)),
        ("outputs", declarations(&interface.outputs)),
        ("objects", body.objects.into()),
        ("spent", spent.into()),
        ("remaining", (body.objects - spent).into()),
    ];
    if let Some(place) = body.chain {
        fields.extend([("chain", text(place.chain)), ("program", place.position.into())]);
    }
    Ok(fields)
}

fn supply(path: &Path) -> Result<Fields> {
    let Supply { bookmark, meaning, budget, key } = supply::file::read(path)?;
    let mut fields =
        vec![("build", text(key.secrets.build)), ("program", text(&meaning.to_hex()[..32]))];
    fields.extend(budget.map(|budget| ("budget", budget.into())));
    fields.extend([
        ("request bits", key.input.chunk_bits.into()),
        ("objects", key.objects.into()),
        ("next object", bookmark.next.into()),
    ]);
    Ok(fields)
}

/// Only the device's secret could tell whether the generation is true.
fn sealed_key(path: &Path, bytes: &[u8]) -> Result<Fields> {
    let sealed = Sealed::parse(bytes).map_err(|error| Error::format(path, error))?;
    Ok(vec![
        ("claimed generation", sealed.claimed_generation().into()),
        ("bytes", bytes.len().into()),
    ])
}

fn declarations(fields: &[Field]) -> Value {
    let declaration = |field: &Field| {
        let ty = field.ty.map(|ty| format!(": {ty}")).unwrap_or_default();
        field.shape.declaration(&field.name) + &ty
    };
    text(fields.iter().map(declaration).collect::<Vec<_>>().join(", "))
}

fn chain(path: &Path) -> Result<Fields> {
    let chain = ChainFile::open(path, Access::Read)?;
    let mut fields = vec![
        ("chain", text(chain.id)),
        ("variables", text(layout::list_variables(&chain, VARIABLES_SHOWN)?)),
    ];
    fields.extend(memory(&chain.database, chain.progress, "programs built")?);
    Ok(fields)
}

fn state(path: &Path) -> Result<Fields> {
    let state = State::open(path, Access::Read)?;
    let mut fields = vec![("chain", text(state.chain))];
    fields.extend(memory(&state.database, state.progress, "programs run")?);
    Ok(fields)
}

fn memory(database: &Database, progress: Progress, programs: &'static str) -> Result<Fields> {
    let word_tag = word_key(0)[0];
    let mut written = 0u64;
    database.scan(&[], |key, _| written += u64::from(key.first() == Some(&word_tag)))?;
    let mut fields = vec![
        ("width", progress.width.bits().into()),
        ("words", progress.words.into()),
        ("words written", written.into()),
        (programs, progress.programs.into()),
    ];
    fields.extend(progress.last.map(|object| ("last object", text(object))));
    Ok(fields)
}

fn request(path: &Path, bytes: &[u8]) -> Result<Fields> {
    let request = Request::parse(bytes).map_err(|error| Error::format(path, error))?;
    Ok(vec![
        ("object", text(request.head.object)),
        ("width", request.head.size.width.bits().into()),
        ("input words", request.head.size.words.into()),
        ("request bits", request.head.size.chunk_bits.into()),
        ("bytes", bytes.len().into()),
    ])
}

/// The outputs are left out, so that nobody takes them for verified.
fn response(path: &Path, bytes: &[u8]) -> Result<Fields> {
    let response = Response::parse(bytes).map_err(|error| Error::format(path, error))?;
    Ok(vec![
        ("object", text(response.object)),
        ("claimed status", text(response.status)),
        ("width", response.width.bits().into()),
        ("output words", response.width.words(response.outputs).len().into()),
        ("bytes", bytes.len().into()),
    ])
}
