//! Prepares each production for printing, as a *plan*: a flat list of *ops*, each of which writes one thing.

use super::marks::{Mark, TextId};
use super::quoting::Quoting;
use super::usual::Usual;
use crate::grammar::dfa::Dfa;
use crate::grammar::precedence::{Precedence, Rank};
use crate::grammar::{
    Atom, EOL, Edges, Fixity, Grammar, Layout, ProductionId, Sequence, SortId, Symbol, TokenId, TokenKind,
};
use crate::lex::touching::Touching;
use crate::lex::{Lexeme, brackets_opened};
use crate::run_time::parse::Parser;
use crate::run_time::reflection::Language;
use crate::support::ids::IdVec;

/// A set of the terminals that some `!"x"` names. Past 64 of them, bits are shared, which at
/// worst adds a pair of brackets.
pub(super) type Bans = u64;

/// Fixed text that is written in one go: terminals and blanks, of which no two terminals touch.
#[derive(Debug)]
pub(super) struct Run {
    pub text: String,
    /// If the run has a terminal, the bit of the first one among the [`Bans`].
    pub first: Option<Bans>,
    /// The length of the terminal that ends the run; 0 if a blank does.
    pub last_length: usize,
    /// The text at the end of a word, if it fits. One store then writes it.
    pub word: Option<[u8; 8]>,
    /// Where its terminals are in the text. A line token is empty.
    pub terminals: Vec<Lexeme>,
}

impl Run {
    fn new(text: String, first: Option<Bans>, last_length: usize, terminals: Vec<Lexeme>) -> Self {
        let mut word = [0; 8];
        let start = word.len().checked_sub(text.len()).filter(|_| !text.is_empty());
        if let Some(start) = start {
            word[start..].copy_from_slice(text.as_bytes());
        }
        Self { text, first, last_length, word: start.map(|_| word), terminals }
    }
}

/// A tag of its own is quicker to test than one that is folded into a field.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Kind {
    Run(Run),
    Not(Bans),
    Mark(Mark),
    /// The field with this index.
    Value(usize, Atom),
    /// The field with this index, and what stands between its elements.
    Sequence(usize, Atom, Separator),
}

/// What stands between and around the elements of a sequence.
#[derive(Debug)]
pub(super) struct Separator {
    /// What stands before the first element, and after the last, in a repeated group.
    pub around: [Vec<Op>; 2],
    /// Whether each of those has a terminal.
    pub is_enclosed: [bool; 2],
    /// The terminals that an element must not start with.
    pub banned: Bans,
    pub between: Vec<Op>,
    /// What may follow the last element: the same without its final blanks. It is empty without `trailing`.
    pub last: Vec<Op>,
    /// What the layout has to know after the last element.
    pub end_marks: Vec<Mark>,
}

#[derive(Debug)]
pub(super) struct Op {
    pub kind: Kind,
    /// Inside an optional part: the index of the field, and the layer of its `Option` that must be present. A flag
    /// counts as one more layer.
    pub guard: Option<(usize, usize)>,
}

#[derive(Debug)]
pub(super) struct Plan {
    pub production: ProductionId,
    pub sort: SortId,
    pub ops: Vec<Op>,
    pub rank: Option<Rank>,
    /// The first and the last op that is not empty, if they are the same in every node.
    pub ends: Option<[usize; 2]>,
    pub can_be_empty: bool,
    /// Whether it has a `!"x"`, or may have an empty child with one.
    pub has_bans: bool,
    /// Whether it is a group, since it has breaks or belongs to a chain that may.
    pub has_breaks: bool,
    /// Its level, if that is infix. Operands on that level continue its group.
    pub chain: Option<usize>,
    /// Whether its first and its last operand stand in `[ … ]`.
    pub indents_operand: [bool; 2],
    /// Whether it has a break outside its own brackets, under `#![lines(strict)]`.
    pub has_bare_breaks: bool,
    /// Whether it has several parts, and a field at one end.
    pub is_open: bool,
    pub lone: Lone,
    pub has_limits: bool,
    /// The plans of the variant's other productions, if this is its first.
    pub others: Vec<Plan>,
    /// The fields that decide among the variant's productions, if it has several.
    pub keys: Vec<Key>,
}

/// The token that is all of a production. Only a limit can ask for brackets around such a node.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lone {
    Nothing,
    Token(TokenId),
    /// A terminal that no `!"x"` names, perhaps with blanks around it.
    Terminal,
}

