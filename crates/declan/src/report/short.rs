//! One line for each diagnostic, in the form that editors' error lists read.

use std::io::{self, Write};

use super::Finding;
use crate::terminal::{printable, severity_style};

pub fn write(out: &mut dyn Write, findings: &[Finding], color: bool) -> io::Result<()> {
    for Finding { code, severity, place, message, .. } in findings {
        let (style, message) = (severity_style(*severity, color), message.replace('\n', " "));
        let (severity, message) = (severity.name(), printable(&message));
        writeln!(out, "{place}: {style}{severity}[{}]{style:#}: {message}", code.name)?;
    }
    Ok(())
}
