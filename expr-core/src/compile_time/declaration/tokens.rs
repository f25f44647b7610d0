//! The lexical part of a grammar: which tokens take part, in what order, and what is skipped.

use super::{CommentDecl, Declaration, DelimitersDecl, GrammarError, Word, position};
use crate::grammar::dfa::Dfa;
use crate::grammar::{Comment, Delimiters, EOL, Escapes, Grammar, Lines, Token, TokenId, TokenKind};
use crate::lex::{Lexer, literal};
use crate::support::ids::IdVec;

/// The built-in tokens, in the order that settles a tie: `true` is a Boolean before it is a name.
pub(super) const BUILT_IN: [(&str, TokenKind); 5] = [
    ("Bool", TokenKind::Bool),
    ("Ident", TokenKind::Ident),
    ("Int", TokenKind::Int),
    ("Float", TokenKind::Float),
    ("Str", TokenKind::Str),
];

/// The terminals of `#![lines]`, in the order of their ids.
pub const LINE_TOKENS: [&str; 3] = ["EOL", "INDENT", "DEDENT"];
const LINE_WORDS: [&str; 3] = ["the end of the line", "an indented line", "a line that is indented less"];

/// A grammar that has no sorts or terminals yet.
pub(super) fn lexical_grammar(declaration: &Declaration, errors: &mut Vec<GrammarError>) -> Grammar {
    let tokens = tokens(declaration, errors);
    let whitespace = if let Some(regex) = &declaration.whitespace { reported(compile(regex), errors) } else { None };
    Grammar {
        tokens,
        sorts: IdVec::new(),
        productions: IdVec::new(),
        comments: comments(declaration, errors),
        whitespace,
        ignore_case: declaration.ignore_case,
        contextual: declaration.contextual,
        lines: lines(declaration, errors),
        spans: declaration.spans,
    }
}

fn lines(declaration: &Declaration, errors: &mut Vec<GrammarError>) -> Option<Lines> {
    let mut continuation = None;
    if let Some(mark) = &declaration.line_continuation {
        if declaration.lines.is_none() {
            errors.push(GrammarError::at(
                mark,
                "line ends are white space already; add `#![lines]`, or remove this option",
            ));
        } else if mark.text.is_empty() || mark.text.contains(char::is_whitespace) {
            errors.push(GrammarError::at(
                mark,
                "write just the mark that stands before the line end, with no white space",
            ));
        }
        continuation = Some(mark.text.clone());
    }
    Some(Lines { is_strict: declaration.lines?, has_indentation: false, continuation })
}

/// The terminal that one of [`LINE_TOKENS`] names.
pub(super) fn line_token(grammar: &mut Grammar, name: &Word) -> TokenId {
    let token = TokenId::new(EOL.index() + LINE_TOKENS.iter().position(|known| *known == name.text).unwrap_or(0));
    if let Some(lines) = &mut grammar.lines {
        lines.has_indentation |= token != EOL;
    }
    token
}

/// It needs all the terminals of the grammar.
pub(super) fn mark_soft_keywords(declaration: &Declaration, grammar: &mut Grammar, errors: &mut Vec<GrammarError>) {
    if declaration.soft_keywords.is_empty() {
        return;
    }
    let name = grammar.tokens.position(|token| token.kind == TokenKind::Ident);
    let mut only_names = Grammar { comments: Vec::new(), lines: None, productions: IdVec::new(), ..grammar.clone() };
    only_names.tokens = vec![Token::new("", TokenKind::Terminal)].into();
    let own = name.map(|name| only_names.tokens.push(grammar.tokens[name].clone()));
    let lexer = Lexer::new(&only_names);
    for word in &declaration.soft_keywords {
        let (count, shown) = (grammar.tokens.len(), crate::support::wording::quoted(&word.text));
        let token = grammar.terminal(&word.text);
        let message = match own {
            None => "a soft keyword may also be an `Ident`, and no production has one; remove this option".to_owned(),
            _ if token.index() >= count => {
                format!("no production has the terminal {shown}; give one word in each string")
            }
            Some(own) if !lexer.reads_as(&word.text, own) => {
                format!("{shown} is not spelt as an `Ident` is, so it cannot be one")
            }
            Some(_) => {
                grammar.tokens[token].is_soft = true;
                continue;
            }
        };
        grammar.tokens.truncate(count);
        errors.push(GrammarError::at(word, &message));
        if own.is_none() {
            return;
        }
    }
}

