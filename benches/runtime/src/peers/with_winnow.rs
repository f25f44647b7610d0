//! winnow's Pratt parser, in which each token takes the blanks after it.

use crate::boxed::{Operator, Tree};
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{Infix, Prefix, dispatch, empty, expression, fail, terminated};
use winnow::error::EmptyError;
use winnow::token::{any, take_while};
use winnow::{Parser, Result};

type Parsed<T> = Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Tree> {
    tree.parse(text.trim_start()).ok()
}

fn tree(input: &mut &str) -> Parsed<Tree> {
    let operator = dispatch! {any;
        '<' => Infix::Neither(1, |_, a, b| Ok(Tree::binary(a, Operator::Lt, b))),
        '=' => '='.value(Infix::Neither(1, |_, a, b| Ok(Tree::binary(a, Operator::Eq, b)))),
        '+' => Infix::Left(3, |_, a, b| Ok(Tree::binary(a, Operator::Add, b))),
        '-' => Infix::Left(3, |_, a, b| Ok(Tree::binary(a, Operator::Sub, b))),
        '*' => Infix::Left(5, |_, a, b| Ok(Tree::binary(a, Operator::Mul, b))),
        '/' => Infix::Left(5, |_, a, b| Ok(Tree::binary(a, Operator::Div, b))),
        _ => fail,
    };
    expression(primary)
        .prefix(symbol('-').value(Prefix(7, |_, operand| Ok(Tree::Neg(Box::new(operand))))))
        .infix(terminated(operator, multispace0))
        .parse_next(input)
}

fn symbol<'a>(c: char) -> impl Parser<&'a str, char, EmptyError> {
    terminated(c, multispace0)
}

fn word<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    terminated(take_while(1.., |c: char| c == '_' || c.is_ascii_alphanumeric()), multispace0).parse_next(input)
}

fn is_free(word: &str) -> bool {
    !matches!(word, "else" | "false" | "if" | "in" | "let" | "then" | "true")
}

fn before<'a>(keyword: &str) -> impl Parser<&'a str, Box<Tree>, EmptyError> {
    terminated(tree.map(Box::new), word.verify(move |found: &str| found == keyword))
}

fn primary(input: &mut &str) -> Parsed<Tree> {
    match input.as_bytes().first() {
        Some(b'0'..=b'9') => terminated(digit1.parse_to(), multispace0).map(Tree::Int).parse_next(input),
        Some(b'(') => (symbol('('), tree, symbol(')')).map(|(_, inner, _)| inner).parse_next(input),
        _ => dispatch! {word;
            "if" => (before("then"), before("else"), tree).map(|(test, yes, no)| Tree::If(test, yes, no.into())),
            "let" => (word.verify(is_free), symbol('='), before("in"), tree)
                .map(|(name, _, value, body)| Tree::Let(name.into(), value, body.into())),
            value @ ("true" | "false") => empty.value(Tree::Bool(value == "true")),
            name if is_free(name) => empty.map(|()| Tree::Var(name.into())),
            _ => fail,
        }
        .parse_next(input),
    }
}
