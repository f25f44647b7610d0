//! Reads a template: what follows `=>`, or stands in `#[wrap]`.

use super::{Cursor, checked_expression, may_be, name_or_keyword, within_limit};
use crate::choices;
use crate::declare::template::{Record, Template};
use crate::tokens::{self, SpanRange};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Error;

/// The local that `#span` stands for.
pub const SPAN: &str = "__span";

pub struct TemplateReader<'a> {
    /// The label of each field of the production; `None` inside `#[wrap]`.
    pub labels: Option<&'a [String]>,
    pub uses_span: bool,
}

impl TemplateReader<'_> {
    /// Reads all of `input` as one template.
    pub fn whole(&mut self, input: &mut Cursor) -> syn::Result<Template> {
        let template = self.template(input, 0)?;
        input.expect_end_or(
            "the end of the template",
            "for a value that no pattern can match, use `#[via(build, view)]`",
        )?;
        Ok(template)
    }

    fn template(&mut self, input: &mut Cursor, depth: usize) -> syn::Result<Template> {
        let span = input.span();
        within_limit(depth, span)?;
        if input.eat_word("_") {
            let value = if input.eat_punct('=') { Some(self.expression(input)?) } else { None };
            return Ok(Template::Ignored(span, value));
        } else if let Some(group) = input.eat_group(Delimiter::Parenthesis) {
            let has_comma = tokens::trees(group.stream()).iter().any(|token| tokens::is_punct(Some(token), ','));
            let mut parts = self.list(&group, depth)?;
            return Ok(if parts.len() == 1 && !has_comma {
                parts.remove(0)
            } else {
                Template::Tuple(quote!(), parts, span)
            });
        }
        let sign = if input.is_punct(0, '-') { input.take() } else { None };
        match input.peek(0) {
            Some(TokenTree::Literal(literal))
                if sign.is_none() || literal.to_string().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                let literal = input.take();
                Ok(Template::Constant(quote!(#sign #literal)))
            }
            Some(TokenTree::Ident(_)) if sign.is_none() => self.after_path(input, depth),
            _ if input.is_punct(0, ':') && sign.is_none() => self.after_path(input, depth),
            _ if input.is_punct(0, '#') => Err(Error::new(span, "a pattern cannot match this; write `_ = #span`")),
            _ => Err(input.expected("a label, `_`, a constant, a tuple, a struct or a variant")),
        }
    }

    /// Reads a template that starts with a path.
    fn after_path(&mut self, input: &mut Cursor, depth: usize) -> syn::Result<Template> {
        let (mut path, mut names) = (TokenStream::new(), Vec::new());
        loop {
            if input.is_punct(0, ':') && input.is_punct(1, ':') {
                path.extend([input.take(), input.take()].into_iter().flatten());
            } else if !path.is_empty() {
                break;
            }
            let span = input.span();
            if input.is_punct(0, '<') {
                path.extend(input.take_type_arguments());
            } else if !input.eat_word("_") {
                let name = input.expect_ident("the rest of the path")?;
                name.to_tokens(&mut path);
                names.push(name);
            } else if self.labels.is_none() {
                return checked_path(&quote!(#path Variant), span).map(|()| Template::Place(path));
            } else {
                return Err(Error::new(span, "only `#[wrap]` has a place such as `Kind::_`; name the variant here"));
            }
        }
        let Some(last) = names.last() else { return Err(input.expected("the rest of the path")) };
        // A name on its own may be a keyword, as the label `else` is.
        let is_name = tokens::trees(path.clone()).len() == 1 && !matches!(input.peek(0), Some(TokenTree::Group(_)));
        if !is_name {
            checked_path(&path, last.span())?;
        }
        let is_function = last.to_string().starts_with(char::is_lowercase);
        let not_a_pattern = |what: &str| {
            let message = format!(
                "a pattern cannot undo {what}; write `_ = …` for a value that is not syntax, or use `#[via(build, view)]`"
            );
            Err(SpanRange::of(&path).error(&message))
        };
        if let Some(group) = input.eat_group(Delimiter::Brace) {
            Ok(Template::Record(self.record(path, &group, depth)?))
        } else if let Some(group) = input.eat_group(Delimiter::Parenthesis) {
            let is_pointer = matches!(&names[..], [.., owner, new] if new == "new" && (owner == "Box" || owner == "Rc" || owner == "Arc"));
            if is_function && !is_pointer {
                return not_a_pattern("a call of a function");
            }
            let mut parts = self.list(&group, depth)?;
            match (is_pointer, parts.len()) {
                (false, _) => Ok(Template::Tuple(path, parts, group.span())),
                (true, 1) => Ok(Template::Pointer(path, Box::new(parts.remove(0)))),
                (true, _) => Err(Error::new(group.span(), "a pointer holds one value; put several in a tuple")),
            }
        } else if input.is_punct(0, '!') {
            not_a_pattern("a macro")
        } else if is_name {
            self.name(last)
        } else {
            Ok(Template::Constant(path))
        }
    }

    /// A name on its own is a label, or else a constant.
    fn name(&self, name: &Ident) -> syn::Result<Template> {
        let (text, labels) = (tokens::unraw(name), self.labels.unwrap_or_default());
        if let Some(field) = labels.iter().position(|label| *label == text) {
            return Ok(Template::Field(field, tokens::name(&text, name.span())));
        } else if text.starts_with(char::is_uppercase) || name == "true" || name == "false" {
            return Ok(Template::Constant(name.to_token_stream()));
        }
        let known: Vec<&str> = labels.iter().map(String::as_str).collect();
        let cure = match choices::nearest(&text, &known) {
            _ if self.labels.is_none() => "`#[wrap]` has no fields, so write `_`, or `_ = expression`".to_owned(),
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("label one as in `{text}:Expr`, or write `_` for a value that is not syntax"),
        };
        Err(Error::new(name.span(), format!("no field has the label `{text}`; {cure}")))
    }

    fn list(&mut self, group: &Group, depth: usize) -> syn::Result<Vec<Template>> {
        let (mut input, mut parts) = (Cursor::inside(group), Vec::new());
        while !input.is_empty() {
            parts.push(self.template(&mut input, depth + 1)?);
            end_of_part(&mut input)?;
        }
        Ok(parts)
    }

    fn record(&mut self, path: TokenStream, group: &Group, depth: usize) -> syn::Result<Record> {
        let mut record = Record { path, members: Vec::new(), rest: None, braces: group.span() };
        let input = &mut Cursor::inside(group);
        while !input.is_empty() {
            let span = input.span();
            if input.is_punct(1, '.') && input.eat_punct('.') && input.eat_punct('.') {
                record.rest = Some((span, if input.is_empty() { None } else { Some(self.expression(input)?) }));
                input.expect_end("`}` after the rest of the fields")?;
                break;
            }
            let member = match input.peek(0) {
                Some(TokenTree::Literal(number))
                    if number.to_string().parse::<u16>().is_ok() && input.is_punct(1, ':') =>
                {
                    number.to_token_stream()
                }
                Some(TokenTree::Ident(name)) => {
                    let name = name_or_keyword(&mut Cursor::new(name.to_token_stream(), span), "the name of a field")?;
                    tokens::name(&tokens::unraw(&name), span).into_token_stream()
                }
                _ => return Err(input.expected("the name of a field, or `..`")),
            };
            if input.is_punct(1, ':') {
                input.take();
                input.take();
            }
            record.members.push((member, self.template(input, depth + 1)?));
            end_of_part(input)?;
        }
        Ok(record)
    }

    fn expression(&mut self, input: &mut Cursor) -> syn::Result<TokenStream> {
        match input.take_list_item() {
            code if code.is_empty() => Err(input.expected("a Rust expression")),
            code => checked_expression(self.with_span(code, 0)?),
        }
    }

    /// Replaces each `#span` in `code`.
    fn with_span(&mut self, code: TokenStream, depth: usize) -> syn::Result<TokenStream> {
        let (mut input, mut out) = (tokens::trees(code).into_iter().peekable(), TokenStream::new());
        while let Some(token) = input.next() {
            within_limit(depth, token.span())?;
            if let TokenTree::Group(group) = &token {
                tokens::group(group.delimiter(), self.with_span(group.stream(), depth + 1)?, group.span())
                    .to_tokens(&mut out);
            } else if let Some(TokenTree::Ident(word)) = input.peek().filter(|_| tokens::is_punct(Some(&token), '#')) {
                if word != "span" {
                    return Err(Error::new(
                        word.span(),
                        "the only antiquotation in a template is `#span`; name a field by its label alone",
                    ));
                }
                self.uses_span = true;
                let (at, local) = (tokens::generated_at(word.span()), Ident::new(SPAN, Span::call_site()));
                out.extend(quote::quote_spanned!(at=> __p::Clone::clone(&#local)));
                input.next();
            } else {
                token.to_tokens(&mut out);
            }
        }
        Ok(out)
    }
}

fn checked_path(path: &TokenStream, at: Span) -> syn::Result<()> {
    match may_be::<syn::ExprPath>(path) {
        true => Ok(()),
        false => Err(Error::new(at, "expected the path of a struct, variant or constant, such as `ast::Kind::Num`")),
    }
}

fn end_of_part(input: &mut Cursor) -> syn::Result<()> {
    match input.eat_punct(',') {
        true => Ok(()),
        false => input.expect_end_or(
            "`,`",
            "for a value that is not syntax, write `_ = expression`, and to convert a field, use `#[via(build, view)]`",
        ),
    }
}
