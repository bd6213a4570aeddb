//! Putting text from a source file into Markdown, where it must stay text.

/// Markdown that shows `text` as it is, and holds no link, image or HTML. What a pair of backquotes
/// encloses is shown as code.
pub fn markdown_text(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut out = String::new();
    let mut lines = text.lines().map(str::trim_end).peekable();
    while let Some(line) = lines.next() {
        // Four blanks would start a block of code, in which the escapes would show.
        let rest = line.trim_start();
        line[..line.len() - rest.len()].chars().for_each(|_| out.push('\u{a0}'));
        push_line(&mut out, rest);
        match lines.peek() {
            Some(next) if !line.is_empty() && !next.is_empty() => out.push_str("  \n"),
            Some(_) => out.push('\n'),
            None => {}
        }
    }
    out
}

fn push_line(out: &mut String, line: &str) {
    let parts: Vec<&str> = line.split('`').collect();
    let are_pairs = parts.len() % 2 == 1 && !line.contains("``");
    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 {
            out.push_str(if are_pairs { "`" } else { "\\`" });
        }
        match are_pairs && index % 2 == 1 {
            true => out.push_str(part),
            false => push_escaped(out, part, index == 0),
        }
    }
}

/// Escapes no more than it must, since some editors show the backslashes.
fn push_escaped(out: &mut String, text: &str, starts_line: bool) {
    for (offset, c) in text.char_indices() {
        let (before, after) = (&text[..offset], &text[offset + c.len_utf8()..]);
        let is_markup = match c {
            '\\' | '*' | '[' | ']' | '<' | '&' | '~' | '|' | '$' | '@' => true,
            '_' => {
                !before.ends_with(char::is_alphanumeric)
                    || !after.starts_with(char::is_alphanumeric)
            }
            '#' | '>' | '-' | '+' | '=' => starts_line && offset == 0,
            ':' => after.starts_with("//"),
            '.' if before.ends_with("www") => true,
            '.' | ')' => {
                starts_line
                    && offset < 10
                    && offset > 0
                    && before.bytes().all(|it| it.is_ascii_digit())
            }
            _ => false,
        };
        out.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
}

/// A fenced block that no line of `code` can close.
pub(crate) fn code_block(language: &str, code: &str) -> String {
    let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