/// The model of some delimiters, and the opener and closer that have the shortest tag. `place` takes errors.
fn delimiters(written: &DelimitersDecl, place: &Word) -> Result<(Delimiters, [String; 2]), GrammarError> {
    let tag = if let Some(regex) = &written.tag { Some(compile(regex)?) } else { None };
    let shortest = match (&tag, &written.tag) {
        (Some(tag), Some(regex)) if tag.needs_boundary.contains(&true) => {
            return Err(GrammarError::at(regex, "a tag is as long as it can be, and takes no `\\b`; remove it"));
        }
        (Some(tag), Some(regex)) => {
            tag.shortest_match().ok_or_else(|| GrammarError::at(regex, "this tag matches no text"))?
        }
        _ => String::new(),
    };
    let marks = [written.open.join(&shortest), written.close.join(&shortest)];
    if marks[0].is_empty() || marks[1].is_empty() {
        return Err(GrammarError::at(place, "an opener or a closer cannot be the empty text; add a string to it"));
    }
    Ok((Delimiters { open: written.open.clone(), close: written.close.clone(), tag }, marks))
}

/// The delimiters of a token, and an automaton for its texts that have the shortest tag.
fn delimited_token(written: &DelimitersDecl, place: &Word, kind: TokenKind) -> Result<(Delimiters, Dfa), GrammarError> {
    if kind != TokenKind::Declared {
        return Err(GrammarError::at(
            place,
            "a built-in token is spelt by a regular expression; give this token a name of its own",
        ));
    }
    let (delimiters, [open, close]) = delimiters(written, place)?;
    let text = format!("{}(?s:.)*?{}", regex_syntax::escape(&open), regex_syntax::escape(&close));
    Ok((delimiters, compile(&Word { text, place: place.place })?))
}

/// The `token` items with a spelling come first, and then the built-in tokens that are used but not respelt.
fn tokens(declaration: &Declaration, errors: &mut Vec<GrammarError>) -> IdVec<TokenId, Token> {
    let mut tokens = IdVec::from(vec![Token::new("", TokenKind::Terminal)]);

    for index in 0..if declaration.lines.is_some() { LINE_TOKENS.len() } else { 0 } {
        let description = Some(LINE_WORDS[index].to_owned());
        tokens.push(Token { description, ..Token::new(LINE_TOKENS[index], TokenKind::Terminal) });
    }
    let is_standard = |name: &str| {
        uses_built_in(declaration, name) && declaration.token_named(name).is_none_or(|token| token.regex.is_none())
    };
    let new_token = |name: &str, kind| match declaration.token_named(name) {
        Some(item) => {
            Token { description: item.description.clone(), primitive: item.primitive.clone(), ..Token::new(name, kind) }
        }
        None => Token::new(name, kind),
    };
    let mut has_bool = false;
    for token in &declaration.tokens {
        let Some(regex) = &token.regex else { continue };
        let name = token.name.text.as_str();
        let kind = kind_of(name);
        let (delimiters, spelling) = match &token.delimiters {
            Some(written) => reported(delimited_token(written, regex, kind), errors).unzip(),
            None => (None, reported(spelling(name, regex, kind), errors)),
        };
        // `true` is a Boolean before it is a name, however names are spelt.
        if kind == TokenKind::Ident && !has_bool && is_standard("Bool") {
            tokens.push(new_token("Bool", TokenKind::Bool));
            has_bool = true;
        }
        if kind == TokenKind::Declared || uses_built_in(declaration, name) {
            let escapes = match (token.escapes, &spelling) {
                (Some(stated), _) => stated,
                (None, Some(spelling)) if kind == TokenKind::Str => default_escapes(spelling),
                (None, _) => Escapes::Rust,
            };
            tokens.push(Token { spelling, delimiters, escapes, ..new_token(name, kind) });
        }
    }
    for &(name, kind) in &BUILT_IN[usize::from(has_bool)..] {
        if is_standard(name) {
            tokens.push(new_token(name, kind));
        }
    }
    for token in &mut tokens {
        if declaration.is_extern && token.kind == TokenKind::Int {
            token.primitive.get_or_insert_with(|| "i64".to_owned());
        }
    }
    for opaque in &declaration.opaques {
        tokens.push(Token::new(&opaque.text, TokenKind::Opaque));
    }
    tokens
}

