//! Writes plain rules for a reader, under comments that say what they leave out.

use super::operators::Obstacle;
use super::rules::{Alternative, Layer, Name, Part, Rules};
use crate::cfg::TokenSet;
use crate::grammar::{Atom, Grammar, Side, SortId, TokenId, TokenKind};
use crate::support::ids::IdVec;
use crate::support::numbering::Numbering;
use crate::support::wording;
use std::cmp::Reverse;

#[inline]
pub(super) fn write(grammar: &Grammar, rules: &Rules, obstacles: &IdVec<SortId, Option<Obstacle>>) -> String {
    let text = Text { grammar, rules, names: names(grammar, rules) };
    let mut out = String::new();
    for notes in &[text.token_notes(), text.level_notes(obstacles), text.lookahead_notes()] {
        for note in notes {
            out += &format!("# {note}\n");
        }
    }
    for id in in_reading_order(rules) {
        if !out.is_empty() {
            out.push('\n');
        }
        out += &text.rule(id);
    }
    out
}

/// The order in which rules are shown: each sort with its layers, loosest first, and then the lists and
/// optional parts.
#[inline]
fn in_reading_order(rules: &Rules) -> Vec<usize> {
    let place = |sort: SortId| rules.names.get(&Name::Sort(sort));
    let key = |id: usize| match rules.names.keys[id] {
        Name::Sort(sort) => (place(sort), None),
        Name::Layer(layer) => (place(layer.sort), Some(Reverse((layer.level, layer.prefixes, layer.postfixes)))),
        _ => (Some(usize::MAX), None),
    };
    let mut ordered = Vec::new();
    for id in 0..rules.alternatives.len() {
        let own = key(id);
        ordered.insert(ordered.partition_point(|&other| key(other) <= own), id);
    }
    ordered
}

/// A name for each rule. No declared name has a `(` or `-`, so these cannot collide with one.
#[inline]
fn names(grammar: &Grammar, rules: &Rules) -> Vec<String> {
    let (mut names, mut stems, mut uses) = (Vec::new(), Numbering::new(), vec![0; rules.alternatives.len()]);
    for name in &rules.names.keys {
        let stem = stem(grammar, name);
        let count: &mut usize = &mut uses[stems.id(stem.clone())];
        *count += 1;
        names.push(if *count == 1 { stem } else { format!("{stem}-{count}") });
    }
    names
}

#[inline]
fn stem(grammar: &Grammar, name: &Name) -> String {
    let atom = |atom| grammar.name(atom).replace(' ', "");
    let field = |parts: &[Part]| {
        parts.iter().find_map(|part| match *part {
            Part::Phrase(Name::Choice(_)) => None,
            Part::Phrase(ref name) => Some(stem(grammar, name)),
            Part::Token(token) if grammar.tokens[token].kind != TokenKind::Terminal => Some(atom(Atom::Token(token))),
            _ => None,
        })
    };
    match name {
        Name::Sort(sort) => atom(Atom::Sort(*sort)),
        Name::Layer(Layer { sort, level, prefixes: 0, postfixes: 0 }) => {
            format!("{}({level})", atom(Atom::Sort(*sort)))
        }
        Name::Layer(Layer { sort, level, prefixes, postfixes }) => {
            format!("{}({level},{prefixes},{postfixes})", atom(Atom::Sort(*sort)))
        }
        Name::Limited(sort, _) => atom(Atom::Sort(*sort)) + "-limited",
        Name::Choice(_) => "terminal-choice".to_owned(),
        Name::List(element, _) => field(element).unwrap_or_default() + "-list",
        Name::Optional(parts) => {
            let word = match parts.first() {
                Some(&Part::Token(token)) if grammar.tokens[token].name.chars().all(char::is_alphanumeric) => {
                    grammar.name(Atom::Token(token))
                }
                _ => "separator",
            };
            field(parts).unwrap_or_else(|| word.to_owned()) + "-opt"
        }
    }
}

struct Text<'a> {
    grammar: &'a Grammar,
    rules: &'a Rules,
    /// The name of each rule.
    names: Vec<String>,
}