/// A plain field with a limit.
#[derive(Debug)]
pub(super) struct Key {
    pub field: usize,
    /// For each variant of the field's sort, how badly it fits: 0 if it does, 1 if it needs brackets, and much more
    /// if it cannot have any.
    pub costs: Vec<usize>,
}

/// The plans of a language.
#[derive(Debug)]
pub(super) struct Printer {
    /// The plan of each variant of each sort.
    pub(super) plans: IdVec<SortId, Vec<Plan>>,
    /// For each sort, what opens and closes its first forgotten production.
    pub(super) brackets: IdVec<SortId, Option<Brackets>>,
    /// The brackets that `Display` shows where a sort needs some and has none.
    pub(super) parentheses: Brackets,
    pub(super) precedence: Precedence,
    /// Whether precedence passes between two different sorts.
    pub(super) mixes_sorts: bool,
    /// Whether a sort with brackets can be empty.
    pub(super) can_enclose_empty_node: bool,
    /// The bit of each token that some `!"x"` names.
    bans: IdVec<TokenId, Bans>,
    pub(super) quoting: Quoting,
    pub(super) usual: IdVec<TokenId, Usual>,
    pub(super) touching: Touching,
    /// Whether some sequence allows a last separator.
    pub(super) has_trailing: bool,
    /// Whether a token might be read together with the blank after it.
    pub(super) may_run_over_blanks: bool,
    /// What separates two tokens: a space, unless the language does not skip those.
    pub(super) blank: String,
    /// Whether `INDENT` and `DEDENT` are part of the syntax.
    pub(super) has_indentation: bool,
    /// What is written only if a group is broken.
    pub(super) texts: Vec<String>,
    /// Whether a line end can stand between two tokens.
    pub(super) skips_line_breaks: bool,
    /// Whether the plans leave out the marks of layout, so that more of their text is in one run.
    is_flat: bool,
    /// Whether no production has a level or a `!"x"`, so that only a limit can ask for brackets.
    pub(super) is_free: bool,
}

#[derive(Debug)]
pub(super) struct Brackets {
    pub open: Vec<Op>,
    pub close: Vec<Op>,
    pub has_breaks: bool,
    /// Their texts, if line ends between them are white space.
    pub wrap: Option<[TextId; 2]>,
}

impl Printer {
    pub fn of(language: &Language) -> &Self {
        language.printer.get(|| Self::new(language.parser(), false))
    }

    /// The plans for a text that will not be laid out.
    pub fn flat(language: &Language) -> &Self {
        language.flat_printer.get(|| Self::new(language.parser(), true))
    }

