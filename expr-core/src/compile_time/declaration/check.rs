//! Finds the mistakes that show only in the resolved grammar.

use super::{GrammarError, Resolved, limits};
use crate::grammar::precedence::{COMPONENT_TOO_LARGE, MAX_LEVELS, Precedence};
use crate::grammar::{
    Atom, Edges, Fixity, Grammar, Production, ProductionId, Side, SortId, Symbol, TokenId, TokenKind,
    transitive_closure,
};

/// Runs the stages in order, and returns the mistakes of the first one that finds any, in the order of their
/// places.
pub(super) fn check(resolved: &Resolved) -> Vec<GrammarError> {
    let grammar = &resolved.grammar;
    let mut checker = Checker { resolved, grammar, edges: Edges::new(grammar), errors: Vec::new() };
    for stage in &[
        Checker::shapes,
        Checker::bans,
        Checker::barren_sorts,
        Checker::barren_limits,
        Checker::cycles,
        Checker::repeats,
        Checker::precedence,
    ] {
        if checker.errors.is_empty() {
            stage(&mut checker);
        }
    }
    checker.errors
}

struct Checker<'a> {
    resolved: &'a Resolved,
    grammar: &'a Grammar,
    edges: Edges,
    errors: Vec<GrammarError>,
}

/// What a production can have at one of its ends.
#[derive(Default)]
struct End {
    field: bool,
    /// Whether it can have a sort or a type parameter there.
    operand: bool,
    own_sort: bool,
}

