//! Tests of what all languages share.

mod checking;
mod codes;
mod edits;
mod host;
mod incremental;
mod keystrokes;
mod messages;
mod queries;
