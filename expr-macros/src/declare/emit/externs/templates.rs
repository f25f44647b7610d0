//! Writes a template as an expression and as a pattern.

use crate::declare::template::{Extern, Meaning, Record, Template};
use crate::tokens::{self, generated_at};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

/// The name of each field in `template`, by index.
pub fn field_names(template: &Template, count: usize) -> Vec<Ident> {
    let mut names = vec![Ident::new("_", Span::call_site()); count];
    template.clone().walk(&mut |part| {
        if let Template::Field(index, name) = part {
            names[*index] = name.clone();
        }
    });
    names
}

/// Writes the code that builds a template.
pub struct Builder<'a> {
    pub names: &'a [Ident],
    /// Gives the code that puts a field, under this name, into its place.
    pub put: &'a dyn Fn(usize, &Ident) -> TokenStream,
    /// The expressions that look at a field, which must run before it is moved.
    pub early: Vec<TokenStream>,
}

impl Builder<'_> {
    pub fn expression(&mut self, template: &Template) -> TokenStream {
        match template {
            Template::Field(index, name) => (self.put)(*index, name),
            Template::Ignored(span, code) => self.ignored(*span, code.as_ref()),
            Template::Constant(code) | Template::Place(code) => code.clone(),
            Template::Pointer(path, inner) => {
                let inner = self.expression(inner);
                quote!(#path(#inner))
            }
            Template::Tuple(path, parts, span) => tuple(path, parts, *span, &mut |part| self.expression(part)),
            Template::Record(own) => {
                let rest = own.rest.as_ref().map(|(span, code)| self.ignored(*span, code.as_ref()));
                record(own, rest, &mut |part| self.expression(part))
            }
        }
    }

    fn ignored(&mut self, span: Span, code: Option<&TokenStream>) -> TokenStream {
        let Some(code) = code else { return quote_spanned!(generated_at(span)=> __p::Blank::blank()) };
        if !tokens::any(code, &mut |token| matches!(token, TokenTree::Ident(name) if self.names.contains(name))) {
            return code.clone();
        }
        let local = Ident::new(&format!("__early_{}", self.early.len()), generated_at(span));
        self.early.push(quote!(let #local = #code;));
        local.into_token_stream()
    }
}

fn tuple<'t>(
    path: &TokenStream,
    parts: &'t [Template],
    span: Span,
    write: &mut dyn FnMut(&'t Template) -> TokenStream,
) -> TokenStream {
    let parts = parts.iter().map(write);
    let parts = tokens::group(Delimiter::Parenthesis, quote!(#(#parts,)*), span);
    quote!(#path #parts)
}

/// `rest` is what follows `..`, if the record has that.
fn record<'t>(
    record: &'t Record,
    rest: Option<TokenStream>,
    write: &mut dyn FnMut(&'t Template) -> TokenStream,
) -> TokenStream {
    let mut members = TokenStream::new();
    for (member, part) in &record.members {
        let part = write(part);
        members.extend(quote!(#member: #part,));
    }
    members.extend(rest.map(|rest| quote!(..#rest)));
    let (path, members) = (&record.path, tokens::group(Delimiter::Brace, members, record.braces));
    quote!(#path #members)
}

/// Writes the patterns of a template. Rust's patterns end at a pointer, so each pointer is bound, and what is
/// behind it is left for another pattern.
#[derive(Default)]
struct Matcher<'t> {
    /// Whether the fields are bound.
    binds: bool,
    /// The pointers so far, each with the template of its target.
    pointers: Vec<(Ident, &'t Template)>,
}

impl<'t> Matcher<'t> {
    fn pattern(&mut self, template: &'t Template) -> TokenStream {
        match template {
            Template::Field(_, name) if self.binds => quote_spanned!(name.span()=> ref #name),
            Template::Field(_, name) => quote_spanned!(name.span()=> _),
            Template::Ignored(span, _) => quote_spanned!(*span=> _),
            Template::Constant(code) | Template::Place(code) => code.clone(),
            Template::Pointer(path, inner) => {
                let local = Ident::new(
                    &format!("__pointer_{}", self.pointers.len()),
                    generated_at(tokens::SpanRange::of(path).first),
                );
                self.pointers.push((local.clone(), inner));
                quote_spanned!(local.span()=> ref #local)
            }
            Template::Tuple(path, parts, span) => tuple(path, parts, *span, &mut |part| self.pattern(part)),
            Template::Record(own) => record(own, own.rest.as_ref().map(|_| quote!()), &mut |part| self.pattern(part)),
        }
    }
}

/// Statements that bind a reference to the place of each field in `*__tree`, or return `None`.
pub fn destructure(template: &Template) -> TokenStream {
    let mut matcher = Matcher { binds: true, pointers: Vec::new() };
    let pattern = matcher.pattern(template);
    let mut statements = quote!(let #pattern = *__tree else { return __p::None };);
    let mut next = 0;
    while let Some((local, target)) = matcher.pointers.get(next).cloned() {
        let (pattern, place) = (matcher.pattern(target), quote_spanned!(local.span()=> **#local));
        statements.extend(quote!(let #pattern = #place else { return __p::None };));
        next += 1;
    }
    statements
}

/// Code that fails to compile, with an error at `at`, unless the templates of a sort match every value.
pub fn completeness_check(sort: &Extern, at: Span) -> TokenStream {
    let mut rows = Vec::new();
    for meaning in &sort.meanings {
        if let Meaning::Template(template) = meaning {
            rows.push(vec![template]);
        }
    }
    let (rust_type, at) = (&sort.rust_type, generated_at(at));
    let tree = Ident::new("__tree", at);
    let check = exhaust(&[quote_spanned!(at=> *#tree)], &rows, at);
    quote!(const _: fn(&#rust_type) = |#tree| #check;)
}

struct Arm<'t> {
    pattern: TokenStream,
    /// The places behind the pointers that it binds.
    targets: Vec<TokenStream>,
    rows: Vec<Vec<&'t Template>>,
}

/// A `match` of `places` against `rows`, which have a template for each. Rows that differ only behind pointers share
/// an arm, in which they must exhaust the targets together.
fn exhaust(places: &[TokenStream], rows: &[Vec<&Template>], at: Span) -> TokenStream {
    let mut arms: Vec<Arm> = Vec::new();
    for row in rows {
        let mut matcher = Matcher::default();
        let patterns: Vec<TokenStream> = row.iter().map(|template| matcher.pattern(template)).collect();
        let pattern = if let [only] = &patterns[..] { only.clone() } else { quote!((#(&(#patterns),)*)) };
        let (mut targets, mut behind) = (Vec::new(), Vec::new());
        for (mut local, target) in matcher.pointers {
            local.set_span(at);
            targets.push(quote_spanned!(at=> **#local));
            behind.push(target);
        }
        match arms.iter_mut().find(|arm| arm.pattern.to_string() == pattern.to_string()) {
            Some(arm) => arm.rows.push(behind),
            None => arms.push(Arm { pattern, targets, rows: vec![behind] }),
        }
    }
    let mut body = TokenStream::new();
    for Arm { pattern, targets, rows } in &arms {
        let inner = if targets.is_empty() { quote!({}) } else { exhaust(targets, rows, at) };
        body.extend(quote!(#pattern => #inner,));
    }
    // After two arms from different expansions, the compiler proposes no code for a further one.
    body.extend([Span::call_site(), Span::mixed_site()].map(|span| quote_spanned!(span=> _ if false => {})));
    let subject = if let [only] = places { only.clone() } else { quote_spanned!(at=> (#(&#places,)*)) };
    quote!(match #subject { #body })
}
