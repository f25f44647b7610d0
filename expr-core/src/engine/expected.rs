//! Words a syntax error, in the same way for both parsers and for quotations.

use crate::cfg::{Cfg, NonterminalId, Part, TokenSet};
use crate::grammar::{Atom, END, Fixity, Grammar, ProductionId, SortId, TokenId, TokenKind, transitive_closure};
use crate::lex::UNKNOWN;
use crate::support::error::{ErrorKind, Fault};
use crate::support::id_set::IdSet;
use crate::support::wording;
use std::ops::Range;

/// From this many on, operators are called "an operator" and not listed.
const MANY_OPERATORS: usize = 4;
const MAX_LISTED: usize = 10;

/// What could have come next where a parser stopped.
pub(crate) struct Expected {
    pub tokens: TokenSet,
    /// The nonterminals whose phrases could start there.
    pub nonterminals: IdSet<NonterminalId>,
    /// The productions that could end there.
    pub finished: IdSet<ProductionId>,
}

/// A token that a parser could not take.
pub(crate) struct Refusal<'a> {
    /// The token, or `None` for an antiquotation.
    pub found: Option<TokenId>,
    /// Its bytes in `text`.
    pub span: Range<usize>,
    pub text: &'a str,
    /// What messages call all of the input: "text" or "quotation".
    pub whole: &'a str,
    /// The sort that is being parsed, if this is the first token.
    pub root: Option<SortId>,
}

impl Expected {
    pub fn nothing(grammar: &Grammar, cfg: &Cfg) -> Self {
        Self {
            tokens: cfg.no_tokens(),
            nonterminals: IdSet::empty(cfg.nonterminals.len()),
            finished: IdSet::empty(grammar.productions.len()),
        }
    }

