//! Reads the items of a declaration, and names their quotation macros.

use super::attributes::{Attributes, is_harmless, name_of, take_own};
use super::delimiters::is_delimited;
use super::keywords::{OWN_ATTRIBUTES, SHARED_NAMES, is_item_keyword, is_lint_level, starts_item};
use super::marks::Own;
use super::{Cursor, MAX_RUST_TOKENS, Reader, check_type, new_name};
use crate::declare::{Item, ItemKind};
use crate::tokens::{self, SpanRange};
use expr_core::compile_time::declaration::{AliasDecl, SortDecl, TokenDecl, Word, is_built_in};
use expr_core::support::wording;
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;

impl Reader {
    pub(super) fn items(&mut self, input: &mut Cursor) {
        while !input.is_empty() {
            if input.eat_punct(';') {
                continue;
            }
            if let Err(error) = self.item(input) {
                self.errors.push(error);
                input.take_until(starts_item);
            }
        }
    }

    fn item(&mut self, input: &mut Cursor) -> syn::Result<()> {
        let mut attributes = Attributes::read(input, &mut self.errors);
        let first_place = self.source.spans.len();
        let visibility = self.visibility(input);
        let is_extern = input.eat_word("extern");
        self.source.declaration.is_extern |= is_extern;
        if is_extern && !tokens::is_word(input.peek(0), "sort") {
            return Err(input.expected("`sort`, since only a sort can be extern"));
        }
        let expected = "`sort`, `type`, `token` or `opaque`";
        let unknown = input.expected(expected);
        let is_known = is_item_keyword(input);
        // An item that lacks its keyword still gets a stand-in.
        let lacks_keyword = !is_known && (input.is_punct(1, '<') || input.is_group(1, Delimiter::Brace));
        let keyword = if lacks_keyword { String::new() } else { input.expect_ident(expected)?.to_string() };
        let name = match new_name(input, &format!("a name for the {keyword}")) {
            Ok(name) => name,
            Err(error) => return Err(if is_known { error } else { unknown }),
        };
        let word = self.named(&name);
        let escapes = attributes.escapes.take_if(|_| keyword == "token" && name == "Str").map(|(escapes, _)| escapes);
        self.refuse_escapes(&attributes);
        let orders = if keyword == "sort" && !is_extern { attributes.take_orders() } else { Vec::new() };
        let Attributes { passed: mut attributes, quote, .. } = attributes;
        let is_other = |attribute: &TokenStream| {
            !is_harmless(attribute) && misplaced(attribute).is_none() && Own::new(attribute).is_none()
        };
        self.has_other_macro = !is_extern && attributes.iter().any(is_other);
        let quote = match keyword.as_str() {
            "token" | "opaque" => {
                self.refuse_quote(quote);
                None
            }
            _ => self.macro_name(&name, quote),
        };
        self.source.items.push(Item {
            name,
            kind: ItemKind::Broken,
            is_extern,
            attributes: Vec::new(),
            visibility,
            quote,
            orders,
        });
        let description =
            if keyword == "sort" || keyword == "token" { self.description(&mut attributes)? } else { None };
        let kind = match keyword.as_str() {
            "sort" if is_extern => {
                self.extern_sort(SortDecl { name: word, description, ..SortDecl::default() }, &mut attributes, input)?
            }
            "sort" => self.sort(SortDecl { name: word, description, ..SortDecl::default() }, input)?,
            "token" => self.token(
                TokenDecl { name: word, description, escapes, ..TokenDecl::default() },
                &mut attributes,
                input,
            )?,
            _ if !is_known => return Err(unknown),
            keyword => self.definition(keyword, word, input)?,
        };
        self.refuse_misplaced(&mut attributes);
        self.note_lint_levels(&attributes, first_place);
        let item = self.source.items.last_mut().expect("it was just pushed");
        (item.kind, item.attributes) = (kind, attributes);
        Ok(())
    }

    /// Takes `#[describe("…")]` away. Any other form of it may be meant for a derive.
    fn description(&mut self, attributes: &mut Vec<TokenStream>) -> syn::Result<Option<String>> {
        let mut rest = attributes.clone();
        let words = take_own(&mut rest, "describe").and_then(|found| {
            let Some((span, arguments)) = found else { return Ok(None) };
            let mut input = arguments.map_or(Cursor::new(quote!(), span), |group| Cursor::inside(&group));
            let words = self.string(&mut input, "the words for it, as in `#[describe(\"a statement\")]`")?;
            input.expect_end("just one string")?;
            match words.text.trim().is_empty() {
                true => Err(syn::Error::new(
                    self.source.spans[words.place],
                    "errors need some words for it, such as \"a statement\"",
                )),
                false => Ok(Some(words.text)),
            }
        });
        if words.is_err() && self.has_other_macro {
            return Ok(None);
        }
        *attributes = rest;
        words
    }

    /// Refuses our own attributes where they have no meaning, unless another macro may read them.
    pub(super) fn refuse_misplaced(&mut self, attributes: &mut Vec<TokenStream>) {
        attributes.retain(|attribute| {
            let Some(message) = misplaced(attribute).filter(|_| !self.has_other_macro) else { return true };
            self.errors.push(SpanRange::of(attribute).error(message));
            false
        });
    }

