//! Tests of what all languages share.

mod codes;
mod edits;
mod host;
mod incremental;
mod keystrokes;
mod messages;
mod queries;
