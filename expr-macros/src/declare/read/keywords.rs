//! The words of the notation, and how to tell that one comes next. After a mistake, the reader skips to such a word.

use super::cursor::Cursor;
use crate::tokens;
use expr_core::grammar::Fixity;
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

pub(super) const ITEMS: [&str; 5] = ["extern", "sort", "type", "token", "opaque"];

pub(super) const FIXITIES: [Fixity; 5] =
    [Fixity::Left, Fixity::Right, Fixity::NonAssoc, Fixity::Prefix, Fixity::Postfix];

/// The name of each option, with an example of its arguments.
pub(super) const OPTIONS: [(&str, &str); 12] = [
    ("module", "(crate::ast)"),
    ("line_comment", r#"("--")"#),
    ("block_comment", r#"("{", "}")"#),
    ("nested_comment", r#"("(*", "*)")"#),
    ("whitespace", r#"(r"[ \t\r\n]")"#),
    ("ignore_case", ""),
    ("contextual", ""),
    ("soft_keywords", r#"("match", "case")"#),
    ("lines", ""),
    ("line_continuation", r#"("\\")"#),
    ("spans", ""),
    ("deterministic", ""),
];

/// The options whose names are left to derives, on an item that has one.
pub(super) const SHARED_NAMES: [&str; 4] = ["contextual", "soft_keywords", "lines", "line_continuation"];

/// The attributes that only some items take, each with the error for any other place.
pub(super) const OWN_ATTRIBUTES: [(&str, &str); 5] = [
    (
        "describe",
        "`#[describe]` gives the words for a sort or token; put it on one, as in `#[describe(\"a statement\")]`",
    ),
    ("complete", "`#[complete]` stands on an `extern sort`; any other sort is complete already"),
    ("wrap", "`#[wrap]` surrounds the templates of an `extern sort`; put it on one"),
    (
        "via",
        "`#[via]` stands on a production of an `extern sort`, or on a token with a type, as in `token Ident: Name;`",
    ),
    ("indexed", "`#[indexed]` stands before a sequence in an `extern sort`"),
];

/// Whether `#[name]` is surely meant for an option. A derive may have an attribute with the name of one of the others.
pub(super) fn is_option(name: &str) -> bool {
    OPTIONS.iter().any(|(known, _)| *known == name) && !SHARED_NAMES.contains(&name)
}

/// Whether the words inside an attribute's brackets set the level of a lint.
pub(super) fn is_lint_level(name: Option<&TokenTree>) -> bool {
    ["allow", "warn", "deny", "forbid"].iter().any(|level| tokens::is_word(name, level))
}

pub(super) fn is_item_keyword(input: &Cursor) -> bool {
    ITEMS.iter().any(|word| tokens::is_word(input.peek(0), word))
}

pub(super) fn starts_item(input: &Cursor) -> bool {
    let is_named = matches!(input.peek(1), Some(TokenTree::Ident(_)));
    tokens::is_word(input.peek(0), "pub")
        || input.is_punct(0, '#') && input.is_group(1, Delimiter::Bracket)
        || is_named && is_item_keyword(input)
}

pub(super) fn fixity_named(keyword: &Ident) -> Option<Fixity> {
    FIXITIES.iter().find(|fixity| keyword == fixity.keyword()).copied()
}

pub(super) fn starts_level(input: &Cursor) -> bool {
    input.is_group(1, Delimiter::Brace)
        && matches!(input.peek(0), Some(TokenTree::Ident(word)) if fixity_named(word).is_some())
}

/// The `[…]` after `#` or `#!`. If the brackets are missing, what they should hold is passed over.
pub(super) fn bracketed(input: &mut Cursor, what: &str) -> syn::Result<Group> {
    input.eat_group(Delimiter::Bracket).ok_or_else(|| {
        let error = input.expected(&format!("{what} in `[…]`"));
        if !starts_item(input) && !input.is_punct(1, '=') {
            input.eat_ident();
            input.eat_group(Delimiter::Parenthesis);
        }
        error
    })
}
