//! What `#[concrete]` hands to a quotation macro, since only that macro knows its grammar.
//!
//! A request holds one construct whose patterns have quotations, with all other code in it as opaque
//! groups. It goes from macro to macro, and each adds its header, until all that it needs are known.

use crate::language::Header;
use crate::tokens;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;

/// A macro that is no quotation shows this in its error.
const MARKER: &str = "if_this_is_no_quotation_name_the_quotations_in_the_concrete_attribute";

/// The macros that are taken for quotations: all, if there are no names.
#[derive(Clone, Default)]
pub struct Quotations(pub Vec<Ident>);

impl Quotations {
    pub fn has(&self, path: &syn::Path) -> bool {
        self.0.is_empty() || path.segments.last().is_some_and(|last| self.0.contains(&last.ident))
    }
}

/// Code in which the `let` conditions that have quotations are set apart.
pub type Template = Vec<Part>;

pub enum Part {
    Verbatim(TokenStream),
    /// A pattern and its scrutinee.
    Let(TokenStream, TokenStream),
}

/// A `let`.
pub struct Statement {
    pub attributes: TokenStream,
    pub pattern: TokenStream,
    /// A place, which outlives the statement.
    pub value: TokenStream,
    /// The block after `else`, or nothing.
    pub otherwise: TokenStream,
}

pub struct Arm {
    pub attributes: TokenStream,
    pub pattern: TokenStream,
    pub guard: Template,
    pub body: TokenStream,
}

pub enum Construct {
    Match(TokenStream, Vec<Arm>),
    /// The scrutinee, and one arm that gives `true`.
    Matches(TokenStream, Vec<Arm>),
    /// An `if` with all its `else` branches, or a `while`.
    Conditional(Template),
    Let(Statement),
}

pub struct Request {
    pub quotations: Quotations,
    /// The path of each macro that the request has been through, and its header.
    pub known: Vec<(String, Header)>,
    pub construct: Construct,
}

/// How [`Request::known`] spells a path.
pub fn spelling(path: &syn::Path) -> String {
    path.to_token_stream().to_string()
}

pub fn parse_pattern(pattern: &TokenStream) -> syn::Result<syn::Pat> {
    syn::Pat::parse_multi_with_leading_vert.parse2(pattern.clone())
}

impl Request {
    pub fn is_request(body: &[TokenTree]) -> bool {
        body.len() == 2 && tokens::is_word(body.first(), MARKER)
    }

    /// The call that passes the request on to the macro `path`.
    pub fn send(&self, path: &syn::Path) -> syn::Macro {
        let span = tokens::Extent::of(path).last;
        let (marker, names) = (Ident::new(MARKER, span), &self.quotations.0);
        let known = self.known.iter().map(|(path, header)| quote!((#path #header)));
        let (next, construct) = (spelling(path), self.construct.write());
        let mut brackets = Group::new(Delimiter::Brace, TokenStream::new());
        brackets.set_span(tokens::generated_at(span));
        // Braces end a statement, as `match` and `if` do and `matches!(…)` does not.
        let delimiter = match self.construct {
            Construct::Matches(..) => syn::MacroDelimiter::Paren(syn::token::Paren { span: brackets.delim_span() }),
            _ => syn::MacroDelimiter::Brace(syn::token::Brace { span: brackets.delim_span() }),
        };
        syn::Macro {
            path: path.clone(),
            bang_token: syn::Token![!](tokens::generated_at(span)),
            delimiter,
            tokens: quote!(#marker ((#(#names)*) (#(#known)*) (#next) #construct)),
        }
    }

    /// What [`Request::send`] wrote, now with the header of the macro that it went to.
    pub fn receive(header: Header, body: &[TokenTree]) -> Option<Self> {
        let [names, known, next, kind, rest @ ..] = &inside(body.last()?)?[..] else { return None };
        let name = |name| if let TokenTree::Ident(name) = name { Some(name) } else { None };
        let path =
            |literal: &TokenTree| syn::parse2::<syn::LitStr>(literal.clone().into()).ok().map(|path| path.value());
        let entry = |entry: &TokenTree| {
            let mut entry = inside(entry)?;
            let header = Header::read(entry.split_off(1.min(entry.len()))).ok()?;
            Some((path(entry.first()?)?, header))
        };
        let mut known: Vec<_> = inside(known)?.iter().map(entry).collect::<Option<_>>()?;
        known.push((path(inside(next)?.first()?)?, header));
        let quotations = Quotations(inside(names)?.into_iter().map(name).collect::<Option<_>>()?);
        Some(Self { quotations, known, construct: Construct::read(&kind.to_string(), rest)? })
    }
}

fn contents(token: &TokenTree) -> Option<TokenStream> {
    if let TokenTree::Group(group) = token { Some(group.stream()) } else { None }
}

fn inside(token: &TokenTree) -> Option<Vec<TokenTree>> {
    Some(contents(token)?.into_iter().collect())
}

impl Construct {
    fn write(&self) -> TokenStream {
        match self {
            Self::Match(scrutinee, arms) => quote!(arms (#scrutinee) #(#arms)*),
            Self::Matches(scrutinee, arms) => quote!(test (#scrutinee) #(#arms)*),
            Self::Conditional(parts) => quote!(conditional #(#parts)*),
            Self::Let(Statement { attributes, pattern, value, otherwise }) => {
                quote!(binding (#attributes) (#pattern) (#value) (#otherwise))
            }
        }
    }

    fn read(kind: &str, parts: &[TokenTree]) -> Option<Self> {
        let arms = |arms: &[TokenTree]| arms.iter().map(Arm::read).collect::<Option<_>>();
        Some(match (kind, parts) {
            ("arms", [scrutinee, rest @ ..]) => Self::Match(contents(scrutinee)?, arms(rest)?),
            ("test", [scrutinee, rest @ ..]) => Self::Matches(contents(scrutinee)?, arms(rest)?),
            ("conditional", parts) => Self::Conditional(parts.iter().map(Part::read).collect::<Option<_>>()?),
            ("binding", [attributes, pattern, value, otherwise]) => Self::Let(Statement {
                attributes: contents(attributes)?,
                pattern: contents(pattern)?,
                value: contents(value)?,
                otherwise: contents(otherwise)?,
            }),
            _ => return None,
        })
    }
}

impl ToTokens for Arm {
    fn to_tokens(&self, out: &mut TokenStream) {
        let Self { attributes, pattern, guard, body } = self;
        out.extend(quote!(((#attributes) (#pattern) (#(#guard)*) (#body))));
    }
}

impl Arm {
    fn read(token: &TokenTree) -> Option<Self> {
        let [attributes, pattern, guard, body] = &inside(token)?[..] else { return None };
        let guard = inside(guard)?.iter().map(Part::read).collect::<Option<_>>()?;
        Some(Self { attributes: contents(attributes)?, pattern: contents(pattern)?, guard, body: contents(body)? })
    }
}

impl ToTokens for Part {
    fn to_tokens(&self, out: &mut TokenStream) {
        out.extend(match self {
            Self::Verbatim(code) => quote!(((#code))),
            Self::Let(pattern, scrutinee) => quote!(((#pattern) (#scrutinee))),
        });
    }
}

impl Part {
    fn read(token: &TokenTree) -> Option<Self> {
        match &inside(token)?[..] {
            [code] => Some(Self::Verbatim(contents(code)?)),
            [pattern, scrutinee] => Some(Self::Let(contents(pattern)?, contents(scrutinee)?)),
            _ => None,
        }
    }
}
