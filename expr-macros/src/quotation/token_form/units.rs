//! Flattens the Rust tokens of a quotation, and finds its antiquotations.

use crate::editor;
use crate::language::Language;
use crate::quotation::{Hole, MAX_TOKENS, too_long};
use crate::tokens::{self, is_punct};
use expr_core::compile_time::quotation::HoleKind;
use expr_core::lex::identifier_length;
use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenTree};
use std::fmt::{Display, Write};
use std::ops::Range;

/// A Rust token, a bracket or an antiquotation.
pub(super) struct Unit {
    /// Its bytes in [`Units::letters`].
    pub bytes: Range<usize>,
    pub span: Span,
    /// Whether it is punctuation that is known to touch the next unit.
    pub is_joint: bool,
    /// For an antiquotation, its number.
    pub hole: Option<usize>,
    /// The `$e` of the outermost fragment that starts with it.
    pub opens: Option<Span>,
    /// The `$e` of the outermost fragment that ends with it.
    pub closes: Option<Span>,
}

#[derive(Default)]
pub(super) struct Units {
    /// The texts of all units, with nothing between them.
    pub letters: String,
    pub list: Vec<Unit>,
    pub holes: Vec<Hole>,
    /// The units of each macro fragment such as `$e:expr`, inner ones first.
    pub fragments: Vec<Range<usize>>,
    /// Whether an editor may have changed what some tokens mean.
    pub is_doubtful: bool,
}

/// A group whose tokens are being read.
struct Open {
    /// How many tokens are left after it.
    outside: usize,
    first_unit: usize,
    /// `None` for a fragment.
    closing: Option<char>,
    span: Span,
}

impl Units {
    pub fn new(language: &Language, mut todo: Vec<TokenTree>) -> syn::Result<Self> {
        let mut units = Self::default();
        let mut open: Vec<Open> = Vec::new();
        todo.reverse();
        loop {
            let outside = open.last().map_or(0, |innermost| innermost.outside);
            if units.list.len() > MAX_TOKENS {
                return Err(too_long(units.list[0].span));
            } else if todo.len() == outside {
                let Some(group) = open.pop() else { return Ok(units) };
                units.close(&group);
                continue;
            }
            match todo.pop().expect("there are more than those outside") {
                TokenTree::Punct(pound) if pound.as_char() == '#' => {
                    let taken = units.after_pound(language, &pound, &todo[outside..]);
                    todo.truncate(todo.len() - taken);
                }
                TokenTree::Punct(punct) => units.push_punct(&punct),
                TokenTree::Ident(ident) => units.push_ident(&ident),
                TokenTree::Literal(literal) => units.push(&literal, literal.span()),
                TokenTree::Group(group) => {
                    let brackets = match group.delimiter() {
                        Delimiter::Parenthesis => Some(('(', ')')),
                        Delimiter::Bracket => Some(('[', ']')),
                        Delimiter::Brace => Some(('{', '}')),
                        Delimiter::None => None,
                    };
                    let (outside, first_unit) = (todo.len(), units.list.len());
                    if let Some((opening, _)) = brackets {
                        units.push(&opening, group.span_open());
                    }
                    units.is_doubtful |= editor::may_be_fragment(&group);
                    open.push(Open {
                        outside,
                        first_unit,
                        closing: brackets.map(|pair| pair.1),
                        span: group.span_close(),
                    });
                    todo.extend(group.stream());
                    todo[outside..].reverse();
                }
            }
        }
    }

    pub fn text(&self, unit: &Unit) -> &str {
        &self.letters[unit.bytes.clone()]
    }

    fn close(&mut self, group: &Open) {
        let end = self.list.len();
        if let Some(bracket) = group.closing {
            self.push(&bracket, group.span);
        } else if group.first_unit < end {
            self.list[group.first_unit].opens = Some(group.span);
            self.list[end - 1].closes = Some(group.span);
            self.fragments.push(group.first_unit..end);
        }
    }

    fn push(&mut self, text: &dyn Display, span: Span) {
        let start = self.letters.len();
        write!(self.letters, "{text}").expect("a string takes any text");
        let bytes = start..self.letters.len();
        self.list.push(Unit { bytes, span, is_joint: false, hole: None, opens: None, closes: None });
    }