    fn new(parser: &Parser, is_flat: bool) -> Self {
        let Parser { grammar, lexer, .. } = parser;
        let edges = Edges::new(grammar);
        let mut bans = grammar.tokens.table(0);
        let mut has_trailing = false;
        for symbol in grammar.productions.iter().flat_map(|production| &production.symbols) {
            symbol.walk(&mut |symbol| {
                has_trailing |= matches!(symbol, Symbol::Sequence(sequence) if sequence.trailing);
                if let Symbol::Not(token) = *symbol
                    && bans[token] == 0
                {
                    bans[token] = 1 << (bans.iter().filter(|&&bit| bit != 0).count() % 64);
                }
            });
        }
        let blank = [" ", "\t"].into_iter().find(|blank| lexer.skips(blank)).map(String::from);
        let blank = blank.or_else(|| grammar.whitespace.as_ref().and_then(Dfa::shortest_match)).unwrap_or_default();
        let parenthesis =
            |text: &str| vec![Op { kind: Kind::Run(Run::new(text.to_owned(), Some(0), 1, Vec::new())), guard: None }];
        let quoting = Quoting::new(grammar.tokens.iter().find(|token| token.kind == TokenKind::Str));
        let mut usual = IdVec::new();
        for id in grammar.tokens.ids() {
            usual.push(Usual::of(lexer, id, &grammar.tokens[id], &quoting));
        }
        let precedence = Precedence::of_checked(grammar, &edges);
        let mixes_sorts =
            grammar.sorts.ids().any(|a| grammar.sorts.ids().any(|b| b < a && precedence.are_related(a, b)));
        let mut printer = Self {
            plans: IdVec::new(),
            brackets: IdVec::new(),
            parentheses: Brackets { open: parenthesis("("), close: parenthesis(")"), has_breaks: false, wrap: None },
            precedence,
            mixes_sorts,
            can_enclose_empty_node: (grammar.sorts.iter().zip(&edges.nullable))
                .any(|(sort, &is_nullable)| is_nullable && !sort.brackets.is_empty()),
            is_flat,
            is_free: bans.iter().all(|&ban| ban == 0) && grammar.sorts.iter().all(|sort| sort.levels.is_empty()),
            bans,
            has_trailing,
            may_run_over_blanks: lexer.may_run_over(&blank),
            quoting,
            usual,
            touching: Touching::new(lexer),
            blank,
            has_indentation: matches!(&grammar.lines, Some(lines) if lines.has_indentation),
            texts: Vec::new(),
            skips_line_breaks: lexer.skips("\n") || grammar.lines.is_some(),
        };
        for sort in &grammar.sorts {
            let mut plans = Vec::new();
            for &id in &sort.variants {
                let mut plan = printer.plan(grammar, &edges, id);
                // Only limits let a variant have several productions.
                if plan.has_limits {
                    plan.keys = keys(grammar, id);
                    for &other in &grammar.productions_of_variant(id)[1..] {
                        plan.others.push(Plan { keys: keys(grammar, other), ..printer.plan(grammar, &edges, other) });
                    }
                }
                plans.push(plan);
            }
            share_groups(&mut plans);
            printer.plans.push(plans);
            let brackets = sort.brackets.first().map(|&id| {
                let Plan { ops: mut open, has_breaks, .. } = printer.plan(grammar, &edges, id);
                let close =
                    open.split_off(open.iter().position(|op| matches!(op.kind, Kind::Value(..))).map_or(0, |i| i + 1));
                open.pop();
                let texts = [text_of(&open), text_of(&close)].map(|text| text.trim().to_owned());
                let is_strict = matches!(&grammar.lines, Some(lines) if lines.is_strict);
                let wrap = (is_strict && brackets_opened(&texts[0]) > 0)
                    .then(|| texts.map(|text| printer.add_conditional(text)));
                Brackets { open, close, has_breaks, wrap }
            });
            printer.brackets.push(brackets);
        }
        printer
    }

    fn add_conditional(&mut self, text: String) -> TextId {
        self.texts.push(text);
        self.texts.len() as TextId - 1
    }

    fn plan(&mut self, grammar: &Grammar, edges: &Edges, id: ProductionId) -> Plan {
        let production = &grammar.productions[id];
        let (mut ops, mut field) = (Vec::new(), 0);
        for symbol in &production.symbols {
            self.add(grammar, std::slice::from_ref(symbol), field, None, &mut ops);
            field += usize::from(symbol.field().is_some());
        }
        let is_part =
            |op: &Op| matches!(op.kind, Kind::Run(Run { first: Some(_), .. }) | Kind::Value(..) | Kind::Sequence(..));
        let outer = [production.parts().next(), production.parts().next_back()];
        let is_fixed = outer.iter().flatten().all(|&part| !edges.can_be_empty(std::slice::from_ref(part)));
        let ends = ops.iter().position(is_part).zip(ops.iter().rposition(is_part)).map(<[usize; 2]>::from);
        let (has_breaks, has_bare_breaks) = find_breaks(&ops, &mut 0);
        let fixity = production.level.checked_sub(1).map(|level| grammar.sorts[production.sort].levels[level]);
        let is_indented = |end: usize| {
            let count = |mark| ops[..end].iter().filter(|op| matches!(op.kind, Kind::Mark(own) if own == mark)).count();
            count(Mark::Indent) > count(Mark::Dedent)
        };
        Plan {
            production: id,
            sort: production.sort,
            rank: self.precedence.rank(id),
            ends: ends.filter(|_| is_fixed),
            can_be_empty: edges.can_be_empty(&production.symbols),
            has_bans: ops.iter().any(|op| match op.kind {
                Kind::Not(_) => true,
                Kind::Sequence(_, _, ref group)
                    if group.around.iter().flatten().any(|op| matches!(op.kind, Kind::Not(_))) =>
                {
                    true
                }
                Kind::Value(_, Atom::Sort(sort)) | Kind::Sequence(_, Atom::Sort(sort), _) => {
                    edges.nullable[sort] && self.bans.iter().any(|&ban| ban != 0)
                }
                _ => false,
            }),
            has_breaks,
            chain: matches!(fixity, Some(Fixity::Left | Fixity::Right | Fixity::NonAssoc)).then_some(production.level),
            indents_operand: ends.map_or([false; 2], |ends| ends.map(is_indented)),
            has_bare_breaks,
            is_open: outer.iter().flatten().any(|part| part.field().is_some_and(|field| !field.is_flag()))
                && (production.parts().count() > 1 || production.fields().any(|field| field.sequence)),
            lone: match (&production.symbols[..], &ops[..]) {
                (&[Symbol::Field(Atom::Token(token))], _) => Lone::Token(token),
                (_, [Op { kind: Kind::Run(Run { first: Some(0), .. }), guard: None }]) => Lone::Terminal,
                _ => Lone::Nothing,
            },
            has_limits: !production.limits.is_empty(),
            others: Vec::new(),
            keys: Vec::new(),
            ops,
        }
    }

