//! `vramls`: serves an editor, on any of the channels that the protocol names for native servers.

use std::io::{self, IsTerminal};
use std::net::{Ipv4Addr, TcpStream};
use std::path::{Path, PathBuf};

use super::failure::shown;
use super::{Command, Completions, Failure, terminal};
use crate::editor;

const EXAMPLES: &str = "\
An editor starts it, and then shows errors, costs and completions as you type.

Example, as the command to give your editor:
  vramls --stdio";

/// The language server for VRAM sources
#[derive(clap::Parser)]
#[command(name = "vramls", version, after_help = EXAMPLES)]
// An editor may add the flags that its user has given already.
#[command(args_override_self = true)]
pub struct Arguments {
    /// Talk on standard input and output, as it does without this flag too
    #[arg(long, overrides_with_all = ["socket", "pipe"])]
    stdio: bool,

    /// Connect to an editor that listens on this port of 127.0.0.1
    #[arg(long, visible_alias = "port", value_name = "PORT", num_args = 0..=1)]
    #[arg(overrides_with = "pipe")]
    socket: Option<Option<u16>>,

    /// Connect to an editor that listens on this socket file
    #[arg(long, value_name = "NAME")]
    pipe: Option<PathBuf>,

    /// Changes nothing: the server ends when the editor's side of the channel closes
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u64>,

    #[command(flatten)]
    completions: Completions,
}

impl Command for Arguments {
    fn completions(&self) -> &Completions {
        &self.completions
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let unreached = |name: String, error: io::Error| {
        Failure::Fault(format!("cannot connect to {name}: {error}; the editor must listen first"))
    };
    let session = match (arguments.socket, &arguments.pipe) {
        (Some(None), _) => return Err(Failure::usage("name the port, like `--socket=5007`")),
        (Some(Some(port)), _) => {
            let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))
                .map_err(|error| unreached(format!("port {port}"), error))?;
            stream.set_nodelay(true).and_then(|()| editor::serve(stream.try_clone()?, stream))
        }
        (None, Some(name)) => {
            let pipe = connect(name).map_err(|error| unreached(shown(name).to_string(), error))?;
            pipe.try_clone().and_then(|input| editor::serve(input, pipe))
        }
        (None, None) => {
            if io::stdin().is_terminal() {
                terminal::note(
                    "vramls waits for an editor's messages; `vramasm --check` checks a source",
                );
            }
            editor::serve(io::stdin(), io::stdout().lock())
        }
    };
    session
        .map_err(|error| Failure::Fault(format!("the session with the editor broke off: {error}")))
}

#[cfg(unix)]
fn connect(name: &Path) -> io::Result<std::os::unix::net::UnixStream> {
    std::os::unix::net::UnixStream::connect(name)
}

/// Windows makes a write to a named pipe wait for a pending read, which this server always has.
#[cfg(not(unix))]
fn connect(_: &Path) -> io::Result<TcpStream> {
    Err(io::Error::other("only `--stdio` and `--socket` work on this system"))
}
