//! `vramctl`: the outsourcer's side, and a look into any file.

mod arguments;

use std::path::Path;

use serde_json::{Map, Value};

use super::failure::{Failure, shown};
use super::output::{self, OutputArguments};
use super::terminal;
use crate::host::client::Client;
use crate::host::inspect::{self, Description};
use crate::host::sealing;
use crate::outsourcer::{Answer, KeyFile};
use crate::text::{counted, printable};
use arguments::{Action, Arguments, RequestArguments};

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let action = arguments.action.as_ref();
    match action.ok_or_else(|| Failure::usage("name a command, such as `vramctl encode`"))? {
        Action::Encode { output, request } => encode(request, output),
        Action::Verify { key, response, request, printing } => {
            let key = KeyFile::open(key)?;
            print(printing, &key, &key.verify_file(response, request.as_deref())?)
        }
        Action::Call { url, ca_file, timeout, request, printing } => {
            let client = ca_file.iter().try_fold(Client::new(url)?, Client::ca_file)?;
            let client = timeout.iter().copied().fold(client, Client::timeout);
            let key = KeyFile::open(&request.key)?;
            let input = request.values.read(&key.interface())?;
            print(printing, &key, &client.call(&key, &input, request.issue())?)
        }
        Action::Secret { output } => Ok(sealing::write_secret(output)?),
        Action::Seal { key, secret, generation, output } => {
            output::refuse_terminal(output)?;
            let secret = sealing::read_secret(secret)?;
            Ok(sealing::seal(key, &secret, *generation, output)?)
        }
        Action::Inspect { file, json } => {
            let description = inspect::describe(file)?;
            terminal::print(&if *json { as_json(description) } else { as_lines(file, description) })
        }
    }
}

fn encode(request: &RequestArguments, path: &Path) -> Result<(), Failure> {
    output::refuse_terminal(path)?;
    let key = KeyFile::open(&request.key)?;
    let input = request.values.read(&key.interface())?;
    let file = output::create(path, request.values.input.as_deref().as_slice())?;
    let object = key.encode_to(file, &input, request.issue())?;
    if terminal::is_watched() {
        let left = counted(key.remaining()?, "object");
        terminal::tell(&format!("issued the request for object {}; {left} left\n", object.index));
    }
    Ok(())
}

fn print(printing: &OutputArguments, key: &KeyFile, answer: &Answer) -> Result<(), Failure> {
    printing.print(&key.interface(), answer, |status| output::show_trap(status, None))
}

fn as_lines(path: &Path, Description { kind, version, fields }: Description) -> String {
    let width = fields.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let line = |(name, value): &(&str, Value)| {
        let value = value.as_str().map_or_else(|| value.to_string(), |it| printable(it).into());
        format!("  {name:width$}  {value}").trim_end().to_owned() + "\n"
    };
    let lines: String = fields.iter().map(line).collect();
    format!("{}: VRAM {kind}, format version {version}\n{lines}", shown(path))
}

fn as_json(Description { kind, version, fields }: Description) -> String {
    let heading = [("kind", kind.to_string().into()), ("version", version.into())];
    let member = |(name, value): (&str, Value)| (name.replace(' ', "_"), value);
    let members: Map<_, _> = heading.into_iter().chain(fields).map(member).collect();
    format!("{:#}\n", Value::Object(members))
}
