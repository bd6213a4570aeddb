//! `echo`: its commands, and the arguments that each takes.

use declan_syntax::{
    SyntaxKind, SyntaxNode, TextRange,
    ast::{
        AstNode,
        styx::{self as ast, EchoArg, REFUSED_BY_COMPILER, Type, kind::*},
    },
};

use super::{
    Builder,
    expressions::{expr, keyword_type, path, ty},
    token_kinds, with_nearest,
};
use crate::{
    Diagnostic, Name,
    codes::WRONG_ARITY,
    styx::{
        code::{AttributeParameter, Echo, Expr, ExprId, Placed},
        codes::INVALID_ECHO,
    },
};

/// Each command, and how it is written in full.
const COMMANDS: [(&str, &str); 5] = [
    ("line", "echo(line)"),
    ("semver", "echo(semver)"),
    ("is", "echo(is, Type, Type)"),
    ("hasAttribute", "echo(hasAttribute, declaration, attribute)"),
    ("getAttributeParameter", "echo(getAttributeParameter, declaration, attribute, index)"),
];

type Fault = Box<Diagnostic<TextRange>>;

pub(super) fn lower(b: &mut Builder, node: &SyntaxNode) -> Expr {
    let Some(node) = ast::Echo::cast(node.clone()) else { return Expr::Missing };
    let Some(word) = node.command_token() else { return Expr::Missing };
    let (name, at, arguments) =
        (word.text(), word.text_range(), node.arguments().collect::<Vec<_>>());
    let lowered = match COMMANDS.iter().find(|(it, _)| *it == name) {
        Some((_, usage)) => command(b, name, &arguments)
            .and_then(|echo| {
                echo.ok_or_else(|| {
                    let (wanted, given) = (usage.matches(',').count(), arguments.len());
                    let message =
                        format!("`{name}` takes {wanted} arguments, and is given {given}");
                    Diagnostic::new(WRONG_ARITY, at, message).into()
                })
            })
            .map_err(|fault| fault.help(format!("write `{usage}`"))),
        None => {
            let names = COMMANDS.map(|(name, _)| name);
            let error =
                Diagnostic::new(INVALID_ECHO, at, format!("`{name}` is no command of `echo`"));
            let error = error.help(format!("the commands are {}", crate::quoted_list(names, ", ")));
            Err(with_nearest(error, name, &names))
        }
    };
    let is_quiet = b.code.state.is_in_attribute;
    match lowered {
        Ok(echo) => {
            if let Some(what) = refusal(name, &arguments).filter(|_| !is_quiet) {
                let message = format!("the 2018 compiler refuses {what}");
                b.report(Diagnostic::new(REFUSED_BY_COMPILER, at, message));
            }
            b.code.has_constants = true;
            Expr::Echo(echo, b.span(node.range()))
        }
        Err(_) if is_quiet => Expr::Opaque,
        Err(error) => {
            b.report(error);
            Expr::Missing
        }
    }
}

/// `None` if the number of arguments is wrong.
fn command(b: &mut Builder, name: &str, arguments: &[EchoArg]) -> Result<Option<Echo>, Fault> {
    Ok(Some(match (name, arguments) {
        ("line", []) => Echo::Line,
        ("semver", []) => Echo::Semver,
        ("is", [first, second]) => {
            let first = type_argument(b, first)?;
            match aggregate_kind(second) {
                Some(kind) => Echo::IsKind(first, kind),
                None => Echo::Is(first, type_argument(b, second)?),
            }
        }
        ("hasAttribute", [declaration, name]) => {
            Echo::HasAttribute(subject(b, declaration)?, attribute(name)?.as_str().into())
        }
        ("getAttributeParameter", [declaration, name, number]) => {
            let (subject, attribute) = (subject(b, declaration)?, attribute(name)?);
            let index = Placed { expr: index(b, number)?, span: b.span(number.range()) };
            Echo::AttributeParameter(Box::new(AttributeParameter { subject, attribute, index }))
        }
        _ => return Ok(None),
    }))
}

fn refusal(name: &str, arguments: &[EchoArg]) -> Option<String> {
    let is_named = |it: &EchoArg| it.syntax().descendants().any(|it| it.kind() == PATH_TYPE);
    let is_new = |it: &EchoArg| is_named(it) || aggregate_kind(it) == Some(UNION_KW);
    match name {
        "line" | "semver" => None,
        "is" => arguments.iter().any(is_new).then(|| "`is` on a named type or `union`".to_owned()),
        _ => Some(format!("the command `{name}`")),
    }
}

fn wrong(argument: &EchoArg, wanted: &str) -> Fault {
    let message = format!("this argument must be {wanted}");
    Box::new(Diagnostic::new(INVALID_ECHO, argument.range(), message))
}

fn aggregate_kind(argument: &EchoArg) -> Option<SyntaxKind> {
    match token_kinds(argument.syntax())[..] {
        [keyword @ (CLASS_KW | STRUCT_KW | UNION_KW | INTERFACE_KW)] => Some(keyword),
        _ => None,
    }
}

fn type_argument(b: &mut Builder, argument: &EchoArg) -> Result<ExprId, Fault> {
    match argument {
        EchoArg::Type(it) => Ok(ty(b, it.syntax())),
        _ if token_kinds(argument.syntax())[..] == [SUPER_KW] => {
            let lowered = keyword_type(b, SUPER_KW);
            Ok(b.code.push(lowered))
        }
        _ => Err(wrong(argument, "a type")),
    }
}

fn subject(b: &mut Builder, argument: &EchoArg) -> Result<ExprId, Fault> {
    let EchoArg::Type(Type::PathType(it)) = argument else {
        return Err(wrong(argument, "the name of a declaration"));
    };
    let name = path(b, it.syntax());
    Ok(b.code.push(Expr::Subject(name)))
}

fn attribute(argument: &EchoArg) -> Result<Name, Fault> {
    let (first, last) = (argument.syntax().first_token(), argument.syntax().last_token());
    let word = first.filter(|it| Some(it) == last.as_ref());
    word.map(|it| super::name_in(&it)).ok_or_else(|| wrong(argument, "the name of an attribute"))
}

fn index(b: &mut Builder, argument: &EchoArg) -> Result<ExprId, Fault> {
    match argument {
        EchoArg::Type(Type::PathType(it)) => Ok(path(b, it.syntax())),
        EchoArg::EchoBlock(block) => Ok(match block.expr() {
            Some(it) => expr(b, it.syntax()),
            None => b.code.push(Expr::Missing),
        }),
        _ => Err(wrong(argument, "the name of a constant, or an expression as in `{0;}`")),
    }
}
