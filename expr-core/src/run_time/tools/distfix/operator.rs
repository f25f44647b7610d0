//! One distfix operator: its shape, its clashes (thesis IV.2), and its place in the grammar.

use crate::grammar::precedence::MAX_LEVELS;
use crate::grammar::{Atom, Fixity, Grammar, Limit, Production, SortId, Symbol, TokenId, TokenKind};
use crate::run_time::parse::Parser;
use crate::support::wording::quoted;
use std::fmt;

/// How a chain of infix operators of one precedence groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assoc {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a & b & c` is `a & (b & c)`.
    Right,
    /// `a < b < c` is an error.
    None,
}

/// Why [`Distfix::declare`](crate::Distfix::declare) refused an operator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DistfixError {
    message: String,
}

impl fmt::Display for DistfixError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for DistfixError {}

#[derive(Clone, Debug)]
pub(super) struct Operator {
    /// Its words, with `None` for each operand.
    parts: Vec<Option<String>>,
    /// `None` if it is closed at both ends.
    level: Option<(u32, Fixity)>,
}

impl Operator {
    #[inline]
    pub fn new(pattern: &str, precedence: u32, assoc: Assoc, parser: &Parser) -> Result<Self, DistfixError> {
        let mut parts = Vec::new();
        for word in pattern.split_whitespace() {
            parts.push((word != "_").then(|| word.to_owned()));
        }
        let fault = if parts.iter().all(Option::is_none) {
            "has no word; write words and `_`, with blanks between".to_owned()
        } else if parts.windows(2).any(|pair| pair == [None, None]) {
            "has two operands in a row; put a word between them".to_owned()
        } else if let Some(fault) = parts.iter().find_map(|part| bad_word(part.as_ref()?, parser)) {
            fault
        } else {
            let fixity = match (parts[0].is_none(), parts[parts.len() - 1].is_none(), assoc) {
                (true, true, Assoc::Left) => Some(Fixity::Left),
                (true, true, Assoc::Right) => Some(Fixity::Right),
                (true, true, Assoc::None) => Some(Fixity::NonAssoc),
                (true, false, _) => Some(Fixity::Postfix),
                (false, true, _) => Some(Fixity::Prefix),
                (false, false, _) => None,
            };
            return Ok(Self { parts, level: fixity.map(|fixity| (precedence, fixity)) });
        };
        Err(DistfixError { message: format!("the operator {} {fault}", quoted(pattern)) })
    }

    /// One of the sort's own productions, with every field as an operand.
    #[inline]
    fn of_production(grammar: &Grammar, production: &Production) -> Self {
        #[inline]
        fn add(symbols: &[Symbol], parts: &mut Vec<Option<String>>) {
            for symbol in symbols {
                match symbol {
                    Symbol::Terminal(_, text) => parts.push(Some(text.clone())),
                    Symbol::Field(_) => parts.push(None),
                    Symbol::Choice(runs) => add(&runs[0], parts),
                    Symbol::Optional(inner) | Symbol::Flag(inner) => add(inner, parts),
                    Symbol::Sequence(sequence) => {
                        add(&sequence.before, parts);
                        parts.push(None);
                        add(&sequence.after, parts);
                        if sequence.separator.iter().any(Symbol::is_part) {
                            add(&sequence.separator, parts);
                            parts.push(None);
                        }
                    }
                    Symbol::Not(_) | Symbol::Layout(_) => {}
                }
            }
        }
        let mut parts = Vec::new();
        add(&production.symbols, &mut parts);
        let levels = &grammar.sorts[production.sort].levels;
        Self { parts, level: production.level.checked_sub(1).map(|level| (own_precedence(level), levels[level])) }
    }

    #[inline]
    pub fn arity(&self) -> usize {
        self.parts.iter().filter(|part| part.is_none()).count()
    }

    #[inline]
    fn shown(&self) -> String {
        let mut parts = Vec::new();
        for part in &self.parts {
            parts.push(part.as_deref().unwrap_or("_").to_owned());
        }
        quoted(&parts.join(" "))
    }

    #[inline]
    fn words(&self) -> Vec<String> {
        self.parts.iter().filter_map(Option::clone).collect()
    }

