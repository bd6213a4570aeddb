//! How operators group. It goes by the bare name, whatever the namespace or the definition.

/// The direction in which operators of one level group.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// How an operator groups. A higher level binds tighter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fixity {
    pub level: u8,
    pub associativity: Associativity,
}

/// A name or an operator without its qualifiers: `x` of `x.N.`, and `.` of `..Function`.
pub fn bare_name(token: &str) -> &str {
    let Some(dot) = token.bytes().position(|it| it == b'.') else { return token };
    if token.starts_with(super::lexer::is_name_start) {
        return &token[..dot];
    }
    let run = token.split(super::lexer::is_name_start).next().unwrap_or(token);
    run.strip_suffix('.').filter(|it| !it.is_empty()).unwrap_or(run)
}

impl Fixity {
    /// Of an operator between expressions.
    pub fn of_value(token: &str) -> Fixity {
        use Associativity::{Left, None, Right};
        let (level, associativity) = match bare_name(token) {
            "." => (10, Right),
            "^" => (9, Right),
            "**" | "++" => (9, Left),
            "*" | "/" | "<*>" | "<:*:>" => (8, Left),
            "!$" | "!$%" | "!$$" | "!$$%" | "!@" | "!@%" | "!@@" => (8, Right),
            "+" | "-" | "??" | "<+>" | "<:+:>" => (7, Left),
            "::" | "<>" => (6, Right),
            "==" | "/=" | "~==" | "~/=" | "<=" | "<" | ">=" | ">" => (5, None),
            "<&>" | "<:&:>" | "<:&>" | "<\\>" | "<:\\>" | "<^>" => (4, Left),
            "&&" => (4, Right),
            "<|>" | "<:|:>" => (3, Left),
            "||" => (3, Right),
            ":=" | "+=" | "-=" => (2, None),
            ">>=" | ">>" => (1, Left),
            ">-" => (1, Right),
            "$" => (0, Right),
            _ => (10, Left),
        };
        Fixity { level, associativity }
    }

    /// Of an operator between types.
    pub fn of_type(token: &str) -> Fixity {
        let (level, associativity) = match bare_name(token) {
            "->" => (0, Associativity::Right),
            "+:" => (2, Associativity::Right),
            "*:" | "*?" => (3, Associativity::Right),
            _ => (3, Associativity::Left),
        };
        Fixity { level, associativity }
    }
}