    /// Adds the ops of `symbols`, which all belong to the field with this index if they have one.
    fn add(
        &mut self,
        grammar: &Grammar,
        symbols: &[Symbol],
        field: usize,
        guard: Option<(usize, usize)>,
        ops: &mut Vec<Op>,
    ) {
        let can_break = self.skips_line_breaks && !self.is_flat;
        for symbol in symbols {
            let mut push = |kind| ops.push(Op { kind, guard });
            match symbol {
                &Symbol::Terminal(token, _) if grammar.is_line_token(token) => {
                    push(Kind::Mark(Mark::LineToken(token)));
                    push(Kind::Run(Run::new("\n".to_owned(), Some(0), 0, vec![Lexeme { token, start: 0, end: 0 }])));
                }
                Symbol::Terminal(token, text) => self.add_text(text, Some(*token), guard, ops),
                Symbol::Layout(Layout::Soft) if !can_break => {}
                Symbol::Layout(Layout::Indent | Layout::Dedent) if self.is_flat => {}
                Symbol::Layout(Layout::Break) if can_break => push(Kind::Mark(Mark::Break)),
                Symbol::Layout(Layout::Hard) if can_break => push(Kind::Mark(Mark::Hard)),
                Symbol::Layout(Layout::Blank | Layout::Break | Layout::Hard) => {
                    self.add_text(&self.blank, None, guard, ops)
                }
                Symbol::Layout(Layout::Soft) => push(Kind::Mark(Mark::Soft)),
                Symbol::Layout(Layout::Indent) => push(Kind::Mark(Mark::Indent)),
                Symbol::Layout(Layout::Dedent) => push(Kind::Mark(Mark::Dedent)),
                Symbol::Choice(runs) => self.add(grammar, &runs[0], field, guard, ops),
                Symbol::Optional(inner) | Symbol::Flag(inner) => {
                    self.add(grammar, inner, field, Some((field, guard.map_or(0, |(_, layer)| layer + 1))), ops);
                }
                Symbol::Sequence(sequence) => {
                    push(Kind::Sequence(field, sequence.element, self.separator(grammar, sequence)))
                }
                Symbol::Field(atom) => push(Kind::Value(field, *atom)),
                Symbol::Not(token) => push(Kind::Not(self.bans[*token])),
            }
        }
    }

    fn separator(&mut self, grammar: &Grammar, sequence: &Sequence) -> Separator {
        let mut ops = |symbols: &[Symbol]| {
            let mut ops = Vec::new();
            self.add(grammar, symbols, 0, None, &mut ops);
            ops
        };
        let around = [ops(&sequence.before), ops(&sequence.after)];
        let between = ops(&[&sequence.after[..], &sequence.separator, &sequence.before].concat());
        let (last, mut end_marks) = (ops(sequence.last_separator()), Vec::new());
        let is_line_end = |symbol: &Symbol| grammar.is_line_token(EOL) && symbol.terminal() == Some(EOL);
        let can_be_line_end = |symbol: &Symbol| match symbol {
            Symbol::Choice(runs) => runs.iter().any(|run| is_line_end(&run[0])),
            other => is_line_end(other) || !other.is_part(),
        };
        let is_strict = matches!(&grammar.lines, Some(lines) if lines.is_strict);
        if sequence.trailing && sequence.separator.iter().all(can_be_line_end) {
            end_marks.extend((!is_strict).then_some(Mark::MayEnd));
        }
        if sequence.trails_if_broken && !text_of(&last).contains('\n') {
            end_marks.push(Mark::IfBroken(self.add_conditional(text_of(&last))));
        }
        Separator {
            banned: last_bans(&around[0]),
            around,
            is_enclosed: sequence.is_enclosed(),
            between,
            last,
            end_marks,
        }
    }

