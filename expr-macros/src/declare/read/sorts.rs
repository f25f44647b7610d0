//! Reads a sort: its type parameters, levels and productions.

use super::keywords::{FIXITIES, fixity_named, starts_level};
use super::{Cursor, Reader, new_name};
use crate::declare::{ItemKind, Variant};
use crate::{choices, tokens};
use expr_core::compile_time::declaration::{SortDecl, Word};
use expr_core::grammar::Fixity;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

impl Reader {
    pub(super) fn sort(&mut self, name: Word, input: &mut Cursor) -> syn::Result<ItemKind> {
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
        Ok(ItemKind::Sort(self.source.declaration.sorts.push(sort), variants))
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
            let first_place = self.source.spans.len();
            match self.production(input, level) {
                Ok((production, fields)) => {
                    self.note_lint_levels(&attributes, first_place);
                    if !production.is_forgotten() {
                        variants.push(Variant { attributes, fields, production: sort.productions.len() });
                    }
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
    let refuse = |message: &str| Err(syn::Error::new(keyword.span(), message));
    let Some(fixity) = fixity_named(keyword) else {
        let mut keywords = Vec::new();
        for fixity in &FIXITIES {
            keywords.push(fixity.keyword());
        }
        let cure = match choices::nearest(&keyword.to_string(), &keywords) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("write {}, or `{keyword} = …;` for a production", choices::list(&keywords, "or")),
        };
        return refuse(&format!("unknown kind of level `{keyword}`; {cure}"));
    };
    if outer_level > 0 {
        refuse("levels do not nest; list them one after another, tightest first")
    } else if !attributes.iter().all(|attribute| tokens::has_word(attribute, "doc")) {
        refuse("a level takes no attributes; put them on its productions")
    } else {
        Ok(fixity)
    }
}
