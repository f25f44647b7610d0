//! Finds what is legal in a grammar, but makes texts unreadable that its author surely meant to allow.

mod fused;
mod hidden;

use crate::compile_time::declaration::{Resolved, SymbolDecl, Word};
use crate::grammar::{Grammar, TokenId, TokenKind};
use crate::lex::Lexer;

/// A warning about a declaration.
#[derive(Clone, Debug)]
pub struct Trap {
    /// The name of its kind, such as `fused_terminal`.
    pub name: &'static str,
    /// The [`Word::place`] at fault.
    pub place: usize,
    /// What goes wrong, and the cure.
    pub message: String,
}

/// All the traps in a language.
pub fn find(resolved: &Resolved) -> Vec<Trap> {
    let grammar = &resolved.grammar;
    let lexer = Lexer::new(grammar);
    let uses = Uses::of(resolved);
    let mut traps = Vec::new();
    for (name, found) in [("fused_terminal", fused::find(grammar)), ("hidden_token", hidden::find(grammar, &lexer))] {
        for (token, message) in found {
            traps.extend(uses.first(grammar, token).map(|word| Trap { name, place: word.place, message }));
        }
    }
    if grammar.lines.is_none() && !lexer.skips("\n") && !lexer.skips("\r\n") {
        let message = "a `\\n` in a terminal only guides printing, and reads nothing, but line ends are not white space \
            in this language; to read one, declare `token Newline = r\"\\n\";` and use that, or else remove the `\\n`";
        for word in uses.strings.iter().filter(|word| word.text.contains('\n')) {
            traps.push(Trap { name: "unread_line_break", place: word.place, message: message.to_owned() });
        }
    }
    traps
}

/// Where a declaration mentions its tokens, in order.
#[derive(Default)]
struct Uses<'a> {
    /// The string literals of productions.
    strings: Vec<&'a Word>,
    /// The names of the `token` items, and then those of the fields' types.
    names: Vec<&'a Word>,
}

impl<'a> Uses<'a> {
    fn of(resolved: &'a Resolved) -> Self {
        let mut uses = Self::default();
        uses.names.extend(resolved.declaration.tokens.iter().map(|token| &token.name));
        for production in resolved.declaration.sorts.iter().flat_map(|sort| &sort.productions) {
            uses.add(&production.symbols);
        }
        let mut types: Vec<_> = resolved.declaration.sorts.iter().flat_map(|sort| sort.field_types()).collect();
        types.extend(resolved.declaration.aliases.iter().map(|alias| &alias.target));
        let mut next = 0;
        while let Some(&used) = types.get(next) {
            uses.names.push(&used.name);
            types.extend(&used.args);
            next += 1;
        }
        uses
    }

    fn add(&mut self, symbols: &'a [SymbolDecl]) {
        for symbol in symbols {
            match symbol {
                SymbolDecl::Text(text) | SymbolDecl::Not(text) => self.strings.push(text),
                SymbolDecl::Field(_) | SymbolDecl::Line(_) | SymbolDecl::Mark(_) => {}
                SymbolDecl::Choice(alternatives) => self.add(alternatives),
                SymbolDecl::Sequence(sequence) => self.add(&sequence.separator),
                SymbolDecl::Optional(inner) | SymbolDecl::Group(inner, _) | SymbolDecl::Indented(inner) => {
                    self.add(inner)
                }
            }
        }
    }

    fn first(&self, grammar: &Grammar, token: TokenId) -> Option<&'a Word> {
        let token = &grammar.tokens[token];
        match token.kind {
            TokenKind::Terminal => {
                self.strings.iter().find(|word| word.text.split_whitespace().any(|own| own == token.name))
            }
            _ => self.names.iter().find(|word| word.text == token.name),
        }
        .copied()
    }
}