impl Text<'_> {
    #[inline]
    fn rule(&self, id: usize) -> String {
        let alternatives = &self.rules.alternatives[id];
        let sides: Vec<String> = alternatives.iter().map(|alternative| self.side(&alternative.parts)).collect();
        let width = sides.iter().map(|side| side.chars().count()).max().unwrap_or(0).min(60);
        let mut text = format!("{}\n", self.names[id]);
        for (index, (side, Alternative { production, .. })) in sides.iter().zip(alternatives).enumerate() {
            let sign = if index == 0 { "::=" } else { "|" };
            text += &match production.map(|id| &self.grammar.productions[id]) {
                Some(production) if !production.is_forgotten() => {
                    format!("{sign:>5} {side:width$}  # {}\n", production.name)
                }
                _ => format!("{sign:>5} {side}\n"),
            };
        }
        text
    }

    #[inline]
    fn side(&self, parts: &[Part]) -> String {
        let words: Vec<String> = parts.iter().map(|part| self.part(part)).collect();
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    #[inline]
    fn part(&self, part: &Part) -> String {
        match *part {
            Part::Phrase(ref name) => self.names[self.rules.id(name)].clone(),
            Part::Not(token) => format!("!{}", self.part(&Part::Token(token))),
            Part::Token(token) => match &self.grammar.tokens[token] {
                own if self.grammar.is_spelt_terminal(token) => format!("{:?}", own.name),
                own => own.name.clone(),
            },
        }
    }

    #[inline]
    fn tokens(&self, pick: fn(&Part) -> Option<TokenId>) -> TokenSet {
        let mut tokens = TokenSet::empty(self.grammar.tokens.len());
        for alternatives in &self.rules.alternatives {
            for alternative in alternatives {
                for part in &alternative.parts {
                    if let Some(token) = pick(part) {
                        tokens.insert(token);
                    }
                }
            }
        }
        tokens
    }

    #[inline]
    fn token_notes(&self) -> Vec<String> {
        let used = self.tokens(|part| if let Part::Token(token) = *part { Some(token) } else { None });
        let mut notes = Vec::new();
        for (title, has_text) in [("Tokens", true), ("Values that no text spells", false)] {
            let mut names = Vec::new();
            for id in used.iter() {
                let token = &self.grammar.tokens[id];
                if !self.grammar.is_spelt_terminal(id) && token.kind.has_text() == has_text {
                    names.push(token.name.clone());
                }
            }
            if !names.is_empty() {
                notes.push(format!("{title}: {}.", names.join(", ")));
            }
        }
        notes
    }

    #[inline]
    fn level_notes(&self, obstacles: &IdVec<SortId, Option<Obstacle>>) -> Vec<String> {
        let (grammar, mut notes) = (self.grammar, Vec::new());
        for name in &self.rules.names.keys {
            let Name::Sort(sort) = *name else { continue };
            let Some(obstacle) = obstacles[sort] else { continue };
            let (name, sort_name) = (&self.names[self.rules.id(name)], |sort| stem(grammar, &Name::Sort(sort)));
            let reason = match obstacle {
                Obstacle::Through(Side::Left, other) => format!("it and {} can start each other", sort_name(other)),
                Obstacle::Through(Side::Right, other) => format!("it and {} can end each other", sort_name(other)),
                Obstacle::Empty(empty) => format!("{} can be empty at the end of an operator", sort_name(empty)),
                Obstacle::Limit => "an operand has a limit, or an operator can stand in brackets".to_owned(),
                Obstacle::Cases(id) => format!("{} has too many optional parts", grammar.productions[id].name),
            };
            notes.push(format!("The precedences of {name} remain, because {reason}. Tightest first:"));
            for (index, fixity) in grammar.sorts[sort].levels.iter().enumerate() {
                let members = (grammar.productions.iter()).filter(|production| {
                    production.sort == sort && production.level == index + 1 && production.joins.is_empty()
                });
                let names: String = members.map(|production| format!(" {}", production.name)).collect();
                notes.push(format!("    {}:{names}", fixity.keyword()));
            }
        }
        notes
    }

    #[inline]
    fn lookahead_notes(&self) -> Vec<String> {
        let banned = self.tokens(|part| if let Part::Not(token) = *part { Some(token) } else { None });
        let shown: Vec<String> = banned.iter().map(|token| self.part(&Part::Not(token))).collect();
        let verb = match shown.len() {
            0 => return Vec::new(),
            1 => "remains",
            _ => "remain",
        };
        vec![format!("{} {verb}: the next token must not be that one.", wording::list(&shown, "and"))]
    }
}