    fn visibility(&mut self, input: &mut Cursor) -> TokenStream {
        if !tokens::is_word(input.peek(0), "pub") {
            return TokenStream::new();
        }
        let (keyword, scope) = (input.take(), input.eat_group(Delimiter::Parenthesis));
        let written = quote!(#keyword #scope);
        if !tokens::is_longer_than(&written, MAX_RUST_TOKENS) && syn::parse2::<syn::Visibility>(written.clone()).is_ok()
        {
            return written;
        }
        let message = "expected `pub`, `pub(crate)`, `pub(super)` or `pub(in path)`";
        self.errors.push(SpanRange::of(&written).error(message));
        quote!(#keyword)
    }

    /// The attributes of something that has no quotation macro.
    pub(super) fn plain_attributes(&mut self, input: &mut Cursor) -> Vec<TokenStream> {
        let attributes = Attributes::read(input, &mut self.errors);
        self.refuse_escapes(&attributes);
        self.refuse_quote(attributes.quote);
        attributes.passed
    }

    /// Lets the lint levels among `attributes` cover the words that were read since `first_place`.
    pub(super) fn note_lint_levels(&mut self, attributes: &[TokenStream], first_place: usize) {
        for attribute in attributes.iter().rev() {
            if is_lint_level(name_of(attribute).as_ref()) {
                self.source.lint_levels.push((first_place..self.source.spans.len(), attribute.clone()));
            }
        }
    }

    fn refuse_escapes(&mut self, attributes: &Attributes) {
        if let Some((_, span)) = attributes.escapes {
            let message = "`#[escapes]` says how a `Str` is read; put it on `token Str = …;`";
            self.errors.push(syn::Error::new(span, message));
        }
    }

    fn refuse_quote(&mut self, quote: Option<Ident>) {
        let message = "`#[quote]` names the macro of a `sort` or `type` item, and this has none";
        if let Some(name) = quote {
            self.errors.push(syn::Error::new(name.span(), message));
        }
    }

    fn macro_name(&mut self, item: &Ident, chosen: Option<Ident>) -> Option<Ident> {
        let snake = wording::snake_case(&tokens::unraw(item));
        if chosen.is_none() && tokens::is_keyword(&snake) {
            let message = format!(
                "the quotation macro of `{item}` would be `{snake}!`, and that is a Rust keyword; \
                 give it another name with `#[quote(…)]`"
            );
            self.errors.push(syn::Error::new(item.span(), message));
            return None;
        }
        let name = chosen.unwrap_or_else(|| Ident::new(&snake, item.span()));
        let Some(other) = self.source.items.iter().find(|other| other.quote.as_ref() == Some(&name)) else {
            return Some(name);
        };
        // Items of one name are reported with the other duplicates.
        if other.name != *item {
            let message = format!("duplicate quotation macro `{name}!`; rename one of the two with `#[quote(…)]`");
            self.errors.push(syn::Error::new(name.span(), message));
            self.errors.push(syn::Error::new(other.name.span(), format!("`{name}!` is first declared here")));
        }
        None
    }

    /// Reads a `token` item, from after its name.
    fn token(
        &mut self,
        mut token: TokenDecl,
        attributes: &mut Vec<TokenStream>,
        input: &mut Cursor,
    ) -> syn::Result<ItemKind> {
        let has_more = token.description.is_some() || input.is_punct(0, ':');
        self.token_type(&mut token, attributes, input)?;
        // A built-in token can keep its spelling, if the item has something else to say.
        if !has_more || !is_built_in(&token.name.text) || token.escapes.is_some() || input.is_punct(0, '=') {
            input.expect_punct('=', "`=`")?;
            if is_delimited(input) {
                (token.regex, token.delimiters) = Some(self.delimited_token(input)?).unzip();
            } else {
                token.regex = Some(self.string(input, r#"a regular expression, such as r"[0-9]+""#)?);
            }
        }
        self.source.declaration.tokens.push(token);
        self.end_of_item(input);
        Ok(ItemKind::Token)
    }

    /// Reads the `= …;` of a `type` or `opaque` item.
    fn definition(&mut self, keyword: &str, name: Word, input: &mut Cursor) -> syn::Result<ItemKind> {
        if keyword == "type" && input.is_punct(0, '<') {
            let message = "a `type` item names one instance, so it takes no parameters; declare a `sort` with them";
            return Err(syn::Error::new(input.span(), message));
        }
        input.expect_punct('=', "`=`")?;
        let kind = match keyword {
            "type" => {
                let target = self.type_ref(input, 0)?;
                self.source.declaration.aliases.push(AliasDecl { name, target });
                ItemKind::Alias(self.source.declaration.aliases.len() - 1)
            }

            _ if input.is_empty() || input.is_punct(0, ';') || starts_item(input) => {
                return Err(input.expected("a Rust type"));
            }
            _ => {
                self.source.declaration.opaques.push(name);
                let rust_type = input.take_until(|input| input.is_punct(0, ';') || starts_item(input));
                if let Err(error) = check_type(&rust_type) {
                    self.errors.push(error);
                }
                ItemKind::Opaque(rust_type)
            }
        };
        self.end_of_item(input);
        Ok(kind)
    }

    fn end_of_item(&mut self, input: &mut Cursor) {
        if !input.eat_punct(';') && !input.is_empty() {
            self.errors.push(input.expected("`;`"));
            input.take_until(starts_item);
        }
    }
}

/// If `attribute` is one of ours, the error for it.
fn misplaced(attribute: &TokenStream) -> Option<&'static str> {
    let name = name_of(attribute);
    if SHARED_NAMES.iter().any(|option| tokens::is_word(name.as_ref(), option)) {
        return Some("this is an option: write it with `#![…]`, first in the call");
    }
    OWN_ATTRIBUTES.iter().find(|(own, _)| tokens::is_word(name.as_ref(), own)).map(|(_, message)| *message)
}
