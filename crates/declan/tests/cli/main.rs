//! The command line, tested by running the real binary in scratch folders.

mod check;
mod commands;
mod config;
mod eval;
mod files;
mod fix;
mod formats;
mod inspect;
mod scratch;
mod watch;
