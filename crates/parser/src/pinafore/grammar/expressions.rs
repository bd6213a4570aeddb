//! Expressions.

use super::{
    declarations::{DECLARATOR, declaration_or_expression, declarators, value},
    *,
};

const ATOM_FIRST: TokenSet = TokenSet::new(&[
    LOWER_NAME,
    UPPER_NAME,
    IMPLICIT_NAME,
    NUMBER,
    STRING,
    ANCHOR,
    L_PAREN,
    L_BRACKET,
    L_BRACE,
    AP_KW,
    PERCENT,
    AT,
    BANG_L_BRACE,
    BANG_EXPRESSION,
    BANG_DECLARATIONS,
]);

/// What starts an operand that reaches as far right as it can, and so cannot be an argument.
const OPEN_FIRST: TokenSet = DECLARATOR.with(&[FN_KW, MATCH_KW, IF_KW, DO_KW, IMPLY_KW]);

const FIRST: TokenSet = ATOM_FIRST.union(OPEN_FIRST);

const OPERATORS: Operators = Operators {
    node: INFIX_EXPR,
    fixity: |p| p.at(OPERATOR).then(|| Fixity::of_value(p.text())),
    operand,
};

// test literals 0.4
// [12, -3, 0.1_6, ~-2e3, ~Infinity, NaN, "a\"b", n-1, f -1, 1/2, (), (+.), (a, b)] : List a

// test numbers_end_early 0.6
// [1/2, 3-2, ?x]

// test_err bad_tokens 0.4
// a = 3-2;
// b = N.p + f.g;
// c = “hi”;
// d = ! x';
// e = "open;
// f = 1e3
pub(super) fn expression(p: &mut Parser) -> Option<CompletedMarker> {
    let inner = infix(p, &OPERATORS, 0)?;
    if !p.at(COLON) {
        return Some(inner);
    }
    let m = inner.precede(p);
    while p.eat(COLON) {
        types::ty(p);
    }
    Some(m.complete(p, TYPED_EXPR))
}

fn operand(p: &mut Parser) -> Option<CompletedMarker> {
    Some(match p.current() {
        FN_KW | MATCH_KW => function(p),
        IF_KW => if_expression(p),
        DO_KW => do_block(p),
        IMPLY_KW => imply(p),
        LET_KW | WITH_KW | IMPORT_KW => {
            let m = p.start();
            if !declarators(p, false) {
                expression(p);
            }
            m.complete(p, DECLARATOR_EXPR)
        }
        _ => return application(p),
    })
}

fn at_atom(p: &Parser) -> bool {
    match p.current() {
        L_BRACE | BANG_L_BRACE if p.has_braces() => p.at(BANG_L_BRACE),
        ANCHOR | AT | BANG_L_BRACE | BANG_EXPRESSION | BANG_DECLARATIONS => p.has_braces(),
        kind => ATOM_FIRST.contains(kind) && patterns::line_binds(p, p.has_braces()).is_none(),
    }
}

// test_err function_as_argument 0.4
// map fn x => x
fn application(p: &mut Parser) -> Option<CompletedMarker> {
    let at_open_argument = |p: &Parser| matches!(p.current(), FN_KW | MATCH_KW | DO_KW | IF_KW);
    let function = atom(p)?;
    if !at_atom(p) && !at_open_argument(p) {
        return Some(function);
    }
    let m = function.precede(p);
    while at_atom(p) {
        atom(p);
    }
    if at_open_argument(p) {
        let message = format!("`{}` cannot start an argument", p.text());
        let mut error = SyntaxError::new(codes::SYNTAX_ERROR, p.range(), message)
            .with_help("put `$` before it, or parentheses round it");
        if p.indent(0).is_none() {
            error = error.with_fix("Insert `$`", TextRange::empty(p.range().start()), "$ ");
        } else {
            error = error.with_help("end the line before with `;` or `$`");
        }
        p.fail(error);
        operand(p);
    }
    Some(m.complete(p, APPLY_EXPR))
}

// test functions 0.4
// (fn a, b => a, match 0 => 1; n => n; end, if a then b else c)

// test_err unequal_cases 0.6
// fn { 0 => 1; a, b => 2 }

// test_err match_without_end 0.4
// f = match
//     0 => 1
//     n => n;
// g = 2
fn function(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    let is_match = p.at(MATCH_KW);
    p.bump();
    if is_match {
        cases(p, END_KW);
    } else if p.has_braces() && p.eat(L_BRACE) {
        cases(p, R_BRACE);
    } else {
        case(p, &mut None);
    }
    m.complete(p, FN_EXPR)
}

