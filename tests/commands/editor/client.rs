//! An editor in miniature. It counts columns in UTF-16, on its own.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{fs, iter, thread};

use serde_json::{Value, json};

use crate::support::Folder;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Editor {
    pub folder: Folder,
    server: Child,
    messages: Receiver<Value>,
    /// The text of each open buffer, and the latest diagnostics of each file, by URI.
    buffers: HashMap<String, String>,
    published: HashMap<String, Vec<Value>>,
    serial: u32,
}

impl Editor {
    /// Starts the server, and says nothing yet.
    pub fn start() -> Editor {
        let folder = Folder::new();
        let mut command = folder.command("exec vramls --stdio");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (buffers, published) = Default::default();
        Editor { folder, server, messages, buffers, published, serial: 0 }
    }

    pub fn new() -> Editor {
        let mut editor = Editor::start();
        editor.initialize(json!({"textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        }}));
        editor
    }

    /// With `a.s` open.
    pub fn with(text: &str) -> Editor {
        let mut editor = Editor::new();
        editor.open("a.s", text);
        editor
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let parameters = json!({"capabilities": capabilities, "rootUri": self.uri("")});
        let offer = self.request("initialize", parameters).unwrap();
        self.notify("initialized", json!({}));
        offer["capabilities"].clone()
    }

    /// `name` is a URI already, or relative to the folder and percent-encoded.
    pub fn uri(&self, name: &str) -> String {
        let folder = fs::canonicalize(self.folder.path("")).unwrap();
        if name.contains(':') { name.into() } else { format!("file://{}/{name}", folder.display()) }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": parameters}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).unwrap();
        if let Some(all) = message["params"]["diagnostics"].as_array() {
            self.published.insert(message["params"]["uri"].as_str().unwrap().into(), all.clone());
        }
        message
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, Value> {
        self.serial += 1;
        let id = self.serial;
        let request = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters});
        self.send(&request.to_string());
        let response = iter::repeat_with(|| self.receive()).find(|it| it["id"] == id).unwrap();
        response.get("result").cloned().ok_or_else(|| response["error"].clone())
    }

    /// Closes the server's input.
    pub fn exit_code(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({"uri": self.uri(name), "languageId": "vram", "version": 0, "text": text});
        self.buffers.insert(self.uri(name), text.to_owned());
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(&self.uri(name));
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Replaces the first `old` in a buffer.
    pub fn edit(&mut self, name: &str, old: &str, new: &str) {
        let (start, end) = (self.position(name, old), self.position(name, &format!("{old}‸")));
        let edit = json!({"range": {"start": start, "end": end}, "newText": new});
        self.apply(&json!({"changes": {self.uri(name): [edit]}}));
    }

    /// Applies a workspace edit as editors do: to buffers, from the last change to the first.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let mut text = self.text(uri);
            if !self.buffers.contains_key(uri) {
                self.open(uri, &text);
            }
            let mut changes = Vec::new();
            for edit in edits.as_array().unwrap().iter().rev() {
                let (range, new) = (&edit["range"], edit["newText"].as_str().unwrap());
                text.replace_range(
                    offset(&text, &range["start"])..offset(&text, &range["end"]),
                    new,
                );
                changes.push(json!({"range": range, "text": new}));
            }
            self.buffers.insert(uri.clone(), text);
            self.serial += 1;
            let document = json!({"uri": uri, "version": self.serial});
            let parameters = json!({"textDocument": document, "contentChanges": changes});
            self.notify("textDocument/didChange", parameters);
        }
    }

    pub fn text(&self, name: &str) -> String {
        let uri = self.uri(name);
        let saved = || fs::read_to_string(&uri["file://".len()..]).unwrap();
        self.buffers.get(&uri).cloned().unwrap_or_else(saved)
    }

    /// The start of the first `needle` in a file, or the place in it that `‸` marks.
    pub fn position(&self, name: &str, needle: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&needle.replace('‸', "")).expect(needle);
        let before = &text[..start + needle.find('‸').unwrap_or(0)];
        let starts = line_starts(before);
        let character = before[*starts.last().unwrap()..].encode_utf16().count();
        json!({"line": starts.len() - 1, "character": character})
    }

    /// A `textDocument/` request about a file, with `more` among its parameters.
    pub fn ask_about(&mut self, method: &str, name: &str, mut more: Value) -> Result<Value, Value> {
        more["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), more)
    }

    pub fn ask(&mut self, method: &str, name: &str, needle: &str) -> Value {
        let position = self.position(name, needle);
        let more = json!({"position": position, "context": {"includeDeclaration": true}});
        self.ask_about(method, name, more).unwrap()
    }

    /// The server publishes those of the front end before it answers the next request.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("workspace/symbol", json!({"query": "?"})).unwrap();
        self.published.get(&self.uri(name)).cloned().unwrap_or_default()
    }

    /// Each diagnostic as its code and the text that it marks.
    pub fn faults(&mut self, name: &str) -> Vec<String> {
        let all = self.diagnostics(name);
        let code = |it: &Value| it["code"].as_str().unwrap().to_owned();
        all.iter().map(|it| format!("{} {}", code(it), self.marked(name, &it["range"]))).collect()
    }

    pub fn hover(&mut self, name: &str, needle: &str) -> String {
        self.ask("hover", name, needle)["contents"]["value"].as_str().expect(needle).to_owned()
    }

    /// Waits for the planner, and gives the paragraph that it adds to a hover.
    pub fn planned_cost(&mut self, name: &str, needle: &str) -> String {
        let start = Instant::now();
        loop {
            let hover = self.hover(name, needle);
            if let Some(paragraph) = hover.lines().find(|line| line.contains("his program")) {
                return paragraph.to_owned();
            }
            assert!(start.elapsed() < PATIENCE, "{hover}");
            thread::sleep(Duration::from_millis(5));
        }
    }

    pub fn marked(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    /// "a.s:3 loop": the file, the line counted from 1, and the text.
    pub fn describe(&self, location: &Value) -> String {
        let (uri, range) = (location["uri"].as_str().unwrap(), &location["range"]);
        let line = range["start"]["line"].as_u64().unwrap() + 1;
        format!("{}:{line} {}", uri.trim_start_matches(&self.uri("")), self.marked(uri, range))
    }

    pub fn quick_fixes(&mut self, name: &str, needle: &str) -> Vec<Value> {
        let at = self.position(name, needle);
        let more = json!({"range": {"start": at, "end": at}, "context": {"diagnostics": []}});
        list(self.ask_about("codeAction", name, more).unwrap())
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

pub fn list(array: Value) -> Vec<Value> {
    serde_json::from_value(array).unwrap()
}

/// The same field of each item.
pub fn each<'a>(items: &'a [Value], field: &str) -> Vec<&'a str> {
    items.iter().map(|item| item[field].as_str().unwrap()).collect()
}

fn read(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut lines = output.lines().map_while(Result::ok);
    let (header, _blank) = (lines.next()?, lines.next()?);
    let length = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    serde_json::from_reader(output.take(length)).ok()
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\r', '\n']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect()
}

fn offset(text: &str, position: &Value) -> usize {
    let number = |field: &str| position[field].as_u64().unwrap() as usize;
    let start = line_starts(text)[number("line")];
    let units: Vec<_> = text[start..].encode_utf16().take(number("character")).collect();
    start + String::from_utf16(&units).unwrap().len()
}
