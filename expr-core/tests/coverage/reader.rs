//! Reads a missing case back from its text, with the lexer and the parser of quotations.

use crate::support::language::FIRST_SORT;
use crate::{case, named, node, sequence};
use expr_core::compile_time::coverage::{Head, Pattern};
use expr_core::compile_time::quotation::{Content, Filling, HoleKind, Phrase, Piece, PieceKind, Quoter};
use expr_core::grammar::{Atom, Grammar, SortId};
use expr_core::lex::{Lexer, SKIPPED};

pub struct Reader<'a> {
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    pub quoter: &'a Quoter,
}

impl Reader<'_> {
    /// A quotation of the first sort, with or without its macro.
    pub fn whole(&self, text: &str) -> Result<Pattern, String> {
        if text.ends_with("!()") && !text.contains('#') { self.rust(text) } else { self.quotation(FIRST_SORT, text) }
    }

    fn rust(&self, text: &str) -> Result<Pattern, String> {
        if let Some((name, rest)) = text.split_once("!(") {
            let Atom::Sort(sort) = self.atom(name) else { panic!("`{name}` is no sort") };
            return self.quotation(sort, &rest[..rest.len() - 1]);
        }
        let (first, last) = text.split_once("..=").unwrap_or((text, text));
        Ok(first.parse().map_or(Pattern::Any, |first| case(Head::Range(first, last.parse().unwrap()), [])))
    }

    fn atom(&self, name: &str) -> Atom {
        let tokens = self.grammar.tokens.ids().map(Atom::Token);
        let mut atoms = self.grammar.sorts.ids().map(Atom::Sort).chain(tokens);
        atoms.find(|&atom| self.grammar.name(atom) == name).expect("the language has this name")
    }

    fn quotation(&self, sort: SortId, text: &str) -> Result<Pattern, String> {
        let (mut pieces, mut holes, mut start) = (Vec::new(), Vec::new(), 0);
        while start < text.len() {
            let sigils = [("#..", HoleKind::Elements), ("#?", HoleKind::Optional), ("#", HoleKind::Single)];
            let Some((sigil, kind)) = sigils.into_iter().find(|(sigil, _)| text[start..].starts_with(sigil)) else {
                let lexeme = self.lexer.scan(text).lexeme(start).map_err(|fault| fault.message)?;
                let piece = Piece { kind: PieceKind::Token(lexeme.token), span: start..lexeme.end };
                pieces.extend((lexeme.token != SKIPPED).then_some(piece));
                start = lexeme.end;
                continue;
            };
            let written = antiquotation(&text[start + sigil.len()..]);
            let inner = written.strip_prefix('(').map_or(written, |rest| &rest[..rest.len() - 1]);
            let stated = inner.rsplit_once(": ").filter(|(_, name)| !name.contains(')'));
            let end = start + sigil.len() + written.len();
            let kind = PieceKind::Hole(holes.len(), kind, stated.map(|(_, name)| self.atom(name)));
            pieces.push(Piece { kind, span: start..end });
            holes.push(self.rust(stated.map_or(inner, |(pattern, _)| pattern))?);
            start = end;
        }
        let phrases = self.quoter.parse(self.grammar, sort, text, &pieces).map_err(|fault| fault.message)?;
        let mut patterns: Vec<Pattern> = Vec::new();
        for phrase in &phrases {
            patterns.push(match phrase {
                Phrase::Hole(hole, ..) => holes[*hole].clone(),
                Phrase::Leaf(_, bytes) => match text[bytes.clone()].parse() {
                    Ok(value) => case(Head::Range(value, value), []),
                    Err(_) => named(&text[bytes.clone()], []),
                },
                Phrase::Node(id, fillings) => node(*id, fillings.iter().map(|own| field(own, &phrases, &patterns))),
            });
        }
        Ok(patterns.pop().expect("there is a root"))
    }
}

/// The `_` or the parentheses at the start of `text`.
fn antiquotation(text: &str) -> &str {
    let mut depth = 0;
    let is_last = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    &text[..=text.find(is_last).expect("the parentheses close")]
}

fn field(filling: &Filling, phrases: &[Phrase], patterns: &[Pattern]) -> Pattern {
    let element = |&index: &usize| match phrases[index] {
        Phrase::Hole(_, HoleKind::Elements, _) => None,
        _ => Some(patterns[index].clone()),
    };
    let inner = match &filling.content {
        Content::Absent => named("None", []),
        Content::Flag(is_set) => named(&is_set.to_string(), []),
        Content::One(index) => patterns[*index].clone(),
        Content::Many(elements) => sequence(&elements.iter().map(element).collect::<Vec<_>>()),
    };
    (0..filling.present).fold(inner, |inner, _| named("Some", [inner]))
}