    #[inline]
    fn folded_words(&self, grammar: &Grammar) -> Vec<String> {
        let mut words = self.words();
        for word in &mut words {
            *word = fold_case(word, grammar);
        }
        words
    }

    /// Finds a clash with the productions of `sort` or with an `earlier` operator.
    #[inline]
    pub fn check(&self, grammar: &Grammar, sort: SortId, earlier: &[Self]) -> Result<(), DistfixError> {
        let (mut own, mut juxtaposes) = (Vec::new(), false);
        for production in &grammar.productions {
            if production.sort == sort {
                for spelling in &spellings(grammar, production) {
                    own.push(Self::of_production(grammar, spelling));
                }
                juxtaposes |= production.parts().count() == 2
                    && production.parts().all(|part| *part == Symbol::Field(Atom::Sort(sort)));
            }
        }
        let refuse = |message| Err(DistfixError { message });
        let words = self.folded_words(grammar);
        if words[1..].contains(&words[0]) {
            return refuse(format!("{} clashes with itself: its first word comes again later", self.shown()));
        }
        for other in own.iter().chain(earlier) {
            if let Some(reason) = self.clash(other, grammar, juxtaposes) {
                return refuse(format!("{} clashes with {}: {reason}", self.shown(), other.shown()));
            }
        }
        let Some((precedence, fixity)) = self.level else { return Ok(()) };
        if let Some(&(_, own)) = levels(grammar, sort, &[]).iter().find(|level| level.0 == precedence)
            && own != fixity
        {
            let keyword = own.keyword();
            return refuse(format!(
                "{} clashes with the `{keyword}` level that has precedence {precedence}",
                self.shown()
            ));
        }
        let levels = levels(grammar, sort, earlier);
        if levels.len() >= MAX_LEVELS && !levels.iter().any(|level| level.0 == precedence) {
            return refuse(format!("{} needs one more level, and a sort can have at most {MAX_LEVELS}", self.shown()));
        }
        Ok(())
    }

    #[inline]
    fn clash(&self, other: &Self, grammar: &Grammar, juxtaposes: bool) -> Option<String> {
        let (mine, theirs) = (self.folded_words(grammar), other.folded_words(grammar));
        let starts_and_continues =
            |a: &[String], b: &[String]| a.first().filter(|first| b.iter().skip(1).any(|word| word == *first)).cloned();
        if let Some(word) = starts_and_continues(&mine, &theirs).or_else(|| starts_and_continues(&theirs, &mine)) {
            return Some(format!("{} is the first word of one and a later word of the other", quoted(&word)));
        }
        if mine.first() == theirs.first() {
            // As with `-`, one word can serve before and after an operand, unless operands can stand side by side.
            if self.parts[0].is_none() != other.parts[0].is_none() {
                if juxtaposes {
                    return Some("after an operand, their first word could start either".to_owned());
                }
            } else if mine == theirs {
                return Some("they have the same words".to_owned());
            } else if mine.starts_with(&theirs) || theirs.starts_with(&mine) {
                return Some("the words of one are the first words of the other".to_owned());
            }
        }
        let ((precedence, fixity), (same, other_fixity)) = self.level.zip(other.level)?;
        (precedence == same && fixity != other_fixity).then(|| {
            format!(
                "both have precedence {precedence}, but one is `{}` and the other `{}`",
                fixity.keyword(),
                other_fixity.keyword()
            )
        })
    }
}

#[inline]
fn fold_case(word: &str, grammar: &Grammar) -> String {
    if grammar.ignore_case { word.to_lowercase() } else { word.to_owned() }
}

/// What is wrong with a word. A name can become a keyword, but a literal stays a literal.
#[inline]
fn bad_word(word: &str, Parser { grammar, lexer, .. }: &Parser) -> Option<String> {
    let is_letter = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
    let is_inside_name =
        |(at, _)| is_letter(word[..at].chars().next_back()) && is_letter(word[at + 1..].chars().next());
    if !word.match_indices('_').all(is_inside_name) {
        return Some("has no blank beside a `_`; write blanks between words and operands".to_owned());
    }
    let is_literal = |&token: &TokenId| {
        matches!(grammar.tokens[token].kind, TokenKind::Int | TokenKind::Bool | TokenKind::Float | TokenKind::Str)
            && lexer.reads_as(word, token)
    };
    let role = if grammar.comments.iter().any(|comment| fold_case(&comment.open, grammar) == fold_case(word, grammar)) {
        "starts a comment".to_owned()
    } else {
        format!("is already {}", grammar.describe(Atom::Token(grammar.tokens.ids().find(is_literal)?)))
    };
    Some(format!("has the word {}, which {role}", quoted(word)))
}

