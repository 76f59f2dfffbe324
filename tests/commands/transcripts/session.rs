//! The folder and the servers that one page's commands share.

use std::fs;
use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Stdio};

use tempfile::TempDir;

use crate::support::{project_root, shell};

const LOOPBACK: &str = "127.0.0.1:";
const DEFAULT_ADDRESS: &str = "127.0.0.1:7878";

pub struct Session {
    servers: Vec<Server>,
    scratch: TempDir,
    directory: PathBuf,
    last_code: i32,
}

struct Server {
    process: Child,
    shown_address: String,
    real_address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Session {
    pub fn new() -> Session {
        let scratch = TempDir::new().unwrap();
        let directory = scratch.path().join("page");
        fs::create_dir(&directory).unwrap();
        let mut copy = shell(r#"cp -R "$0" ."#, &directory);
        assert!(copy.arg(project_root().join("examples")).status().unwrap().success());
        Session { servers: Vec::new(), scratch, directory, last_code: 0 }
    }

    /// Gives a command's standard error and standard output, and its exit code.
    pub fn run(&mut self, command: &str) -> Result<(String, i32), String> {
        let command = command.replace("cargo run --release -- ", "vramrun ");
        let (mut output, code) = if let Some(server) = command.strip_suffix('&') {
            (self.start_server(server)?, 0)
        } else if command == "kill %1" {
            self.servers.clear();
            (String::new(), 0)
        } else {
            self.run_to_its_end(&self.with_real_addresses(command)?)
        };
        for server in &self.servers {
            output = output.replace(&server.real_address, &server.shown_address);
        }
        self.last_code = code;
        Ok((output, code))
    }

    fn with_real_addresses(&self, command: String) -> Result<String, String> {
        let Some(shown) = address_in(&command) else { return Ok(command) };
        let server = self.servers.iter().find(|server| server.shown_address == shown);
        let server = server.ok_or(format!("the page has no server running on {shown}"))?;
        Ok(command.replace(shown, &server.real_address))
    }

    fn run_to_its_end(&mut self, command: &str) -> (String, i32) {
        let record = self.scratch.path().join("directory");
        let script = format!("trap 'pwd > \"$RECORD\"' EXIT; (exit {})\n{command}", self.last_code);
        let output = shell(&script, &self.directory).env("RECORD", &record).output().unwrap();
        self.directory = fs::read_to_string(record).unwrap().trim_end().into();
        let text = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        (text, output.status.code().unwrap_or(-1))
    }

    /// Gives the first line that the server prints, which names its address.
    fn start_server(&mut self, command: &str) -> Result<String, String> {
        let (shown, command) = match address_in(command) {
            Some(shown) => (shown, command.replace(shown, "127.0.0.1:0")),
            None => (DEFAULT_ADDRESS, format!("{command} --listen 127.0.0.1:0")),
        };
        let mut command = shell(&format!("exec {command}"), &self.directory);
        let process = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut server =
            Server { process, shown_address: shown.to_owned(), real_address: String::new() };
        let mut log = BufReader::new(server.process.stderr.take().unwrap());
        let mut line = String::new();
        log.read_line(&mut line).unwrap();
        std::thread::spawn(move || io::copy(&mut log, &mut io::sink()));
        server.real_address = address_in(&line).ok_or(format!("no address in {line:?}"))?.into();
        self.servers.push(server);
        Ok(line)
    }
}

fn address_in(text: &str) -> Option<&str> {
    let address = &text[text.find(LOOPBACK)?..];
    let port_digits = address[LOOPBACK.len()..].bytes().take_while(u8::is_ascii_digit).count();
    Some(&address[..LOOPBACK.len() + port_digits])
}
