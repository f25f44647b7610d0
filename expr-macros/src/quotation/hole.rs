//! Antiquotations, as both forms of quotation write them.

use crate::tokens::{self, Extent, is_joint, is_punct};
use expr_core::grammar::{TypeRef, Word};
use expr_core::quotation::HoleKind;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

/// No sort has type arguments nested more deeply than a declaration can write them.
const MAX_TYPE_TOKENS: usize = 200;

pub struct Hole {
    pub kind: HoleKind,
    pub filler: Filler,
    /// The sort or token after `:`.
    pub stated: Option<(TypeRef, Extent)>,
    /// From the `#` on.
    pub extent: Extent,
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
        Some(Self { kind, filler, stated, extent: Extent { first: pound, last: token.span() } })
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
    let stated = type_ref(&mut rest).filter(|_| rest.is_empty())?;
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
