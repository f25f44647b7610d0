//! Reads a sort: its type parameters, levels and productions.

use super::attributes::is_harmless;
use super::keywords::{FIXITIES, fixity_named, starts_level};
use super::{Cursor, Reader, new_name};
use crate::declare::{ItemKind, Variant};
use crate::{choices, tokens};
use expr_core::compile_time::declaration::SortDecl;
use expr_core::grammar::Fixity;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

/// The Rust around one production.
pub(super) struct Written {
    pub variant: Variant,
    /// Where each field stands.
    pub field_spans: Vec<Span>,
    /// The indices of the fields that are sequences.
    pub sequences: Vec<usize>,
    /// Where `=>` stands, and what follows it.
    pub template: Option<(Span, TokenStream)>,
}

impl Written {
    /// Each thing that it says about its value in an extern sort, as text for comparison.
    pub fn statements(&self) -> Vec<String> {
        let mut texts = Vec::new();
        texts.extend(self.template.as_ref().map(|(_, code)| format!("=> {code}")));
        for (index, attributes) in self.variant.fields.iter().chain([&self.variant.attributes]).enumerate() {
            for attribute in attributes {
                if !is_harmless(attribute) {
                    texts.push(format!("{index} {attribute}"));
                }
            }
        }
        texts
    }
}

impl Reader {
    /// Reads a sort that is not extern, from after its name.
    pub(super) fn sort(&mut self, mut sort: SortDecl, input: &mut Cursor) -> syn::Result<ItemKind> {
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
        let mut variants: Vec<Variant> = Vec::new();
        for Written { mut variant, template, .. } in self.productions(input, &mut sort)? {
            if let Some((arrow, _)) = template {
                let message =
                    "only a production of an `extern sort` has a template; remove this, or declare the sort `extern`";
                self.errors.push(syn::Error::new(arrow, message));
            }
            self.refuse_misplaced(&mut variant.attributes);
            for attributes in &mut variant.fields {
                self.refuse_misplaced(attributes);
            }
            let own = &sort.productions[variant.production];
            match variants.iter_mut().find(|first| sort.productions[first.production].name.text == own.name.text) {
                Some(first) => first.merge(variant),
                None if own.is_forgotten() => self.refuse_marks(&variant.attributes),
                None => variants.push(variant),
            }
        }
        Ok(ItemKind::Sort(self.source.declaration.sorts.push(sort), variants))
    }

    /// Reads the `{ … }` of a sort.
    pub(super) fn productions(&mut self, input: &mut Cursor, sort: &mut SortDecl) -> syn::Result<Vec<Written>> {
        let body = input.eat_group(Delimiter::Brace).ok_or_else(|| input.expected("productions in `{ … }`"))?;
        let mut all = Vec::new();
        self.level(&mut Cursor::inside(&body), 0, sort, &mut all);
        Ok(all)
    }

    fn level(&mut self, input: &mut Cursor, level: usize, sort: &mut SortDecl, all: &mut Vec<Written>) {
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
                            self.level(&mut Cursor::inside(body), sort.levels.len(), sort, all);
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
                    let variant = Variant { attributes, fields: Vec::new(), production: sort.productions.len() };
                    let mut written =
                        Written { variant, field_spans: Vec::new(), sequences: Vec::new(), template: template(input) };
                    for (index, field) in fields.into_iter().enumerate() {
                        written.variant.fields.push(field.attributes);
                        written.field_spans.push(field.span);
                        written.sequences.extend(field.is_sequence.then_some(index));
                    }
                    all.push(written);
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

/// Takes `=> template`, if that comes next.
fn template(input: &mut Cursor) -> Option<(Span, TokenStream)> {
    let arrow = input.span();
    (input.is_arrow(0) && input.eat_punct('=') && input.eat_punct('>'))
        .then(|| (arrow, input.take_until(|input| input.is_punct(0, ';'))))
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