#[inline]
fn own_precedence(level: usize) -> u32 {
    10 * (level as u32 + 1)
}

/// The levels of `sort` and of `operators`, tightest first.
#[inline]
fn levels(grammar: &Grammar, sort: SortId, operators: &[Operator]) -> Vec<(u32, Fixity)> {
    let mut levels = Vec::new();
    for &fixity in &grammar.sorts[sort].levels {
        levels.push((own_precedence(levels.len()), fixity));
    }
    for operator in operators {
        if let Some(level) = operator.level
            && let Err(at) = levels.binary_search_by_key(&level.0, |known| known.0)
        {
            levels.insert(at, level);
        }
    }
    levels
}

/// `own`, with a production of `sort` for each operator after all the others.
#[inline]
pub(super) fn extend(own: &Grammar, sort: SortId, operators: &[Operator]) -> Grammar {
    let levels = levels(own, sort, operators);
    let number = |precedence: u32| levels.partition_point(|level| level.0 <= precedence);
    let mut grammar = own.clone();
    grammar.sorts[sort].levels = levels.iter().map(|level| level.1).collect();
    for production in
        (&mut grammar.productions).into_iter().filter(|production| production.sort == sort && production.level > 0)
    {
        production.level = number(own_precedence(production.level - 1));
    }
    for production in &mut grammar.productions {
        for (symbol, limit) in production.symbols.iter().filter_map(Symbol::field).zip(&mut production.limits) {
            if let Some(Limit { up_to: Some(level @ 1..usize::MAX), .. }) = limit
                && symbol.atom == Atom::Sort(sort)
            {
                *level = number(own_precedence(*level - 1));
            }
        }
    }
    for operator in operators {
        let mut symbols = Vec::new();
        for part in &operator.parts {
            symbols.push(match part {
                Some(word) => Symbol::Terminal(grammar.terminal(word), word.clone()),
                None => Symbol::Field(Atom::Sort(sort)),
            });
        }
        let level = operator.level.map_or(0, |(precedence, _)| number(precedence));
        let name = operator.words().join("_");
        let variant = Some(grammar.sorts[sort].variants.len());
        grammar.sorts[sort].variants.push(grammar.productions.next_id());
        grammar.productions.push(Production { level, ..Production::new(name, sort, variant, symbols) });
    }
    grammar
}

/// `production` once for each word that it can have in its first choice or limited field. So `E Op::{Mul, Div} E`
/// clashes with a new operator as `E "*" E` and `E "/" E` would.
#[inline]
fn spellings(grammar: &Grammar, production: &Production) -> Vec<Production> {
    let (mut field, mut runs) = (0, Vec::new());
    let runs_of =
        |symbol: &Symbol| if let Symbol::Choice(runs) = symbol { runs.clone() } else { vec![vec![symbol.clone()]] };
    for (index, symbol) in production.symbols.iter().enumerate() {
        if let (&Symbol::Field(Atom::Sort(sort)), Some(limit)) = (symbol, production.limit(field)) {
            for word in grammar
                .productions
                .iter()
                .filter(|word| word.sort == sort && sort != production.sort && limit.allows(word))
            {
                match &word.symbols[..] {
                    [only] if only.field().is_none() => runs.append(&mut runs_of(only)),
                    symbols if word.fields().next().is_none() => runs.push(symbols.to_vec()),
                    _ => {}
                }
            }
        } else if matches!(symbol, Symbol::Choice(_)) {
            runs = runs_of(symbol);
        }
        field += usize::from(symbol.field().is_some());
        if !runs.is_empty() {
            let with =
                |run: &Vec<Symbol>| [&production.symbols[..index], run, &production.symbols[index + 1..]].concat();
            return runs.iter().map(|run| Production { symbols: with(run), ..production.clone() }).collect();
        }
    }
    vec![production.clone()]
}
