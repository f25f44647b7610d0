//! Finds terminals such as `");"`, which the lexer takes whole even where `)` and `;` were meant.
//!
//! An operator such as `--` or `>>` does the same, but every programmer expects that of it.

use crate::cfg::{Cfg, Dot, NONE, TokenSet};
use crate::grammar::{Grammar, TokenKind};
use crate::wording::{list, quoted};

/// Each such terminal, with its warning.
pub(super) fn find(grammar: &Grammar) -> Vec<(usize, String)> {
    let terminals: Vec<(usize, String)> = (grammar.tokens.iter().enumerate().skip(1))
        .filter(|(_, token)| token.kind == TokenKind::Terminal)
        .map(|(id, token)| (id, if grammar.ignore_case { token.name.to_lowercase() } else { token.name.clone() }))
        .collect();
    let mut suspects: Vec<&(usize, String)> = terminals.iter().filter(|(_, text)| !is_operator_or_word(text)).collect();
    suspects.retain(|(_, text)| split(text, &terminals, &|_, _| true).is_some());
    // Most grammars have no suspect, and need not pay for the rest.
    let Some(cfg) = (!suspects.is_empty()).then(|| Cfg::new(grammar, None).ok()).flatten() else { return Vec::new() };
    let viable = cfg.viable_tokens();
    let warning = |(token, text): &(usize, String)| {
        let followers = followers(&cfg, &viable, *token);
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
fn split(text: &str, terminals: &[(usize, String)], may_precede: &dyn Fn(usize, usize) -> bool) -> Option<Vec<usize>> {
    // For each offset, ways to get there that end with different terminals.
    let mut ways: Vec<Vec<Vec<usize>>> = vec![Vec::new(); text.len() + 1];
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

/// Whether the rule of `dot` has a twin with `fused` in that place, as `Tuple = "(" Expr* ")"` has in
/// `Unit = "()"`. Then the text is still read, by the twin.
fn has_twin(cfg: &Cfg, dot: &Dot, fused: usize) -> bool {
    let rule = &cfg.rules[dot.rule];
    let (before, after) = rule.slots.split_at(dot.passed);
    let is_twin = |&other: &usize| match cfg.rules[other].slots.strip_prefix(before) {
        Some([slot, rest @ ..]) => slot.token == fused && after[1..].ends_with(rest),
        _ => false,
    };
    (before.is_empty() || after.len() > 1) && cfg.nonterminals[rule.lhs].rules.iter().any(is_twin)
}

/// For each token, those that can come right after it in a place where `fused` would be refused.
fn followers(cfg: &Cfg, viable: &[u64], fused: usize) -> Vec<TokenSet> {
    let words = cfg.tokens.div_ceil(64);
    let mut followers = vec![TokenSet::empty(cfg.tokens); cfg.tokens];
    for (index, dot) in cfg.dots.iter().enumerate() {
        if dot.slot.token != NONE && !cfg.rows.admitted[dot.rule].is_empty() && !has_twin(cfg, dot, fused) {
            followers[dot.slot.token].add(&viable[(index + 1) * words..][..words]);
        }
    }
    followers
}
