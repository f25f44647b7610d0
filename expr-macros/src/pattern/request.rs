//! What `#[concrete]` hands to a quotation macro, since only that macro knows its grammar.
//!
//! A request holds one construct whose patterns have quotations, with all other code in it as opaque
//! groups. It goes from macro to macro, and each adds its header, until all that it needs are known.

use super::Quotations;
use crate::language::Header;
use crate::tokens;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// The first word of a request. If the macro is not a quotation, its error will show this word, which names the
/// cure.
const MARKER: &str = "if_this_is_no_quotation_name_the_quotations_in_the_concrete_attribute";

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

impl Request {
    pub fn is_request(body: &[TokenTree]) -> bool {
        body.len() == 2 && tokens::is_word(body.first(), MARKER)
    }

    /// The header of the macro with this [`spelling`].
    pub fn header(&self, path: &str) -> Option<&Header> {
        Some(&self.known.iter().find(|(known, _)| known == path)?.1)
    }

    /// The call that passes the request on to the macro `path`.
    pub fn send(&self, path: &syn::Path) -> syn::Macro {
        let span = tokens::SpanRange::of(path).last;
        let marker = Ident::new(MARKER, span);
        let names = &self.quotations.0;
        let mut known = TokenStream::new();
        for (path, header) in &self.known {
            known.extend(quote!((#path #header)));
        }
        let next = spelling(path);
        let construct = self.construct.write();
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
            tokens: quote!(#marker ((#(#names)*) (#known) (#next) #construct)),
        }
    }

    /// What [`Request::send`] wrote, now with the header of the macro that it went to.
    pub fn receive(header: Header, body: &[TokenTree]) -> Option<Self> {
        let [names, known, next, kind, rest @ ..] = &inside(body.last()?)?[..] else { return None };
        let mut quotations = Quotations::default();
        for name in &inside(names)? {
            let TokenTree::Ident(name) = name else { return None };
            quotations.0.push(name.clone());
        }
        let mut headers = Vec::new();
        for entry in &inside(known)? {
            let [path, header @ ..] = &inside(entry)?[..] else { return None };
            headers.push((string(path)?, Header::read(header).ok()?));
        }
        headers.push((string(inside(next)?.first()?)?, header));
        Some(Self { quotations, known: headers, construct: Construct::read(&kind.to_string(), rest)? })
    }
}

fn string(token: &TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = token else { return None };
    if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) { Some(text.value()) } else { None }
}

fn contents(token: &TokenTree) -> Option<TokenStream> {
    if let TokenTree::Group(group) = token { Some(group.stream()) } else { None }
}

fn inside(token: &TokenTree) -> Option<Vec<TokenTree>> {
    Some(tokens::trees(contents(token)?))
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
        Some(match (kind, parts) {
            ("arms", [scrutinee, rest @ ..]) => Self::Match(contents(scrutinee)?, Arm::read_all(rest)?),
            ("test", [scrutinee, rest @ ..]) => Self::Matches(contents(scrutinee)?, Arm::read_all(rest)?),
            ("conditional", parts) => Self::Conditional(Part::read_all(parts)?),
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
    fn read_all(tokens: &[TokenTree]) -> Option<Vec<Self>> {
        let mut arms = Vec::new();
        for token in tokens {
            let [attributes, pattern, guard, body] = &inside(token)?[..] else { return None };
            let guard = Part::read_all(&inside(guard)?)?;
            arms.push(Self {
                attributes: contents(attributes)?,
                pattern: contents(pattern)?,
                guard,
                body: contents(body)?,
            });
        }
        Some(arms)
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
    fn read_all(tokens: &[TokenTree]) -> Option<Template> {
        let mut parts = Vec::new();
        for token in tokens {
            parts.push(match &inside(token)?[..] {
                [code] => Self::Verbatim(contents(code)?),
                [pattern, scrutinee] => Self::Let(contents(pattern)?, contents(scrutinee)?),
                _ => return None,
            });
        }
        Some(parts)
    }
}
