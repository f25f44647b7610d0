//! Writes the tokens that have a value.

use super::brackets::Placed;
use super::usual::Usual;
use super::writer::{Purpose, Writer};
use crate::grammar::precedence::ENCLOSED;
use crate::grammar::{Atom, Token, TokenId, TokenKind};
use crate::lex::literal;
use crate::run_time::parse::Parser;
use crate::run_time::reflection::reflect::ValueRef;
use crate::run_time::values::{decimal, number_text};
use crate::support::wording;
use std::borrow::Cow;

impl<'a> Writer<'a> {
    /// Writes a token if its text needs no search or check, and tells whether it did.
    #[inline(never)]
    pub(super) fn plain_leaf(&mut self, value: &ValueRef<'a>, token: TokenId) -> bool {
        match (value, self.placer.printer.usual[token]) {
            _ if self.job.purpose == Purpose::Check => return false,
            (&ValueRef::Text(text), Usual::Text) if self.seating.is_none() => self.write_text(text),
            _ if self.seating.is_some() => self.write_as_in_source(token),
            (&ValueRef::Int(number), Usual::Number { has_sign }) if has_sign || number >= 0 => {
                self.line.prepend_number(|room| Some(decimal::int(number, room)));
            }
            (&ValueRef::Float(number), Usual::Number { has_sign }) if has_sign || number.is_sign_positive() => {
                if !self.line.prepend_number(|room| decimal::float(*number, room)) {
                    return false;
                }
            }
            (&ValueRef::Bool(value), Usual::Bool) => self.line.prepend_token(if value { "true" } else { "false" }),
            (&ValueRef::Text(text), Usual::Quoted) if self.write_quoted(text) => {}
            _ => return false,
        }
        self.next = 0;
        true
    }

    #[inline(always)]
    fn write_text(&mut self, text: &'a str) {
        self.has_soft_name |= self.parser.lexer.is_soft_keyword(text);
        self.line.prepend_token(text);
    }

    #[inline(never)]
    fn write_as_in_source(&mut self, token: TokenId) {
        if let Some(seating) = &mut self.seating {
            let text = seating.add_value(token, self.line.length());
            self.write_text(text);
        }
    }

    /// Writes the value of a `Str`, unless it needs a rare escape, and tells whether it did.
    #[inline(never)]
    fn write_quoted(&mut self, mut value: &'a str) -> bool {
        let (quoting, line) = (&self.placer.printer.quoting, &mut self.line);
        self.escapes.clear();
        if !quoting.find_escapes(value, &mut self.escapes) {
            return false;
        }
        let [open, close] = quoting.usual_quotes();
        line.watch(&[open as u8], value.len() + self.escapes.len() + 2);
        line.put_array([close as u8]);
        loop {
            let escape = self.escapes.pop();
            line.put_text(if let Some(offset) = escape { &value[offset + 1..] } else { value });
            let Some(offset) = escape else { break };
            line.put_array([b'\\', quoting.common_escape(value.as_bytes()[offset]).expect("only those were listed")]);
            value = &value[..offset];
        }
        line.put_array([open as u8]);
        true
    }

    /// Writes any token. `value` is what `item` resolves to.
    #[inline(never)]
    pub(super) fn any_leaf(&mut self, node: &Placed, item: ValueRef<'a>, value: ValueRef<'a>, token: TokenId) {
        self.next = 0;
        let Parser { grammar, lexer, .. } = self.parser;
        let own = &grammar.tokens[token];
        let mut text = self.spell(if own.kind == TokenKind::Param { item } else { value }, own);
        self.has_soft_name |= lexer.is_soft_keyword(&text);
        let is_signed = matches!(own.kind, TokenKind::Int | TokenKind::Float) && text.starts_with('-');
        if (is_signed || self.job.purpose == Purpose::Check) && !lexer.reads_as(&text, token) {
            self.problem.get_or_insert_with(|| {
                let (shown, noun) = (wording::quoted(&text), grammar.describe(Atom::Token(token)));
                let is_keyword =
                    |&other: &TokenId| grammar.tokens[other].kind != own.kind && lexer.reads_as(&text, other);
                match grammar.tokens.ids().find(is_keyword).map(|other| grammar.tokens[other].kind) {
                    _ if !own.kind.has_text() => format!("{shown} is a value of `{}`, which has no syntax", own.name),
                    _ if is_signed => format!("{shown} is negative, and {noun} has no sign"),
                    Some(TokenKind::Terminal | TokenKind::Bool) => {
                        format!("{shown} is a keyword, so it cannot be {noun}")
                    }
                    _ => format!("{shown} would not be read as {noun}"),
                }
            });
            if is_signed && (node.context != ENCLOSED || node.banned != 0) {
                text = format!("({text})").into();
            }
        }
        self.line.watch(text.as_bytes(), text.len());
        self.line.put(text.as_bytes());
    }

    fn spell(&self, value: ValueRef<'a>, token: &Token) -> Cow<'a, str> {
        let spelling = token.spelling.as_ref();
        match value {
            ValueRef::Int(value) => {
                spelling.map_or_else(|| value.to_string(), |dfa| number_text::spell_int(value, dfa)).into()
            }
            ValueRef::Bool(value) => spelling
                .and_then(|dfa| literal::spell_bool(value, dfa))
                .unwrap_or(if value { "true" } else { "false" })
                .into(),
            ValueRef::Float(value) => number_text::spell_float(*value, spelling).into(),
            ValueRef::Text(text) if token.kind == TokenKind::Str => {
                self.placer.printer.quoting.spell(text, token).into()
            }
            ValueRef::Text(text) => text.into(),
            ValueRef::Opaque(value) => value.to_string().into(),
            ValueRef::Any(value) => {
                self.job.foreign.iter().find_map(|show| show(value)).map(ToString::to_string).unwrap_or_default().into()
            }
            ValueRef::Tree(_) => unreachable!("a tree is no leaf"),
        }
    }
}