    /// The error for a token that is not among these.
    pub fn fault(&self, grammar: &Grammar, cfg: &Cfg, refusal: Refusal) -> Box<Fault> {
        let Refusal { found, span, text, whole, root } = refusal;
        let end = format!("the end of the {whole}");
        let mut expected = self.words(grammar, cfg, root);
        if self.tokens.contains(END) {
            expected.push(end.clone());
        }
        let wanted = match expected.len() {
            0 => "an antiquotation, as no text can stand here".to_owned(),
            n if n > MAX_LISTED => format!("{} or {} more", expected[..MAX_LISTED - 2].join(", "), n + 2 - MAX_LISTED),
            _ => wording::list(&expected, "or"),
        };
        let shown = match found {
            Some(token) if grammar.is_line_token(token) => grammar.describe(Atom::Token(token)),
            _ => wording::quoted(&text[span.clone()]),
        };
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

    /// Words for all the tokens except the end. The name of a sort replaces the tokens that start it.
    fn words(&self, grammar: &Grammar, cfg: &Cfg, root: Option<SortId>) -> Vec<String> {
        let mut rest = without(&with_text(grammar, &self.tokens), &|token| token == END);
        // These are the sorts that could start here. Those with the most first tokens come first, and of those the
        // ones with a description.
        let (mut sorts, mut firsts) = (Vec::new(), grammar.sorts.table(Vec::new()));
        let operators = operators(grammar, cfg);
        for sort in grammar.sorts.ids() {
            let own = NonterminalId::of_sort(sort);
            let is_described = grammar.sorts[sort].description.is_some();
            // A limit of the sort counts too.
            let is_own =
                |other: NonterminalId| !other.is_empty_twin() && cfg.nonterminals[other].node_sort() == Some(sort);
            if self.nonterminals.iter().any(is_own)
                && (is_described || !root.is_some_and(|root| is_container(grammar, sort, root)))
            {
                firsts[sort] = with_text(grammar, &cfg.first_of(own));
                // "An operator" says more than the name of a sort such as `BinOp`.
                if !is_described
                    && !self.nonterminals.contains(own)
                    && firsts[sort].iter().all(|&token| operators.contains(token))
                {
                    continue;
                }
                let rank = |sort: SortId| (firsts[sort].len(), grammar.sorts[sort].description.is_some());
                sorts.insert(sorts.partition_point(|&other| rank(other) >= rank(sort)), sort);
            }
        }

        let mut words = Vec::new();
        for &sort in &sorts {
            let others = without(&rest, &|token| firsts[sort].contains(&token));
            let fewest = if grammar.sorts[sort].description.is_some() { 1 } else { 2 };
            if rest.len() - others.len() >= fewest && firsts[sort].iter().all(|&token| self.tokens.contains(token)) {
                rest = others;
                words.push(grammar.describe(Atom::Sort(sort)));
            }
        }
        let others = without(&rest, &|token| operators.contains(token));
        if rest.len() - others.len() >= MANY_OPERATORS {
            rest = others;
            words.insert(0, "an operator".to_owned());
        }
        // A long list is cut short, and what ends the phrase is the likeliest to be missing.
        let is_long = words.len() + rest.len() >= MAX_LISTED;
        let mut closers = 0;
        for &token in &rest {
            let is_early = is_long && is_closer(grammar, token);
            words.insert(if is_early { closers } else { words.len() }, grammar.describe(Atom::Token(token)));
            closers += usize::from(is_early);
        }
        let mut distinct = Vec::new();
        for word in &words {
            if !distinct.contains(word) {
                distinct.push(word.clone());
            }
        }
        distinct
    }

    /// Whether `token` would continue a production on the non-associative level of one that has just ended.
    fn is_chained(&self, grammar: &Grammar, cfg: &Cfg, token: TokenId) -> bool {
        let level = |id: ProductionId| (grammar.productions[id].sort, grammar.productions[id].level);
        let continues = |ended: ProductionId| {
            cfg.items.iter().any(|item| {
                item.dot == 1
                    && item.first.contains(token)
                    && cfg.plain_rule(item.rule).production.is_some_and(|id| level(id) == level(ended))
            })
        };
        self.finished.iter().any(|id| {
            let (sort, level) = level(id);
            level > 0 && grammar.sorts[sort].levels[level - 1] == Fixity::NonAssoc && continues(id)
        })
    }
}

/// Whether `sort` only holds the parts of a text of `root`, as `Program = Unit*` does. At the first
/// token, its name would tell the reader nothing, unlike that of a sort that recurs, such as `Expr`.
fn is_container(grammar: &Grammar, sort: SortId, root: SortId) -> bool {
    let mut holds = grammar.sorts.table(Vec::new());
    for production in &grammar.productions {
        for field in production.fields() {
            if let Atom::Sort(inner) = field.atom {
                holds[production.sort].push(inner);
            }
        }
    }
    let is_wrapper = match grammar.sorts[sort].variants[..] {
        [only] => grammar.productions[only].parts().next().and_then(|part| part.field()?.atom.sort()).is_some(),
        _ => false,
    };
    is_wrapper || (sort == root && !transitive_closure(&holds)[sort][sort])
}

/// Whether `token` is punctuation that ends or separates phrases.
fn is_closer(grammar: &Grammar, token: TokenId) -> bool {
    grammar.is_line_token(token) || matches!(grammar.tokens[token].name.as_str(), ";" | "," | ")" | "]" | "}")
}

/// The terminals that can extend a finished phrase into a longer one of the same kind.
///
/// Levels are not needed for that. In `Sum = Sum "+" Term | Term`, in `Power = Atom ("^" Power)?` and in
/// `Expr = Expr Op Expr`, the first part could have stood alone in the place of the whole.
fn operators(grammar: &Grammar, cfg: &Cfg) -> TokenSet {
    let mut can_be_just = cfg.nonterminals.table(Vec::new());
    for rule in &cfg.rules {
        if let Some([first, last]) = rule.edges
            && let Part::Phrase { non_empty: Some(only), .. } = rule.parts[first]
            && first == last
        {
            can_be_just[rule.lhs].push(only);
        }
    }
    let can_be_just = transitive_closure(&can_be_just);
    let is_terminal = |token| grammar.tokens.get(token).is_some_and(|token| token.kind == TokenKind::Terminal);
    let mut operators = cfg.no_tokens();
    for item in &cfg.items {
        let rule = cfg.plain_rule(item.rule);
        let (1, Some(production)) = (item.dot, rule.production) else { continue };
        let has_level = grammar.productions[production].level > 0;
        let is_limit =
            |part: NonterminalId| cfg.nonterminals[part].node_sort() == Some(grammar.productions[production].sort);
        let is_operand = |part: NonterminalId| is_limit(part) || can_be_just[rule.lhs][part];
        let extends = match rule.parts[..] {
            // What follows in a juxtaposition is an operand.
            [_, Part::Phrase { non_empty: Some(second), .. }] if is_operand(second) => false,
            [Part::Phrase { non_empty: Some(first), .. }, ..] if cfg.nonterminals[first].is_sort => {
                has_level || is_operand(first) || can_be_just[first][rule.lhs]
            }
            [Part::Token(token), ..] => has_level && !is_terminal(token),
            _ => false,
        };
        for token in item.first.iter() {
            if extends && is_terminal(token) && !is_closer(grammar, token) {
                operators.insert(token);
            }
        }
    }
    operators
}

/// Those of `tokens` that some text spells.
fn with_text(grammar: &Grammar, tokens: &TokenSet) -> Vec<TokenId> {
    let mut spelt = Vec::new();
    for token in grammar.tokens.ids() {
        if tokens.contains(token) && grammar.tokens[token].kind.has_text() {
            spelt.push(token);
        }
    }
    spelt
}

fn without(tokens: &[TokenId], is_dropped: &dyn Fn(TokenId) -> bool) -> Vec<TokenId> {
    tokens.iter().copied().filter(|&token| !is_dropped(token)).collect()
}
