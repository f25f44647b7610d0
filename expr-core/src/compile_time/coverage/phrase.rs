//! Writes a missing case as the text of a quotation: the plainest that parses back to it.

use super::pattern::{Head, Key, Pattern, elements, part};
use crate::compile_time::quotation::{Content, Filling, HoleKind, Phrase, Piece, PieceKind, Quoter};
use crate::grammar::{Atom, DEDENT, Grammar, INDENT, Layout, Production, ProductionId, Symbol, TokenKind};

/// The ways to write a case, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Style {
    /// Brackets where a level is no tighter than the one around it.
    Plain,
    /// Brackets around every operand that is an operation.
    Bracketed,
    /// The same, and every antiquotation states its sort.
    Stated,
    /// Every subtree is a quotation of its own.
    Nested,
}

/// `None` unless a production makes the case. `rust` writes the pattern inside an antiquotation.
pub(super) fn text(
    grammar: &Grammar,
    quoter: &Quoter,
    case: &Pattern,
    rust: &dyn Fn(&Pattern) -> String,
) -> Option<String> {
    let &Pattern::Case(Head::Production { language, production }, ref parts) = case else { return None };

    let mut text = String::new();
    let styles = [Style::Plain, Style::Bracketed, Style::Stated, Style::Nested];
    for (style, has_last_separators) in styles.into_iter().flat_map(|style| [(style, false), (style, true)]) {
        let mut writer = Writer {
            rust,
            language,
            grammar,
            quoter,
            style,
            has_last_separators,
            text: String::new(),
            pieces: Vec::new(),
            depth: 0,
            ends_line: false,
        };
        writer.production(writer.production_for(production, parts), parts, None);
        let parsed = quoter.parse(grammar, grammar.productions[production].sort, &writer.text, &writer.pieces);
        let is_right = matches!(&parsed, Ok(phrases)
            if matches!(phrases.last(), Some(Phrase::Node(..))) && denotes(&writer, phrases, phrases.len() - 1, case));
        if is_right || !has_last_separators {
            text = writer.finish();
        }
        if is_right {
            break;
        }
    }
    Some(text)
}

/// Whether a phrase has the nodes of `case`. It may lack one, since an antiquotation stands for the widest phrase.
fn denotes(writer: &Writer, phrases: &[Phrase], phrase: usize, case: &Pattern) -> bool {
    let grammar = writer.grammar;
    let Phrase::Node(own, fillings) = &phrases[phrase] else { return !writer.spells_out(case) };
    let Pattern::Case(Head::Production { production, .. }, parts) = case else { return false };
    let name = |id: ProductionId| (grammar.sorts[grammar.productions[id].sort].declared, grammar.variant(id));
    if production.index() >= grammar.productions.len() || name(*own) != name(*production) {
        return false;
    }
    for (index, filling) in fillings.iter().enumerate() {
        if !field_denotes(writer, phrases, filling, part(parts, index)) {
            return false;
        }
    }
    true
}

fn field_denotes(writer: &Writer, phrases: &[Phrase], filling: &Filling, mut case: &Pattern) -> bool {
    for _ in 0..filling.present {
        match case {
            Pattern::Case(Head::Named(name), parts) if name == "Some" => case = part(parts, 0),
            _ => return false,
        }
    }
    match &filling.content {
        Content::Absent => matches!(case, Pattern::Case(Head::Named(name), _) if name == "None"),
        Content::Flag(is_set) => matches!(case, Pattern::Case(Head::Named(name), _) if *name == is_set.to_string()),
        Content::One(phrase) => denotes(writer, phrases, *phrase, case),
        Content::Many(written) => {
            let wanted = elements(case);
            let is_right = |index: usize| {
                let is_rest = matches!(phrases[written[index]], Phrase::Hole(_, HoleKind::Elements, _));
                match wanted[index] {
                    Some(case) => !is_rest && denotes(writer, phrases, written[index], case),
                    None => is_rest,
                }
            };
            written.len() == wanted.len() && (0..written.len()).all(is_right)
        }
    }
}

struct Writer<'a> {
    rust: &'a dyn Fn(&Pattern) -> String,
    language: usize,
    grammar: &'a Grammar,
    quoter: &'a Quoter,
    style: Style,
    /// Whether a sequence that may end with its separator does, as `(a,)` must.
    has_last_separators: bool,
    text: String,
    pieces: Vec<Piece>,
    /// How many indentations are open.
    depth: usize,
    /// Whether the next piece starts a line.
    ends_line: bool,
}

