//! Finds the mistakes that show only in the resolved grammar.

use super::{GrammarError, Resolved, Word};
use crate::grammar::precedence::{MAX_LEVELS, Precedence};
use crate::grammar::{Atom, Edges, Fixity, Grammar, Production, Side, Symbol, TokenKind, transitive_closure};

pub(super) fn check(resolved: &Resolved) -> Vec<GrammarError> {
    let checker = Checker { resolved, grammar: &resolved.grammar, edges: Edges::new(&resolved.grammar) };
    let stages =
        [Checker::shapes, Checker::bans, Checker::barren_sorts, Checker::cycles, Checker::repeats, Checker::precedence];
    let found = stages.iter().map(|stage| stage(&checker)).find(|errors| !errors.is_empty());
    // Every instance of a polymorphic sort repeats the mistakes of its declaration.
    let mut errors = found.unwrap_or_default();
    errors.sort_by_key(|error| error.place);
    errors.dedup_by_key(|error| error.place);
    errors
}

struct Checker<'a> {
    resolved: &'a Resolved,
    grammar: &'a Grammar,
    edges: Edges,
}

impl Checker<'_> {
    fn sort_name(&self, sort: usize) -> &Word {
        &self.resolved.declaration.sorts[self.grammar.sorts[sort].declared].name
    }

    fn each_production(&self, mistake: impl Fn(&Production) -> Option<String>) -> Vec<GrammarError> {
        let productions = self.grammar.productions.iter().zip(&self.resolved.origins);
        productions.filter_map(|(production, name)| Some(GrammarError::at(name, mistake(production)?))).collect()
    }

    fn shapes(&self) -> Vec<GrammarError> {
        self.each_production(|production| match production.level {
            _ if self.grammar.sorts[production.sort].declared != production.sort => None,
            _ if production.is_forgotten() => self.bad_brackets(production),
            0 => None,
            level => self.bad_level(production, self.grammar.sorts[production.sort].levels[level - 1]),
        })
    }

    fn bad_brackets(&self, production: &Production) -> Option<String> {
        let parts: Vec<&Symbol> = production.parts().collect();
        let fields: Vec<&Symbol> = parts.iter().copied().filter(|part| part.terminal().is_none()).collect();
        let enclosed = [parts.first(), parts.last()].iter().all(|end| end.is_some_and(|end| end.terminal().is_some()));
        let sort = &self.grammar.sorts[production.sort].name;
        if !enclosed || fields != [&Symbol::Field(Atom::Sort(production.sort))] {
            Some(format!(
                "a forgotten production is terminals around one field of its own sort: `_ = \"(\" {sort} \")\";`"
            ))
        } else {
            (production.level > 0)
                .then(|| "a forgotten production has no precedence; move it out of the level".to_owned())
        }
    }

    fn bad_level(&self, production: &Production, fixity: Fixity) -> Option<String> {
        let ends = Side::BOTH.map(|side| self.edges.atoms_at(side, &production.symbols));
        let has = |wanted: &dyn Fn(&Atom) -> bool| ends.each_ref().map(|atoms| atoms.iter().any(wanted));
        let field = has(&|_| true);
        let operand = has(&|atom| match *atom {
            Atom::Sort(_) => true,
            Atom::Token(token) => self.grammar.tokens[token].kind == TokenKind::Param,
        });
        let own = has(&|atom| *atom == Atom::Sort(production.sort));
        let fits = match fixity {
            Fixity::Prefix => operand[1] && !own[0],
            Fixity::Postfix => operand[0] && !own[1],
            _ => field == [true, true] && operand != [false, false],
        };
        let (shape, cure) = match if own == [false, false] { operand } else { own } {
            _ if fits => return None,
            [true, true] => ("has an operand at both ends", "move it to a `left`, `right` or `nonassoc` level"),
            [true, false] => ("has an operand only at its start", "move it to a `postfix` level"),
            [false, true] => ("has an operand only at its end", "move it to a `prefix` level"),
            [false, false] => ("has no operand at either end", "it needs no precedence, so move it out of the level"),
        };
        Some(format!("`{}` {shape}, so it does not fit a `{}` level; {cure}", production.name, fixity.keyword()))
    }

    fn bans(&self) -> Vec<GrammarError> {
        self.each_production(|production| {
            let terminal = self.grammar.describe(Atom::Token(banned_and_needed(&production.symbols)?));
            Some(format!("`{}` needs {terminal} just where its `!` forbids it; remove one of the two", production.name))
        })
    }

    fn barren_sorts(&self) -> Vec<GrammarError> {
        let productive = self.grammar.productive_sorts(|_| true);
        let mut needs = vec![Vec::new(); productive.len()];
        for production in &self.grammar.productions {
            for field in production.fields() {
                if let Atom::Sort(sort) = field.atom
                    && !productive[sort]
                {
                    needs[production.sort].push(sort);
                }
            }
        }
        // A sort that is barren only because it needs a barren one is not at fault.
        let needs = transitive_closure(&needs);
        let sorts = || (0..productive.len()).filter(|&sort| !productive[sort]);
        let is_cause =
            |&sort: &usize| sorts().all(|other| !needs[sort][other] || (needs[other][sort] && other >= sort));
        let error = |sort: usize| {
            let name = &self.grammar.sorts[sort].name;
            let message = if self.grammar.sorts[sort].variants.is_empty() {
                format!("`{name}` derives no sentence; give it a production")
            } else {
                format!(
                    "`{name}` derives no sentence, as every production needs another `{name}`; add one that ends the recursion"
                )
            };
            GrammarError::at(self.sort_name(sort), message)
        };
        sorts().filter(is_cause).map(error).collect()
    }

    fn cycles(&self) -> Vec<GrammarError> {
        let mut errors = self.each_production(|production| {
            let element = self.grammar.name(self.endless_sequence(&production.symbols)?);
            Some(format!(
                "`{}` repeats `{element}`, which can be empty: this cycle gives every sentence endless trees; \
                 add a separator, or make `{element}` need a token",
                production.name
            ))
        });
        let mut steps = vec![Vec::new(); self.grammar.sorts.len()];
        for production in &self.grammar.productions {
            steps[production.sort].extend(self.sole_sorts(&production.symbols));
        }
        let reach = transitive_closure(&steps);
        let mut reported: Vec<usize> = Vec::new();
        for (production, name) in self.grammar.productions.iter().zip(&self.resolved.origins) {
            let sort = production.sort;
            if let Some(next) = self.sole_sorts(&production.symbols).into_iter().find(|&next| reach[next][sort])
                && !reported.iter().any(|&other| reach[sort][other] && reach[other][sort])
            {
                reported.push(sort);
                let (own, other) = (&self.grammar.sorts[sort].name, &self.grammar.sorts[next].name);
                let route = if next == sort { String::new() } else { format!(" and `{other}`") };
                let message = format!(
                    "`{own}` derives itself through `{}`{route} with no token beside it: \
                     this cycle gives every sentence endless trees; add a terminal",
                    production.name
                );
                errors.push(GrammarError::at(name, message));
            }
        }
        errors
    }

    fn endless_sequence(&self, symbols: &[Symbol]) -> Option<Atom> {
        symbols.iter().find_map(|symbol| match symbol {
            Symbol::Sequence(sequence) if !sequence.separator.iter().any(Symbol::is_part) => {
                matches!(sequence.element, Atom::Sort(sort) if self.edges.nullable[sort]).then_some(sequence.element)
            }
            Symbol::Optional(inner) => self.endless_sequence(inner),
            _ => None,
        })
    }

    /// The sorts that can be all that `symbols` derive.
    fn sole_sorts(&self, symbols: &[Symbol]) -> Vec<usize> {
        let mut sorts = Vec::new();
        for (i, symbol) in symbols.iter().enumerate() {
            if self.edges.can_be_empty(&symbols[..i]) && self.edges.can_be_empty(&symbols[i + 1..]) {
                match symbol {
                    Symbol::Optional(inner) => sorts.extend(self.sole_sorts(inner)),
                    _ => sorts.extend(self.edges.sorts_at(Side::Left, &symbols[i..=i])),
                }
            }
        }
        sorts
    }

    /// Two sets of brackets with one spelling would make every use of them ambiguous.
    fn repeats(&self) -> Vec<GrammarError> {
        let spelling = |id: usize| self.grammar.productions[id].parts().map(Symbol::terminal).collect::<Vec<_>>();
        let mut errors = Vec::new();
        for brackets in self.grammar.sorts.iter().map(|sort| &sort.brackets) {
            for (i, &later) in brackets.iter().enumerate() {
                if let Some(&earlier) = brackets[..i].iter().find(|&&earlier| spelling(earlier) == spelling(later)) {
                    errors.push(GrammarError::at(
                        &self.resolved.origins[later],
                        "duplicate forgotten production; remove it",
                    ));
                    errors.push(GrammarError::at(
                        &self.resolved.origins[earlier],
                        "the same brackets are first declared here",
                    ));
                }
            }
        }
        errors
    }

    fn precedence(&self) -> Vec<GrammarError> {
        let (sort, message) = match self.grammar.sorts.iter().position(|sort| sort.levels.len() > MAX_LEVELS) {
            Some(sort) => (sort, format!("a sort can have at most {MAX_LEVELS} precedence levels")),
            None => match Precedence::new(self.grammar, &self.edges) {
                Ok(_) => return Vec::new(),
                Err(sort) => {
                    (sort, "at most 8 sorts with precedence levels can begin or end with one another".to_owned())
                }
            },
        };
        vec![GrammarError::at(self.sort_name(sort), message)]
    }
}

/// A terminal that comes right after a `!` of itself.
fn banned_and_needed(symbols: &[Symbol]) -> Option<usize> {
    symbols.iter().enumerate().find_map(|(i, symbol)| match symbol {
        Symbol::Not(banned) => {
            symbols[i..].iter().find(|next| next.is_part())?.terminal().filter(|next| next == banned)
        }
        Symbol::Optional(inner) => banned_and_needed(inner),
        _ => None,
    })
}
