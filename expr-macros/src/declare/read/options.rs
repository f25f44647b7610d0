//! Reads `#![…]`.

use super::keywords::{ITEMS, OPTIONS, bracketed, is_lint_level};
use super::{Cursor, Reader};
use crate::{choices, tokens};
use expr_core::compile_time::declaration::{CommentDecl, LINE_TOKENS};
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;

impl Reader {
    /// Returns the lint levels among them, such as `#![allow(deprecated)]`, as outer attributes.
    pub(super) fn options(&mut self, input: &mut Cursor) -> Vec<TokenStream> {
        let mut levels = Vec::new();
        while input.is_punct(0, '#') && input.is_punct(1, '!') {
            input.take();
            input.take();
            let option = bracketed(input, "an option");
            match option {
                Ok(option) if is_lint_level(Cursor::inside(&option).peek(0)) => levels.push(quote!(# #option)),
                option => {
                    let read = option.and_then(|option| self.option(&mut Cursor::inside(&option)));
                    self.errors.extend(read.err());
                }
            }
        }
        levels
    }

    /// Under `#![lines]`, an item among the rest of `input` may hide one of the line tokens.
    pub(super) fn find_line_tokens(&mut self, input: &Cursor) {
        if self.source.declaration.lines.is_some() {
            self.line_tokens = LINE_TOKENS.to_vec();
            for ahead in (0..).take_while(|&ahead| input.peek(ahead).is_some()) {
                if ITEMS.iter().any(|keyword| tokens::is_word(input.peek(ahead), keyword)) {
                    self.line_tokens.retain(|name| !tokens::is_word(input.peek(ahead + 1), name));
                }
            }
        }
    }

    fn option(&mut self, input: &mut Cursor) -> syn::Result<()> {
        let ident = input.expect_ident("the name of an option")?;
        let name = ident.to_string();
        let Some((_, example)) = OPTIONS.iter().find(|(known, _)| *known == name) else {
            // `//!` is a comment like any other.
            return if name == "doc" { Ok(()) } else { Err(unknown_option(&ident)) };
        };
        let other_form = if name == "lines" { " or `#![lines(strict)]`" } else { "" };
        let misused =
            || syn::Error::new(ident.span(), format!("write this option as `#![{name}{example}]`{other_form}"));
        let arguments = input.eat_group(Delimiter::Parenthesis);
        let (has_arguments, has_tag) =
            (arguments.is_some(), matches!(&arguments, Some(group) if tokens::has_word(&group.stream(), "tag")));
        if (has_arguments == example.is_empty() && name != "lines") || !input.is_empty() {
            return Err(misused());
        }
        let mut arguments = match &arguments {
            Some(arguments) => Cursor::inside(arguments),
            None => Cursor::new(Default::default(), ident.span()),
        };
        let repeated = || Err(syn::Error::new(ident.span(), format!("`#![{name}]` can be given only once")));
        match name.as_str() {
            "ignore_case" => self.source.declaration.ignore_case = true,
            "spans" => (self.source.declaration.spans, self.spans_option) = (true, Some(ident.span())),
            "deterministic" => self.source.deterministic = Some(ident.span()),
            "contextual" => self.source.declaration.contextual = true,
            "lines" if self.source.declaration.lines.is_some() => return repeated(),
            "lines" => {
                // Even with a mistake here, `EOL` should not be reported as unknown.
                self.source.declaration.lines = Some(has_arguments);
                if has_arguments && !(arguments.eat_word("strict") && arguments.is_empty()) {
                    return Err(misused());
                }
            }
            "line_continuation" if self.source.declaration.line_continuation.is_some() => return repeated(),
            "block_comment" if has_tag => {
                let comment = self.tagged_comment(&mut arguments)?;
                self.source.declaration.comments.push(comment);
            }
            "line_comment" | "nested_comment" if has_tag => {
                return Err(syn::Error::new(ident.span(), "only a `#![block_comment]` can have a tag"));
            }
            "module" if !self.source.module.is_empty() => return repeated(),
            "module" => self.source.module = module_path(&mut arguments)?,
            "whitespace" if self.source.declaration.whitespace.is_some() => return repeated(),
            _ => {
                let mut strings = Vec::new();
                while !arguments.is_empty() {
                    strings.push(self.string(&mut arguments, "a string")?);
                    if !arguments.is_empty() {
                        arguments.expect_punct(',', "`,`")?;
                    }
                }
                let declaration = &mut self.source.declaration;
                match (name.as_str(), &strings[..]) {
                    ("soft_keywords", [_, ..]) => declaration.soft_keywords.append(&mut strings),
                    ("line_continuation", [mark]) => declaration.line_continuation = Some(mark.clone()),
                    ("whitespace", [regex]) => declaration.whitespace = Some(regex.clone()),
                    ("line_comment", [open]) | ("block_comment" | "nested_comment", [open, _]) => {
                        let (open, close) = (open.clone(), strings.get(1).cloned());
                        declaration.comments.push(CommentDecl {
                            open,
                            close,
                            nests: name == "nested_comment",
                            delimiters: None,
                        });
                    }
                    _ => return Err(misused()),
                }
            }
        }
        Ok(())
    }
}

fn unknown_option(ident: &Ident) -> syn::Error {
    let mut names = Vec::new();
    for (name, _) in &OPTIONS {
        names.push(*name);
    }
    let cure = match choices::nearest(&ident.to_string(), &names) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the options are {}", choices::list(&names, "and")),
    };
    syn::Error::new(ident.span(), format!("unknown option `{ident}`; {cure}"))
}

fn module_path(input: &mut Cursor) -> syn::Result<Vec<Ident>> {
    let wanted = "a path that starts with `crate`, such as `crate::ast`";
    if !tokens::is_word(input.peek(0), "crate") && !tokens::is_word(input.peek(0), "$crate") {
        return Err(input.expected(wanted));
    }
    let mut path = vec![input.expect_ident(wanted)?];
    while !input.is_empty() {
        input.expect_punct(':', "`::`")?;
        input.expect_punct(':', "`::`")?;
        path.push(super::new_name(input, "the name of a module")?);
    }
    Ok(path)
}
