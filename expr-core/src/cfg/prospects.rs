//! Words a syntax error, the same for both parsers and for quotations.

use crate::cfg::shape::column;
use crate::cfg::{Cfg, TokenSet};
use crate::error::{ErrorKind, Fault};
use crate::grammar::{Atom, END, Fixity, Grammar, Symbol};
use crate::lex::UNKNOWN;
use crate::wording;
use std::collections::BTreeSet;
use std::ops::Range;

/// From this many on, operators are not listed.
const MANY_OPERATORS: usize = 4;
const MAX_LISTED: usize = 10;

/// What could have come next where a parser stopped.
pub(crate) struct Prospects {
    pub tokens: TokenSet,
    /// The columns whose phrases could start there.
    pub columns: BTreeSet<usize>,
    /// The productions that could end there.
    pub finished: BTreeSet<usize>,
}

impl Prospects {
    pub fn new(capacity: usize) -> Self {
        Self { tokens: TokenSet::empty(capacity), columns: BTreeSet::new(), finished: BTreeSet::new() }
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
        expected.extend(self.tokens.contains(END).then(|| end.clone()));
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
        let has_text = |token: &usize| grammar.tokens.get(*token).is_some_and(|token| token.kind.has_text());
        let mut rest: Vec<usize> = self.tokens.iter().filter(|&token| token != END).filter(has_text).collect();
        let predicted = (0..grammar.sorts.len()).filter(|&sort| self.columns.contains(&column(sort, false)));
        let mut sorts: Vec<(usize, Vec<usize>)> =
            predicted.map(|sort| (sort, cfg.first_of_sort(sort).iter().filter(has_text).collect())).collect();
        sorts.sort_by_key(|(_, first)| std::cmp::Reverse(first.len()));

        let mut words = Vec::new();
        for (sort, first) in sorts {
            let is_whole = first.iter().all(|&token| self.tokens.contains(token));
            if is_whole && first.iter().filter(|token| rest.contains(token)).count() > 1 {
                rest.retain(|token| !first.contains(token));
                words.push(grammar.describe(Atom::Sort(sort)));
            }
        }
        let operators: Vec<usize> = rest.iter().copied().filter(|&token| self.is_operator(grammar, token)).collect();
        if operators.len() >= MANY_OPERATORS {
            rest.retain(|token| !operators.contains(token));
            words.insert(0, "an operator".to_owned());
        }
        words.extend(rest.into_iter().map(|token| grammar.describe(Atom::Token(token))));
        let mut seen = BTreeSet::new();
        words.retain(|word| seen.insert(word.clone()));
        words
    }

    fn is_operator(&self, grammar: &Grammar, token: usize) -> bool {
        grammar.productions.iter().filter(|production| production.level > 0).any(|production| {
            let mut parts = production.parts();
            matches!((parts.next(), parts.next()), (Some(Symbol::Field(_)), Some(next)) if next.terminal() == Some(token))
        })
    }

    /// Whether `token` continues a production on the non-associative level of one that just ended.
    fn is_chained(&self, grammar: &Grammar, cfg: &Cfg, token: usize) -> bool {
        let level = |id: usize| (grammar.productions[id].sort, grammar.productions[id].level);
        let is_nonassoc =
            |&(sort, level): &(usize, usize)| level > 0 && grammar.sorts[sort].levels[level - 1] == Fixity::NonAssoc;
        let ended: Vec<_> = self.finished.iter().map(|&id| level(id)).filter(is_nonassoc).collect();
        cfg.dots.iter().any(|dot| {
            dot.passed == 1
                && dot.first.contains(token)
                && cfg.shape(dot.rule).production.is_some_and(|id| ended.contains(&level(id)))
        })
    }
}