impl Checker<'_> {
    /// Keeps one error for each place, as every instance of a polymorphic sort repeats its mistakes.
    fn report(&mut self, place: usize, message: &str) {
        if let Err(index) = self.errors.binary_search_by(|error| error.place.cmp(&place)) {
            self.errors.insert(index, GrammarError { place, message: message.to_owned() });
        }
    }

    fn report_sort(&mut self, sort: SortId, message: &str) {
        self.report(self.resolved.declaration.sorts[self.grammar.sorts[sort].declared].name.place, message);
    }

    fn report_production(&mut self, production: ProductionId, message: &str) {
        self.report(self.resolved.origins[production].place, message);
    }

    fn each_production(&mut self, mistake: fn(&Self, &Production) -> Option<String>) {
        for id in self.grammar.productions.ids() {
            if let Some(message) = mistake(self, &self.grammar.productions[id]) {
                self.report_production(id, &message);
            }
        }
    }

    fn shapes(&mut self) {
        self.each_production(|this, production| match production.level {
            _ if this.grammar.sorts[production.sort].declared != production.sort || !production.joins.is_empty() => {
                None
            }
            _ if production.is_forgotten() => this.bad_brackets(production),
            0 => None,
            level => this.bad_level(production, this.grammar.sorts[production.sort].levels[level - 1]),
        });
    }

    fn bad_brackets(&self, production: &Production) -> Option<String> {
        let (mut terminals, mut others, mut own) = (0, 0, 0);
        let mut is_enclosed = false;
        for part in production.parts() {
            match *part {
                Symbol::Terminal(..) | Symbol::Choice(_) => terminals += 1,
                Symbol::Field(Atom::Sort(sort)) if sort == production.sort && terminals > 0 => own += 1,
                Symbol::Field(_) | Symbol::Sequence(_) | Symbol::Optional(_) | Symbol::Flag(_) => others += 1,
                Symbol::Not(_) | Symbol::Layout(_) => {}
            }
            is_enclosed = part.field().is_none();
        }
        if !is_enclosed || own != 1 || others > 0 {
            let sort = &self.grammar.sorts[production.sort].name;
            Some(format!(
                r#"a forgotten production is terminals around one field of its own sort: `_ = "(" {sort} ")";`"#
            ))
        } else if production.level > 0 {
            Some("a forgotten production has no precedence; move it out of the level".to_owned())
        } else {
            None
        }
    }

    fn end(&self, production: &Production, side: Side) -> End {
        let mut end = End::default();
        for &atom in &self.edges.atoms_at(side, &production.symbols) {
            end.field = true;
            end.operand |= !matches!(atom, Atom::Token(token) if self.grammar.tokens[token].kind != TokenKind::Param);
            end.own_sort |= atom == Atom::Sort(production.sort);
        }
        end
    }

    fn bad_level(&self, production: &Production, fixity: Fixity) -> Option<String> {
        let (left, right) = (self.end(production, Side::Left), self.end(production, Side::Right));
        let fits = match fixity {
            Fixity::Prefix => right.operand && !left.own_sort,
            Fixity::Postfix => left.operand && !right.own_sort,
            _ => left.field && right.field && (left.operand || right.operand),
        };
        let is_recursive = left.own_sort || right.own_sort;
        let operands = if is_recursive { [left.own_sort, right.own_sort] } else { [left.operand, right.operand] };
        let (shape, cure) = match operands {
            _ if fits => return None,
            [true, true] => ("has an operand at both ends", "move it to a `left`, `right` or `nonassoc` level"),
            [true, false] => ("has an operand only at its start", "move it to a `postfix` level"),
            [false, true] => ("has an operand only at its end", "move it to a `prefix` level"),
            [false, false] => ("has no operand at either end", "it needs no precedence, so move it out of the level"),
        };
        Some(format!("`{}` {shape}, so it does not fit a `{}` level; {cure}", production.name, fixity.keyword()))
    }

    fn bans(&mut self) {
        self.each_production(|this, production| {
            let terminal = this.grammar.describe(Atom::Token(banned_and_needed(&production.symbols)?));
            Some(format!("`{}` needs {terminal} just where its `!` forbids it; remove one of the two", production.name))
        });
    }

    fn barren_sorts(&mut self) {
        let productive = self.grammar.productive_sorts(|_| true);
        let mut needs = productive.table(Vec::new());
        for production in &self.grammar.productions {
            for field in production.fields() {
                if let Atom::Sort(sort) = field.atom
                    && !productive[sort]
                {
                    needs[production.sort].push(sort);
                }
            }
        }
        // A sort that derives nothing only because another does is not at fault. Of a cycle, the first is blamed.
        let needs = transitive_closure(&needs);
        for (sort, own) in self.grammar.sorts.entries() {
            let is_excuse = |other: SortId| needs[sort][other] && (!needs[other][sort] || other < sort);
            if productive[sort] || productive.ids().any(is_excuse) {
                continue;
            }
            let name = &own.name;
            let why = match own.variants.is_empty() {
                true => "; give it a production".to_owned(),
                false => format!(", as every production needs another `{name}`; add one that ends the recursion"),
            };
            self.report_sort(sort, &format!("`{name}` derives no sentence{why}"));
        }
    }

    fn barren_limits(&mut self) {
        if self.grammar.productions.iter().any(|production| !production.limits.is_empty()) {
            for &id in &limits::barren(self.grammar) {
                let name = &self.grammar.productions[id].name;
                self.report_production(id, &format!("`{name}` derives no sentence, as no phrase fits its limit; allow a production that ends the recursion"));
            }
        }
    }

    fn cycles(&mut self) {
        self.each_production(|this, production| {
            let element = this.grammar.name(this.endless_sequence(&production.symbols)?);
            Some(format!(
                "`{}` repeats `{element}`, which can be empty: this cycle gives every sentence endless trees; \
                 add a separator, or make `{element}` need a token",
                production.name
            ))
        });
        let mut steps = self.grammar.sorts.table(Vec::new());
        for production in &self.grammar.productions {
            steps[production.sort].append(&mut self.sole_sorts(&production.symbols));
        }
        let reach = transitive_closure(&steps);
        let mut reported: Vec<SortId> = Vec::new();
        for (id, production) in self.grammar.productions.entries() {
            let sort = production.sort;
            if let Some(&next) = self.sole_sorts(&production.symbols).iter().find(|&&next| reach[next][sort])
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
                self.report_production(id, &message);
            }
        }
    }

    fn endless_sequence(&self, symbols: &[Symbol]) -> Option<Atom> {
        symbols.iter().find_map(|symbol| match symbol {
            Symbol::Sequence(sequence)
                if !sequence.separator.iter().any(Symbol::is_part) && sequence.is_enclosed() == [false; 2] =>
            {
                matches!(sequence.element, Atom::Sort(sort) if self.edges.nullable[sort]).then_some(sequence.element)
            }
            Symbol::Optional(inner) => self.endless_sequence(inner),
            Symbol::Terminal(..)
            | Symbol::Choice(_)
            | Symbol::Flag(_)
            | Symbol::Not(_)
            | Symbol::Field(_)
            | Symbol::Sequence(_)
            | Symbol::Layout(_) => None,
        })
    }

    /// The sorts of which one phrase alone can be all of `symbols`, because the other symbols can be empty.
    fn sole_sorts(&self, symbols: &[Symbol]) -> Vec<SortId> {
        let mut sorts = Vec::new();
        for (i, symbol) in symbols.iter().enumerate() {
            if self.edges.can_be_empty(&symbols[..i]) && self.edges.can_be_empty(&symbols[i + 1..]) {
                match symbol {
                    Symbol::Optional(inner) => sorts.append(&mut self.sole_sorts(inner)),
                    Symbol::Field(atom) => sorts.extend(atom.sort()),
                    Symbol::Sequence(sequence) if sequence.is_enclosed() == [false; 2] => {
                        sorts.extend(sequence.element.sort())
                    }
                    Symbol::Sequence(_)
                    | Symbol::Choice(_)
                    | Symbol::Flag(_)
                    | Symbol::Terminal(..)
                    | Symbol::Not(_)
                    | Symbol::Layout(_) => {}
                }
            }
        }
        sorts
    }

    /// Two sets of brackets with one spelling would make every use of them ambiguous.
    fn repeats(&mut self) {
        for sort in &self.grammar.sorts {
            let mut spellings = Vec::new();
            for &later in &sort.brackets {
                let spelling = spelling(&self.grammar.productions[later]);
                if let Some(earlier) = spellings.iter().position(|earlier| *earlier == spelling) {
                    self.report_production(later, "duplicate forgotten production; remove it");
                    self.report_production(sort.brackets[earlier], "the same brackets are first declared here");
                }
                spellings.push(spelling);
            }
        }
    }

    fn precedence(&mut self) {
        if let Some(sort) = self.grammar.sorts.position(|sort| sort.levels.len() > MAX_LEVELS) {
            self.report_sort(sort, &format!("a sort can have at most {MAX_LEVELS} precedence levels"));
        } else if let Err(sort) = Precedence::new(self.grammar, &self.edges) {
            self.report_sort(sort, COMPONENT_TOO_LARGE);
        }
    }
}

