//! `declan explain`.

use declan_ide::Code;

use crate::{
    outcome::{Outcome, Status},
    report::summary_of,
    terminal,
};

pub fn run(name: Option<&str>) -> Outcome {
    let mut codes: Vec<&Code> = declan_ide::codes().to_vec();
    codes.extend(declan_project::codes());
    codes.sort_by_key(|code| code.name);
    let Some(name) = name else { return list(&codes) };
    let Some(code) = codes.iter().find(|code| code.name.eq_ignore_ascii_case(name)) else {
        let nearest = declan_project::nearest(name, codes.iter().map(|code| code.name));
        let nearest = nearest.unwrap_or_default();
        let advice = format!("the nearest is `{nearest}`, and `declan explain` lists all");
        return Err(format!("there is no code `{name}`; {advice}").into());
    };
    terminal::print(|out| {
        let style = terminal::severity_style(code.severity, terminal::stdout_has_color());
        writeln!(out, "{style}{}[{}]{style:#}\n", code.severity.name(), code.name)?;
        let mut in_example = false;
        for line in code.explanation().lines() {
            if line.starts_with("```") {
                in_example = !in_example;
            } else {
                writeln!(
                    out,
                    "{}{line}",
                    if in_example && !line.is_empty() { "    " } else { "" }
                )?;
            }
        }
        Ok(())
    })?;
    Ok(Status::Success)
}

fn list(codes: &[&Code]) -> Outcome {
    let width = codes.iter().map(|code| code.name.len()).max().unwrap_or(0);
    terminal::print(|out| {
        codes.iter().try_for_each(|code| {
            writeln!(out, "{:width$}  {:7}  {}", code.name, code.severity.name(), summary_of(code))
        })
    })?;
    Ok(Status::Success)
}
