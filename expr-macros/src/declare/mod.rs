//! `conctype!`: `read` the declaration, have `expr-core` check it, then `emit` its items.

mod emit;
mod read;
mod template;

use crate::language::type_name;
use crate::tokens;
use expr_core::compile_time::binders::{Binders, Mark};
use expr_core::compile_time::conflict::Conflict;
use expr_core::compile_time::declaration::{Declaration, GrammarError, Resolved, Word};
use expr_core::engine::lr::Tables;
use expr_core::grammar::SortId;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::ops::Range;
use template::{Extern, TokenType};

/// A declaration, with the Rust that the grammar model has no place for.
#[derive(Default)]
struct Source {
    declaration: Declaration,
    /// The span of each `Word::place`.
    spans: Vec<Span>,
    items: Vec<Item>,
    token_types: Vec<TokenType>,
    /// The type in each `#[data]`.
    data: Vec<(SortId, TokenStream)>,
    /// The marks of binders. Quotations have no use for them, so they are not in the declaration.
    marks: Vec<Mark>,
    /// The segments of `#![module]`.
    module: Vec<Ident>,
    deterministic: Option<Span>,
    /// Each attribute such as `#[allow(deprecated)]`, with the places that it covers. Inner ones come first.
    lint_levels: Vec<(Range<usize>, TokenStream)>,
}

struct Item {
    name: Ident,
    kind: ItemKind,
    /// Whether it starts with `extern`, even if it could not be read.
    is_extern: bool,
    attributes: Vec<TokenStream>,
    visibility: TokenStream,
    /// The name of its quotation macro.
    quote: Option<Ident>,
    /// The orders that a sort derives, each with its name as written.
    orders: Vec<(Order, Ident)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Partial,
    Total,
}

impl Order {
    fn trait_name(self) -> &'static str {
        match self {
            Self::Partial => "PartialOrd",
            Self::Total => "Ord",
        }
    }
}

enum ItemKind {
    /// A sort, with its id in the declaration.
    Sort(SortId, Vec<Variant>),
    Extern(SortId, Extern),
    Alias(usize),
    Token,
    Opaque(TokenStream),
    /// An item that could not be read.
    Broken,
}

struct Variant {
    /// The index of its first production among those of its sort, as declared.
    production: usize,
    attributes: Vec<TokenStream>,
    /// The attributes of each field.
    fields: Vec<Vec<TokenStream>>,
}

impl Variant {
    /// Adds the attributes of a later production of the same name.
    fn merge(&mut self, later: Self) {
        let add = |own: &mut Vec<TokenStream>, mut more: Vec<TokenStream>| {
            more.retain(|attribute| own.iter().all(|known| known.to_string() != attribute.to_string()));
            own.append(&mut more);
        };
        add(&mut self.attributes, later.attributes);
        for (own, more) in self.fields.iter_mut().zip(later.fields) {
            add(own, more);
        }
    }
}

impl Item {
    /// The name of the type that it declares.
    fn type_name(&self) -> Ident {
        tokens::name(&type_name(&tokens::unraw(&self.name), self.is_extern), self.name.span())
    }
}

impl Source {
    fn ident(&self, word: &Word) -> Ident {
        tokens::name(&word.text, self.spans[word.place])
    }
}

pub fn expand(input: TokenStream) -> TokenStream {
    let (krate, input) = match &tokens::trees(input)[..] {
        [TokenTree::Group(path), rest @ ..] => (path.stream(), tokens::stream(rest)),
        _ => (TokenStream::new(), TokenStream::new()),
    };
    let (source, errors) = read::declaration(input);
    match if errors.is_empty() { check(&source) } else { Err(errors) } {
        Ok((resolved, tables, binders)) => {
            let mut items = emit::language(&krate, &source, &resolved, &tables, binders.as_ref());
            // The language is emitted even if it is not deterministic, so that its uses add no errors.
            if let (Some(option), false) = (source.deterministic, tables.is_deterministic()) {
                items.extend(conflict(&source, &resolved, option).into_compile_error());
            }
            items
        }
        Err(errors) => emit::stubs(&krate, &source, &errors),
    }
}

fn check(source: &Source) -> Result<(Resolved, Tables, Option<Binders>), Vec<syn::Error>> {
    let located = |mistakes: Vec<GrammarError>| {
        let mut errors = Vec::new();
        for mistake in &mistakes {
            errors.push(syn::Error::new(source.spans[mistake.place], mistake.message.as_str()));
        }
        errors
    };
    let resolved = Resolved::new(source.declaration.clone()).map_err(located)?;
    let binders =
        if source.marks.is_empty() { None } else { Some(Binders::new(&resolved, &source.marks).map_err(located)?) };
    match Tables::new(&resolved.grammar) {
        Ok(tables) => Ok((resolved, tables, binders)),
        Err(error) => {
            Err(vec![syn::Error::new(source.spans[source.declaration.sorts[SortId::new(0)].name.place], error)])
        }
    }
}

fn conflict(source: &Source, resolved: &Resolved, option: Span) -> syn::Error {
    let Conflict { production, message } = Conflict::find(&resolved.grammar);
    let (span, cure) = match production {
        Some(id) => (source.spans[resolved.origins[id].place], r#"settle it with a precedence level or `!"…"`, or "#),
        None => (option, ""),
    };
    syn::Error::new(span, format!("the grammar is not deterministic: {message}; {cure}remove `#![deterministic]`"))
}
