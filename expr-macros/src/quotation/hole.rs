//! Antiquotations, as both forms of quotation write them.

use crate::tokens::{self, Extent, is_joint, is_punct};
use expr_core::declaration::{TypeRef, Word};
use expr_core::error::excerpt;
use expr_core::quotation::HoleKind;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use std::fmt::Display;
use std::ops::Range;
use std::rc::Rc;

/// No sort has type arguments nested more deeply than a declaration can write them.
const MAX_TYPE_TOKENS: usize = 200;

pub struct Hole {
    pub kind: HoleKind,
    pub filler: Filler,
    /// The sort or token after `:`.
    pub stated: Option<(TypeRef, Extent)>,
    /// From the `#` on.
    pub extent: Extent,
    /// In the text form, where all spans are that of the string: the text, and the bytes of this.
    pub(super) in_text: Option<(Rc<str>, Range<usize>)>,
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
            // The second is a fragment of `macro_rules!`, as in `#$value`.
            TokenTree::Group(group) if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) => {
                let mut inner: Vec<TokenTree> = group.stream().into_iter().collect();
                let stated = split_off_stated(&mut inner);
                (Filler::Rust(inner, group.span()), stated)
            }
            _ => return None,
        };
        Some(Self { kind, filler, stated, extent: Extent { first: pound, last: token.span() }, in_text: None })
    }

    /// An error that marks `part` of this antiquotation, or all of it with a caret in the text form.
    pub fn error_at(&self, part: Extent, message: impl Display) -> syn::Error {
        match &self.in_text {
            Some((text, bytes)) => part.error(format!("{message}\n{}", excerpt(text, bytes.clone(), ""))),
            None => part.error(message),
        }
    }

    /// `#`, `#..` or `#?`.
    pub fn sigil(&self) -> &'static str {
        match self.kind {
            HoleKind::Single => "#",
            HoleKind::Elements => "#..",
            HoleKind::Optional => "#?",
        }
    }

    /// How messages show it.
    pub fn text(&self) -> String {
        match &self.filler {
            Filler::Name(name) => format!("{}{name}", self.sigil()),
            Filler::Wild => format!("{}_", self.sigil()),
            Filler::Rust(inner, _) if let [TokenTree::Ident(name)] = &inner[..] => format!("{}{name}", self.sigil()),
            Filler::Rust(..) => format!("{}(…)", self.sigil()),
        }
    }
}

/// Takes `: Sort` off the end.
fn split_off_stated(inner: &mut Vec<TokenTree>) -> Option<(TypeRef, Extent)> {
    let is_lone_colon = |&i: &usize| {
        is_punct(inner.get(i), ':') && !is_punct(inner.get(i + 1), ':') && (i == 0 || !is_joint(inner.get(i - 1), ':'))
    };
    let colon = (inner.len().saturating_sub(MAX_TYPE_TOKENS)..inner.len()).rev().find(is_lone_colon)?;
    let written = tokens::visible(inner[colon + 1..].iter().cloned().collect());
    let mut rest = &written[..];
    let stated = match type_ref(&mut rest).filter(|_| rest.is_empty()) {
        Some(stated) => stated,
        // In Rust, only a closure and a label have a colon outside all brackets.
        None if written.is_empty()
            || inner[..colon].iter().any(|t| is_punct(Some(t), '|') || is_punct(Some(t), '\'')) =>
        {
            return None;
        }
        None => TypeRef {
            name: Word { text: written.iter().map(ToString::to_string).collect(), place: 0 },
            args: Vec::new(),
        },
    };
    inner.truncate(colon);
    Some((stated, Extent::of(TokenStream::from_iter(written))))
}

/// Of a path, only the last segment counts.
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