    /// Adds a terminal, or else a blank. Only the last terminal of a run is checked for running on.
    fn add_text(&self, text: &str, terminal: Option<TokenId>, guard: Option<(usize, usize)>, ops: &mut Vec<Op>) {
        let (mut whole, mut first, mut terminals) = (String::new(), None, Vec::new());
        if let Some(Op { kind: Kind::Run(run), guard: same }) = ops.last_mut()
            && *same == guard
            && (run.last_length == 0 || (terminal.is_none() && !self.may_run_over_blanks))
        {
            (whole, first, terminals) = (std::mem::take(&mut run.text), run.first, std::mem::take(&mut run.terminals));
            ops.pop();
        }
        if let Some(token) = terminal {
            first = first.or(Some(self.bans[token]));
            terminals.push(Lexeme { token, start: whole.len(), end: whole.len() + text.len() });
        }
        let last_length = if terminal.is_some() { text.len() } else { 0 };
        ops.push(Op { kind: Kind::Run(Run::new(whole + text, first, last_length, terminals)), guard });
    }
}

/// The terminals and blanks among `ops`.
fn text_of(ops: &[Op]) -> String {
    let mut text = String::new();
    for op in ops {
        match &op.kind {
            Kind::Run(run) => text += &run.text,
            Kind::Mark(Mark::Break | Mark::Hard) => text.push(' '),
            _ => {}
        }
    }
    text
}

/// Whether `ops` have a break, and whether they have one that stands in no brackets. `depth` counts those.
fn find_breaks(ops: &[Op], depth: &mut i8) -> (bool, bool) {
    let mut found = (false, false);
    for op in ops {
        let own = match &op.kind {
            Kind::Mark(mark) => (mark.is_break(), matches!(mark, Mark::Break | Mark::Soft) && *depth <= 0),
            Kind::Sequence(.., separator) => find_breaks(&separator.between, depth),
            Kind::Run(run) => {
                *depth = depth.saturating_add(brackets_opened(&run.text));
                continue;
            }
            Kind::Value(..) | Kind::Not(_) => continue,
        };
        found = (found.0 || own.0, found.1 || own.1);
    }
    found
}

/// Makes every operator on an infix level a group, if one of them is, since any may be at the top of a chain.
fn share_groups(plans: &mut [Plan]) {
    let mut levels = Vec::new();
    for plan in plans.iter().flat_map(|plan| plan.others.iter().chain([plan])) {
        levels.extend(plan.chain.filter(|_| plan.has_breaks).map(|level| (level, plan.has_bare_breaks)));
    }
    let share = |plan: &mut Plan| {
        for &(level, has_bare_breaks) in &levels {
            plan.has_breaks |= plan.chain == Some(level);
            plan.has_bare_breaks |= plan.chain == Some(level) && has_bare_breaks;
        }
    };
    for plan in plans {
        share(plan);
        plan.others.iter_mut().for_each(share);
    }
}

fn keys(grammar: &Grammar, id: ProductionId) -> Vec<Key> {
    let (production, mut keys) = (&grammar.productions[id], Vec::new());
    for (field, kind) in production.fields().enumerate() {
        if let (Some(limit), Atom::Sort(sort), false) = (production.limit(field), kind.atom, kind.has_size()) {
            let can_enclose = limit.takes_closed && !grammar.sorts[sort].brackets.is_empty();
            let misfit = if can_enclose { 1 } else { production.limits.len() + 1 };
            let mut costs = Vec::new();
            for &variant in &grammar.sorts[sort].variants {
                costs.push(if grammar.allows_variant(limit, variant) { 0 } else { misfit });
            }
            keys.push(Key { field, costs });
        }
    }
    keys
}

/// The `!"x"` after the last terminal among `ops`.
pub(super) fn last_bans(ops: &[Op]) -> Bans {
    let mut bans = 0;
    for op in ops {
        match op.kind {
            Kind::Not(ban) => bans |= ban,
            Kind::Run(Run { first: Some(_), .. }) => bans = 0,
            _ => {}
        }
    }
    bans
}
