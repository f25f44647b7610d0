//! lalrpop's LR parser over a logos lexer. An `if` or `let` operand needs parentheses.

use crate::boxed::Tree;
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/peers/grammar.rs"
);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Bool(bool),
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("let")]
    Let,
    #[token("in")]
    In,
    #[token("=")]
    Is,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("<")]
    Less,
    #[token("==")]
    Equal,
}

pub fn parse(text: &str) -> Option<Tree> {
    let tokens = Token::lexer(text).spanned().map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    grammar::WholeParser::new().parse(tokens).ok()
}
