//! Reads `#[…]`, and keeps what can pass through to Rust.

use super::keywords::{bracketed, is_lint_level, is_option};
use super::{Cursor, new_name};
use crate::declare::Order;
use crate::{choices, tokens};
use expr_core::grammar::Escapes;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// The traits that every sort has anyway, so a derive of one is dropped.
const DERIVED: [&str; 5] = ["Clone", "PartialEq", "Eq", "Hash", "Debug"];

#[derive(Default)]
pub struct Attributes {
    pub passed: Vec<TokenStream>,
    /// The name in `#[quote(…)]`.
    pub quote: Option<Ident>,
    /// What `#[escapes(…)]` says, and where.
    pub escapes: Option<(Escapes, Span)>,
    /// The derives of `PartialOrd` and `Ord`, each with its index in `passed` and its name as written.
    orders: Vec<(usize, Order, Ident)>,
}

const ESCAPES: [(&str, Escapes); 4] =
    [("rust", Escapes::Rust), ("json", Escapes::Json), ("doubled", Escapes::Doubled), ("none", Escapes::None)];

impl Attributes {
    /// Reads all attributes. Mistakes go to `errors`, so that the item behind them is still read.
    pub fn read(input: &mut Cursor, errors: &mut Vec<syn::Error>) -> Self {
        let mut attributes = Self::default();
        while input.is_punct(0, '#') {
            if let Err(error) = attributes.read_one(input) {
                errors.push(error);
            }
        }
        attributes
    }

    /// Takes the derives of `PartialOrd` and `Ord` away, for a sort that will implement them itself.
    pub fn take_orders(&mut self) -> Vec<(Order, Ident)> {
        for (index, ..) in self.orders.iter().rev() {
            self.passed.remove(*index);
        }
        self.orders.drain(..).map(|(_, order, written)| (order, written)).collect()
    }

    fn read_one(&mut self, input: &mut Cursor) -> syn::Result<()> {
        let pound = input.take();
        let is_inner = input.eat_punct('!');
        let group = bracketed(input, "an attribute")?;
        let refuse = |message: &str| Err(syn::Error::new(group.span(), message));
        let mut inside = Cursor::inside(&group);
        let name = inside.eat_ident();
        match name.as_ref().map(Ident::to_string).as_deref() {
            _ if is_inner => return refuse("options come first in the call, before all items"),
            Some("cfg") => return refuse("a part of a grammar cannot be conditional; put `#[cfg]` on the whole call"),
            Some(name) if is_option(name) => {
                return refuse(&format!("`{name}` is an option: write it with `#![…]`, first in the call"));
            }
            Some("quote") if self.quote.is_some() => return refuse("`#[quote]` can be given only once"),
            Some("quote") => match inside.eat_group(Delimiter::Parenthesis).filter(|_| inside.is_empty()) {
                Some(name) => {
                    let mut name = Cursor::inside(&name);
                    self.quote = Some(new_name(&mut name, "the name of the macro")?);
                    name.expect_end("just one name")?;
                }
                None => return refuse("write this as `#[quote(name)]`"),
            },
            Some("escapes") if self.escapes.is_some() => return refuse("`#[escapes]` can be given only once"),
            Some("escapes") => match inside.eat_group(Delimiter::Parenthesis).filter(|_| inside.is_empty()) {
                Some(kind) => self.escapes = Some((escapes(&mut Cursor::inside(&kind))?, group.span())),
                None => return refuse("write this as `#[escapes(json)]`, or with `rust`, `doubled` or `none`"),
            },
            Some("derive") if let Some(list) = inside.eat_group(Delimiter::Parenthesis) => {
                let mut list = Cursor::inside(&list);
                while !list.is_empty() {
                    let path = list.take_until(|list| list.is_punct(0, ','));
                    list.take();
                    if let Some(TokenTree::Ident(last)) = tokens::trees(path.clone()).pop() {
                        let order = [Order::Partial, Order::Total].into_iter().find(|order| last == order.trait_name());
                        self.orders.extend(order.map(|order| (self.passed.len(), order, last)));
                    }
                    if is_not_derived(&path) {
                        self.passed.push(quote!(#pound [#name(#path)]));
                    }
                }
            }
            _ => self.passed.push(quote!(#pound #group)),
        }
        Ok(())
    }
}

/// The name of an attribute.
pub fn name_of(attribute: &TokenStream) -> Option<TokenTree> {
    tokens::deep(attribute.clone()).nth(2)
}

/// Whether an attribute only documents, or sets the level of a lint.
pub fn is_harmless(attribute: &TokenStream) -> bool {
    let name = name_of(attribute);
    tokens::is_word(name.as_ref(), "doc") || is_lint_level(name.as_ref())
}

/// Takes the attribute `name` away, and returns where its name stands and its `(…)`.
///
/// These attributes are not read with the others, because a derive may have one of the same name. Where ours has no
/// meaning, it is left for that derive.
pub fn take_own(attributes: &mut Vec<TokenStream>, name: &str) -> syn::Result<Option<(Span, Option<Group>)>> {
    let mut found = None;
    while let Some(index) = attributes.iter().position(|attribute| tokens::is_word(name_of(attribute).as_ref(), name)) {
        let Some(TokenTree::Group(brackets)) = tokens::trees(attributes.remove(index)).pop() else { continue };
        let mut inside = Cursor::inside(&brackets);
        let span = inside.span();
        inside.take();
        if found.replace((span, inside.eat_group(Delimiter::Parenthesis))).is_some() {
            return Err(syn::Error::new(span, format!("`#[{name}]` can be given only once")));
        }
        inside.expect_end("`]`, or arguments in `(…)`")?;
    }
    Ok(found)
}

fn escapes(input: &mut Cursor) -> syn::Result<Escapes> {
    let wanted = choices::list(&ESCAPES.map(|(name, _)| name), "or");
    let known = ESCAPES.iter().find(|(name, _)| input.eat_word(name)).ok_or_else(|| input.expected(&wanted))?;
    input.expect_end("just one kind of escapes")?;
    Ok(known.1)
}

fn is_not_derived(path: &TokenStream) -> bool {
    matches!(tokens::trees(path.clone()).last(), Some(name) if !DERIVED.contains(&name.to_string().as_str()))
}
