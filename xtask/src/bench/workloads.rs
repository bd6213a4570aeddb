//! The generated programs: one function or rule a line, each using the item before it and one item
//! of an imported file.

/// A language, as far as the workloads need it.
pub struct Dialect {
    pub name: &'static str,
    pub extension: &'static str,
    /// The lines before the items of a file, given its number and that of the file it imports.
    header: fn(usize, Option<usize>) -> String,
    footer: &'static str,
    /// An item, given its name and the parts of its body.
    item: fn(&str, &[String]) -> String,
    /// The part of a body that uses an item, given the file that it is imported from.
    call: fn(&str, Option<usize>) -> String,
    /// A part that uses nothing.
    constant: fn(usize) -> String,
}

pub const PINAFORE: Dialect = Dialect {
    name: "Pinafore",
    extension: "pinafore",
    header: |_, parent| import(parent, |it| format!("import \"m{it}\" end;\n")),
    footer: "",
    item: |name, parts| format!("{name} = fn x => {};", parts.join(" + ")),
    call: |name, _| format!("{name} x"),
    constant: |it| it.to_string(),
};

pub const MANGLE: Dialect = Dialect {
    name: "Mangle",
    extension: "mg",
    header: |own, parent| {
        format!("Package m{own}!\n{}", import(parent, |it| format!("Use m{it}!\n")))
    },
    footer: "",
    item: |name, parts| format!("{name}(X) :- {}.", parts.join(", ")),
    call: |name, from| format!("{}{name}(X)", import(from, |it| format!("m{it}."))),
    constant: |it| format!("X = {it}"),
};

pub const CURV: Dialect = Dialect {
    name: "Curv",
    extension: "curv",
    header: |_, parent| {
        format!("{{\n{}", import(parent, |it| format!("include file \"m{it}.curv\";\n")))
    },
    footer: "}\n",
    item: |name, parts| format!("{name} x = {};", parts.join(" + ")),
    ..PINAFORE
};

pub const KELI: Dialect = Dialect {
    name: "Keli",
    extension: "keli",
    header: |_, parent| import(parent, |it| format!("= module.import(\"m{it}.keli\")\n")),
    footer: "",
    item: |name, parts| {
        let receiver_first: String = parts.iter().rev().map(String::as_str).collect();
        format!("(x Int).{name}(y Int) | Int = {receiver_first}")
    },
    call: |name, from| format!(".{name}({})", if from.is_some() { "y" } else { "x" }),
    constant: |it| format!("({it})"),
};

pub const STYX: Dialect = Dialect {
    name: "Styx",
    extension: "sx",
    header: |own, parent| {
        format!("unit m{own};\n{}", import(parent, |it| format!("import m{it};\n")))
    },
    item: |name, parts| format!("function {name}(s32 x): s32 {{ return {}; }}", parts.join(" + ")),
    call: |name, _| format!("{name}(x)"),
    ..PINAFORE
};

pub const PYTHON: Dialect = Dialect {
    name: "ty",
    extension: "py",
    header: |_, parent| import(parent, |it| format!("import m{it}\n")),
    item: |name, parts| format!("def {name}(x: int) -> int: return {}", parts.join(" + ")),
    call: |name, from| format!("{}{name}(x)", import(from, |it| format!("m{it}."))),
    ..PINAFORE
};

pub const LANGUAGES: [&Dialect; 5] = [&PINAFORE, &MANGLE, &CURV, &KELI, &STYX];

fn import(file: Option<usize>, write: fn(usize) -> String) -> String {
    file.map(write).unwrap_or_default()
}

/// File names and texts.
pub type Files = Vec<(String, String)>;

/// What the edited line is turned into, at every other edit.
#[derive(Debug, Clone, Copy)]
pub enum Fault {
    UnknownName,
    HalfTyped,
    /// It defines another name, which the next line misses.
    Renamed,
}

impl Dialect {
    pub fn file_name(&self, file: usize) -> String {
        format!("m{file}.{}", self.extension)
    }

    /// An item of `file` that uses `used`, and its fellow in `parent`.
    fn line(
        &self,
        (file, index): (usize, usize),
        used: Option<String>,
        parent: Option<usize>,
        constant: usize,
    ) -> String {
        let own = used.map(|it| (self.call)(&it, None));
        let imported = parent.map(|it| (self.call)(&name(it, index), parent));
        let parts: Vec<String> =
            own.into_iter().chain(imported).chain([(self.constant)(constant)]).collect();
        (self.item)(&name(file, index), &parts)
    }

    fn file(
        &self,
        file: usize,
        parent: Option<usize>,
        items: usize,
        used: impl Fn(usize) -> Option<String>,
    ) -> (String, String) {
        let lines = (0..items).map(|it| self.line((file, it), used(it), parent, 1) + "\n");
        let text = (self.header)(file, parent) + &lines.collect::<String>() + self.footer;
        (self.file_name(file), text)
    }

