//! Reads what only extern sorts have: their types, `#[wrap]`, `#[via]`, `#[complete]`, and the types of tokens.

use super::attributes::{is_harmless, take_own};
use super::marks::Own;
use super::sorts::Written;
use super::templates::TemplateReader;
use super::{Cursor, Reader, check_type, checked_expression, may_be};
use crate::declare::template::{Extern, Meaning, Record, Template, TokenType, Via};
use crate::declare::{Item, ItemKind};
use crate::tokens::{self, SpanRange};
use expr_core::compile_time::declaration::{ProductionDecl, SortDecl, TokenDecl};
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Error;

const INTEGERS: [&str; 12] = ["i64", "i8", "i16", "i32", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// What stands around the templates of a sort.
struct Surroundings {
    wrap: Option<Template>,
    /// The path of the enum that the default templates name, with its `::`.
    owner: TokenStream,
}

impl Reader {
    /// Reads an extern sort, from after its name.
    pub(super) fn extern_sort(
        &mut self,
        mut sort: SortDecl,
        attributes: &mut Vec<TokenStream>,
        input: &mut Cursor,
    ) -> syn::Result<ItemKind> {
        if input.is_punct(0, '<') {
            let message =
                "an extern sort takes no type parameters; name one instance, as in `extern sort Typed = Expr<Type>`";
            return Err(Error::new(input.span(), message));
        }
        let mut rust_type = self.source.ident(&sort.name).into_token_stream();
        if input.eat_punct('=') {
            rust_type = self.rust_type(input, |input| input.is_group(0, Delimiter::Brace) || input.is_punct(0, ';'))?;
        }
        let complete = take_own(attributes, "complete")?;
        if let Some((_, Some(arguments))) = &complete {
            return Err(Error::new(arguments.span(), "`#[complete]` takes no arguments"));
        }
        sort.is_complete = complete.is_some();
        let surroundings = self.surroundings(attributes, &rust_type)?;
        self.refuse_others(
            attributes,
            "an extern sort declares no enum, so this has nothing to apply to; put it on the type itself",
        );

        // A later production of a variant may repeat what the first says, and nothing else.
        let (mut meanings, mut firsts) = (Vec::new(), Vec::<(String, Vec<String>)>::new());
        for mut written in self.productions(input, &mut sort)? {
            let production = &mut sort.productions[written.variant.production];
            let said = written.statements();
            let name = self.source.ident(&production.name);
            match firsts.iter().find(|(known, _)| *known == production.name.text) {
                _ if production.is_forgotten() && said.is_empty() => continue,
                _ if production.is_forgotten() => {
                    self.errors.push(Error::new(
                        name.span(),
                        "a forgotten production leaves no value; give it a name, or remove its template",
                    ));
                }
                Some((_, first)) if said.iter().all(|text| first.contains(text)) => {}
                Some(_) => {
                    let message = format!(
                        "the productions named `{name}` are one variant, so they share the template and attributes of the first; remove those here, or rename the production"
                    );
                    self.errors.push(Error::new(name.span(), message));
                }
                None => {
                    firsts.push((production.name.text.clone(), said));
                    match self.meaning(production, &mut written, &surroundings) {
                        Ok(meaning) => meanings.push(meaning),
                        Err(error) => self.errors.push(error),
                    }
                }
            }
        }
        let own = Extern { rust_type, complete: complete.map(|(span, _)| span), meanings };
        Ok(ItemKind::Extern(self.source.declaration.sorts.push(sort), own))
    }

    pub(super) fn rust_type(&mut self, input: &mut Cursor, ends: fn(&Cursor) -> bool) -> syn::Result<TokenStream> {
        let rust_type = input.take_until(ends);
        if rust_type.is_empty() {
            return Err(input.expected("a Rust type"));
        }
        check_type(&rust_type)?;
        Ok(rust_type)
    }

    fn refuse_others(&mut self, attributes: &[TokenStream], message: &str) {
        for attribute in attributes {
            if !is_harmless(attribute) {
                let message = Own::new(attribute).map_or(message, |own| own.on_extern());
                self.errors.push(SpanRange::of(attribute).error(message));
            }
        }
    }

    fn surroundings(
        &mut self,
        attributes: &mut Vec<TokenStream>,
        rust_type: &TokenStream,
    ) -> syn::Result<Surroundings> {
        let Some((span, arguments)) = take_own(attributes, "wrap")? else {
            // The arguments of `Expr<T>` are inferred, and could not stand in the path of a variant.
            let path = Cursor::new(rust_type.clone(), SpanRange::of(rust_type).first)
                .take_until(|input| input.is_punct(0, '<'));
            return Ok(Surroundings { wrap: None, owner: quote!(#path::) });
        };
        let refusal = Error::new(
            span,
            "`#[wrap]` takes a template with exactly one place, as in `#[wrap(Expr { kind: Kind::_, at: _ })]`",
        );
        let mut reader = TemplateReader { labels: None, uses_span: false };
        let mut wrap = reader.whole(&mut Cursor::inside(&arguments.ok_or_else(|| refusal.clone())?))?;
        self.source.declaration.spans |= reader.uses_span;
        let mut owners = Vec::new();
        wrap.walk(&mut |part| {
            if let Template::Place(owner) = part {
                owners.push(owner.clone());
            }
        });
        if owners.len() == 1 { Ok(Surroundings { wrap: Some(wrap), owner: owners.remove(0) }) } else { Err(refusal) }
    }

    fn meaning(
        &mut self,
        production: &mut ProductionDecl,
        written: &mut Written,
        around: &Surroundings,
    ) -> syn::Result<Meaning> {
        for (index, attributes) in written.variant.fields.iter_mut().enumerate() {
            if let Some((span, arguments)) = take_own(attributes, "indexed")? {
                if arguments.is_some() || !written.sequences.contains(&index) {
                    return Err(Error::new(
                        span,
                        "`#[indexed]` takes no arguments, and stands before a sequence; remove it here",
                    ));
                }
                production.indexed.push(index);
            }
            self.refuse_others(
                attributes,
                "a field of an extern sort takes only `#[indexed]`; put this on the type itself",
            );
        }
        let via = via(&mut written.variant.attributes)?;
        self.refuse_others(
            &written.variant.attributes,
            "a production of an extern sort takes only `#[via]`; put this on the type itself",
        );
        production.has_template = via.is_some() || written.template.is_some() || around.wrap.is_some();
        let template = match (via, &written.template) {
            (Some(_), Some((arrow, _))) => {
                return Err(Error::new(*arrow, "`#[via]` stands in place of a template; remove one of the two"));
            }
            (Some(via), None) => return Ok(Meaning::Via(via)),
            (None, Some((arrow, code))) => self.own_template(production, &mut Cursor::new(code.clone(), *arrow))?,
            (None, None) => self.default_template(production, written, &around.owner)?,
        };
        let Some(mut wrap) = around.wrap.clone() else { return Ok(Meaning::Template(template)) };
        wrap.walk(&mut |part| {
            if let Template::Place(_) = part {
                *part = template.clone();
            }
        });
        Ok(Meaning::Template(wrap))
    }

    fn own_template(&mut self, production: &ProductionDecl, input: &mut Cursor) -> syn::Result<Template> {
        let mut labels = Vec::new();
        for label in &production.labels {
            let message = "a template names the fields by their labels; give each field one, as in `left:Expr`";
            labels.push(
                label
                    .as_ref()
                    .ok_or_else(|| Error::new(self.source.spans[production.name.place], message))?
                    .text
                    .clone(),
            );
        }
        let mut reader = TemplateReader { labels: Some(&labels), uses_span: false };
        let mut template = reader.whole(input)?;
        self.source.declaration.spans |= reader.uses_span;
        let mut is_used = vec![false; labels.len()];
        template.walk(&mut |part| {
            let Template::Field(field, name) = part else { return };
            if std::mem::replace(&mut is_used[*field], true) {
                let message = format!(
                    "`{name}` is used twice, and a pattern could bind only one; for a copy, write `_ = {name}.clone()`"
                );
                self.errors.push(Error::new(name.span(), message));
            }
        });
        for (label, is_used) in production.labels.iter().flatten().zip(is_used) {
            // Two fields with one label are reported as duplicates.
            if !is_used && labels.iter().filter(|other| **other == label.text).count() == 1 {
                let message = format!(
                    "the template does not use `{}`, so its value would be lost; give it a place there",
                    label.text
                );
                self.errors.push(Error::new(self.source.spans[label.place], message));
            }
        }
        Ok(template)
    }

    /// The variant of the production's name, with the fields in order or by their labels.
    fn default_template(
        &self,
        production: &ProductionDecl,
        written: &Written,
        owner: &TokenStream,
    ) -> syn::Result<Template> {
        let name = self.source.ident(&production.name);
        // With the name's span on the whole path, an error underlines the production and not the sort.
        let mut path = tokens::trees(owner.clone());
        for token in &mut path {
            token.set_span(token.span().located_at(name.span()));
        }
        let path = quote!(#(#path)* #name);
        if tokens::trees(owner.clone()).len() == 2 || !may_be::<syn::ExprPath>(&path) {
            let message = format!(
                "this sort's type is no enum with a variant `{name}`; say what the production means after `=>`"
            );
            return Err(Error::new(name.span(), message));
        }
        let (mut parts, mut members) = (Vec::new(), Vec::new());
        for (index, label) in production.labels.iter().enumerate() {
            match label.as_ref().map(|label| self.source.ident(label)) {
                Some(label) => members.push((label.to_token_stream(), Template::Field(index, label))),
                None => parts.push(Template::Field(
                    index,
                    Ident::new(&format!("__{index}"), tokens::generated_at(written.field_spans[index])),
                )),
            }
        }
        Ok(match (parts.is_empty(), members.is_empty()) {
            (true, true) => Template::Constant(path),
            (true, false) => Template::Record(Record { path, members, rest: None, braces: name.span() }),
            (false, _) => Template::Tuple(path, parts, name.span()),
        })
    }

    /// Reads the `: Type` of a token, if it has one.
    pub(super) fn token_type(
        &mut self,
        token: &mut TokenDecl,
        attributes: &mut Vec<TokenStream>,
        input: &mut Cursor,
    ) -> syn::Result<()> {
        if !input.eat_punct(':') {
            return Ok(());
        }
        let rust_type = self.rust_type(input, |input| input.is_punct(0, '=') || input.is_punct(0, ';'))?;
        let (via, written) = (via(attributes)?, rust_type.to_string());
        let written = written.rsplit(':').next().unwrap_or_default().trim();
        let primitives: &[&str] = match token.name.text.as_str() {
            _ if via.is_some() => &[],
            "Int" => &INTEGERS,
            "Float" => &["f32", "f64"],
            "Bool" => &["bool"],
            _ => &[],
        };
        if let [first, ..] = primitives {
            if !primitives.contains(&written) {
                let message = format!(
                    "the type of `{}` must be written as a primitive one, such as `{first}`; for another, put `#[via(build, view)]` on the token",
                    token.name.text
                );
                return Err(SpanRange::of(&rust_type).error(&message));
            }
            token.primitive = Some(written.to_owned());
        }
        token.has_via = via.is_some();
        self.source.token_types.push(TokenType { name: self.source.ident(&token.name), rust_type, via });
        Ok(())
    }

    /// Refuses what does not go with extern sorts, or needs them.
    pub(super) fn check_externs(&mut self) {
        let is_extern = self.source.declaration.is_extern;
        for Item { name, kind, attributes, .. } in &self.source.items {
            let message = match kind {
                ItemKind::Sort(..) if is_extern => {
                    "extern and ordinary sorts do not mix in one call; make this one `extern` too, or move it to a call of its own"
                }
                ItemKind::Alias(_) if is_extern => {
                    "extern sorts have no instances to name; write `extern sort Name = Type<…>`"
                }
                ItemKind::Opaque(_) if is_extern => {
                    "extern sorts have no opaque fields; leave data that is not syntax to `_` in a template"
                }
                ItemKind::Token if is_extern && !attributes.iter().all(is_harmless) => {
                    "a token of extern sorts declares no type, so it takes only `#[describe]`, `#[escapes]` and `#[via]`"
                }
                _ => continue,
            };
            self.errors.push(Error::new(name.span(), message));
        }
        for token in if is_extern { &[][..] } else { &self.source.token_types } {
            let message =
                "only the tokens of extern sorts can have a type of your own; remove it, or declare the sorts `extern`";
            self.errors.push(SpanRange::of(&token.rust_type).error(message));
        }
        if let (Some(option), true) = (self.spans_option, is_extern) {
            self.errors.push(Error::new(
                option,
                "`#![spans]` cannot add a field to your own types; write `_ = #span` in a template",
            ));
        }
    }
}

fn via(attributes: &mut Vec<TokenStream>) -> syn::Result<Option<Via>> {
    let Some((span, arguments)) = take_own(attributes, "via")? else { return Ok(None) };
    let mut input = arguments.map_or(Cursor::new(quote!(), span), |group| Cursor::inside(&group));
    let (build, _, view, _) = (input.take_list_item(), input.take(), input.take_list_item(), input.take());
    if build.is_empty() || view.is_empty() || !input.is_empty() {
        return Err(Error::new(span, "`#[via]` names two functions, as in `#[via(build, view)]`"));
    }
    Ok(Some(Via { build: checked_expression(build)?, view: checked_expression(view)? }))
}
