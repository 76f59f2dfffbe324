//! The language server. Only this folder knows the protocol.
//!
//! One thread holds all the state and answers in order, from what the real front end makes of the
//! [`workspace`]. A second reads messages, and a third plans, so that only hints wait for a plan.

mod client;
mod dispatch;
mod features;
mod offer;
mod planner;
mod position;
mod server;
mod transport;
mod uri;
mod workspace;

use std::io::{self, BufReader, Read, Write};
use std::ops::ControlFlow;
use std::sync::mpsc;
use std::thread;

use planner::{Planned, Planner};
use server::Server;
use transport::Incoming;

enum Event {
    Received(io::Result<Incoming>),
    Planned(Planned),
}

/// Serves one editor. It is an error unless the editor asks for `shutdown` before it leaves.
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<()> {
    let (sender, events) = mpsc::channel();
    let plans = sender.clone();
    // It fails only once the server has ended.
    let planner = Planner::start(move |planned| drop(plans.send(Event::Planned(planned))));
    let mut server = Server::new(output, planner);
    thread::spawn(move || {
        let mut input = BufReader::new(input);
        loop {
            let incoming = transport::read(&mut input);
            let is_last = matches!(incoming, Ok(Incoming::End) | Err(_));
            if sender.send(Event::Received(incoming)).is_err() || is_last {
                break;
            }
        }
    });
    while let Ok(first) = events.recv() {
        // Edits that come faster than they are checked are checked together.
        for event in [first].into_iter().chain(events.try_iter()) {
            match event {
                Event::Planned(planned) => server.take_plan(planned)?,
                Event::Received(incoming) => {
                    if let ControlFlow::Break(()) = server.receive(incoming?)? {
                        return server.finish();
                    }
                }
            }
        }
        server.catch_up()?;
    }
    server.finish()
}
