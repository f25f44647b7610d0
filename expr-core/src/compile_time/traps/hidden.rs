//! Finds tokens that the lexer never gives, because another token or a comment takes all their texts.

use crate::grammar::dfa::{DEAD, Dfa, START};
use crate::grammar::{Grammar, Token, TokenId, TokenKind};
use crate::lex::Lexer;
use crate::support::numbering::Numbering;
use crate::support::wording::{list, quoted};

/// Bounds the search for a text of one token. Past it, the token is taken to have one.
const MAX_WORK: usize = 300_000;

/// Each such token, with its warning.
pub(super) fn find(grammar: &Grammar, lexer: &Lexer) -> Vec<(TokenId, String)> {
    let warning = |(id, token): (TokenId, &Token)| match token.kind {
        TokenKind::Terminal if grammar.is_line_token(id) || lexer.reads_as(&token.name, id) && grammar.contextual => {
            None
        }
        TokenKind::Terminal => Some((id, hidden_terminal(grammar, lexer, id)?)),
        kind if !kind.has_text() || token.delimiters.is_some() || lexer.reads_as(&token.example(), id) => None,
        _ => Some((id, hidden_token(grammar, lexer, id)?)),
    };
    grammar.tokens.entries().skip(1).filter_map(warning).collect()
}

/// What the lexer takes at the start of `text`, in a message's words.
fn winner(grammar: &Grammar, lexer: &Lexer, text: &str) -> String {
    match lexer.scan(text).lexeme(0).ok().and_then(|lexeme| grammar.tokens.get(lexeme.token)) {
        Some(token) => quoted(&token.name),
        _ => "a comment or white space".to_owned(),
    }
}

/// A terminal wins every tie. It is hidden if something longer matches wherever its line goes on.
fn hidden_terminal(grammar: &Grammar, lexer: &Lexer, id: TokenId) -> Option<String> {
    let name = &grammar.tokens[id].name;
    let is_read =
        |next: u8| lexer.scan(&format!("{name}{}", char::from(next))).lexeme(0).is_ok_and(|lexeme| lexeme.token == id);
    if (b' '..=b'~').any(is_read) {
        return None;
    }
    let (shown, winner) = (quoted(name), winner(grammar, lexer, &format!("{name} ")));
    Some(format!("the terminal {shown} is hidden: what starts with it is read as {winner}; respell one of the two"))
}

fn hidden_token(grammar: &Grammar, lexer: &Lexer, id: TokenId) -> Option<String> {
    let mut winners = Vec::new();
    for text in distinct_texts(grammar, id)? {
        if lexer.reads_as(&text, id) {
            return None;
        }
        let winner = winner(grammar, lexer, &text);
        if !winners.contains(&winner) {
            winners.push(winner);
        }
    }
    winners.truncate(5);
    let Token { name, kind, spelling, .. } = &grammar.tokens[id];
    let is_first = grammar.tokens.iter().take(id.index()).all(|token| !winners.contains(&quoted(&token.name)));
    let cure = match spelling {
        _ if is_first => "respell one of them".to_owned(),
        None if *kind != TokenKind::Declared => format!("narrow the other's spelling, or respell `{name}` before it"),
        _ => format!("of two tokens that match, the first declared wins, so declare `{name}` first"),
    };
    Some(format!("the token `{name}` is hidden: each of its texts is read as {}; {cure}", list(&winners, "or")))
}

fn spelling(token: &Token) -> Option<Dfa> {
    let regex = match token.kind {
        _ if token.spelling.is_some() => return token.spelling.clone(),
        TokenKind::Int => "[0-9]+",
        TokenKind::Float => r"[0-9]+(\.[0-9]+|(\.[0-9]+)?[eE][-+]?[0-9]+)",
        TokenKind::Bool => "true|false",
        // A few letters stand for all of Unicode. Nobody relies on a token for the rare marks in names.
        TokenKind::Ident => "[A-Za-z_éÉλЖ变][A-Za-z0-9_éÉλЖ变]*",
        TokenKind::Str => r#"(?s)"([^"\\]|\\.)*""#,
        TokenKind::Terminal | TokenKind::Declared | TokenKind::Opaque | TokenKind::Param => return None,
    };
    Dfa::compile(regex).ok()
}

/// One text of the token `id` for each way in which the lexer can treat its texts.
///
/// Two texts are treated alike if they take every earlier token's automaton to the same state, and neither
/// starts a terminal or a comment opener. `None` if there are too many.
fn distinct_texts(grammar: &Grammar, id: TokenId) -> Option<Vec<String>> {
    let automata: Vec<Dfa> = grammar.tokens.iter().take(id.index() + 1).rev().filter_map(spelling).collect();
    let terminals = grammar.tokens.iter().filter(|token| token.kind == TokenKind::Terminal).map(|token| &token.name);
    let fold = |text: &String| if grammar.ignore_case { text.to_lowercase() } else { text.clone() };
    let fixed: Vec<String> = terminals.chain(grammar.comments.iter().map(|comment| &comment.open)).map(fold).collect();

    let mut classes = Numbering::new();
    let mut alphabet: Vec<char> = (' '..='~').chain(fixed.iter().flat_map(|text| text.chars())).collect();
    alphabet.sort_unstable();
    alphabet.dedup();
    let spelt_out = alphabet.clone();
    for c in automata.iter().flat_map(Dfa::run_starts).filter(|c| !spelt_out.contains(c)) {
        let known = classes.keys.len();
        if classes.id(automata.iter().map(|dfa| dfa.class(c)).collect::<Vec<_>>()) == known {
            alphabet.push(c);
        }
    }

    let (mut seen, mut texts, mut matches) = (Numbering::new(), vec![String::new()], Vec::new());
    seen.id((vec![START; automata.len()], Some(String::new())));
    let (mut next, mut work) = (0, 0);
    while let Some((states, prefix)) = seen.keys.get(next).cloned() {
        if automata[0].accepts(states[0]) {
            matches.push(texts[next].clone());
        }
        for &c in alphabet.iter().filter(|&&c| automata[0].step(states[0], c) != DEAD) {
            work += automata.len() + if prefix.is_some() { fixed.len() / 8 } else { 0 };
            let longer = prefix.as_ref().map(|prefix| fold(&format!("{prefix}{c}")));
            let longer = longer.filter(|longer| fixed.iter().any(|text| text.starts_with(longer.as_str())));
            let states = automata.iter().zip(&states).map(|(dfa, &state)| dfa.step(state, c)).collect();
            if seen.id((states, longer)) == texts.len() {
                texts.push(format!("{}{c}", texts[next]));
            }
        }
        next += 1;
        if work > MAX_WORK {
            return None;
        }
    }
    Some(matches)
}
