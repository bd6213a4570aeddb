//! The main loop: it hands requests to the workers, and their answers to the client.

use std::{
    collections::{BTreeMap, HashMap},
    io,
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

use crossbeam_channel::{Receiver, Sender, select};
use declan_ide::Canceller;
use serde_json::Value;

use super::{
    Event,
    capabilities::{self, Client},
    diagnostics::{self, Shown},
    documents::{Buffer, Documents},
    error::{self, Error, Result},
    files::Files,
    requests::{self, Handler},
    snapshot::Snapshot,
    transport::{Message, Output},
    uri,
    workers::{self, Done, Job},
};

/// How long the requests that are under way may take once the client has finished.
const GRACE: Duration = Duration::from_secs(5);
/// A snapshot is cancelled with no change when it waited for a query that panicked on another thread.
const MAX_UNEXPLAINED_CANCELLATIONS: u8 = 3;

pub struct Server {
    pub client: Arc<Client>,
    pub output: Output,
    pub files: Files,
    pub documents: Arc<Documents>,
    pub buffers: HashMap<PathBuf, Buffer>,
    pub shown: Shown,
    events: Receiver<Event>,
    workers: Sender<Job>,
    /// The tasks that are with the workers, by the number of their job.
    running: BTreeMap<u64, Running>,
    last_number: u64,
}

pub struct Task {
    /// The id of the request. The server's own checks of documents have none.
    id: Option<Value>,
    method: String,
    handler: Handler,
    params: Value,
    /// The document that it is about.
    pub path: Option<PathBuf>,
    /// Whether that was edited since, so that the positions in `params` mean nothing.
    is_outdated: bool,
    unexplained_cancellations: u8,
}

struct Running {
    task: Task,
    revision: u64,
    canceller: Canceller,
}

impl Server {
    /// `params` are those of `initialize`.
    pub fn new(params: &Value, output: Output) -> io::Result<Server> {
        let (sender, events) = crossbeam_channel::unbounded();
        Ok(Server {
            client: Arc::new(Client::new(params)),
            output,
            workers: workers::start(&sender)?,
            files: Files::new(capabilities::folders(params), sender)?,
            documents: Arc::default(),
            buffers: HashMap::new(),
            shown: Shown::default(),
            events,
            running: BTreeMap::new(),
            last_number: 0,
        })
    }

    /// Serves until the client has finished. Returns whether it sent `shutdown`.
    pub fn run(&mut self, messages: &Receiver<Message>) -> bool {
        let events = self.events.clone();
        let shutdown = loop {
            // Edits that have already arrived would only cancel the check.
            if messages.is_empty() {
                self.check_next_document();
            }
            select! {
                recv(events) -> event => event.into_iter().for_each(|it| self.on_event(it)),
                recv(messages) -> message => match message {
                    Ok(Message::Request { id, method, .. }) if method == "shutdown" => break Some(id),
                    Ok(Message::Notification { method, .. }) if method == "exit" => break None,
                    Ok(message) => self.on_message(message),
                    Err(_) => break None,
                },
            }
        };
        self.finish();
        shutdown.inspect(|id| self.output.respond(id, Ok(Value::Null))).is_some()
    }

    fn finish(&mut self) {
        let deadline = Instant::now() + GRACE;
        self.check_next_document();
        while self.running.values().any(|it| it.task.id.is_some() || !self.client.pulls_diagnostics)
            && let Ok(event) = self.events.recv_deadline(deadline)
        {
            self.on_event(event);
            self.check_next_document();
        }
        self.withdraw(|_| true);
    }

    fn on_message(&mut self, message: Message) {
        match message {
            Message::Request { id, method, params } if method == "workspace/executeCommand" => {
                let edit = requests::edits::edit_of_command(&params);
                let asked = edit.map(|it| self.ask_client("workspace/applyEdit", Some(it)));
                self.output.respond(&id, asked.map(|()| Value::Null));
            }
            Message::Request { id, method, params } => {
                if let Err(error) = self.start(Some(id.clone()), method, params) {
                    self.output.respond(&id, Err(error));
                }
            }
            Message::Notification { method, params } => {
                if let Err(error) = error::catch(|| self.on_notification(&method, params)) {
                    self.output.log_error(format!("`{method}` failed: {}", error.message));
                }
                self.catch_up();
            }
            Message::Malformed { id, error } => self.output.respond(&id, Err(error)),
            Message::Response => {}
        }
    }

    fn on_event(&mut self, event: Event) {
        match event {
            Event::Done(done) => self.on_done(done),
            Event::Disk(changes) => self.on_disk_change(changes),
        }
    }

    pub fn catch_up(&mut self) {
        if self.files.catch_up() {
            self.publish_config_problems();
        }
    }

    pub fn start(&mut self, id: Option<Value>, method: String, params: Value) -> Result<()> {
        if method == "initialize" {
            return Err(Error::invalid_request("the server is already initialized"));
        }
        let handler = requests::handler(&method).ok_or_else(|| Error::unknown_method(&method))?;
        let path = params["textDocument"]["uri"].as_str().map(uri::to_path);
        if let Some(path) = path.as_ref().filter(|it| !self.documents.contains_key(*it)) {
            self.files.give_project(path);
            self.catch_up();
        }
        let (is_outdated, unexplained_cancellations) = Default::default();
        self.spawn(Task {
            id,
            method,
            handler,
            params,
            path,
            is_outdated,
            unexplained_cancellations,
        });
        Ok(())
    }

    fn spawn(&mut self, task: Task) {
        let snapshot = Snapshot::new(&self.files, self.documents.clone(), self.client.clone());
        let (number, canceller) = (self.next_number(), snapshot.analysis.canceller());
        let job = Job { number, handler: task.handler, params: task.params.clone(), snapshot };
        self.running.insert(number, Running { task, revision: self.files.revision, canceller });
        _ = self.workers.send(job);
    }

    fn on_done(&mut self, Done { number, mut result }: Done) {
        // An import may have led to a `declan.toml` that was not yet in force.
        self.catch_up();
        let Some(Running { mut task, revision, .. }) = self.running.remove(&number) else { return };
        if revision < self.files.settings_revision {
            result = Err(Error::outdated());
        }
        let is_cancelled = result.as_ref().is_err_and(Error::is_outdated);
        task.unexplained_cancellations += u8::from(is_cancelled && revision == self.files.revision);
        if task.unexplained_cancellations == MAX_UNEXPLAINED_CANCELLATIONS {
            result = Err(Error::bug("a query failed on another thread"));
        }
        let is_cancelled = result.as_ref().is_err_and(Error::is_outdated);
        let is_diagnostics = task.method == diagnostics::PULL;
        match &task.id {
            None if is_cancelled && revision == self.files.revision => self.spawn(task),
            None => self.on_checked(&task, revision, result),
            // Clients do not ask again by themselves, unless it was they who made the change.
            Some(_) if is_cancelled && (is_diagnostics || !task.is_outdated) => self.spawn(task),
            Some(id) => {
                if is_diagnostics && let Ok(report) = &result {
                    self.on_pulled(&task, revision, report);
                }
                self.output.respond(id, result);
            }
        }
    }

    /// Notes that the document at `path` was edited.
    pub fn outdate(&mut self, path: &PathBuf) {
        let tasks = self.running.values_mut().map(|it| &mut it.task);
        tasks.filter(|it| it.path.as_ref() == Some(path)).for_each(|it| it.is_outdated = true);
    }

    /// Answers the requests whose ids are `chosen` with an error, and stops their work.
    pub fn withdraw(&mut self, chosen: impl Fn(&Value) -> bool) {
        self.running.retain(|_, running| {
            let Some(id) = running.task.id.as_ref().filter(|id| chosen(id)) else { return true };
            running.canceller.cancel();
            self.output.respond(id, Err(Error::withdrawn()));
            false
        });
    }

    /// Sends a request whose answer is of no interest.
    pub fn ask_client(&mut self, method: &str, params: Option<Value>) {
        let id = self.next_number();
        self.output.request(id, method, params);
    }

    fn next_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }
}
