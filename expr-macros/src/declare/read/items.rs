//! Reads sorts, `type` items, tokens and opaque types.

use super::attributes::Attributes;
use super::{Cursor, Reader, new_name};
use crate::declare::{Item, ItemKind, Variant};
use crate::tokens;
use expr_core::declaration::{AliasDecl, SortDecl, TokenDecl, Word};
use expr_core::grammar::Fixity;
use expr_core::wording;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

const ITEMS: [&str; 4] = ["sort", "type", "token", "opaque"];
const FIXITIES: [Fixity; 5] = [Fixity::Left, Fixity::Right, Fixity::NonAssoc, Fixity::Prefix, Fixity::Postfix];
/// Of a type or visibility, on which syn recurses with no limit of its own.
const MAX_RUST_TOKENS: usize = 100;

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
        let Attributes { passed: attributes, quote } = Attributes::read(input, &mut self.errors);
        let visibility = self.visibility(input);
        let unknown = input.expected("`sort`, `type`, `token` or `opaque`");
        // An item that lacks its keyword still gets a stand-in.
        let has_keyword = ITEMS.iter().any(|word| tokens::is_word(input.peek(0), word))
            || !(input.is_punct(1, '<') || input.is_group(1, Delimiter::Brace));
        let keyword =
            if has_keyword { input.eat_ident().ok_or_else(|| unknown.clone())?.to_string() } else { String::new() };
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

    fn visibility(&mut self, input: &mut Cursor) -> TokenStream {
        if !tokens::is_word(input.peek(0), "pub") {
            return TokenStream::new();
        }
        let (keyword, scope) = (input.take(), input.eat_group(Delimiter::Parenthesis));
        let written = quote!(#keyword #scope);
        if is_short(&written) && syn::parse2::<syn::Visibility>(written.clone()).is_ok() {
            return written;
        }
        let message = "expected `pub`, `pub(crate)`, `pub(super)` or `pub(in path)`";
        self.errors.push(syn::Error::new_spanned(written, message));
        quote!(#keyword)
    }

    /// The attributes of something that has no quotation macro.
    pub(super) fn plain_attributes(&mut self, input: &mut Cursor) -> Vec<TokenStream> {
        let Attributes { passed, quote } = Attributes::read(input, &mut self.errors);
        self.refuse_quote(quote);
        passed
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
            "token" => {
                let regex = self.string(input, r#"a regular expression, such as r"[0-9]+""#)?;
                self.source.declaration.tokens.push(TokenDecl { name, regex });
                ItemKind::Token
            }
            _ if input.is_empty() || input.is_punct(0, ';') || starts_item(input) => {
                return Err(input.expected("a Rust type"));
            }
            _ => {
                self.source.declaration.opaques.push(name);
                let rust_type = input.take_until(|input| input.is_punct(0, ';') || starts_item(input));
                self.errors.extend(check_type(&rust_type).err());
                ItemKind::Opaque(rust_type)
            }
        };
        if !input.eat_punct(';') && !input.is_empty() {
            self.errors.push(input.expected("`;`"));
            input.take_until(starts_item);
        }
        Ok(kind)
    }

    fn sort(&mut self, name: Word, input: &mut Cursor) -> syn::Result<ItemKind> {
        let mut sort = SortDecl { name, params: Vec::new(), levels: Vec::new(), productions: Vec::new() };
        if input.eat_punct('<') {
            while !input.eat_punct('>') {
                let param = new_name(input, "the name of a type parameter")?;
                sort.params.push(self.named(&param));
                if input.is_punct(0, ':') {
                    let message = "a type parameter takes no bounds; put them on the functions that use the sort";
                    return Err(syn::Error::new(input.span(), message));
                } else if !input.is_punct(0, '>') {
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

    fn productions(&mut self, input: &mut Cursor, level: usize, sort: &mut SortDecl, variants: &mut Vec<Variant>) {
        while !input.is_empty() {
            if input.eat_punct(';') {
                continue;
            }
            let attributes = self.plain_attributes(input);
            if let (Some(TokenTree::Ident(keyword)), Some(TokenTree::Group(body))) = (input.peek(0), input.peek(1)) {
                if body.delimiter() == Delimiter::Brace {
                    match fixity(keyword, level, &attributes) {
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
                Ok((production, fields)) => {
                    variants.extend((!production.is_forgotten()).then_some(Variant { attributes, fields }));
                    sort.productions.push(production);
                }
                Err(error) => {
                    self.errors.push(error);
                    input.take_until(|input| input.is_punct(0, ';') || starts_level(input));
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

fn is_short(rust: &TokenStream) -> bool {
    tokens::deep(rust.clone()).nth(MAX_RUST_TOKENS).is_none()
}

fn check_type(rust_type: &TokenStream) -> syn::Result<()> {
    let message = if !is_short(rust_type) {
        format!("this type has more than {MAX_RUST_TOKENS} tokens; give it a name outside the declaration")
    } else if syn::parse2::<syn::Type>(rust_type.clone()).is_err() {
        "expected a Rust type, and then `;`".to_owned()
    } else {
        return Ok(());
    };
    Err(syn::Error::new_spanned(rust_type, message))
}

pub(super) fn starts_level(input: &Cursor) -> bool {
    FIXITIES.iter().any(|fixity| tokens::is_word(input.peek(0), fixity.keyword()))
        && input.is_group(1, Delimiter::Brace)
}

pub(super) fn starts_item(input: &Cursor) -> bool {
    let is_named = matches!(input.peek(1), Some(TokenTree::Ident(_)));
    tokens::is_word(input.peek(0), "pub")
        || input.is_punct(0, '#') && input.is_group(1, Delimiter::Bracket)
        || is_named && ITEMS.iter().any(|word| tokens::is_word(input.peek(0), word))
}
