//! Words a syntax error, the same for both parsers and for quotations.

use crate::cfg::shape::{Kind, column};
use crate::cfg::{Cfg, TokenSet};
use crate::error::{ErrorKind, Fault};
use crate::grammar::{Atom, END, Fixity, Grammar, TokenKind, transitive_closure};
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

/// A token that a parser could not take.
pub(crate) struct Refusal<'a> {
    /// The token, or `None` for an antiquotation.
    pub found: Option<usize>,
    /// Its bytes in `text`.
    pub span: Range<usize>,
    pub text: &'a str,
    /// What messages call all of the input: "text" or "quotation".
    pub whole: &'a str,
    /// The sort that is being parsed, if this is the first token.
    pub root: Option<usize>,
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

    /// The error for a token that is not among these.
    pub fn refusal(&self, grammar: &Grammar, cfg: &Cfg, refusal: Refusal) -> Box<Fault> {
        let Refusal { found, span, text, whole, root } = refusal;
        let end = format!("the end of the {whole}");
        let mut expected = self.expected(grammar, cfg, root);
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
    fn expected(&self, grammar: &Grammar, cfg: &Cfg, root: Option<usize>) -> Vec<String> {
        let mut rest = without(&with_text(grammar, &self.tokens), &|token| token == END);
        // The sorts that could start here, those with the most first tokens first.
        let (mut sorts, mut firsts) = (Vec::new(), vec![Vec::new(); grammar.sorts.len()]);
        for sort in 0..grammar.sorts.len() {
            if self.columns.contains(column(sort, false)) && !root.is_some_and(|root| is_container(grammar, sort, root))
            {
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
        let operators = operators(grammar, cfg);
        let others = without(&rest, &|token| operators.contains(token));
        if rest.len() - others.len() >= MANY_OPERATORS {
            rest = others;
            words.insert(0, "an operator".to_owned());
        }
        // A long list is cut short, and what ends the phrase is the likeliest to be missing.
        if words.len() + rest.len() >= MAX_LISTED {
            let closers = without(&rest, &|token| !is_closer(grammar, token));
            words.splice(0..0, closers.iter().map(|&token| grammar.describe(Atom::Token(token))));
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

/// Whether `sort` only holds the parts of a text of `root`, as `Program = Unit*` does. At the first
/// token, its name would tell the reader nothing, unlike that of a sort that recurs, such as `Expr`.
fn is_container(grammar: &Grammar, sort: usize, root: usize) -> bool {
    let mut holds = vec![Vec::new(); grammar.sorts.len()];
    for production in &grammar.productions {
        for field in production.fields() {
            if let Atom::Sort(inner) = field.atom {
                holds[production.sort].push(inner);
            }
        }
    }
    let own = &grammar.sorts[sort];
    let starts_with_sort = |&id: &usize| {
        let first = grammar.productions[id].parts().next().and_then(|part| part.field());
        first.is_some_and(|field| matches!(field.atom, Atom::Sort(_)))
    };
    (own.variants.len() == 1 && starts_with_sort(&own.variants[0]))
        || (sort == root && !transitive_closure(&holds)[sort][sort])
}

/// Whether `token` is punctuation that ends or separates phrases.
fn is_closer(grammar: &Grammar, token: usize) -> bool {
    matches!(grammar.tokens[token].name.as_str(), ";" | "," | ")" | "]" | "}")
}

/// The terminals that can extend a finished phrase into a longer one of the same kind.
///
/// Levels are not needed for that. In `Sum = Sum "+" Term | Term`, in `Power = Atom ("^" Power)?` and in
/// `Expr = Expr Op Expr`, the first part could have stood alone in the place of the whole.
fn operators(grammar: &Grammar, cfg: &Cfg) -> TokenSet {
    let mut stands_alone = vec![Vec::new(); cfg.columns / 2];
    for shape in &cfg.shapes {
        if let Some([first, last]) = shape.edges
            && let Kind::Base { base, .. } = shape.parts[first].kind
            && first == last
        {
            stands_alone[shape.column / 2].push(base);
        }
    }
    let stands_alone = transitive_closure(&stands_alone);
    let mut operators = TokenSet::empty(cfg.tokens);
    for dot in cfg.dots.iter().filter(|dot| dot.passed == 1) {
        let shape = cfg.shape(dot.rule);
        let Some(production) = shape.production.map(|id| &grammar.productions[id]) else { continue };
        let extends = match shape.parts[0].kind {
            Kind::Base { base, .. } if base < grammar.sorts.len() => {
                let own = production.sort;
                production.level > 0 || base == own || stands_alone[own][base] || stands_alone[base][own]
            }
            Kind::Base { .. } => false,
            Kind::Token(token) => {
                production.level > 0 && grammar.tokens.get(token).is_some_and(|token| token.kind != TokenKind::Terminal)
            }
        };
        // What follows in a juxtaposition is an operand.
        let is_juxtaposed = matches!(shape.parts.get(1).map(|part| part.kind),
            Some(Kind::Base { base, .. }) if base == production.sort || stands_alone[production.sort][base] && shape.parts.len() == 2);
        for token in dot.first.iter().filter(|&token| extends && !is_juxtaposed && token < grammar.tokens.len()) {
            if grammar.tokens[token].kind == TokenKind::Terminal && !is_closer(grammar, token) {
                operators.insert(token);
            }
        }
    }
    operators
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
