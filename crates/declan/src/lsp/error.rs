//! Why a message got no answer.

use std::{fmt::Display, panic::AssertUnwindSafe};

use declan_ide::Cancelled;
use gen_lsp_types::{ErrorCodes, LspErrorCodes};
use serde::Serialize;

pub type Result<T> = std::result::Result<T, Error>;

/// The `error` of a response.
#[derive(Debug, Serialize)]
pub struct Error {
    code: i32,
    pub message: String,
}

impl Error {
    fn new(code: impl Into<i32>, message: impl Display) -> Error {
        Error { code: code.into(), message: message.to_string() }
    }

    pub fn parse(message: impl Display) -> Error {
        Error::new(ErrorCodes::ParseError, message)
    }

    pub fn invalid_request(message: impl Display) -> Error {
        Error::new(ErrorCodes::InvalidRequest, message)
    }

    pub fn unknown_method(method: &str) -> Error {
        Error::new(ErrorCodes::MethodNotFound, format!("declan has no method `{method}`"))
    }

    pub fn invalid_params(message: impl Display) -> Error {
        Error::new(ErrorCodes::InvalidParams, message)
    }

    pub fn not_initialized() -> Error {
        Error::new(ErrorCodes::ServerNotInitialized, "`initialize` must come first")
    }

    pub fn bug(message: impl Display) -> Error {
        Error::new(ErrorCodes::InternalError, format!("this is a bug in declan: {message}"))
    }

    /// The request was sound, and cannot be met. Editors show `reason`.
    pub fn refused(reason: impl Display) -> Error {
        Error::new(LspErrorCodes::RequestFailed, reason)
    }

    pub fn withdrawn() -> Error {
        Error::new(LspErrorCodes::RequestCancelled, "the request was cancelled")
    }

    pub fn outdated() -> Error {
        Error::new(LspErrorCodes::ContentModified, "the document was edited")
    }

    /// Whether the snapshot was cancelled.
    pub fn is_outdated(&self) -> bool {
        self.code == i32::from(LspErrorCodes::ContentModified)
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Error {
        Error::outdated()
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Error {
        Error::invalid_params(error)
    }
}

/// Runs `f`, and makes an error of a panic.
pub fn catch<T>(f: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(AssertUnwindSafe(f)).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        Err(Error::bug(formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
    })
}