/// Whether `name` is a token that every grammar has without declaring it.
pub fn is_built_in(name: &str) -> bool {
    kind_of(name) != TokenKind::Declared
}

fn kind_of(name: &str) -> TokenKind {
    for &(known, kind) in &BUILT_IN {
        if known == name {
            return kind;
        }
    }
    TokenKind::Declared
}

fn reported<T>(outcome: Result<T, GrammarError>, errors: &mut Vec<GrammarError>) -> Option<T> {
    outcome.map_err(|error| errors.push(error)).ok()
}

fn uses_built_in(declaration: &Declaration, name: &str) -> bool {
    if declaration.sort_named(name).is_some()
        || declaration.alias_named(name).is_some()
        || position(&declaration.opaques, name).is_some()
    {
        return false;
    }
    let mut used = Vec::new();
    for alias in &declaration.aliases {
        used.push(&alias.target);
    }
    for sort in &declaration.sorts {
        if position(&sort.params, name).is_none() {
            used.append(&mut sort.field_types());
        }
    }
    used.iter().any(|field| field.mention(name, None).is_some())
}

fn compile(regex: &Word) -> Result<Dfa, GrammarError> {
    Dfa::compile(&regex.text).map_err(|message| GrammarError::at(regex, &message))
}

fn spelling(name: &str, regex: &Word, kind: TokenKind) -> Result<Dfa, GrammarError> {
    let dfa = compile(regex)?;
    let message = match (dfa.shortest_match(), kind) {
        (None, _) => format!("the token `{name}` matches no text"),
        (Some(text), _) if text.is_empty() => {
            format!("the token `{name}` matches the empty text; make it need a character, as with `+` for `*`")
        }
        (Some(text), TokenKind::Str) if text.chars().count() < 2 => {
            "a `Str` is what stands between its first and last character, so its spelling needs both quotes".to_owned()
        }
        (_, TokenKind::Bool)
            if literal::spell_bool(true, &dfa).is_none() || literal::spell_bool(false, &dfa).is_none() =>
        {
            "`Bool` can be respelt only in another letter case; for other words, declare a sort".to_owned()
        }
        _ => return Ok(dfa),
    };
    Err(GrammarError::at(regex, &message))
}

fn comments(declaration: &Declaration, errors: &mut Vec<GrammarError>) -> Vec<Comment> {
    let mut comments: Vec<Comment> = Vec::new();
    for comment in &declaration.comments {
        let CommentDecl { open, close, nests, delimiters: tagged } = comment;
        if let Some(written) = tagged {
            if let Some((own, [open, close])) = reported(delimiters(written, open), errors) {
                comments.push(Comment { open, close: Some(close), nests: false, delimiters: Some(own) });
            }
            continue;
        }
        let blank = "a comment cannot start or end with the empty text";
        let (word, message) = match close {
            _ if open.text.is_empty() => (open, blank),
            Some(close) if close.text.is_empty() => (close, blank),
            _ if comments.iter().any(|earlier| earlier.open == open.text) => {
                (open, "another kind of comment already starts with this")
            }
            Some(close) if *nests && close.text == open.text => {
                (close, "a nested comment must end otherwise than it starts")
            }
            _ => {
                let close = close.as_ref().map(|close| close.text.clone());
                comments.push(Comment { open: open.text.clone(), close, nests: *nests, delimiters: None });
                continue;
            }
        };
        errors.push(GrammarError::at(word, message));
    }
    comments
}

/// The escapes of a respelt `Str` with no `#[escapes]`.
fn default_escapes(spelling: &Dfa) -> Escapes {
    let takes = |[open, close]: [char; 2], inner: &str| {
        spelling.matches(&format!("{open}{}{close}", inner.replace('Q', &close.to_string())))
    };
    let quotes = spelling.ends_of_matches();
    let doubles = quotes.iter().any(|&pair| (takes(pair, "QQ") || takes(pair, "aQQa")) && !takes(pair, "aQa"));
    let has_backslash = quotes.iter().any(|&pair| takes(pair, "\\Q") || (takes(pair, "\\\\") && !takes(pair, "\\")));
    if doubles && !has_backslash { Escapes::Doubled } else { Escapes::Rust }
}
