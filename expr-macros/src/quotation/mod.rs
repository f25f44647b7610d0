//! From the Rust tokens of a quotation to its tree, for expressions and patterns alike.
//!
//! `token_form` and `text_form` make a [`Source`] with the language's own lexer, and `instance`
//! parses that.

mod cutting;
mod hints;
mod hole;
mod instance;
mod text_form;
mod token_form;

pub use hole::{Filler, Hole};

use crate::language::{Dialect, Instance, Language, type_name};
use crate::tokens::{self, SpanRange};
use expr_core::compile_time::quotation::{Phrase, Piece};
use expr_core::grammar::{Grammar, SortId, TokenId};
use expr_core::lex::literal::{self, Literal};
use expr_core::support::error::{Fault, excerpt};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::ops::Range;
use std::sync::Arc;

const MAX_TOKENS: usize = 50_000;

/// A quotation, cut into the tokens of its language.
struct Source {
    text: String,
    pieces: Vec<Piece>,
    holes: Vec<Hole>,
    /// The bytes of each macro fragment, inner ones first.
    fragments: Vec<Range<usize>>,
    origin: Origin,
}

impl Source {
    fn refusal(&self, fault: &Fault) -> Refusal {
        Refusal { progress: fault.span.start, error: self.origin.error(&self.text, fault) }
    }
}

/// The sort of a quotation, and its phrases.
type Parsed = (Instance, Vec<Phrase>);

/// Why a [`Source`] has no tree.
struct Refusal {
    /// The byte at which the parser stopped; `usize::MAX` if it read all, and found several trees.
    progress: usize,
    error: syn::Error,
}

/// Why a quotation has no tree.
pub enum Unread {
    Error(syn::Error),
    /// In an editor, which still needs the antiquotations. There is no error if the editor itself may have
    /// hidden what it takes to read the quotation.
    InEditor(Vec<Hole>, Option<syn::Error>),
}

impl From<syn::Error> for Unread {
    fn from(error: syn::Error) -> Self {
        Self::Error(error)
    }
}

/// Where the bytes of a quotation's text come from.
enum Origin {
    /// Each Rust token with the byte after its last, and the span of the whole call.
    Tokens(Vec<(usize, Span)>, Span),
    /// One raw string.
    Text(Span),
}

impl Origin {
    fn first_span(&self) -> Span {
        match self {
            Self::Tokens(tokens, call) => tokens.first().map_or(*call, |first| first.1),
            Self::Text(span) => *span,
        }
    }

    fn error(&self, text: &str, fault: &Fault) -> syn::Error {
        let Range { start, end } = fault.span;
        match self {
            Self::Text(span) => {
                syn::Error::new(*span, format!("{}\n{}", fault.message, excerpt(text, start..end, None)))
            }
            Self::Tokens(tokens, call) => {
                let holding = |byte: usize| match tokens.iter().find(|(end, _)| byte < *end).or(tokens.last()) {
                    Some(&(_, span)) => span,
                    None => *call,
                };
                let last = holding(end.saturating_sub(1));
                SpanRange { first: if start < end { holding(start) } else { last }, last }.error(&fault.message)
            }
        }
    }
}

fn too_long(span: Span) -> syn::Error {
    let message = format!(
        "this quotation is longer than the limit of {MAX_TOKENS} tokens; \
         join smaller ones with antiquotations, or parse the text at run time"
    );
    syn::Error::new(span, message)
}

/// A parsed quotation.
pub struct Quotation {
    pub dialect: Arc<Dialect>,
    pub sort: SortId,
    /// Children first, so the root is last.
    pub phrases: Vec<Phrase>,
    /// Left to right.
    pub holes: Vec<Hole>,
    /// Whether an editor may have read the quotation otherwise than the compiler will.
    pub is_guess: bool,
    text: String,
}

impl Quotation {
    /// Parses `tokens` as the sort or `type` item `name`. `call` takes errors that have no token.
    pub fn parse(language: &Language, name: &str, tokens: Vec<TokenTree>, call: Span) -> Result<Self, Unread> {
        let parse = |source: &Source| instance::parse(language, name, source, call);
        let (source, ((dialect, sort), phrases), is_guess) = match text_form::raw_string(&tokens) {
            Some((text, span)) => {
                let source = text_form::read(language, name, &text, span)?;
                let parsed = parse(&source).map_err(|refusal| refusal.error)?;
                (source, parsed, false)
            }
            None => token_form::read(language, name, tokens, call, &parse)?,
        };
        Ok(Self { dialect, sort, phrases, holes: source.holes, is_guess, text: source.text })
    }

    pub fn grammar(&self) -> &Grammar {
        self.dialect.grammar()
    }

    /// The declared type of `sort`. The whole quotation has that of `quoted`, which may be a `type` item.
    pub fn type_name(&self, sort: SortId, quoted: &str) -> String {
        type_name(if sort == self.sort { quoted } else { self.dialect.item_name(sort) }, self.dialect.is_extern())
    }

    /// The value of a [`Phrase::Leaf`].
    pub fn literal(&self, token: TokenId, bytes: &Range<usize>) -> Literal<'_> {
        literal::read(&self.grammar().tokens[token], &self.text[bytes.clone()]).expect("the parser has read it")
    }
}

/// Adds the words of a quotation that has no tree, among which are all the names that it would bind.
pub fn add_possible_names(quotation: &TokenStream, words: &mut Vec<Ident>) {
    if let Some((text, span)) = text_form::raw_string(&tokens::trees(quotation.clone())) {
        return text_form::add_words(&text, span, words);
    }
    for token in tokens::deep(quotation.clone()) {
        if let TokenTree::Ident(word) = token {
            words.push(word);
        }
    }
}
