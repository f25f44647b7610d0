//! Sentences as lists of words, for grammars whose only tokens with a value are `Int` and `Ident`.

use super::language::FIRST_SORT;
use super::rng::Rng;
use super::tree::Value;
use expr_core::grammar::{Atom, DEDENT, Grammar, INDENT, Limit, Symbol, TokenId, TokenKind};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    Token(TokenId),
    /// An antiquotation, and its sort or token if that is stated.
    Hole(Option<Atom>),
}

/// The value of a token, which tells its position in the sentence.
pub fn leaf(grammar: &Grammar, token: TokenId, position: usize) -> Value {
    match grammar.tokens[token].kind {
        TokenKind::Ident => Value::Text(format!("x{position}").into()),
        _ => Value::Int(position as i64),
    }
}

/// The words with blanks between them, and the bytes of each.
pub fn spell(grammar: &Grammar, sentence: &[Word]) -> (String, Vec<Range<usize>>) {
    let (mut text, mut spans) = (String::new(), Vec::new());
    for (position, word) in sentence.iter().enumerate() {
        let spelling = match *word {
            Word::Hole(None) => "#h".to_owned(),
            Word::Hole(Some(atom)) => format!("#(h: {})", grammar.name(atom)),
            Word::Token(token) => match grammar.tokens[token].kind {
                TokenKind::Terminal => grammar.tokens[token].name.clone(),
                TokenKind::Int => position.to_string(),
                TokenKind::Ident => format!("x{position}"),
                other => panic!("no spelling for {other:?}"),
            },
        };
        text += if position == 0 { "" } else { " " };
        spans.push(text.len()..text.len() + spelling.len());
        text += &spelling;
    }
    (text, spans)
}

/// As [`spell`], with real lines for `EOL`, `INDENT` and `DEDENT`. `gap` gives what stands before the word at each
/// position, and at the end. A line end and its indentation come after that.
pub fn spell_lines(grammar: &Grammar, sentence: &[Word], unit: &str, gap: &mut dyn FnMut(usize) -> String) -> String {
    let (words, spans) = spell(grammar, sentence);
    let (mut text, mut depth, mut ends_line) = (String::new(), 0usize, false);
    for (position, word) in sentence.iter().enumerate() {
        match *word {
            Word::Token(token) if grammar.is_line_token(token) => {
                (depth, ends_line) =
                    ((depth + usize::from(token == INDENT)).saturating_sub(usize::from(token == DEDENT)), true);
            }
            _ => {
                text += &gap(position);
                if std::mem::take(&mut ends_line) {
                    text += &format!("\n{}", unit.repeat(depth));
                }
                text += &words[spans[position].clone()];
            }
        }
    }
    text + &gap(sentence.len())
}

/// The words of a text that has blanks between them.
pub fn read(grammar: &Grammar, text: &str) -> Vec<Word> {
    let word = |word: &str| {
        let named = |name| grammar.tokens.position(|token| token.name == name);
        let kind = if word.starts_with(|c: char| c.is_ascii_digit()) { "Int" } else { "Ident" };
        Word::Token(named(word).or(named(kind)).unwrap_or_else(|| panic!("`{word}` is no token")))
    };
    text.split_whitespace().map(word).collect()
}

/// Derives random sentences of the first sort, with no regard to precedence or `!"x"`.
pub struct Generator<'a> {
    pub grammar: &'a Grammar,
    pub rng: &'a mut Rng,
    /// Whether antiquotations replace some phrases and tokens.
    pub holes: bool,
}

impl Generator<'_> {
    /// A sentence of at most `longest` words, unless such sentences are very rare.
    pub fn sentence(&mut self, longest: usize) -> Option<Vec<Word>> {
        let tries = (0..200).filter_map(|_| {
            let (mut words, mut nodes) = (Vec::new(), 2 * longest + 2);
            self.atom(Atom::Sort(FIRST_SORT), None, &mut words, &mut nodes)?;
            Some(words).filter(|words| words.len() <= longest)
        });
        // Most derivations are tiny.
        tries.take(4).max_by_key(Vec::len)
    }

    /// Inserts, removes or replaces a word, which usually breaks the sentence.
    pub fn damage(&mut self, sentence: &mut Vec<Word>) {
        let position = self.rng.below(sentence.len() + 1);
        let change = self.rng.below(3);
        if change > 0 && position < sentence.len() {
            sentence.remove(position);
        }
        if change < 2 {
            sentence.insert(position, Word::Token(TokenId::new(1 + self.rng.below(self.grammar.tokens.len() - 1))));
        }
    }

    fn atom(&mut self, atom: Atom, limit: Option<&Limit>, words: &mut Vec<Word>, nodes: &mut usize) -> Option<()> {
        match atom {
            _ if self.holes && self.rng.one_in(4) => words.push(Word::Hole(self.rng.one_in(2).then_some(atom))),
            Atom::Token(token) => words.push(Word::Token(token)),
            Atom::Sort(sort) => {
                *nodes = nodes.checked_sub(1)?;
                let mut choices: Vec<_> = self.grammar.productions.iter().filter(|p| p.sort == sort).collect();
                // A few sentences break a limit.
                if let Some(limit) = limit.filter(|_| !self.rng.one_in(8)) {
                    choices.retain(|production| limit.allows(production));
                }
                if choices.is_empty() {
                    return self.holes.then(|| words.push(Word::Hole(None)));
                }
                if self.rng.below(*nodes + 1) < words.len() + 2 || self.rng.one_in(3) {
                    let subtrees = |symbols: &[Symbol]| {
                        symbols.iter().filter_map(Symbol::field).filter(|f| matches!(f.atom, Atom::Sort(_))).count()
                    };
                    let fewest = choices.iter().map(|production| subtrees(&production.symbols)).min()?;
                    choices.retain(|production| subtrees(&production.symbols) == fewest);
                }
                let production = self.rng.pick(&choices);
                let mut field = 0;
                for symbol in &production.symbols {
                    self.symbols(std::slice::from_ref(symbol), production.limit(field), words, nodes)?;
                    field += usize::from(symbol.field().is_some());
                }
            }
        }
        Some(())
    }

    fn symbols(
        &mut self,
        symbols: &[Symbol],
        limit: Option<&Limit>,
        words: &mut Vec<Word>,
        nodes: &mut usize,
    ) -> Option<()> {
        for symbol in symbols {
            match symbol {
                Symbol::Terminal(token, _) => words.push(Word::Token(*token)),
                Symbol::Choice(runs) => {
                    let run = &runs[self.rng.below(runs.len())];
                    self.symbols(run, None, words, nodes)?;
                }
                Symbol::Field(atom) => self.atom(*atom, limit, words, nodes)?,
                Symbol::Optional(inner) | Symbol::Flag(inner) if self.rng.one_in(2) => {
                    self.symbols(inner, limit, words, nodes)?
                }
                Symbol::Sequence(sequence) => {
                    for left in (0..usize::from(sequence.non_empty) + self.rng.below(3)).rev() {
                        self.symbols(&sequence.before, None, words, nodes)?;
                        self.atom(sequence.element, limit, words, nodes)?;
                        self.symbols(&sequence.after, None, words, nodes)?;
                        if left > 0 || (sequence.trailing && self.rng.one_in(2)) {
                            self.symbols(&sequence.separator, None, words, nodes)?;
                        }
                    }
                }
                Symbol::Optional(_) | Symbol::Flag(_) | Symbol::Not(_) | Symbol::Layout(_) => {}
            }
        }
        Some(())
    }
}
