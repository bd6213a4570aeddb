//! Declarators, and the declarations of values and namespaces.

use super::{expressions::expression, type_declarations as type_decl, *};
use crate::pinafore::codes::QUALIFIED_NAMESPACE;

pub(super) const DECLARATOR: TokenSet = TokenSet::new(&[LET_KW, WITH_KW, IMPORT_KW]);

/// Keywords that start a declaration and never an expression.
const KEYWORD: TokenSet = TokenSet::new(&[
    NAMESPACE_KW,
    DOCSEC_KW,
    EXPOSE_KW,
    OPENTYPE_KW,
    ENTITYTYPE_KW,
    DYNAMICTYPE_KW,
    DATATYPE_KW,
    SUBTYPE_KW,
    TYPE_KW,
    PREDICATETYPE_KW,
]);

pub(super) const FIRST: TokenSet =
    KEYWORD.union(DECLARATOR).union(patterns::FIRST).with(&[BANG_L_BRACE]);

pub(super) const ITEM: Item = Item { what: "a declaration", first: FIRST, rule: any_declaration };

const ITEM_FIRST: TokenSet = TokenSet::new(&[NAMESPACE_KW, LOWER_NAME, UPPER_NAME, OPERATOR]);

/// Whether a declaration starts here, one that starts with a declarator or a splice aside.
pub(super) fn at_declaration(p: &crate::Parser<'_>, has_braces: bool) -> bool {
    p.at_any(KEYWORD)
        || patterns::token_after(p, has_braces) == Some(EQ)
        || (has_braces && at_record_function(p))
}

/// Tells `f {a: T} = ...` from the call `f {a = 1}`.
fn at_record_function(p: &crate::Parser<'_>) -> bool {
    match [p.nth(0), p.nth(1), p.nth(2), p.nth(3)] {
        [LOWER_NAME, L_BRACE, LOWER_NAME, COLON] | [LOWER_NAME, L_BRACE, UPPER_NAME, _] => true,
        [LOWER_NAME, L_BRACE, R_BRACE, _] => patterns::scan(p, 3, true, |_| true) == Some(EQ),
        _ => false,
    }
}

fn any_declaration(p: &mut Parser) {
    declaration(p);
}

fn declaration(p: &mut Parser) -> Option<CompletedMarker> {
    Some(match p.current() {
        LET_KW | WITH_KW | IMPORT_KW => declarator_declaration(p),
        NAMESPACE_KW => namespace(p),
        DOCSEC_KW => doc_section(p),
        EXPOSE_KW => expose(p),
        OPENTYPE_KW | ENTITYTYPE_KW => type_decl::open_type(p),
        DYNAMICTYPE_KW => type_decl::dynamic_type(p),
        DATATYPE_KW => type_decl::datatype(p),
        SUBTYPE_KW => type_decl::subtype(p),
        TYPE_KW => type_decl::synonym(p),
        PREDICATETYPE_KW => type_decl::predicate_type(p),
        BANG_L_BRACE => expressions::splice(p).retag(p, SPLICE_DECL),
        LOWER_NAME if p.has_braces() && p.nth(1) == L_BRACE => record_function(p),
        _ if p.at_any(patterns::FIRST) => binding(p),
        _ => {
            p.expected("a declaration");
            return None;
        }
    })
}

// test declaration_or_expression 0.6
// do { let {a = 1}; let {a = 1} b = a; with N f {x = b}; !{s}; g {} = 1; !{t} 2 }

/// Whichever of the two stands here, as a file or a line of `do` may hold either.
/// Gives whether it is a declaration.
pub(super) fn declaration_or_expression(p: &mut Parser) -> bool {
    let chain = p.at_any(DECLARATOR).then(|| p.start());
    let stands_alone = chain.is_some() && declarators(p, true);
    let is_declaration = if stands_alone {
        true
    } else if at_declaration(p, p.has_braces()) {
        declaration(p);
        true
    } else {
        let splice = expression(p).filter(|it| it.kind() == SPLICE_EXPR && p.at(SEMICOLON));
        splice.map(|it| it.retag(p, SPLICE_DECL)).is_some()
    };
    if let Some(m) = chain {
        m.complete(p, if is_declaration { DECLARATOR_DECL } else { DECLARATOR_EXPR });
    }
    is_declaration
}