/// Finds a terminal that comes right after a `!` that forbids it, as in `!"x" "x"`.
fn banned_and_needed(mut symbols: &[Symbol]) -> Option<TokenId> {
    while let [symbol, rest @ ..] = symbols {
        match symbol {
            &Symbol::Not(banned)
                if let Some(next) = rest.iter().find(|next| next.is_part())
                    && next.terminal() == Some(banned) =>
            {
                return Some(banned);
            }
            Symbol::Optional(inner) | Symbol::Flag(inner) if let Some(banned) = banned_and_needed(inner) => {
                return Some(banned);
            }
            Symbol::Sequence(group)
                if let Some(banned) = banned_and_needed(&group.before).or(banned_and_needed(&group.after)) =>
            {
                return Some(banned);
            }
            Symbol::Terminal(..)
            | Symbol::Choice(_)
            | Symbol::Flag(_)
            | Symbol::Not(_)
            | Symbol::Field(_)
            | Symbol::Sequence(_)
            | Symbol::Optional(_)
            | Symbol::Layout(_) => symbols = rest,
        }
    }
    None
}

/// The printed terminals of a forgotten production, with `None` for its field.
fn spelling(production: &Production) -> Vec<Option<TokenId>> {
    let mut spelling = Vec::new();
    for part in production.parts() {
        let printed = if let Symbol::Choice(runs) = part { &runs[0][..] } else { std::slice::from_ref(part) };
        for part in printed {
            if part.is_part() {
                spelling.push(part.terminal());
            }
        }
    }
    spelling
}
