//! Reads the tokens of a declaration. After a mistake it goes on with the next production or item.

mod attributes;
mod cursor;
mod delimiters;
mod externs;
mod items;
mod keywords;
mod marks;
mod options;
mod sorts;
mod symbols;
mod templates;

pub(super) use templates::SPAN;

use super::Source;
use crate::tokens::{self, SpanRange};
use cursor::Cursor;
use expr_core::compile_time::declaration::{TypeRef, Word};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

/// How deeply the brackets in a production, or type arguments, may nest.
const MAX_NESTING: usize = 32;

/// The most tokens that a type or a visibility may have. syn recurses on those with no limit of its own.
const MAX_RUST_TOKENS: usize = 100;

#[derive(Default)]
struct Reader {
    source: Source,
    errors: Vec<syn::Error>,
    /// Where `#![spans]` stands.
    spans_option: Option<Span>,
    /// Whether the current item has a derive or another macro, which may read attributes that are not ours.
    has_other_macro: bool,
    /// Those of `EOL`, `INDENT` and `DEDENT` that are terminals.
    line_tokens: Vec<&'static str>,
}

pub(super) fn declaration(input: TokenStream) -> (Source, Vec<syn::Error>) {
    let mut reader = Reader::default();
    let mut input = Cursor::new(input, Span::call_site());
    let lint_levels = reader.options(&mut input);
    reader.find_line_tokens(&input);
    reader.items(&mut input);
    reader.marks();
    reader.check_externs();
    reader.note_lint_levels(&lint_levels, 0);
    if reader.errors.is_empty() && reader.source.declaration.sorts.is_empty() {
        let message = "a language needs a sort, as in `pub sort Expr { Num = Int; }`";
        reader.errors.push(syn::Error::new(input.span(), message));
    }
    (reader.source, reader.errors)
}

impl Reader {
    fn word(&mut self, text: String, span: Span) -> Word {
        self.source.spans.push(span);
        Word { text, place: self.source.spans.len() - 1 }
    }

    fn named(&mut self, ident: &Ident) -> Word {
        self.word(tokens::unraw(ident), ident.span())
    }

    fn string(&mut self, input: &mut Cursor, wanted: &str) -> syn::Result<Word> {
        let Some(TokenTree::Literal(literal)) = input.peek(0) else { return Err(input.expected(wanted)) };
        match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(text) if text.suffix().is_empty() => {
                input.take();
                Ok(self.word(text.value(), text.span()))
            }
            syn::Lit::Char(c) => {
                let message = format!("write this in double quotes: {:?}", c.value().to_string());
                Err(syn::Error::new(c.span(), message))
            }
            _ => Err(input.expected(wanted)),
        }
    }

    fn type_ref(&mut self, input: &mut Cursor, depth: usize) -> syn::Result<TypeRef> {
        within_limit(depth, input.span())?;
        let name = input.expect_ident("the name of a sort or token")?;
        if tokens::is_joint(input.peek(0), ':') && input.is_punct(1, ':') && !input.is_group(2, Delimiter::Brace) {
            let message = "a path cannot stand here; give the Rust type a name with `opaque Name = path;`, \
                or limit a sort as in `Op::{Add}`";
            return Err(syn::Error::new(name.span(), message));
        }
        let name = self.named(&name);
        let mut args = Vec::new();
        if input.eat_punct('<') {
            while args.is_empty() || !input.eat_punct('>') {
                args.push(self.type_ref(input, depth + 1)?);
                if !input.is_punct(0, '>') {
                    input.expect_punct(',', "`,` or `>`")?;
                }
            }
        }
        Ok(TypeRef { name, args })
    }
}

fn within_limit(depth: usize, span: Span) -> syn::Result<()> {
    match depth {
        0..=MAX_NESTING => Ok(()),
        _ => Err(syn::Error::new(span, format!("this is nested too deeply, past the limit of {MAX_NESTING}"))),
    }
}

/// An identifier that generated code will declare.
fn new_name(input: &mut Cursor, wanted: &str) -> syn::Result<Ident> {
    let ident = name_or_keyword(input, wanted)?;
    if tokens::is_keyword(&ident.to_string()) {
        let message = format!("`{ident}` is a Rust keyword; choose another name, or write `r#{ident}`");
        return Err(syn::Error::new(ident.span(), message));
    }
    Ok(ident)
}

/// An identifier that generated code can declare, if need be with `r#`.
fn name_or_keyword(input: &mut Cursor, wanted: &str) -> syn::Result<Ident> {
    let ident = input.expect_ident(wanted)?;
    let text = ident.to_string();
    if text.starts_with('$') || tokens::is_never_a_name(&text) {
        return Err(syn::Error::new(ident.span(), format!("`{text}` cannot be a name in Rust; choose another")));
    }
    Ok(ident)
}

/// Whether `code` may be a `T`. Long code is left to the compiler.
fn may_be<T: syn::parse::Parse>(code: &TokenStream) -> bool {
    tokens::is_longer_than(code, MAX_RUST_TOKENS) || syn::parse2::<T>(code.clone()).is_ok()
}

/// A syntax error in generated code would take all the declared items with it, so it is found here.
fn checked_expression(code: TokenStream) -> syn::Result<TokenStream> {
    if may_be::<syn::Expr>(&code) { Ok(code) } else { Err(SpanRange::of(&code).error("expected a Rust expression")) }
}

fn check_type(rust_type: &TokenStream) -> syn::Result<()> {
    let message = if tokens::is_longer_than(rust_type, MAX_RUST_TOKENS) {
        format!("this type has more than {MAX_RUST_TOKENS} tokens; give it a name outside the declaration")
    } else if syn::parse2::<syn::Type>(rust_type.clone()).is_err() {
        "expected a Rust type, and then `;`".to_owned()
    } else {
        return Ok(());
    };
    Err(SpanRange::of(rust_type).error(&message))
}
