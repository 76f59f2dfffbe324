//! Starting, ending, and messages that are wrong.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::os::unix::net::UnixListener;

use serde_json::{Value, json};

use super::client::Editor;
use crate::support::{Folder, GCD};

fn code(outcome: Result<Value, Value>) -> Value {
    outcome.unwrap_err()["code"].clone()
}

#[test]
fn it_prints_its_version_and_completions() {
    let folder = Folder::new();
    let version = format!("vramls {}\n", env!("CARGO_PKG_VERSION"));
    folder.run("vramls --version").exits(0).prints(&version);
    assert!(folder.output("vramls --completions bash").contains("--stdio"));
}

#[test]
fn the_exit_code_is_0_only_after_shutdown() {
    for (shuts_down, says_exit) in [(true, true), (true, false), (false, true), (false, false)] {
        let mut editor = Editor::with(GCD);
        if shuts_down {
            assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
            assert_eq!(code(editor.request("workspace/symbol", json!({"query": ""}))), -32600);
        }
        if says_exit {
            editor.notify("exit", Value::Null);
        }
        assert_eq!(editor.exit_code(), Some(i32::from(!shuts_down)));
    }
}

#[test]
fn initialize_comes_first_and_once() {
    let mut editor = Editor::start();
    assert_eq!(code(editor.request("shutdown", Value::Null)), -32002);
    assert_eq!(code(editor.request("initialize", json!(7))), -32602);
    editor
        .initialize(json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}));
    assert_eq!(editor.receive()["method"], "client/registerCapability");
    editor.send(r#"{"jsonrpc": "2.0", "id": 0, "result": null}"#);
    assert_eq!(code(editor.request("initialize", json!({}))), -32600);
}

#[test]
fn malformed_messages_get_errors_and_the_session_goes_on() {
    let mut editor = Editor::new();
    for (body, id, code) in [
        ("{\"id\": 5,", Value::Null, -32700),
        (&"[".repeat(100_000), Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"id": "x", "method": 3}"#, json!("x"), -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
        (r#"{"id": 90, "method": "textDocument/hover"}"#, json!(90), -32602),
        (r#"{"id": 91, "method": "textDocument/colour"}"#, json!(91), -32601),
    ] {
        editor.send(body);
        let response = editor.receive();
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&id), &json!(code)));
    }
    editor.notify("textDocument/didOpen", json!({"textDocument": 1}));
    assert_eq!(editor.receive()["method"], "window/logMessage");
    editor.notify("$/cancelRequest", json!({"id": 1}));
    assert_eq!(code(editor.ask_about("documentSymbol", "closed.s", json!({}))), -32803);
    editor.open("a.s", "LOAD 5\nHALT");
    assert_eq!(editor.faults("a.s"), ["E012 5"]);
}

#[test]
fn a_stream_that_cannot_be_followed_ends_with_its_cause() {
    let folder = Folder::new();
    for (stream, cause) in [
        ("hello\r\n\r\n", "Content-Length"),
        ("Content-Length: 99999999999999\r\n\r\n", "longer than"),
        ("Content-Length: 9\r\n\r\n{}", "cut short"),
    ] {
        folder.write("stream", stream);
        folder.run("vramls < stream").exits(1).prints("").says(cause);
    }
}

/// Each feature, all over a source that is being typed, and beyond its ends.
#[test]
fn every_request_is_answered_anywhere() {
    const SOURCE: &str = "\u{feff}.include \"é\r\n.macro m 𝑥, b\rl: ADD 𝑥[b+1] ;🙂\n.endm\n\
                          .data v[2] = {1,\n2}\nm v, #0\nHALT";
    let mut random = fastrand::Rng::with_seed(5);
    let mut editor = Editor::new();
    for (end, _) in SOURCE.char_indices() {
        editor.open("a.s", &SOURCE[..end]);
        for method in [
            "codeAction",
            "completion",
            "definition",
            "documentHighlight",
            "documentSymbol",
            "hover",
            "prepareRename",
            "references",
            "semanticTokens/full",
            "semanticTokens/range",
        ] {
            let [position, end] =
                [(); 2].map(|()| json!({"line": random.u32(..9), "character": random.u32(..20)}));
            let more = json!({
                "position": position,
                "range": {"start": position, "end": end},
                "context": {"includeDeclaration": true, "diagnostics": []},
            });
            editor.ask_about(method, "a.s", more).expect(method);
        }
    }
}

/// A whole session, as an editor would send it.
fn session() -> String {
    let frame = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    frame(r#"{"id": 1, "method": "initialize", "params": {}}"#)
        + &frame(r#"{"id": 2, "method": "shutdown"}"#)
        + &frame(r#"{"method": "exit"}"#)
}

#[test]
fn it_takes_the_flags_that_editors_add() {
    let folder = Folder::new();
    folder.write("session", session());
    for flags in ["--clientProcessId=1", "--stdio --clientProcessId 1 --stdio"] {
        assert!(folder.output(&format!("vramls {flags} < session")).contains("hoverProvider"));
    }
    folder.run("vramls --pipe=absent").exits(1).says("cannot connect to absent");
    folder.run("vramls --socket").exits(2).says("name the port");
}

#[test]
fn it_connects_to_an_editor_that_listens() {
    fn talk<S: Read + Write>(folder: &Folder, flags: &str, accept: impl Fn() -> S) {
        let mut server = folder.command(&format!("exec vramls {flags}")).spawn().unwrap();
        let (mut stream, mut answers) = (accept(), String::new());
        stream.write_all(session().as_bytes()).unwrap();
        stream.read_to_string(&mut answers).unwrap();
        assert!(answers.contains("hoverProvider") && server.wait().unwrap().success());
    }
    let folder = Folder::new();
    let tcp = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = tcp.local_addr().unwrap().port();
    for flags in [format!("--socket={port}"), format!("--stdio --socket --port={port}")] {
        talk(&folder, &flags, || tcp.accept().unwrap().0);
    }
    let pipe = UnixListener::bind(folder.path("pipe")).unwrap();
    talk(&folder, "--pipe pipe", || pipe.accept().unwrap().0);
}
