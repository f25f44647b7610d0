//! The lexical part of a grammar: which tokens take part, in what order, and what is skipped.

use super::{Declaration, GrammarError, TokenDecl, TypeRef, Word};

use crate::grammar::{Comment, Grammar, Token, TokenKind};
use crate::lex::literal;
use crate::spelling::Dfa;

/// In the order that settles a tie: `true` is a Boolean before it is a name.
pub(super) const BUILT_IN: [(&str, TokenKind); 5] = [
    ("Bool", TokenKind::Bool),
    ("Ident", TokenKind::Ident),
    ("Int", TokenKind::Int),
    ("Float", TokenKind::Float),
    ("Str", TokenKind::Str),
];

/// A grammar that has no sorts or terminals yet.
pub(super) fn lexical_grammar(declaration: &Declaration, errors: &mut Vec<GrammarError>) -> Grammar {
    let mut tokens = vec![Token { name: String::new(), kind: TokenKind::Terminal, spelling: None }];
    let mut add = |name: &str, kind, spelling| tokens.push(Token { name: name.to_owned(), kind, spelling });

    let mut built_in: Vec<_> = BUILT_IN.into_iter().filter(|(name, _)| uses_built_in(declaration, name)).collect();
    let is_respelt = |name: &str| declaration.tokens.iter().any(|token| token.name.text == name);
    for token in &declaration.tokens {
        let name = token.name.text.as_str();
        let kind = BUILT_IN.iter().find(|(known, _)| *known == name).map_or(TokenKind::Declared, |(_, kind)| *kind);
        let spelling = spelling(token, kind).map_err(|error| errors.push(error)).ok();
        if kind == TokenKind::Ident && built_in.contains(&BUILT_IN[0]) && !is_respelt("Bool") {
            add("Bool", built_in.remove(0).1, None);
        }
        if kind == TokenKind::Declared || built_in.contains(&(name, kind)) {
            add(name, kind, spelling);
        }
    }
    for (name, kind) in built_in.into_iter().filter(|(name, _)| !is_respelt(name)) {
        add(name, kind, None);
    }
    for opaque in &declaration.opaques {
        add(&opaque.text, TokenKind::Opaque, None);
    }

    let whitespace =
        declaration.whitespace.as_ref().and_then(|regex| compile(regex).map_err(|error| errors.push(error)).ok());
    Grammar {
        tokens,
        sorts: Vec::new(),
        productions: Vec::new(),
        comments: comments(declaration, errors),
        whitespace,
        ignore_case: declaration.ignore_case,
        spans: declaration.spans,
    }
}

fn uses_built_in(declaration: &Declaration, name: &str) -> bool {
    let sorts = declaration.sorts.iter().map(|sort| &sort.name);
    let mut items = sorts.chain(declaration.aliases.iter().map(|alias| &alias.name)).chain(&declaration.opaques);
    if items.any(|item| item.text == name) {
        return false;
    }
    let mut used: Vec<&TypeRef> = declaration.aliases.iter().map(|alias| &alias.target).collect();
    for sort in declaration.sorts.iter().filter(|sort| sort.params.iter().all(|param| param.text != name)) {
        for symbol in sort.productions.iter().flat_map(|production| &production.symbols) {
            symbol.each_type(&mut |field| used.push(field));
        }
    }
    used.iter().any(|field| field.mention(name, None).is_some())
}

fn compile(regex: &Word) -> Result<Dfa, GrammarError> {
    Dfa::compile(&regex.text).map_err(|message| GrammarError::at(regex, message))
}

fn spelling(token: &TokenDecl, kind: TokenKind) -> Result<Dfa, GrammarError> {
    let dfa = compile(&token.regex)?;
    let name = &token.name.text;
    let message = match (dfa.shortest_match(), kind) {
        (None, _) => format!("the token `{name}` matches no text"),
        (Some(text), _) if text.is_empty() => {
            format!("the token `{name}` matches the empty text; make it need a character, as with `+` for `*`")
        }
        (Some(text), TokenKind::Str) if text.chars().count() < 2 => {
            "a `Str` is what stands between its first and last character, so its spelling needs both quotes".to_owned()
        }
        (_, TokenKind::Bool) if [true, false].iter().any(|&value| literal::spell_bool(value, &dfa).is_none()) => {
            "`Bool` can be respelt only in another letter case; for other words, declare a sort".to_owned()
        }
        _ => return Ok(dfa),
    };
    Err(GrammarError::at(&token.regex, message))
}

fn comments(declaration: &Declaration, errors: &mut Vec<GrammarError>) -> Vec<Comment> {
    let mut comments: Vec<Comment> = Vec::new();
    for comment in &declaration.comments {
        let close = comment.close.as_ref();
        if let Some(blank) = [&comment.open].into_iter().chain(close).find(|word| word.text.is_empty()) {
            errors.push(GrammarError::at(blank, "a comment cannot start or end with the empty text"));
        } else if comments.iter().any(|earlier| earlier.open == comment.open.text) {
            errors.push(GrammarError::at(&comment.open, "another kind of comment already starts with this"));
        } else if let Some(close) = close.filter(|close| comment.nests && close.text == comment.open.text) {
            errors.push(GrammarError::at(close, "a nested comment must end otherwise than it starts"));
        } else {
            let close = close.map(|close| close.text.clone());
            comments.push(Comment { open: comment.open.text.clone(), close, nests: comment.nests });
        }
    }
    comments
}