fn cases(p: &mut Parser, close: SyntaxKind) {
    let mut count = None;
    list_with(p, &[close], "a pattern", patterns::FIRST.with(&[EQ_GT]), |p| {
        let is_unclosed = count.is_some() && patterns::line_binds(p, p.has_braces()) == Some(EQ);
        if !is_unclosed {
            case(p, &mut count);
        }
        !is_unclosed
    });
    p.expect(close);
}

/// `count` is how many patterns the first case has.
fn case(p: &mut Parser, count: &mut Option<usize>) {
    let m = p.start();
    let (start, faults) = (p.position(), p.faults());
    let found = patterns::patterns(p);
    let wanted = *count.get_or_insert(found);
    if found != wanted && p.at(EQ_GT) && p.faults() == faults {
        let plural = if found == 1 { "" } else { "s" };
        p.error_since(
            start,
            format!("this case has {found} pattern{plural}, and the first has {wanted}"),
        );
    }
    if p.at(EQ_GT) {
        p.bump();
    } else if p.at(EQ) || p.at_operator("->") {
        let error = p.expectation("`=>`").with_fix("Write `=>`", p.range(), "=>");
        p.fail(error);
        p.bump_as(EQ_GT);
    } else if p.at_any(patterns::FIRST) && patterns::token_after(p, p.has_braces()) == Some(EQ_GT) {
        let comma = TextRange::empty(p.previous_end());
        let error = p.expectation("`,` or `=>`").with_fix("Insert `,`", comma, ",");
        p.fail(error);
        while patterns::patterns(p) > 0 {}
        p.close(EQ_GT);
    } else {
        p.close(EQ_GT);
    }
    expression(p);
    m.complete(p, CASE);
}

fn if_expression(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    for keyword in [THEN_KW, ELSE_KW] {
        p.awaiting(&[keyword, ELSE_KW], expression);
        p.close(keyword);
    }
    expression(p);
    m.complete(p, IF_EXPR)
}

/// `.N` after `do`, `ap` or `{`.
fn qualifier(p: &mut Parser) {
    if p.at_operator(".") {
        p.bump();
        namespace_ref(p);
    }
}

// test do_block 0.5
// do.Maybe a <- f; b = a; let c = b in g c; pure b; end

// test_err do_declarations_are_new 0.4
// do b = 1; pure b end

// test_err do_must_end_in_expression 0.6
// (do {a <- f}, do {})
fn do_block(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    let (mut last, faults) = (p.range(), p.faults());
    p.bump();
    qualifier(p);
    let close = if p.has_braces() { R_BRACE } else { END_KW };
    if p.has_braces() && !p.open_block() {
        return m.complete(p, DO_EXPR);
    }
    let mut ends_in_expression = false;
    list_with(p, &[close], "an expression", FIRST.union(declarations::FIRST), |p| {
        let start = p.position();
        ends_in_expression = do_line(p);
        last = p.range_since(start);
        true
    });
    if p.expect(close) && !ends_in_expression && p.faults() == faults {
        let message = "a `do` block must end in an expression";
        p.report(SyntaxError::new(codes::SYNTAX_ERROR, last, message));
    }
    m.complete(p, DO_EXPR)
}

/// Gives whether the line is an expression.
fn do_line(p: &mut Parser) -> bool {
    if patterns::token_after(p, p.has_braces()) == Some(LT_MINUS) && !at_unfinished_line(p) {
        let m = p.start();
        patterns::pattern(p);
        p.close(LT_MINUS);
        expression(p);
        m.complete(p, BIND);
        return false;
    }
    if at_unfinished_line(p) {
        expression(p);
        return true;
    }
    let (start, faults) = (p.position(), p.faults());
    let is_declaration = declaration_or_expression(p);
    if is_declaration && p.version == Version::V0_4 && p.faults() == faults {
        p.wrong_version(start, "a declaration as a line of `do`", "0.5 and 0.6");
    }
    !is_declaration
}

/// Whether this is a call that lacks its `;`, so that the `<-` or `=` ahead is a later line's.
fn at_unfinished_line(p: &Parser) -> bool {
    p.at(LOWER_NAME)
        && patterns::FIRST.contains(p.nth(1))
        && p.indent(0).is_some()
        && patterns::line_binds(p, p.has_braces()).is_none()
}

// test implicits 0.6
// imply {?a: Integer = 1; ?b = 2} ?a + ?b
fn imply(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    let first = TokenSet::new(&[IMPLICIT_NAME]);
    block(p, &Item { what: "an implicit name", first, rule: implicit_binding });
    expression(p);
    m.complete(p, IMPLY_EXPR)
}

fn implicit_binding(p: &mut Parser) {
    let m = p.start();
    p.bump();
    if p.eat(COLON) {
        types::ty(p);
    }
    value(p);
    m.complete(p, IMPLICIT_BINDING);
}

