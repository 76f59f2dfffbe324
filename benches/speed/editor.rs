//! How long `vramls` takes from a keystroke in a long file to its answer, over the real protocol.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::samples::Samples;
use crate::{Result, table};

const ROUNDS: usize = 21;
const URI: &str = "untitled:long.s";
const LINES: usize = 5000;
const HEAD_LINES: usize = 5;
const BLOCK_LINES: usize = 5;
/// A line in the middle of the file that is `ADD sum`, and the column of `sum`.
const CURSOR: [usize; 2] = [LINES / 2 + 1, 4];
const REQUESTS: [&str; 7] = [
    "hover",
    "definition",
    "references",
    "rename",
    "completion",
    "documentSymbol",
    "semanticTokens/full",
];

/// A thousand labels and branches, inside a loop that only the budget ends.
fn source(budget: u64) -> String {
    let blocks = (LINES - HEAD_LINES) / BLOCK_LINES - 1;
    let block = |this| {
        let next = this + 1;
        format!("b{this}: LOAD x\nADD sum\nSTORE sum\nSUB #{this} ; a comment\nJMPN b{next}\n")
    };
    let body: String = (0..blocks).map(block).collect();
    format!(
        ".maxcost {budget}\n.input x\n.output sum\n\n\n{body}\
         b{blocks}: LOAD sum\nJMPN b0\nLOAD x\nSTORE sum\nHALT\n"
    )
}

struct Session {
    server: Child,
    output: BufReader<ChildStdout>,
    serial: i32,
}

impl Session {
    fn open(text: &str) -> Result<Session> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vramls"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(server.stdout.take().expect("it is piped"));
        let mut session = Session { server, output, serial: 0 };
        session.request("initialize", json!({"capabilities": {}}))?;
        session.notify("initialized", json!({}))?;
        let document = json!({"uri": URI, "languageId": "vram", "version": 0, "text": text});
        session.notify("textDocument/didOpen", json!({"textDocument": document}))?;
        Ok(session)
    }

    fn send(&mut self, message: impl Into<Message>) -> Result<()> {
        Ok(message.into().write(self.server.stdin.as_mut().expect("it is piped"))?)
    }

    fn receive(&mut self) -> Result<Message> {
        Ok(Message::read(&mut self.output)?.ok_or("vramls stopped")?)
    }

    fn notify(&mut self, method: &str, parameters: Value) -> Result<()> {
        self.send(Notification::new(method.to_owned(), parameters))
    }

    fn request(&mut self, method: &str, parameters: Value) -> Result<Value> {
        self.serial += 1;
        self.send(Request::new(self.serial.into(), method.to_owned(), parameters))?;
        loop {
            if let Message::Response(response) = self.receive()? {
                return Ok(response.response_result.map_err(|error| error.message)?);
            }
        }
    }

    /// Replaces the mnemonic on the cursor's line.
    fn type_mnemonic(&mut self, text: &str) -> Result<()> {
        self.serial += 1;
        let [start, end] = [0, 3].map(|column| json!({"line": CURSOR[0], "character": column}));
        let change = json!({"range": {"start": start, "end": end}, "text": text});
        let document = json!({"uri": URI, "version": self.serial});
        let parameters = json!({"textDocument": document, "contentChanges": [change]});
        self.notify("textDocument/didChange", parameters)
    }

    fn misspell(&mut self) -> Result<()> {
        self.type_mnemonic("ADS")?;
        let is_on_line = |error: &Value| error["range"]["start"]["line"] == CURSOR[0];
        loop {
            if let Message::Notification(notice) = self.receive()?
                && let Some(diagnostics) = notice.params["diagnostics"].as_array()
                && diagnostics.iter().any(is_on_line)
            {
                return Ok(());
            }
        }
    }

    /// Each request follows an edit, so the server must assemble the file before it answers.
    fn type_and_ask(&mut self, mnemonic: &str, request: &str) -> Result<()> {
        self.type_mnemonic(mnemonic)?;
        let parameters = json!({
            "textDocument": {"uri": URI},
            "position": {"line": CURSOR[0], "character": CURSOR[1]},
            "context": {"includeDeclaration": true, "triggerKind": 1},
            "newName": "total",
        });
        let answer = self.request(&format!("textDocument/{request}"), parameters)?;
        assert!(!answer.is_null() && answer != json!([]), "an answer to {request}");
        Ok(())
    }

    fn close(mut self) -> Result<()> {
        self.request("shutdown", Value::Null)?;
        self.notify("exit", Value::Null)?;
        Ok(self.server.wait().map(drop)?)
    }
}

/// The times to the diagnostics, and then to each request's answer.
fn measure(budget: u64) -> Result<[Samples; 1 + REQUESTS.len()]> {
    let (mut session, mut times) =
        (Session::open(&source(budget))?, <[Samples; 1 + REQUESTS.len()]>::default());
    session.type_and_ask("ADD", "hover")?;
    for _ in 0..ROUNDS {
        let [diagnostics, answers @ ..] = &mut times;
        diagnostics.wait_for(|| session.misspell())?;
        for ((request, time), mnemonic) in
            REQUESTS.iter().zip(answers).zip(["ADD", "SUB"].iter().cycle())
        {
            time.wait_for(|| session.type_and_ask(mnemonic, request))?;
        }
    }
    session.close()?;
    Ok(times)
}

pub fn run() -> Result<()> {
    let (usual, huge) = (measure(10_000)?, measure(1_000_000_000)?);
    let cell = |time: &Samples| [time.median(), time.worst()].map(table::time).join(" / ");
    let names = ["diagnostics"].into_iter().chain(REQUESTS);
    let rows = names.zip(usual.iter().zip(&huge));
    let rows = rows.map(|(name, (usual, huge))| [name.to_owned(), cell(usual), cell(huge)]);
    table::print(
        &format!("`vramls` on {LINES} lines, from a keystroke to the answer: median / worst."),
        ["Answer", "Budget 10,000", "Budget 1,000,000,000"],
        &rows.collect::<Vec<_>>(),
    );
    Ok(())
}
