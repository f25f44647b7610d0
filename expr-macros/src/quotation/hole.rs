//! Antiquotations, as both forms of quotation write them.

use crate::tokens::{self, SpanRange, is_joint, is_punct};
use expr_core::compile_time::declaration::{TypeRef, Word};
use expr_core::compile_time::quotation::HoleKind;
use expr_core::support::error::excerpt;
use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use std::ops::Range;
use std::rc::Rc;

/// No sort has type arguments nested more deeply than a declaration can write them.
const MAX_TYPE_TOKENS: usize = 200;

pub struct Hole {
    pub kind: HoleKind,
    pub filler: Filler,
    /// The sort or token after `:`.
    pub stated: Option<(TypeRef, SpanRange)>,
    /// From the `#` on.
    pub spans: SpanRange,
    /// In the text form, every span is that of the whole string. So this has the text, and the antiquotation's
    /// bytes in it.
    pub(super) in_text: Option<(Rc<String>, Range<usize>)>,
}

/// The Rust side of an antiquotation.
pub enum Filler {
    /// `#x`
    Name(Ident),
    /// `#_`
    Wild,
    /// `#(…)` without its stated sort, and the span of its parentheses.
    Rust(Vec<TokenTree>, Span),
}

impl Hole {
    /// The antiquotation that ends with `token`, if one can.
    pub fn new(pound: Span, kind: HoleKind, token: &TokenTree) -> Option<Self> {
        let (filler, stated) = match token {
            TokenTree::Ident(name) => match name.to_string().as_str() {
                "_" => (Filler::Wild, None),
                word if word != "self" && tokens::is_keyword(word) => return None,
                _ => (Filler::Name(name.clone()), None),
            },
            // A group with no delimiter is a macro fragment, as in `#$value`.
            TokenTree::Group(group) if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) => {
                let mut inner = tokens::trees(group.stream());
                let stated = split_off_stated(&mut inner);
                (Filler::Rust(inner, group.span()), stated)
            }
            _ => return None,
        };
        Some(Self { kind, filler, stated, spans: SpanRange { first: pound, last: token.span() }, in_text: None })
    }

    /// An error that marks `part` of this antiquotation, or all of it with a caret in the text form.
    pub fn error_at(&self, part: SpanRange, message: &str) -> syn::Error {
        match &self.in_text {
            Some((text, bytes)) => part.error(&format!("{message}\n{}", excerpt(text, bytes.clone(), None))),
            None => part.error(message),
        }
    }

    /// The `x` of `#x` or `#(x)`.
    pub fn name(&self) -> Option<&Ident> {
        match &self.filler {
            Filler::Name(name) => Some(name),
            Filler::Rust(inner, _) if let [TokenTree::Ident(name)] = &inner[..] => Some(name),
            _ => None,
        }
    }

    /// How messages show it.
    pub fn text(&self) -> String {
        let sigil = self.kind.sigil().to_owned();
        match (self.name(), &self.filler) {
            (Some(name), _) => sigil + &name.to_string(),
            (None, Filler::Wild) => sigil + "_",
            (None, _) => sigil + "(…)",
        }
    }
}

/// Takes `: Sort` off the end.
fn split_off_stated(inner: &mut Vec<TokenTree>) -> Option<(TypeRef, SpanRange)> {
    let colon = last_lone_colon(inner)?;
    let written = tokens::visible(tokens::stream(&inner[colon + 1..]));
    // In Rust, only a closure and a label have a colon outside all brackets.
    let explains_colon = |token: &TokenTree| is_punct(Some(token), '|') || is_punct(Some(token), '\'');
    let mut rest = &written[..];
    let stated = match type_ref(&mut rest) {
        Some(stated) if rest.is_empty() => stated,
        _ if written.is_empty() || inner[..colon].iter().any(explains_colon) => return None,
        _ => {
            let mut text = String::new();
            for token in &written {
                text += &token.to_string();
            }
            TypeRef::plain(text)
        }
    };
    inner.truncate(colon);
    Some((stated, SpanRange::of(&tokens::stream(&written))))
}

fn last_lone_colon(inner: &[TokenTree]) -> Option<usize> {
    for index in (inner.len().saturating_sub(MAX_TYPE_TOKENS)..inner.len()).rev() {
        let is_paired = is_punct(inner.get(index + 1), ':') || is_joint(inner[..index].last(), ':');
        if is_punct(inner.get(index), ':') && !is_paired {
            return Some(index);
        }
    }
    None
}

/// Reads a sort with its type arguments. Of a path, only the last segment counts.
fn type_ref(rest: &mut &[TokenTree]) -> Option<TypeRef> {
    let eat = |rest: &mut &[TokenTree], c| is_punct(rest.first(), c) && rest.split_off_first().is_some();
    let name = loop {
        let TokenTree::Ident(segment) = rest.split_off_first()? else { return None };
        if !(eat(rest, ':') && eat(rest, ':')) {
            break Word { text: tokens::unraw(segment), place: 0 };
        }
    };
    let mut args = Vec::new();
    if eat(rest, '<') {
        while !eat(rest, '>') {
            args.push(type_ref(rest)?);
            eat(rest, ',');
        }
    }
    Some(TypeRef { name, args })
}