// test atoms 0.4
// f {%a + 1} {.Maybe %(g b)} (point.OpenEntity @T !"p") Mk.R of x = 1 end

// test braced_atoms 0.6
// f ap{%a} ap.Maybe {b} !{point @T !"p"} g {x = 1} !expression {y} !declarations {z = 1}
fn atom(p: &mut Parser) -> Option<CompletedMarker> {
    if !at_atom(p) {
        missing_expression(p);
        return None;
    }
    match p.current() {
        LOWER_NAME | UPPER_NAME => return Some(name_use(p)),
        NUMBER | STRING | ANCHOR => return Some(p.bump_node(LITERAL)),
        IMPLICIT_NAME => return Some(p.bump_node(IMPLICIT)),
        BANG_L_BRACE => return Some(splice(p)),
        AT => return Some(type_quote(p)),
        _ => {}
    }
    let m = p.start();
    let kind = match p.current() {
        L_PAREN => {
            bracketed(p, R_PAREN, parenthesised);
            PAREN_EXPR
        }
        L_BRACKET => {
            bracketed(p, R_BRACKET, expressions);
            LIST_EXPR
        }
        L_BRACE => {
            bracketed(p, R_BRACE, |p| {
                qualifier(p);
                expression(p);
            });
            AP_EXPR
        }
        AP_KW => {
            p.bump();
            qualifier(p);
            braced_expression(p);
            AP_EXPR
        }
        PERCENT => {
            p.bump();
            atom(p);
            UNQUOTE_EXPR
        }
        _ => {
            quote(p);
            QUOTE_EXPR
        }
    };
    Some(m.complete(p, kind))
}

// test_err missing_expressions 0.4
// a = - b;
// c = (+ 1);
// d = [1, ]
fn missing_expression(p: &mut Parser) {
    let mut error = p.expectation("an expression");
    if p.at_operator("-") {
        error = error.with_help("there is no unary minus: write `negate x`");
    } else if p.indent(0).is_some() && p.position() > 0 && p.at_any(patterns::FIRST) {
        let last = p.range_since(p.position() - 1);
        let message = format!("expected an expression after `{}`", p.source(last));
        error = SyntaxError::new(codes::SYNTAX_ERROR, last, message);
    }
    p.fail(error);
}

fn parenthesised(p: &mut Parser) {
    if !p.at(OPERATOR) {
        return expressions(p);
    }
    if ATOM_FIRST.contains(p.nth(1)) {
        let help = match p.text() {
            "-" => "there is no unary minus: write `negate x`",
            _ => "there are no operator sections: write a `fn`",
        };
        let error = p.expectation("an expression").with_help(help);
        p.fail(error);
        return p.skip_junk();
    }
    p.bump_node(NAME_REF);
}

fn expressions(p: &mut Parser) {
    commas(p, "an expression", FIRST, |p| _ = expression(p));
}

fn braced_expression(p: &mut Parser) {
    if p.at(L_BRACE) {
        bracketed(p, R_BRACE, expression);
    } else {
        p.expected("`{`");
    }
}

fn quote(p: &mut Parser) {
    let is_expression = p.at(BANG_EXPRESSION);
    p.bump();
    if is_expression { braced_expression(p) } else { block(p, &declarations::ITEM) }
}

pub(super) fn splice(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    let start = p.position();
    bracketed(p, R_BRACE, expression);
    if !p.has_braces() {
        p.wrong_version(start, "a splice", "0.6");
    }
    m.complete(p, SPLICE_EXPR)
}

fn type_quote(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    types::atom(p);
    m.complete(p, TYPE_QUOTE)
}

/// A name, with the members or annotations that follow it.
fn name_use(p: &mut Parser) -> CompletedMarker {
    let is_lower = p.at(LOWER_NAME);
    let name = p.bump_node(NAME_REF);
    let has_members = if p.has_braces() { p.at(L_BRACE) } else { !is_lower && p.at(OF_KW) };
    if has_members {
        let m = name.precede(p);
        let first = TokenSet::new(&[LOWER_NAME]);
        block(p, &Item { what: "the name of a member", first, rule: record_field });
        return m.complete(p, RECORD_EXPR);
    }
    if p.has_braces() || !is_lower || !matches!(p.current(), AT | ANCHOR) {
        return name;
    }
    let m = name.precede(p);
    while matches!(p.current(), AT | ANCHOR) {
        _ = if p.at(AT) { type_quote(p) } else { p.bump_node(LITERAL) };
    }
    m.complete(p, SPECIAL_FORM)
}

fn record_field(p: &mut Parser) {
    let m = p.start();
    unqualified(p);
    p.bump();
    value(p);
    m.complete(p, RECORD_FIELD);
}
