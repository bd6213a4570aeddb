//! Writing to standard output and standard error: colour, closed pipes and unprintable text.

use std::{
    borrow::Cow,
    io::{self, BufWriter, IsTerminal, Write},
};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use declan_ide::Severity;

use crate::outcome::Outcome;

pub fn set_color(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => ColorChoice::Never.write_global(),
    }
}

pub fn stdout_has_color() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

pub fn stderr_has_color() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

pub fn severity_style(severity: Severity, color: bool) -> Style {
    match severity {
        _ if !color => Style::new(),
        Severity::Error => AnsiColor::BrightRed.on_default().bold(),
        Severity::Warning => AnsiColor::Yellow.on_default().bold(),
        _ => AnsiColor::BrightCyan.on_default().bold(),
    }
}

/// Lets `write` fill standard output. Returns whether anyone still reads it: a closed pipe is no
/// fault, and leaves the exit status alone.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<bool> {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(format!("cannot write the output: {error}").into()),
    }
}

/// Prints what a program made. A pipe gets it exactly, and a terminal without control characters.
pub fn print_verbatim(text: &str) -> Outcome<bool> {
    let text = match io::stdout().is_terminal() {
        true => printable_lines(&text.replace("\r\n", "\n")).into_owned().into(),
        false => Cow::Borrowed(text),
    };
    print(|out| out.write_all(text.as_bytes()))
}

pub fn print_json(value: &impl serde::Serialize) -> Outcome<bool> {
    print(|out| write_json(out, value))
}

/// Writes `value` on one line. JSON lets some control characters stand raw; here none does.
pub fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    let json = serde_json::to_string(value)?;
    let escape = |c, out: &mut String| out.push_str(&format!("\\u{:04x}", c as u32));
    writeln!(out, "{}", replace(&json, is_unprintable, escape))
}

pub fn error(message: &str) {
    complain(Severity::Error, message);
}

pub fn warning(message: &str) {
    complain(Severity::Warning, message);
}

fn complain(severity: Severity, message: &str) {
    let style = severity_style(severity, stderr_has_color());
    say(&format!("{style}{}{style:#}: {}\n", severity.name(), printable(message)));
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// `text` as one line that cannot move the cursor, set a colour or reverse what follows.
pub fn printable(text: &str) -> Cow<'_, str> {
    replace(text, is_unprintable, |c, out| out.push(picture(c)))
}

/// Like [`printable`], but tabs and line feeds stay.
pub fn printable_lines(text: &str) -> Cow<'_, str> {
    let is_unwanted = |c| is_unprintable(c) && !matches!(c, '\n' | '\t');
    replace(text, is_unwanted, |c, out| out.push(picture(c)))
}

fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The visible stand-in of a control character, such as `␛`.
fn picture(c: char) -> char {
    match c {
        '\0'..' ' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

fn replace(
    text: &str,
    is_unwanted: impl Fn(char) -> bool,
    push_stand_in: impl Fn(char, &mut String),
) -> Cow<'_, str> {
    if !text.contains(&is_unwanted) {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unwanted(c) { push_stand_in(c, &mut out) } else { out.push(c) }
    }
    out.into()
}

/// `count` with its noun, as in `1 file` and `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
