//! The language server, tested by driving the real binary over standard input and output.

mod diagnostics;
mod disk;
mod documents;
mod editor;
mod features;
mod protocol;