// test declarator_declarations 0.4
// let a = 1 in with N in b = a;
// let rec c = d; d = 1; end;
// import "m" in with M end

// test braced_declarator_declarations 0.6
// let {a = 1} with N b = a;
// let rec {c = d; d = 1;};
// import "m" with M

// test_err declarator_without_end 0.4
// with N;
// x = z
fn declarator_declaration(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    if !declarators(p, true) {
        declaration(p);
    }
    m.complete(p, DECLARATOR_DECL)
}

/// A chain of declarators. Gives whether the last one stands alone, with nothing to qualify.
pub(super) fn declarators(p: &mut Parser, may_stand_alone: bool) -> bool {
    while p.at_any(DECLARATOR) {
        match p.current() {
            LET_KW => let_declarator(p, may_stand_alone),
            WITH_KW => with(p),
            _ => import(p),
        }
        if p.has_braces() || p.eat(IN_KW) {
            continue;
        }
        if !may_stand_alone {
            let is_cut_short = !p.expect(IN_KW) && p.at_any(p.awaited);
            if is_cut_short {
                return true;
            }
        } else if p.eat(END_KW) {
            return true;
        } else {
            let closer = if p.at(SEMICOLON) { "end" } else { "in" };
            let (title, at) = (format!("Insert `{closer}`"), TextRange::empty(p.previous_end()));
            let error = p.expectation("`in` or `end`").with_fix(title, at, format!(" {closer}"));
            p.fail(error);
            if p.at_any(p.awaited) {
                return true;
            }
        }
    }
    may_stand_alone && p.has_braces() && p.at_any(p.awaited)
}

// test_err let_rec_holds_only_direct_declarations 0.4
// let rec
//     let a = 1 end;
//     namespace N of b = 2 end;
//     expose a;
// in a

// test_err expression_in_let 0.4
// let a = 1; a + 1
fn let_declarator(p: &mut Parser, may_stand_alone: bool) {
    let m = p.start();
    p.bump();
    let item = if p.eat(REC_KW) { &Item { rule: direct_declaration, ..ITEM } } else { &ITEM };
    match (p.has_braces(), may_stand_alone) {
        (true, _) if !p.at(L_BRACE) && p.spare_braces == 0 => let_without_braces(p),
        (true, _) => block(p, item),
        (false, true) => list(p, &[IN_KW, END_KW], item),
        (false, false) => list(p, &[IN_KW], item),
    }
    m.complete(p, LET);
}

/// Skips the line, up to an `in` if it is a `let` of an earlier version.
fn let_without_braces(p: &mut Parser) {
    p.expect(L_BRACE);
    let (awaited, mut is_past_in) = (p.awaited, false);
    p.skip_while(|p| {
        !std::mem::replace(&mut is_past_in, p.text() == "in")
            && p.indent(0).is_none()
            && !p.at_any(awaited)
    });
}

fn direct_declaration(p: &mut Parser) {
    let (range, faults) = (p.range(), p.faults());
    let what = match declaration(p).map(CompletedMarker::kind) {
        Some(DECLARATOR_DECL) => "a declarator",
        Some(NAMESPACE) => "a namespace",
        Some(DOC_SECTION) => "`docsec`",
        Some(EXPOSE) => "`expose`",
        Some(RECORD_FUNCTION) => "a record function",
        Some(TYPE_SYNONYM) => "a type synonym",
        Some(PREDICATE_TYPE) => "a predicate type",
        Some(SPLICE_DECL) => "a splice",
        _ => return,
    };
    if p.faults() == faults {
        let message = format!("`let rec` cannot hold {what}");
        let error = SyntaxError::new(codes::SYNTAX_ERROR, range, message);
        p.report(error.with_help("move it before or after the recursive block"));
    }
}

// test with 0.4
// with A, B.C. (x, +, Mk.T, namespace D) as E, F except (y) in x
fn with(p: &mut Parser) {
    let m = p.start();
    p.bump();
    commas(p, "a namespace", TokenSet::new(&[UPPER_NAME]), with_clause);
    m.complete(p, WITH);
}

fn with_clause(p: &mut Parser) {
    let m = p.start();
    namespace_ref(p);
    if p.eat(EXCEPT_KW) && !p.at(L_PAREN) {
        p.expected("`(`");
    }
    if p.at(L_PAREN) {
        let list = p.start();
        bracketed(p, R_PAREN, with_items);
        list.complete(p, ITEM_LIST);
    }
    if p.eat(AS_KW) {
        namespace_ref(p);
    }
    m.complete(p, WITH_CLAUSE);
}