    fn linked(&self, files: usize, items: usize, parent: fn(usize) -> usize) -> Files {
        let file = |file| {
            let previous = |it: usize| Some(name(file, it.checked_sub(1)?));
            self.file(file, (file > 0).then(|| parent(file)), items, previous)
        };
        (0..files).map(file).collect()
    }

    /// File `i` imports file `i / 2`.
    pub fn project(&self, files: usize, items: usize) -> Files {
        self.linked(files, items, |it| it / 2)
    }

    /// Each file imports the one before it.
    pub fn import_chain(&self, files: usize) -> Files {
        self.linked(files, 10, |it| it - 1)
    }

    /// One file whose first item uses its last.
    pub fn recursive_group(&self, items: usize) -> Files {
        let (path, text) = self.file(0, None, items, |it| Some(name(0, (it + items - 1) % items)));
        let is_sequential = self.name == PINAFORE.name;
        vec![(path, if is_sequential { format!("let rec\n{text}end\n") } else { text })]
    }

    /// One file in which every item uses a name that is one letter off.
    pub fn misspelt(&self, items: usize) -> Files {
        vec![
            self.file(0, None, items, |it| {
                Some(name(0, it.saturating_sub(1)).replace("step", "stap"))
            }),
        ]
    }

    /// The number of the line of an item of the first file of a project.
    pub fn line_number(&self, index: usize) -> usize {
        (self.header)(0, None).lines().count() + index
    }

    /// That line, as edit number `edit` leaves it.
    pub fn edited_line(&self, index: usize, edit: usize, fault: Option<Fault>) -> String {
        let line = |used| self.line((0, index), Some(used), None, edit);
        match fault {
            None => line(name(0, index - 1)),
            Some(Fault::UnknownName) => line(format!("unknown{edit}")),
            Some(Fault::Renamed) => line(name(0, index - 1)).replace(&name(0, index), "renamed"),
            Some(Fault::HalfTyped) => line(name(0, index - 1)).replace(&edit.to_string(), ""),
        }
    }
}

fn name(file: usize, index: usize) -> String {
    format!("step{file}_{index}")
}

/// Pinafore declarations in sequence, with a `with` after each.
pub fn withs(declarations: usize) -> Files {
    let line = |it: usize| {
        let used = it.checked_sub(1).map_or("0".to_owned(), |it| format!("a{it}"));
        format!("namespace N{it} of a{it} = {used} + 1 end; with N{it} end;\n")
    };
    vec![(PINAFORE.file_name(0), (0..declarations).map(line).collect())]
}

/// Each Pinafore module imports the one before it, and opens a namespace of it.
pub fn chained_withs(files: usize) -> Files {
    let text = |it: usize| match it.checked_sub(1) {
        None => "namespace N0 of a0 = 0 end;\n".to_owned(),
        Some(last) => format!(
            "import \"m{last}\" end; with N{last} end;\nnamespace N{it} of a{it} = a{last} + 1 end;\n"
        ),
    };
    (0..files).map(|it| (PINAFORE.file_name(it), text(it))).collect()
}

/// Each Curv module includes the one before it, and computes a value from one of it.
pub fn chained_data(files: usize) -> Files {
    let text = |it: usize| match it.checked_sub(1) {
        None => "{a0 = 0}\n".to_owned(),
        Some(last) => format!("{{include file \"m{last}.curv\"; a{it} = a{last} + 1}}\n"),
    };
    (0..files).map(|it| (CURV.file_name(it), text(it))).collect()
}

/// Keli functions of one name, each for a type of its own, and a call of each.
pub fn overloads(count: usize) -> Files {
    let lines = |it| {
        format!(
            "T{it} = $.a{it}(Int)\n(x T{it}).size | Int = x.a{it}\n(x T{it}).call{it} | Int = x.size\n"
        )
    };
    vec![(KELI.file_name(0), (0..count).map(lines).collect())]
}

/// Mangle with no `Package` lines, in which every third line declares a predicate.
pub fn headerless(files: usize, lines: usize) -> Files {
    let line = |file: usize, it: usize| {
        let (own, other) = (name(file, it), name(file / 2, it));
        match it {
            0 => format!("{own}(1, /a).\n"),
            _ if it % 3 == 1 => {
                format!("Decl {}(X, Y) bound [/number, /name].\n", name(file, it + 1))
            }
            _ => {
                let previous = name(file, if it % 3 == 2 { it - 2 } else { it - 1 });
                let other = if file == 0 { &previous } else { &other };
                format!("{own}(X, Y) :- {previous}(X, Y), {other}(X, _).\n")
            }
        }
    };
    let file = |file| (MANGLE.file_name(file), (0..lines).map(|it| line(file, it)).collect());
    (0..files).map(file).collect()
}

/// The transitive closure of a chain, in Mangle.
pub fn closure(nodes: usize) -> Files {
    let edges = (1..nodes).map(|it| format!("edge({it}, {}).\n", it + 1));
    let rules = "path(X, Y) :- edge(X, Y).\npath(X, Z) :- edge(X, Y), path(Y, Z).\n";
    vec![(MANGLE.file_name(0), edges.collect::<String>() + rules)]
}
