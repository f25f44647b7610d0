//! Writes plain rules for a reader, under comments that say what they leave out.

use super::operators::Obstacle;
use super::rules::{Alternative, Item, Layer, Name, Rule};
use crate::grammar::{Atom, Grammar, Side, TokenKind};
use crate::wording;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

#[inline]
pub(super) fn write(grammar: &Grammar, rules: &[Rule], obstacles: &[Option<Obstacle>]) -> String {
    let text = Text { grammar, rules, names: names(grammar, rules) };
    let notes = [text.token_notes(), text.level_notes(obstacles), text.lookahead_notes()].concat();
    let header: String = notes.iter().map(|note| format!("# {note}\n")).collect();
    let rules = in_reading_order(rules).into_iter().map(|rule| text.rule(rule));
    [header].into_iter().filter(|header| !header.is_empty()).chain(rules).collect::<Vec<_>>().join("\n")
}

/// Each sort with its layers, loosest first; then the lists and optional parts.
#[inline]
fn in_reading_order(rules: &[Rule]) -> Vec<&Rule> {
    let place = |sort: usize| rules.iter().position(|(name, _)| *name == Name::Sort(sort));
    let mut ordered: Vec<&Rule> = rules.iter().collect();
    ordered.sort_by_cached_key(|(name, _)| match *name {
        Name::Sort(sort) => (place(sort), None),
        Name::Layer(layer) => (place(layer.sort), Some(Reverse((layer.level, layer.prefixes, layer.postfixes)))),
        _ => (Some(rules.len()), None),
    });
    ordered
}

/// No declared name has `(` or `-`, so these cannot collide with one.
#[inline]
fn names<'a>(grammar: &Grammar, rules: &'a [Rule]) -> HashMap<&'a Name, String> {
    let mut uses: HashMap<String, usize> = HashMap::new();
    let named = rules.iter().map(|(name, _)| {
        let stem = stem(grammar, name);
        let count = uses.entry(stem.clone()).or_default();
        *count += 1;
        (name, if *count == 1 { stem } else { format!("{stem}-{count}") })
    });
    named.collect()
}

#[inline]
fn stem(grammar: &Grammar, name: &Name) -> String {
    let atom = |atom| grammar.name(atom).replace(' ', "");
    match name {
        Name::Sort(sort) => atom(Atom::Sort(*sort)),
        Name::Layer(Layer { sort, level, prefixes: 0, postfixes: 0 }) => {
            format!("{}({level})", atom(Atom::Sort(*sort)))
        }
        Name::Layer(Layer { sort, level, prefixes, postfixes }) => {
            format!("{}({level},{prefixes},{postfixes})", atom(Atom::Sort(*sort)))
        }
        Name::List(element, _) => atom(*element) + "-list",
        Name::Optional(items) => {
            let field = items.iter().find_map(|item| match *item {
                Item::Phrase(ref name) => Some(stem(grammar, name)),
                Item::Token(token) if grammar.tokens[token].kind != TokenKind::Terminal => {
                    Some(atom(Atom::Token(token)))
                }
                _ => None,
            });
            field.unwrap_or_else(|| "separator".to_owned()) + "-opt"
        }
    }
}

struct Text<'a> {
    grammar: &'a Grammar,
    rules: &'a [Rule],
    names: HashMap<&'a Name, String>,
}

impl Text<'_> {
    #[inline]
    fn rule(&self, (name, alternatives): &Rule) -> String {
        let sides: Vec<String> = alternatives.iter().map(|alternative| self.side(&alternative.items)).collect();
        let width = sides.iter().map(|side| side.chars().count()).max().unwrap_or(0).min(60);
        let mut text = format!("{}\n", self.names[name]);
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
    fn side(&self, items: &[Item]) -> String {
        let words: Vec<String> = items.iter().map(|item| self.item(item)).collect();
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    #[inline]
    fn item(&self, item: &Item) -> String {
        match *item {
            Item::Phrase(ref name) => self.names[name].clone(),
            Item::Not(token) => format!("!{}", self.item(&Item::Token(token))),
            Item::Token(token) => match &self.grammar.tokens[token] {
                token if token.kind == TokenKind::Terminal => format!("{:?}", token.name),
                token => token.name.clone(),
            },
        }
    }

    fn tokens(&self, pick: impl Fn(&Item) -> Option<usize>) -> BTreeSet<usize> {
        let alternatives = self.rules.iter().flat_map(|(_, alternatives)| alternatives);
        alternatives.flat_map(|alternative| &alternative.items).filter_map(pick).collect()
    }

    #[inline]
    fn token_notes(&self) -> Vec<String> {
        let used = self.tokens(|item| if let Item::Token(token) = *item { Some(token) } else { None });
        let note = |(title, has_text)| {
            let tokens = used.iter().map(|&token| &self.grammar.tokens[token]);
            let named = tokens.filter(|token| token.kind != TokenKind::Terminal && token.kind.has_text() == has_text);
            let names: Vec<&str> = named.map(|token| token.name.as_str()).collect();
            (!names.is_empty()).then(|| format!("{title}: {}.", names.join(", ")))
        };
        [("Tokens", true), ("Values that no text spells", false)].into_iter().filter_map(note).collect()
    }

    #[inline]
    fn level_notes(&self, obstacles: &[Option<Obstacle>]) -> Vec<String> {
        let (grammar, mut notes) = (self.grammar, Vec::new());
        for (name, _) in self.rules {
            let Name::Sort(sort) = *name else { continue };
            let Some(obstacle) = obstacles[sort] else { continue };
            let (name, sort_name) = (&self.names[name], |sort| stem(grammar, &Name::Sort(sort)));
            let reason = match obstacle {
                Obstacle::Through(Side::Left, other) => format!("it and {} can start each other", sort_name(other)),
                Obstacle::Through(Side::Right, other) => format!("it and {} can end each other", sort_name(other)),
                Obstacle::Empty(empty) => format!("{} can be empty at the end of an operator", sort_name(empty)),
                Obstacle::Cases(id) => format!("{} has too many optional parts", grammar.productions[id].name),
            };
            notes.push(format!("The precedences of {name} remain, because {reason}. Tightest first:"));
            for (index, fixity) in grammar.sorts[sort].levels.iter().enumerate() {
                let productions = grammar.sorts[sort].variants.iter().map(|&id| &grammar.productions[id]);
                let members = productions.filter(|production| production.level == index + 1);
                let names: String = members.map(|production| format!(" {}", production.name)).collect();
                notes.push(format!("    {}:{names}", fixity.keyword()));
            }
        }
        notes
    }

    #[inline]
    fn lookahead_notes(&self) -> Vec<String> {
        let banned = self.tokens(|item| if let Item::Not(token) = *item { Some(token) } else { None });
        let shown: Vec<String> = banned.into_iter().map(|token| self.item(&Item::Not(token))).collect();
        let verb = match shown.len() {
            0 => return Vec::new(),
            1 => "remains",
            _ => "remain",
        };
        vec![format!("{} {verb}: the next token must not be that one.", wording::list(&shown, "and"))]
    }
}