// test_err with_takes_the_parentheses 0.6
// with N (fn x => x) 1
fn with_items(p: &mut Parser) {
    items(p);
    if p.has_braces() && !p.at_any(p.awaited) {
        let help = "parentheses after `with N` hold its items; before a body in them, put `let {}`";
        let error = p.expectation("a name or `)`").with_help(help);
        p.fail(error);
    }
}

fn items(p: &mut Parser) {
    commas(p, "a name", ITEM_FIRST, |p| {
        if !p.at(NAMESPACE_KW) {
            p.bump_node(NAME_REF);
            return;
        }
        let m = p.start();
        p.bump();
        namespace_ref(p);
        m.complete(p, NAMESPACE_ITEM);
    });
}

fn import(p: &mut Parser) {
    let m = p.start();
    p.bump();
    commas(p, "the name of a module in quotes", TokenSet::new(&[STRING]), |p| p.bump());
    m.complete(p, IMPORT);
}

// test expose 0.4
// let a = 1 in expose a, namespace N, >>=.Action;
// expose
fn expose(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    items(p);
    m.complete(p, EXPOSE)
}

// test namespaces 0.4
// namespace A of x = 1; namespace B of end end;
// namespace B.A of end

// test_err lower_case_namespace 0.4
// namespace n of x = 1 end
fn namespace(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    p.eat(DOCSEC_KW);
    if p.at(UPPER_NAME) && p.text().contains('.') {
        let message = format!("Pinafore's interpreter cannot declare `{}` in one step", p.text());
        let warning = SyntaxError::new(QUALIFIED_NAMESPACE, p.range(), message);
        p.report(warning.with_help("nest one `namespace` declaration for each name"));
        p.bump_node(NAME);
    } else {
        name(p, UPPER_NAME);
    }
    block(p, &ITEM);
    m.complete(p, NAMESPACE)
}

// test doc_sections 0.6
// namespace docsec N { docsec "Heading" { x = 1 } }
fn doc_section(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    p.expect(STRING);
    block(p, &ITEM);
    m.complete(p, DOC_SECTION)
}

// test record_function 0.6
// area {width: Integer; height: Integer = 1}: Integer = width * height
fn record_function(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    name(p, LOWER_NAME);
    type_decl::member_list(p);
    if p.eat(COLON) {
        types::ty(p);
    }
    value(p);
    m.complete(p, RECORD_FUNCTION)
}

// test_err function_clause 0.4
// double n = n * 2;
// size: Integer;
// size = 2
fn binding(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    let pattern = patterns::pattern(p).map(CompletedMarker::kind);
    if pattern == Some(TYPED_PAT) && p.at(SEMICOLON) {
        let help = "a signature is part of its binding: `name: Type = value`";
        let error = p.expectation("`=`").with_help(help);
        p.fail(error);
    } else if pattern == Some(NAME) && p.indent(0).is_none() && at_declaration(p, p.has_braces()) {
        clause_parameters(p);
    } else {
        value(p);
    }
    m.complete(p, BINDING)
}

/// `f x y = body`, which is kept as a function so that its body draws no more errors.
fn clause_parameters(p: &mut Parser) {
    if !p.at_any(patterns::FIRST) {
        return value(p);
    }
    let error = p.expectation("`=`").with_help("a function is written `name = fn x, y => body`");
    let name_end = p.previous_end();
    let (function, case) = (p.start(), p.start());
    let mut parameters = Vec::new();
    while p.at_any(patterns::FIRST) {
        let start = p.position();
        patterns::atom(p);
        parameters.push(p.source(p.range_since(start)));
    }
    let (range, mended) = (TextRange::new(name_end, p.range().end()), parameters.join(", "));
    let error = match p.at(EQ) {
        true => error.with_fix("Use `fn`", range, format!(" = fn {mended} =>")),
        false => error,
    };
    p.fail(error);
    if p.at(EQ) {
        p.bump_as(EQ_GT);
        expression(p);
    }
    case.complete(p, CASE);
    function.complete(p, FN_EXPR);
}

/// `= expression`.
pub(super) fn value(p: &mut Parser) {
    if p.close(EQ) {
        expression(p);
    }
}