    fn last(&mut self) -> &mut Unit {
        self.list.last_mut().expect("a unit was just pushed")
    }

    fn push_punct(&mut self, punct: &Punct) {
        self.push(&punct.as_char(), punct.span());
        self.last().is_joint = punct.spacing() == Spacing::Joint;
    }

    fn push_ident(&mut self, ident: &Ident) {
        let name = as_written(ident);
        // A lifetime comes as two tokens with one span.
        match self.list.last_mut() {
            Some(quote) if quote.is_joint && self.letters.ends_with('\'') => {
                self.letters += &name;
                (quote.bytes.end, quote.is_joint) = (self.letters.len(), false);
            }
            _ => self.push(&name, ident.span()),
        }
    }

    /// Takes a `#`, and tells how many of the tokens after it, which are in reverse, went with it.
    fn after_pound(&mut self, language: &Language, pound: &Punct, rest: &[TokenTree]) -> usize {
        let next = |ahead: usize| rest.len().checked_sub(ahead + 1).map(|index| &rest[index]);
        let inner = usize::from(is_punct(next(0), '!'));
        if next(inner).is_some_and(|attribute| is_doc_comment(pound, attribute)) {
            return inner + 1;
        }
        let (kind, marks) = match next(0) {
            first if is_punct(first, '?') => (HoleKind::Optional, 1),
            first if is_punct(first, '.') && is_punct(next(1), '.') => (HoleKind::Elements, 2),
            _ => (HoleKind::Single, 0),
        };
        // In a language with a `#` of its own, `a # b` has no antiquotation.
        let is_own = language.reads_hash && next(0).is_some_and(|token| self.stands_apart(pound, token));
        let Some(hole) = next(marks).filter(|_| !is_own).and_then(|last| Hole::new(pound.span(), kind, last)) else {
            self.push_punct(pound);
            return 0;
        };
        self.push(&hole.text(), pound.span());
        self.last().hole = Some(self.holes.len());
        self.holes.push(hole);
        marks + 1
    }

    /// Whether one blank stands between `pound` and `next`.
    fn stands_apart(&mut self, pound: &Punct, next: &TokenTree) -> bool {
        if matches!(next, TokenTree::Group(group) if group.delimiter() == Delimiter::None) {
            return false;
        } else if editor::is_running() {
            let distance = editor::distance(pound.span(), next.span());
            self.is_doubtful |= distance.is_none();
            return distance == Some(1);
        }
        let (end, start) = (pound.span().end(), next.span().start());
        end.line == start.line && end.column + 1 == start.column
    }
}

/// The compiler puts a name into Unicode's normal form C, but the language reads text as it stands.
fn as_written(ident: &Ident) -> String {
    let normal = ident.to_string();
    // Of the letters of ASCII, only `K` is the normal form of another, the kelvin sign.
    if normal.is_ascii() && !normal.contains('K') {
        return normal;
    }
    let source = ident.span().source_text().unwrap_or_default();
    let written = source.trim_start_matches('\'');
    let name = written.strip_prefix("r#").unwrap_or(written);
    // A macro may have given the name another token's span.
    let is_same = identifier_length(name) == Some(name.len()) && Ident::new(name, ident.span()) == tokens::unraw(ident);
    if is_same { written.to_owned() } else { normal }
}

/// Whether `#[doc = …]` stands for a `///` comment. A language may also have such text of its own.
fn is_doc_comment(pound: &Punct, attribute: &TokenTree) -> bool {
    let TokenTree::Group(group) = attribute else { return false };
    let inner = tokens::trees(group.stream());
    let [name, equals, TokenTree::Literal(text)] = &inner[..] else { return false };
    if group.delimiter() != Delimiter::Bracket || !tokens::is_word(Some(name), "doc") || !is_punct(Some(equals), '=') {
        return false;
    }
    match pound.span().source_text() {
        Some(source) if source == "#" => false,
        Some(source) if source.starts_with('/') => true,
        // `macro_rules!` turns a comment into a raw string.
        _ => {
            text.to_string().starts_with('r')
                || editor::distance(pound.span(), attribute.span()).is_none() && editor::is_running()
        }
    }
}
