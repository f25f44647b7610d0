//! A position among the tokens of one pair of brackets.

use crate::tokens::{self, visible};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

pub struct Cursor {
    tokens: Vec<TokenTree>,
    next: usize,
    /// Where to report an error if there are no tokens.
    around: Span,
}

impl Cursor {
    pub fn new(tokens: TokenStream, around: Span) -> Self {
        Self { tokens: visible(tokens), next: 0, around }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.next + ahead)
    }

    pub fn is_empty(&self) -> bool {
        self.next == self.tokens.len()
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        let token = self.peek(0)?.clone();
        self.next += 1;
        Some(token)
    }

    /// The span of the next token, or of the last one if there are no more.
    pub fn span(&self) -> Span {
        self.peek(0).or(self.tokens.last()).map_or(self.around, TokenTree::span)
    }

    pub fn is_punct(&self, ahead: usize, c: char) -> bool {
        tokens::is_punct(self.peek(ahead), c)
    }

    pub fn is_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn eat_punct(&mut self, c: char) -> bool {
        self.is_punct(0, c) && self.take().is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        tokens::is_word(self.peek(0), word) && self.take().is_some()
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.peek(0) else { return None };
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
        self.next += 1;
        Some(group)
    }

    pub fn eat_ident(&mut self) -> Option<Ident> {
        let Some(TokenTree::Ident(ident)) = self.peek(0).cloned() else { return None };
        self.next += 1;
        Some(ident)
    }

    pub fn take_until(&mut self, stop: fn(&Self) -> bool) -> TokenStream {
        let start = self.next;
        while !self.is_empty() && !stop(self) {
            self.next += 1;
        }
        tokens::stream(&self.tokens[start..self.next])
    }

    /// Takes `<…>`, in which other such brackets may nest.
    pub fn take_type_arguments(&mut self) -> TokenStream {
        let (start, mut depth) = (self.next, 0);
        while !self.is_empty() && (depth > 0 || self.next == start) {
            if self.is_punct(0, '-') && self.is_punct(1, '>') {
                self.next += 1;
            } else {
                depth += i32::from(self.is_punct(0, '<')) - i32::from(self.is_punct(0, '>'));
            }
            self.next += 1;
        }
        tokens::stream(&self.tokens[start..self.next])
    }

    /// Takes a Rust expression, up to a comma that is not inside `::<…>`.
    pub fn take_list_item(&mut self) -> TokenStream {
        let start = self.next;
        while !self.is_empty() && !self.is_punct(0, ',') {
            let has_arguments = self.is_punct(0, ':') && self.is_punct(1, '<');
            self.next += 1;
            if has_arguments {
                self.take_type_arguments();
            }
        }
        tokens::stream(&self.tokens[start..self.next])
    }

    /// Whether `=>` stands this far ahead.
    pub fn is_arrow(&self, ahead: usize) -> bool {
        self.is_punct(ahead, '=') && self.is_punct(ahead + 1, '>')
    }

    pub fn expect_ident(&mut self, wanted: &str) -> syn::Result<Ident> {
        self.eat_ident().ok_or_else(|| self.expected(wanted))
    }

    pub fn expect_punct(&mut self, c: char, wanted: &str) -> syn::Result<()> {
        if self.eat_punct(c) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub fn expect_end(&self, wanted: &str) -> syn::Result<()> {
        if self.is_empty() { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// Unless there are no more tokens, an error that says what was `wanted`, and then gives the `cure`.
    pub fn expect_end_or(&self, wanted: &str, cure: &str) -> syn::Result<()> {
        self.expect_end(wanted).map_err(|error| syn::Error::new(error.span(), format!("{error}; {cure}")))
    }

    pub fn expected(&self, wanted: &str) -> syn::Error {
        let found = match self.peek(0) {
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => ", found `{`".to_owned(),
                Delimiter::Bracket => ", found `[`".to_owned(),
                _ => ", found `(`".to_owned(),
            },
            Some(token) => format!(", found {}", expr_core::support::wording::quoted(&token.to_string())),
            None if self.tokens.is_empty() => String::new(),
            None => " after this".to_owned(),
        };
        syn::Error::new(self.span(), format!("expected {wanted}{found}"))
    }
}
