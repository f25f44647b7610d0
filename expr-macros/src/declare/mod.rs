//! `conctype!`: `read` the declaration, have `expr-core` check it, then `emit` its items.

mod emit;
mod read;

use expr_core::declaration::{Declaration, Resolved, Word};
use expr_core::lr::{Conflict, Tables};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// A declaration, with the Rust that the grammar model has no place for.
#[derive(Default)]
struct Source {
    declaration: Declaration,
    /// For each `Word::place`.
    spans: Vec<Span>,
    items: Vec<Item>,
    /// The segments of `#![module]`.
    module: Vec<Ident>,
    deterministic: Option<Span>,
}

struct Item {
    name: Ident,
    kind: ItemKind,
    attributes: Vec<TokenStream>,
    visibility: TokenStream,
    /// The name of its quotation macro.
    quote: Option<Ident>,
}

enum ItemKind {
    /// With its index in the declaration.
    Sort(usize, Vec<Variant>),
    Alias(usize),
    Token,
    Opaque(TokenStream),
    /// One that could not be read.
    Broken,
}

struct Variant {
    attributes: Vec<TokenStream>,
    /// The attributes of each field.
    fields: Vec<Vec<TokenStream>>,
}

impl Source {
    fn ident(&self, word: &Word) -> Ident {
        crate::tokens::name(&word.text, self.spans[word.place])
    }
}

pub fn expand(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let krate = if let Some(TokenTree::Group(path)) = input.next() { path.stream() } else { TokenStream::new() };
    let (source, errors) = read::declaration(input.collect());
    match if errors.is_empty() { check(&source) } else { Err(errors) } {
        Ok((resolved, tables, error)) => {
            let mut items = emit::language(&krate, &source, &resolved, &tables);
            items.extend(error.map(syn::Error::into_compile_error));
            items
        }
        Err(errors) => emit::stubs(&krate, &source, errors),
    }
}

/// A broken promise of `#![deterministic]` comes beside the language, which still works.
fn check(source: &Source) -> Result<(Resolved, Tables, Option<syn::Error>), Vec<syn::Error>> {
    let resolved = Resolved::new(source.declaration.clone()).map_err(|errors| {
        errors.into_iter().map(|error| syn::Error::new(source.spans[error.place], error.message)).collect::<Vec<_>>()
    })?;
    let first_sort = source.spans[source.declaration.sorts[0].name.place];
    let tables = Tables::new(&resolved.grammar).map_err(|error| vec![syn::Error::new(first_sort, error)])?;
    let error = source.deterministic.filter(|_| !tables.is_deterministic()).map(|option| {
        let Conflict { production, message } = Conflict::find(&resolved.grammar);
        let span = production.map_or(option, |production| source.spans[resolved.origins[production].place]);
        let cure = if production.is_some() { r#"settle it with a precedence level or `!"…"`, or "# } else { "" };
        syn::Error::new(span, format!("the grammar is not deterministic: {message}; {cure}remove `#![deterministic]`"))
    });
    Ok((resolved, tables, error))
}
