//! Reads sorts, `type` items, tokens and opaque types.

use super::attributes::Attributes;
use super::{Cursor, Reader, new_name};
use crate::declare::{Item, ItemKind};
use crate::tokens;
use expr_core::grammar::{AliasDecl, Fixity, SortDecl, TokenDecl, Word};
use expr_core::wording;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

const ITEMS: [&str; 4] = ["sort", "type", "token", "opaque"];
const FIXITIES: [Fixity; 5] = [Fixity::Left, Fixity::Right, Fixity::NonAssoc, Fixity::Prefix, Fixity::Postfix];

impl Reader {
    pub(super) fn items(&mut self, input: &mut Cursor) {
        while !input.is_empty() {
            if input.eat_punct(';') {
                continue;
            }
            if let Err(error) = self.item(input) {
                self.errors.push(error);
                skip_item(input);
            }
        }
    }

    fn item(&mut self, input: &mut Cursor) -> syn::Result<()> {
        let Attributes { passed: attributes, quote } = Attributes::read(input, &mut self.errors);
        let visibility = visibility(input);
        let unknown = input.expected("`sort`, `type`, `token` or `opaque`");
        let keyword = input.eat_ident().ok_or_else(|| unknown.clone())?.to_string();
        let name = new_name(input, &format!("a name for the {keyword}"));
        let is_known = ITEMS.contains(&keyword.as_str());
        let name = name.map_err(|error| if is_known { error } else { unknown.clone() })?;
        let word = self.named(&name);
        let quote = match keyword.as_str() {
            "token" | "opaque" => {
                self.refuse_quote(quote);
                None
            }
            _ => self.macro_name(&name, quote),
        };
        self.source.items.push(Item { name, kind: ItemKind::Broken, attributes, visibility, quote });
        let kind = match keyword.as_str() {
            "sort" => self.sort(word, input)?,
            _ if !is_known => return Err(unknown),
            keyword => self.definition(keyword, word, input)?,
        };
        self.source.items.last_mut().expect("it was just pushed").kind = kind;
        Ok(())
    }

    fn refuse_quote(&mut self, quote: Option<Ident>) {
        let message = "`#[quote]` names the macro of a `sort` or `type` item, and this has none";
        self.errors.extend(quote.map(|name| syn::Error::new(name.span(), message)));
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

    /// `= …;`
    fn definition(&mut self, keyword: &str, name: Word, input: &mut Cursor) -> syn::Result<ItemKind> {
        input.expect_punct('=', "`=`")?;
        let kind = match keyword {
            "type" => {
                let target = self.type_ref(input, 0)?;
                self.source.declaration.aliases.push(AliasDecl { name, target });
                ItemKind::Alias(self.source.declaration.aliases.len() - 1)
            }
            "token" => {
                let regex = self.string(input, r#"a regular expression, such as r"[0-9]+""#)?;
                self.source.declaration.tokens.push(TokenDecl { name, regex });
                ItemKind::Token
            }
            _ if input.is_empty() || input.is_punct(0, ';') => return Err(input.expected("a Rust type")),
            _ => {
                self.source.declaration.opaques.push(name);
                let rust_type = input.until_semicolon();
                let error = syn::parse2::<syn::Type>(rust_type.clone()).err();
                let message = "expected a Rust type, and then `;`";
                self.errors.extend(error.map(|_| syn::Error::new_spanned(&rust_type, message)));
                return Ok(ItemKind::Opaque(rust_type));
            }
        };
        if !input.eat_punct(';') && !input.is_empty() {
            self.errors.push(input.expected("`;`"));
            skip_item(input);
        }
        Ok(kind)
    }

    fn sort(&mut self, name: Word, input: &mut Cursor) -> syn::Result<ItemKind> {
        let mut sort = SortDecl { name, params: Vec::new(), levels: Vec::new(), productions: Vec::new() };
        if input.eat_punct('<') {
            while !input.eat_punct('>') {
                let param = new_name(input, "the name of a type parameter")?;
                sort.params.push(self.named(&param));
                if !input.is_punct(0, '>') {
                    input.expect_punct(',', "`,` or `>`")?;
                }
            }
        }
        let body = input.eat_group(Delimiter::Brace).ok_or_else(|| input.expected("productions in `{ … }`"))?;
        let mut variants = Vec::new();
        self.productions(&mut Cursor::inside(&body), 0, &mut sort, &mut variants);
        self.source.declaration.sorts.push(sort);
        Ok(ItemKind::Sort(self.source.declaration.sorts.len() - 1, variants))
    }

    fn productions(
        &mut self,
        input: &mut Cursor,
        level: usize,
        sort: &mut SortDecl,
        variants: &mut Vec<Vec<TokenStream>>,
    ) {
        while !input.is_empty() {
            if input.eat_punct(';') {
                continue;
            }
            let attributes = Attributes::read(input, &mut self.errors);
            self.refuse_quote(attributes.quote);
            if let (Some(TokenTree::Ident(keyword)), Some(TokenTree::Group(body))) = (input.peek(0), input.peek(1)) {
                if body.delimiter() == Delimiter::Brace {
                    match fixity(keyword, level, &attributes.passed) {
                        Ok(fixity) => {
                            sort.levels.push(fixity);
                            self.productions(&mut Cursor::inside(body), sort.levels.len(), sort, variants);
                        }
                        Err(error) => self.errors.push(error),
                    }
                    input.take();
                    input.take();
                    continue;
                }
            }
            match self.production(input, level) {
                Ok(production) => {
                    variants.extend((!production.is_forgotten()).then_some(attributes.passed));
                    sort.productions.push(production);
                }
                Err(error) => {
                    self.errors.push(error);
                    input.until_semicolon();
                }
            }
        }
    }
}

fn fixity(keyword: &Ident, outer_level: usize, attributes: &[TokenStream]) -> syn::Result<Fixity> {
    let refuse = |message: String| Err(syn::Error::new(keyword.span(), message));
    let is_doc =
        |attribute: &TokenStream| tokens::deep(attribute.clone()).any(|token| tokens::is_word(Some(&token), "doc"));
    let keywords = FIXITIES.map(Fixity::keyword);
    match FIXITIES.into_iter().find(|fixity| keyword == fixity.keyword()) {
        Some(_) if outer_level > 0 => refuse("levels do not nest; list them one after another, tightest first".into()),
        Some(_) if !attributes.iter().all(is_doc) => {
            refuse("a level takes no attributes; put them on its productions".into())
        }
        Some(fixity) => Ok(fixity),
        None => refuse(match wording::nearest(&keyword.to_string(), keywords) {
            Some(near) => format!("unknown kind of level `{keyword}`; did you mean `{near}`?"),
            None => format!(
                "unknown kind of level `{keyword}`; write {}, or `{keyword} = …;` for a production",
                wording::list(&keywords.map(wording::quoted), "or")
            ),
        }),
    }
}

fn visibility(input: &mut Cursor) -> TokenStream {
    if !tokens::is_word(input.peek(0), "pub") {
        return TokenStream::new();
    }
    let (keyword, scope) = (input.take(), input.eat_group(Delimiter::Parenthesis));
    quote!(#keyword #scope)
}

/// Goes on to where an item may start.
fn skip_item(input: &mut Cursor) {
    let starts_item = |input: &Cursor| {
        matches!(input.peek(1), Some(TokenTree::Ident(_)))
            && ["pub"].iter().chain(&ITEMS).any(|word| tokens::is_word(input.peek(0), word))
    };
    while !input.is_empty() && !starts_item(input) {
        input.take();
    }
}
