//! Precedence climbing over a lexer of bytes. It recurses, and knows only ASCII.

use crate::boxed::{Operator, Tree};

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Number,
    Name,
    Bool(bool),
    Operator(Operator, u8),
    If,
    Then,
    Else,
    Let,
    In,
    Byte(u8),
    End,
}

struct Parser<'a> {
    text: &'a str,
    next: Token,
    /// The bytes of `next`.
    from: usize,
    to: usize,
}

pub fn parse(text: &str) -> Option<Tree> {
    let mut parser = Parser { text, next: Token::End, from: 0, to: 0 };
    parser.advance();
    parser.closed_by(Token::End)
}

impl<'a> Parser<'a> {
    fn advance(&mut self) {
        let bytes = self.text.as_bytes();
        let mut at = self.to;
        while at < bytes.len() && bytes[at].is_ascii_whitespace() {
            at += 1;
        }
        self.from = at;
        let Some(&first) = bytes.get(at) else { return self.next = Token::End };
        at += 1;
        self.next = match first {
            b'0'..=b'9' => {
                while at < bytes.len() && bytes[at].is_ascii_digit() {
                    at += 1;
                }
                Token::Number
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                while at < bytes.len() && (bytes[at].is_ascii_alphanumeric() || bytes[at] == b'_') {
                    at += 1;
                }
                word(&bytes[self.from..at])
            }
            b'*' => Token::Operator(Operator::Mul, 3),
            b'/' => Token::Operator(Operator::Div, 3),
            b'+' => Token::Operator(Operator::Add, 2),
            b'-' => Token::Operator(Operator::Sub, 2),
            b'<' => Token::Operator(Operator::Lt, 1),
            b'=' if bytes.get(at) == Some(&b'=') => {
                at += 1;
                Token::Operator(Operator::Eq, 1)
            }
            other => Token::Byte(other),
        };
        self.to = at;
    }

    fn take(&mut self, wanted: Token) -> Option<&'a str> {
        let text = (self.next == wanted).then(|| &self.text[self.from..self.to])?;
        self.advance();
        Some(text)
    }

    fn closed_by(&mut self, closer: Token) -> Option<Tree> {
        let tree = self.climb(1)?;
        (self.next == closer).then(|| self.advance())?;
        Some(tree)
    }

    fn climb(&mut self, loosest: u8) -> Option<Tree> {
        let (mut tree, mut has_compared) = (self.prefix()?, false);
        while let Token::Operator(operator, level) = self.next
            && level >= loosest
        {
            if level == 1 && std::mem::replace(&mut has_compared, true) {
                return None;
            }
            self.advance();
            tree = Tree::binary(tree, operator, self.climb(level + 1)?);
        }
        Some(tree)
    }

    fn prefix(&mut self) -> Option<Tree> {
        let (token, from, to) = (self.next, self.from, self.to);
        self.advance();
        match token {
            Token::Number => self.text[from..to].parse().ok().map(Tree::Int),
            Token::Name => Some(Tree::Var(self.text[from..to].into())),
            Token::Bool(value) => Some(Tree::Bool(value)),
            Token::Byte(b'(') => self.closed_by(Token::Byte(b')')),
            Token::Operator(Operator::Sub, _) => Some(Tree::Neg(self.prefix()?.into())),
            Token::If => {
                let (test, yes) = (self.closed_by(Token::Then)?, self.closed_by(Token::Else)?);
                Some(Tree::If(test.into(), yes.into(), self.climb(1)?.into()))
            }
            Token::Let => {
                let (name, _) = (self.take(Token::Name)?, self.take(Token::Byte(b'='))?);
                Some(Tree::Let(name.into(), self.closed_by(Token::In)?.into(), self.climb(1)?.into()))
            }
            _ => None,
        }
    }
}

fn word(letters: &[u8]) -> Token {
    match letters {
        b"if" => Token::If,
        b"in" => Token::In,
        b"let" => Token::Let,
        b"else" => Token::Else,
        b"then" => Token::Then,
        b"true" => Token::Bool(true),
        b"false" => Token::Bool(false),
        _ => Token::Name,
    }
}
