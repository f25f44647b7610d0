//! What only the macros ask of a grammar.

use crate::grammar::{Atom, Edges, Grammar, ProductionId, SortId, Symbol, Token, TokenKind};
use crate::support::ids::IdVec;

impl Grammar {
    /// Whether a type parameter occurs in `atom`.
    pub fn is_generic(&self, atom: Atom) -> bool {
        match atom {
            Atom::Sort(sort) => self.sorts[sort].generic,
            Atom::Token(token) => self.tokens[token].kind == TokenKind::Param,
        }
    }

    /// The index of a production among the variants of its sort.
    pub fn variant(&self, production: ProductionId) -> usize {
        self.productions[production].variant.expect("a forgotten production leaves no node")
    }

    /// Whether the field of a variant with this index holds its value in a `Node`: one sort, or
    /// whatever stands for a type parameter.
    pub fn is_node(&self, production: ProductionId, field: usize) -> bool {
        let declared = &self.sorts[self.sorts[self.productions[production].sort].declared];
        let field = self.productions[declared.variants[self.variant(production)]].fields().nth(field);
        field.is_some_and(|field| {
            !field.sequence && (matches!(field.atom, Atom::Sort(_)) || self.is_generic(field.atom))
        })
    }

    /// Each sort or token that reaches `sort` by exactly one chain of one-field productions with no
    /// terminals, and that chain, from the outside in.
    pub fn chains(&self, sort: SortId) -> Vec<(Atom, Vec<ProductionId>)> {
        let mut found: Vec<(Atom, Vec<ProductionId>)> = vec![(Atom::Sort(sort), Vec::new())];
        let index = |atom| match atom {
            Atom::Sort(sort) => sort.index(),
            Atom::Token(token) => self.sorts.len() + token.index(),
        };
        let mut counts = vec![0usize; self.sorts.len() + self.tokens.len()];
        counts[sort.index()] = 1;
        let mut next = 0;
        while let Some((outer, chain)) = found.get(next).cloned() {
            next += 1;
            let Atom::Sort(outer) = outer else { continue };
            for &id in &self.sorts[outer].variants {
                // Two chains are enough to rule an atom out.
                if let Some(atom) = self.productions[id].only_atom()
                    && counts[index(atom)] < 2
                {
                    counts[index(atom)] += 1;
                    let mut longer = chain.clone();
                    longer.push(id);
                    found.push((atom, longer));
                }
            }
        }
        found.retain(|(atom, chain)| !chain.is_empty() && counts[index(*atom)] == 1);
        found
    }

    /// For each sort, whether all its phrases that are not empty end with `EOL` or `DEDENT`.
    pub(crate) fn sorts_that_end_lines(&self) -> IdVec<SortId, bool> {
        let edges = Edges::new(self);
        let otherwise =
            self.least_fixed_point(&|production, known| self.can_end_in_text(&production.symbols, &edges, known));
        let mut ends = self.sorts_with_lines();
        for sort in self.sorts.ids() {
            ends[sort] &= !otherwise[sort];
        }
        ends
    }

    /// Whether the last token of `symbols` can be one with a text. `known` tells that of the sorts.
    fn can_end_in_text(&self, symbols: &[Symbol], edges: &Edges, known: &IdVec<SortId, bool>) -> bool {
        let Some((last, earlier)) = symbols.split_last() else { return false };
        let can = |symbols: &[Symbol]| self.can_end_in_text(symbols, edges, known);
        let is_in_last = match last {
            Symbol::Terminal(token, _) => !self.is_line_token(*token),
            Symbol::Choice(runs) => runs.iter().any(|run| can(run)),
            Symbol::Field(atom) => atom.sort().is_none_or(|sort| known[sort]),
            Symbol::Sequence(sequence) if sequence.is_enclosed()[1] => can(&sequence.after),
            Symbol::Sequence(sequence) => can(&[Symbol::Field(sequence.element)]) || can(sequence.last_separator()),
            Symbol::Optional(inner) | Symbol::Flag(inner) => can(inner),
            Symbol::Not(_) | Symbol::Layout(_) => false,
        };
        is_in_last || (edges.can_be_empty(std::slice::from_ref(last)) && can(earlier))
    }

    /// For each sort, whether it derives some text: one that needs an opaque value does not.
    pub fn sorts_with_text(&self) -> IdVec<SortId, bool> {
        self.productive_sorts(|token| token.kind.has_text())
    }

    /// For each sort, whether it has a finite tree whose tokens are all `usable`.
    pub(crate) fn productive_sorts(&self, usable: impl Fn(&Token) -> bool) -> IdVec<SortId, bool> {
        self.least_fixed_point(&|production, productive| {
            production.fields().all(|field| match field.atom {
                _ if field.may_hold_nothing() => true,
                Atom::Sort(sort) => productive[sort],
                Atom::Token(token) => usable(&self.tokens[token]),
            })
        })
    }
}
