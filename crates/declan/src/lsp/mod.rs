//! The language server.
//!
//! The main thread owns the database and standard output, and takes one [`Event`] at a time. Other
//! threads read standard input, watch the disk, and answer requests from snapshots.

mod capabilities;
mod diagnostics;
mod documents;
mod error;
mod files;
mod notifications;
mod requests;
mod server;
mod snapshot;
mod transport;
mod uri;
mod workers;

use std::{io, thread};

use crossbeam_channel::Receiver;

use self::{
    error::Error,
    server::Server,
    transport::{Message, Output},
};
use crate::outcome::{Outcome, Status};

/// What the server's own threads tell the main one.
enum Event {
    Done(workers::Done),
    Disk(crate::watcher::Changes),
}

/// As the protocol asks, the status is 0 only if the client sent `shutdown`.
pub fn run() -> Outcome {
    let (sender, messages) = crossbeam_channel::unbounded();
    thread::Builder::new().name("input".into()).spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|it| sender.send(it).ok())
    })?;
    let output = Output;
    let Some(server) = start(&messages, output)? else { return Ok(Status::Failure) };
    // Freeing a large database takes longer than leaving it to the system.
    let mut server = std::mem::ManuallyDrop::new(server);
    let was_shut_down = server.run(&messages);
    if was_shut_down {
        wait_for_exit(&messages, output);
    }
    Ok(Status::failure_if(!was_shut_down))
}

fn start(messages: &Receiver<Message>, output: Output) -> Outcome<Option<Server>> {
    for message in messages {
        match message {
            Message::Request { id, method, params } if method == "initialize" => {
                let server = Server::new(&params, output)?;
                output.respond(&id, Ok(capabilities::of_server(&server.client)));
                return Ok(Some(server));
            }
            Message::Request { id, .. } => output.respond(&id, Err(Error::not_initialized())),
            Message::Malformed { id, error } => output.respond(&id, Err(error)),
            Message::Notification { method, .. } if method == "exit" => break,
            Message::Notification { .. } | Message::Response => {}
        }
    }
    Ok(None)
}

fn wait_for_exit(messages: &Receiver<Message>, output: Output) {
    for message in messages {
        match message {
            Message::Request { id, .. } => {
                output.respond(&id, Err(Error::invalid_request("the server is shut down")));
            }
            Message::Malformed { id, error } => output.respond(&id, Err(error)),
            Message::Notification { method, .. } if method == "exit" => break,
            Message::Notification { .. } | Message::Response => {}
        }
    }
}