impl<'a> Writer<'a> {
    /// The production of the variant `first` whose limits fit `parts`. A joint one is best, if it fits.
    fn production_for(&self, first: ProductionId, parts: &[(Key, Pattern)]) -> &'a Production {
        let grammar = self.grammar;
        let fits = |id: &&ProductionId| {
            let own = &grammar.productions[**id];
            (0..own.limits.len()).all(|field| match (own.limit(field), part(parts, field).head()) {
                (Some(limit), Some(&Head::Production { production, .. })) => grammar.allows_variant(limit, production),
                _ => true,
            })
        };
        &grammar.productions[*grammar.productions_of_variant(first).iter().rfind(fits).unwrap_or(&first)]
    }
    /// Whether a subtree is written in place, and not in an antiquotation.
    fn spells_out(&self, case: &Pattern) -> bool {
        matches!(case, &Pattern::Case(Head::Production { language, .. }, _) if language == self.language)
            && self.style < Style::Nested
    }

    fn finish(mut self) -> String {
        self.text.truncate(self.text.trim_end().len());
        if !self.text.contains('\n') {
            return self.text;
        }
        let hashes = "#".repeat(self.text.matches('"').count());
        format!("r{hashes}\"\n{}\n\"{hashes}", self.text)
    }

    fn piece(&mut self, kind: PieceKind, text: &str) {
        if let PieceKind::Token(token) = kind
            && self.grammar.is_line_token(token)
        {
            self.depth = (self.depth + usize::from(token == INDENT)).saturating_sub(usize::from(token == DEDENT));
            self.ends_line = true;
        } else if std::mem::take(&mut self.ends_line) {
            self.text = format!("{}\n{}", self.text, "    ".repeat(self.depth));
        } else if self.would_fuse(text) {
            self.text.push(' ');
        }
        self.pieces.push(Piece { kind, span: self.text.len()..self.text.len() + text.len() });
        self.text += text;
    }

    fn would_fuse(&self, next: &str) -> bool {
        let (Some(last), Some(first)) = (self.pieces.last(), next.chars().next()) else { return false };
        let joined = format!("{}{first}", &self.text[last.span.start..]);
        let is_wordy = |c: char| c.is_alphanumeric() || c == '_' || c == '#';
        let could_become = |longer: &str| longer.starts_with(joined.as_str());
        (matches!(self.text.chars().next_back(), Some(last) if is_wordy(last)) && is_wordy(first))
            || self
                .grammar
                .tokens
                .entries()
                .any(|(id, token)| could_become(&token.name) && !self.grammar.is_line_token(id))
            || self.grammar.comments.iter().any(|comment| could_become(&comment.open))
            || could_become("//")
            || could_become("/*")
    }

    /// An antiquotation that holds `case` as a Rust pattern.
    fn hole(&mut self, kind: HoleKind, case: &Pattern, atom: Atom, must_state: bool) {
        let sigil = kind.sigil();
        let stated = (must_state || self.style >= Style::Stated).then_some(atom);
        let text = match (stated, (self.rust)(case)) {
            (Some(atom), inner) => format!("{sigil}({inner}: {})", self.grammar.name(atom)),
            (None, inner) if inner == "_" => format!("{sigil}_"),
            (None, inner) => format!("{sigil}({inner})"),
        };
        let holds_lines = matches!(atom, Atom::Sort(sort) if self.quoter.ends_line(sort));
        let number = self.pieces.len();
        self.piece(
            if holds_lines && stated.is_none() {
                PieceKind::Lines(number, kind)
            } else {
                PieceKind::Hole(number, kind, stated)
            },
            &text,
        );
        self.ends_line = holds_lines;
    }

    /// `edge` is the production at whose end the value stands, if it does.
    fn value(&mut self, case: &Pattern, atom: Atom, edge: Option<&Production>) {
        let grammar = self.grammar;
        let token =
            |kind| if let Atom::Token(id) = atom { (grammar.tokens[id].kind == kind).then_some(id) } else { None };
        match case {
            &Pattern::Case(Head::Production { production, .. }, ref parts) if self.spells_out(case) => {
                let production = self.production_for(production, parts);
                let is_open =
                    matches!(outer_fields(production), [Some(_), _] | [_, Some(_)]) && production.parts().count() > 1;
                let is_tighter = |outer: &Production| outer.sort != production.sort || production.level < outer.level;
                let is_grouped =
                    is_open && matches!(edge, Some(outer) if self.style > Style::Plain || !is_tighter(outer));
                match grammar.sorts[production.sort].brackets[..] {
                    [brackets, ..] if is_grouped => self.symbols(&grammar.productions[brackets].symbols, case, None),
                    _ => self.production(production, parts, edge),
                }
            }
            Pattern::Case(Head::Named(name), _) if let Some(token) = token(TokenKind::Bool) => {
                self.piece(PieceKind::Token(token), name);
            }
            &Pattern::Case(Head::Range(first @ 0.., last), _)
                if first == last
                    && let Some(token) = token(TokenKind::Int) =>
            {
                self.piece(PieceKind::Token(token), &first.to_string());
            }
            Pattern::Case(Head::Range(..), _) => self.hole(HoleKind::Single, case, atom, true),
            _ => self.hole(HoleKind::Single, case, atom, false),
        }
    }

    fn production(&mut self, production: &Production, parts: &[(Key, Pattern)], edge: Option<&Production>) {
        // A bare `#_` would stand for the whole phrase.
        if let (Some(atom), Pattern::Any) = (production.only_atom(), part(parts, 0)) {
            return self.hole(HoleKind::Single, &Pattern::Any, atom, true);
        }
        let [first, last] = outer_fields(production);
        let mut field = 0;
        for symbol in &production.symbols {
            let is = |outer: Option<&Symbol>| matches!(outer, Some(outer) if std::ptr::eq(outer, symbol));
            let is_outer = is(first) || is(last);
            let edge = if production.only_atom().is_some() { edge } else { is_outer.then_some(production) };
            self.symbol(symbol, part(parts, field), edge);
            field += usize::from(symbol.field().is_some());
        }
    }

    fn symbols(&mut self, symbols: &[Symbol], case: &Pattern, edge: Option<&Production>) {
        for symbol in symbols {
            self.symbol(symbol, case, edge);
        }
    }

    fn symbol(&mut self, symbol: &Symbol, case: &Pattern, edge: Option<&Production>) {
        match (symbol, case) {
            (Symbol::Terminal(token, text), _) => self.piece(PieceKind::Token(*token), text),
            (Symbol::Layout(Layout::Blank | Layout::Break | Layout::Hard), _)
                if !self.text.is_empty() && !self.ends_line && !self.text.ends_with(' ') =>
            {
                self.text.push(' ');
            }
            (Symbol::Choice(runs), _) => self.symbols(&runs[0], case, edge),
            (Symbol::Flag(inner), Pattern::Case(Head::Named(name), _)) => {
                self.symbols(if name == "true" { inner } else { &[] }, case, edge);
            }
            (Symbol::Field(atom), _) => self.value(case, *atom, edge),
            (Symbol::Sequence(sequence), _) => {
                let mut separator: &[Symbol] = &[];
                for element in &elements(case) {
                    self.symbols(separator, case, None);
                    separator = &sequence.separator;
                    match element {
                        Some(element) => {
                            self.symbols(&sequence.before, case, None);
                            self.value(element, sequence.element, edge);
                            self.symbols(&sequence.after, case, None);
                        }
                        None => self.hole(HoleKind::Elements, &Pattern::Any, sequence.element, false),
                    }
                }
                if self.has_last_separators && !separator.is_empty() {
                    self.symbols(sequence.last_separator(), case, None);
                }
            }
            (Symbol::Optional(inner), Pattern::Case(Head::Named(name), parts)) => {
                self.symbols(if name == "Some" { inner } else { &[] }, part(parts, 0), edge);
            }
            (Symbol::Optional(_) | Symbol::Flag(_), _) if let Some(field) = symbol.field() => {
                self.hole(HoleKind::Optional, &Pattern::Any, field.atom, false);
            }
            (Symbol::Optional(_) | Symbol::Flag(_) | Symbol::Not(_) | Symbol::Layout(_), _) => {}
        }
    }
}

/// The first and the last part, where they are fields.
fn outer_fields(production: &Production) -> [Option<&Symbol>; 2] {
    let is_field = |part: &&Symbol| part.field().is_some();
    [production.parts().next().filter(is_field), production.parts().next_back().filter(is_field)]
}
