//! Words a syntax error, the same for both parsers and for quotations.

use crate::cfg::shape::column;
use crate::cfg::{Cfg, TokenSet};
use crate::error::{ErrorKind, Fault};
use crate::grammar::{Atom, END, Fixity, Grammar, Symbol};
use crate::lex::UNKNOWN;
use crate::wording;
use std::ops::Range;

/// From this many on, operators are not listed.
const MANY_OPERATORS: usize = 4;
const MAX_LISTED: usize = 10;

/// What could have come next where a parser stopped.
pub(crate) struct Prospects {
    pub tokens: TokenSet,
    /// The columns whose phrases could start there.
    pub columns: Indices,
    /// The productions that could end there.
    pub finished: Indices,
}

/// A set of small numbers.
#[derive(Default)]
pub(crate) struct Indices(Vec<bool>);

impl Indices {
    pub fn insert(&mut self, index: usize) {
        if index >= self.0.len() {
            self.0.resize(index + 1, false);
        }
        self.0[index] = true;
    }

    fn contains(&self, index: usize) -> bool {
        index < self.0.len() && self.0[index]
    }
}

impl Extend<usize> for Indices {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, indices: I) {
        for index in indices {
            self.insert(index);
        }
    }
}

impl Prospects {
    pub fn new(capacity: usize) -> Self {
        Self { tokens: TokenSet::empty(capacity), columns: Indices::default(), finished: Indices::default() }
    }

    /// The error for the token `found`, or an antiquotation, at `span` of `text`, which is called `whole`.
    pub fn refusal(
        &self,
        grammar: &Grammar,
        cfg: &Cfg,
        found: Option<usize>,
        span: Range<usize>,
        text: &str,
        whole: &str,
    ) -> Box<Fault> {
        let end = format!("the end of the {whole}");
        let mut expected = self.expected(grammar, cfg);
        if self.tokens.contains(END) {
            expected.push(end.clone());
        }
        let wanted = match expected.len() {
            0 => "an antiquotation, as no text can stand here".to_owned(),
            n if n > MAX_LISTED => format!("{} or {} more", expected[..MAX_LISTED - 2].join(", "), n + 2 - MAX_LISTED),
            _ => wording::list(&expected, "or"),
        };
        let shown = wording::quoted(&text[span.clone()]);
        let (kind, message) = match found {
            Some(END) => (ErrorKind::UnexpectedEnd, format!("expected {wanted}, found {end}")),
            Some(UNKNOWN) => {
                (ErrorKind::UnknownCharacter, format!("expected {wanted}, found {shown}, which starts no token"))
            }
            Some(token) if self.is_chained(grammar, cfg, token) => (
                ErrorKind::NonAssociative,
                format!("{shown} is not associative, so it cannot be chained; use parentheses to say how it groups"),
            ),
            _ => (ErrorKind::UnexpectedToken, format!("expected {wanted}, found {shown}")),
        };
        Box::new(Fault { kind, span, message, expected })
    }

    /// The tokens but the end, with a sort in the place of all that can start it.
    fn expected(&self, grammar: &Grammar, cfg: &Cfg) -> Vec<String> {
        let mut rest = without(&with_text(grammar, &self.tokens), &|token| token == END);
        // The sorts that could start here, those with the most first tokens first.
        let (mut sorts, mut firsts) = (Vec::new(), vec![Vec::new(); grammar.sorts.len()]);
        for sort in 0..grammar.sorts.len() {
            if self.columns.contains(column(sort, false)) {
                firsts[sort] = with_text(grammar, &cfg.first_of_sort(sort));
                sorts.insert(sorts.partition_point(|&other: &usize| firsts[other].len() >= firsts[sort].len()), sort);
            }
        }

        let mut words = Vec::new();
        for &sort in &sorts {
            let others = without(&rest, &|token| firsts[sort].contains(&token));
            if rest.len() - others.len() > 1 && firsts[sort].iter().all(|&token| self.tokens.contains(token)) {
                rest = others;
                words.push(grammar.describe(Atom::Sort(sort)));
            }
        }
        let others = without(&rest, &|token| self.is_operator(grammar, token));
        if rest.len() - others.len() >= MANY_OPERATORS {
            rest = others;
            words.insert(0, "an operator".to_owned());
        }
        for &token in &rest {
            words.push(grammar.describe(Atom::Token(token)));
        }
        let mut distinct = Vec::new();
        for word in &words {
            if !distinct.contains(word) {
                distinct.push(word.clone());
            }
        }
        distinct
    }

    fn is_operator(&self, grammar: &Grammar, token: usize) -> bool {
        grammar.productions.iter().any(|production| {
            let mut parts = production.parts();
            production.level > 0
                && matches!(parts.next(), Some(Symbol::Field(_)))
                && parts.next().and_then(Symbol::terminal) == Some(token)
        })
    }

    /// Whether `token` continues a production on the non-associative level of one that just ended.
    fn is_chained(&self, grammar: &Grammar, cfg: &Cfg, token: usize) -> bool {
        let level = |id: usize| (grammar.productions[id].sort, grammar.productions[id].level);
        let continues = |ended: usize| {
            cfg.dots.iter().any(|dot| {
                dot.passed == 1
                    && dot.first.contains(token)
                    && cfg.shape(dot.rule).production.is_some_and(|id| level(id) == level(ended))
            })
        };
        (0..grammar.productions.len()).any(|id| {
            let (sort, level) = level(id);
            level > 0
                && grammar.sorts[sort].levels[level - 1] == Fixity::NonAssoc
                && self.finished.contains(id)
                && continues(id)
        })
    }
}

/// Those of `tokens` that some text spells.
fn with_text(grammar: &Grammar, tokens: &TokenSet) -> Vec<usize> {
    let mut spelt = Vec::new();
    for token in 0..grammar.tokens.len() {
        if tokens.contains(token) && grammar.tokens[token].kind.has_text() {
            spelt.push(token);
        }
    }
    spelt
}

fn without(tokens: &[usize], is_dropped: &dyn Fn(usize) -> bool) -> Vec<usize> {
    let mut kept = Vec::new();
    for &token in tokens {
        if !is_dropped(token) {
            kept.push(token);
        }
    }
    kept
}
