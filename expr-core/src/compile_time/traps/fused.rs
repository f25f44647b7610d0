//! Finds terminals such as `");"`, which the lexer takes whole even where `)` and `;` were meant.
//!
//! An operator such as `--` or `>>` does the same, but every programmer expects that of it.

use crate::cfg::{Cfg, GoalPart, Item, Part, TokenSet, Viable};
use crate::grammar::{Grammar, TokenId};
use crate::support::ids::IdVec;
use crate::support::wording::{list, quoted};

/// Each such terminal, with its warning.
pub(super) fn find(grammar: &Grammar) -> Vec<(TokenId, String)> {
    // Under `#![contextual]`, the lexer takes such a terminal apart where it has to.
    let terminals: Vec<(TokenId, String)> = (grammar.tokens.entries())
        .filter(|&(id, _)| grammar.is_spelt_terminal(id) && !grammar.contextual)
        .map(|(id, token)| (id, if grammar.ignore_case { token.name.to_lowercase() } else { token.name.clone() }))
        .collect();
    let mut suspects: Vec<&(TokenId, String)> =
        terminals.iter().filter(|(_, text)| !is_operator_or_word(text)).collect();
    suspects.retain(|(_, text)| split(text, &terminals, &|_, _| true).is_some());
    // Most grammars have no suspect, and need not pay for the rest.
    let Some(cfg) = (!suspects.is_empty()).then(|| Cfg::new(grammar, None).ok()).flatten() else { return Vec::new() };
    let viable = cfg.viable_tokens();
    let warning = |(token, text): &(TokenId, String)| {
        let followers = followers(grammar, &cfg, &viable, *token);
        let parts = split(text, &terminals, &|first, second| followers[first].contains(second))?;
        let parts: Vec<&str> = parts.iter().map(|&part| grammar.tokens[part].name.as_str()).collect();
        let message = format!(
            "{} is one token, so a text in which {} touch cannot be read as those terminals; write them apart: {}",
            quoted(&grammar.tokens[*token].name),
            list(&parts.iter().map(|part| quoted(part)).collect::<Vec<_>>(), "and"),
            parts.iter().map(|part| format!("{part:?}")).collect::<Vec<_>>().join(" "),
        );
        Some((*token, message))
    };
    suspects.into_iter().filter_map(warning).collect()
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_operator_or_word(text: &str) -> bool {
    text.chars().all(is_letter) || !text.contains(|c| is_letter(c) || "()[]{},;".contains(c))
}

/// Two or more terminals that make up `text` without cutting a word, of which each `may_precede` the next.
fn split(
    text: &str,
    terminals: &[(TokenId, String)],
    may_precede: &dyn Fn(TokenId, TokenId) -> bool,
) -> Option<Vec<TokenId>> {
    // For each offset, ways to get there that end with different terminals.
    let mut ways: Vec<Vec<Vec<TokenId>>> = vec![Vec::new(); text.len() + 1];
    ways[0].push(Vec::new());
    for (start, _) in text.char_indices() {
        if ways[start].is_empty() || (text[..start].ends_with(is_letter) && text[start..].starts_with(is_letter)) {
            continue;
        }
        for (token, part) in
            terminals.iter().filter(|(_, part)| part != text && text[start..].starts_with(part.as_str()))
        {
            if let Some(way) = ways[start].iter().find(|way| way.last().is_none_or(|&last| may_precede(last, *token))) {
                let longer = [&way[..], &[*token]].concat();
                ways[start + part.len()].push(longer);
            }
        }
    }
    ways.pop()?.pop()
}

/// Whether the rule of `item` has a twin with `fused` after the dot, as `Tuple = "(" Expr* ")"` has in
/// `Unit = "()"`. Then the text is still read, by the twin.
fn has_twin(cfg: &Cfg, item: &Item, fused: TokenId) -> bool {
    let rule = &cfg.goal_rules[item.rule];
    let (before, after) = rule.parts.split_at(item.dot);
    let is_twin = |&other: &_| match cfg.goal_rules[other].parts.strip_prefix(before) {
        Some([next, rest @ ..]) => next.part == Part::Token(fused) && after[1..].ends_with(rest),
        _ => false,
    };
    (before.is_empty() || after.len() > 1) && cfg.goals[rule.lhs].rules.iter().any(is_twin)
}

/// For each token, those that can come right after it in a place where `fused` would be refused.
fn followers(grammar: &Grammar, cfg: &Cfg, viable: &Viable, fused: TokenId) -> IdVec<TokenId, TokenSet> {
    let mut followers = grammar.tokens.table(cfg.no_tokens());
    for (id, item) in cfg.items.entries() {
        if let Some(GoalPart { part: Part::Token(token), .. }) = item.next
            && !cfg.bounds.admissions[item.rule].is_empty()
            && !has_twin(cfg, item, fused)
        {
            followers[token].add(viable.tokens(id.after(1)));
        }
    }
    followers
}
