//! Writes a missing case as the user would write its pattern.

use super::{Head, Key, Pattern};
use crate::grammar::{Grammar, Production, Symbol};

pub(super) fn show(grammars: &[&Grammar], case: &Pattern) -> String {
    let Pattern::Case(head, parts) = case else { return "_".to_owned() };
    let list = |length: usize| (0..length).map(|index| show(grammars, part(parts, index))).collect::<Vec<_>>();
    let known = parts
        .iter()
        .filter_map(|(key, _)| if let Key::Index(index) = key { Some(index + 1) } else { None })
        .max()
        .unwrap_or(0);
    match head {
        Head::Production { language, .. } => {
            let mut phrase = Phrase { grammars, grammar: grammars[*language], text: String::new() };
            phrase.value(case, None);
            phrase.text.trim_end().to_owned()
        }
        Head::Tuple(Some(length)) => format!("({}{})", list(*length).join(", "), if *length == 1 { "," } else { "" }),
        Head::Tuple(None) => format!("({})", [list(known), vec!["..".to_owned()]].concat().join(", ")),
        Head::Slice(before, after) => {
            let mut elements = list(before + after.unwrap_or(0));
            elements.splice(before..before, after.map(|_| "..".to_owned()));
            format!("[{}]", elements.join(", "))
        }
        Head::Named(name) if known > 0 || ["Some", "Ok", "Err"].contains(&name.as_str()) => {
            format!("{name}({})", list(known.max(1)).join(", "))
        }
        Head::Named(name) if parts.is_empty() => name.clone(),
        Head::Named(name) => {
            let field = |(key, part): &(Key, Pattern)| {
                if let Key::Name(key) = key { format!("{key}: {}, ", show(grammars, part)) } else { String::new() }
            };
            format!("{name} {{ {}.. }}", parts.iter().map(field).collect::<String>())
        }
    }
}

fn part(parts: &[(Key, Pattern)], index: usize) -> &Pattern {
    parts.iter().find(|(key, _)| *key == Key::Index(index)).map_or(&Pattern::Any, |(_, part)| part)
}

struct Phrase<'a> {
    grammars: &'a [&'a Grammar],
    grammar: &'a Grammar,
    text: String,
}

impl Phrase<'_> {
    fn token(&mut self, token: &str) {
        let is_wordy = |c: char| c.is_alphanumeric() || c == '_' || c == '#';
        if self.text.ends_with(is_wordy) && token.starts_with(is_wordy) {
            self.text.push(' ');
        }
        self.text += token;
    }

    /// `edge` is the production at whose end the value stands, if it does.
    fn value(&mut self, case: &Pattern, edge: Option<&Production>) {
        let grammar = self.grammar;
        match case {
            Pattern::Case(Head::Production { language, production }, parts)
                if std::ptr::eq(self.grammars[*language], grammar) =>
            {
                let production = &grammar.productions[*production];
                let is_open = production.parts().count() > 1 && outer_fields(production).next().is_some();
                let is_tighter = |outer: &Production| outer.sort != production.sort || production.level < outer.level;
                match grammar.sorts[production.sort]
                    .brackets
                    .first()
                    .filter(|_| is_open && edge.is_some_and(|outer| !is_tighter(outer)))
                {
                    Some(&brackets) => {
                        grammar.productions[brackets].symbols.iter().for_each(|symbol| self.symbol(symbol, case, None))
                    }
                    None => self.production(production, parts, edge),
                }
            }
            Pattern::Case(Head::Named(name), parts) if parts.is_empty() => self.token(name),
            Pattern::Case(..) => self.token(&format!("#({})", show(self.grammars, case))),
            _ => self.token("#_"),
        }
    }

    fn production(&mut self, production: &Production, parts: &[(Key, Pattern)], edge: Option<&Production>) {
        // A bare `#_` would stand for the whole phrase.
        if let (Some(atom), Pattern::Any) = (production.only_atom(), part(parts, 0)) {
            return self.token(&format!("#(_: {})", self.grammar.name(atom)));
        }
        let mut field = 0;
        for symbol in &production.symbols {
            let is_outer = outer_fields(production).any(|outer| std::ptr::eq(outer, symbol));
            let edge = if production.only_atom().is_some() { edge } else { is_outer.then_some(production) };
            self.symbol(symbol, part(parts, field), edge);
            field += usize::from(symbol.field().is_some());
        }
    }

    fn symbol(&mut self, symbol: &Symbol, case: &Pattern, edge: Option<&Production>) {
        match (symbol, case) {
            (Symbol::Terminal(_, text), _) => self.token(text),
            (Symbol::Blank | Symbol::Break, _) if !self.text.is_empty() && !self.text.ends_with(' ') => {
                self.text.push(' ')
            }
            (Symbol::Field(_), _) => self.value(case, edge),
            (Symbol::Sequence(sequence), Pattern::Case(Head::Slice(before, after), parts)) => {
                let mut elements: Vec<_> =
                    (0..before + after.unwrap_or(0)).map(|index| Some(part(parts, index))).collect();
                elements.splice(before..before, after.map(|_| None));
                for (index, element) in elements.into_iter().enumerate() {
                    sequence.separator.iter().filter(|_| index > 0).for_each(|symbol| self.symbol(symbol, case, None));
                    match element {
                        Some(element) => self.value(element, edge),
                        None => self.token("#.._"),
                    }
                }
            }
            (Symbol::Sequence(_), _) => self.token("#.._"),
            (Symbol::Optional(inner), Pattern::Case(Head::Named(name), parts)) => {
                inner.iter().filter(|_| name == "Some").for_each(|symbol| self.symbol(symbol, part(parts, 0), edge));
            }
            (Symbol::Optional(_), _) => self.token("#?_"),
            _ => {}
        }
    }
}

fn outer_fields(production: &Production) -> impl Iterator<Item = &Symbol> {
    [production.parts().next(), production.parts().next_back()]
        .into_iter()
        .flatten()
        .filter(|part| part.field().is_some())
}
