//! Reads one production.

use super::keywords::starts_level;
use super::{Cursor, Reader, name_or_keyword, new_name, within_limit};
use crate::tokens;
use expr_core::compile_time::declaration::{
    LINE_TOKENS, LimitItem, ProductionDecl, SequenceDecl, SymbolDecl, TypeRef, Word,
};
use expr_core::grammar::Layout;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::Error;

/// What is written of a field, besides its type.
pub(super) struct Field {
    pub attributes: Vec<TokenStream>,
    pub span: Span,
    pub is_sequence: bool,
    label: Option<Word>,
    limit: Vec<LimitItem>,
}

impl Field {
    fn at(span: Span) -> Self {
        Self { attributes: Vec::new(), span, is_sequence: false, label: None, limit: Vec::new() }
    }
}

impl Reader {
    /// Reads a production, up to its `;` or `=>`.
    pub(super) fn production(&mut self, input: &mut Cursor, level: usize) -> syn::Result<(ProductionDecl, Vec<Field>)> {
        let span = input.span();
        let name = match input.eat_word("_") {
            true => self.word("_".to_owned(), span),
            false => self.named(&new_name(input, "a production, as in `Name = symbols;`")?),
        };
        input.expect_punct('=', &format!("`=`, as in `{} = symbols;`", name.text))?;
        let mut fields = Vec::new();
        let symbols = self.symbols(input, &mut fields, 0)?;
        let mut production = ProductionDecl { name, level, symbols, ..ProductionDecl::default() };
        for field in &mut fields {
            production.labels.push(field.label.take());
            production.limits.push(std::mem::take(&mut field.limit));
        }
        Ok((production, fields))
    }

    fn symbols(&mut self, input: &mut Cursor, fields: &mut Vec<Field>, depth: usize) -> syn::Result<Vec<SymbolDecl>> {
        within_limit(depth, input.span())?;
        let mut symbols = Vec::new();
        while !input.is_empty() && (depth > 0 || !(input.is_punct(0, ';') || input.is_arrow(0))) {
            let start = input.span();
            let before = fields.len();
            let mut attributes = self.plain_attributes(input);
            symbols.push(self.labelled(input, fields, depth)?);
            match &mut fields[before..] {
                _ if attributes.is_empty() => {}
                [field] => field.attributes.append(&mut attributes),
                _ => return Err(Error::new(start, "put this right before a field, or before the whole production")),
            }
        }
        Ok(symbols)
    }

    fn labelled(&mut self, input: &mut Cursor, fields: &mut Vec<Field>, depth: usize) -> syn::Result<SymbolDecl> {
        if !matches!(input.peek(0), Some(TokenTree::Ident(_))) || !input.is_punct(1, ':') || input.is_punct(2, ':') {
            return self.symbol(input, fields, depth);
        }
        // Rust's keywords are often the best names here, and the `:` tells them from all else.
        let label = name_or_keyword(input, "the name of a field")?;
        let word = self.named(&label);
        let before = fields.len();
        input.take();
        let symbol = self.symbol(input, fields, depth)?;
        let message = match &mut fields[before..] {
            [Field { label: Some(other), .. }] => format!("this field is already named `{}`", other.text),
            [field] => {
                field.label = Some(word);
                return Ok(symbol);
            }
            _ => format!("put `{label}:` right before the one field that it names"),
        };
        Err(Error::new(label.span(), message))
    }

    fn symbol(&mut self, input: &mut Cursor, fields: &mut Vec<Field>, depth: usize) -> syn::Result<SymbolDecl> {
        let refuse = |input: &Cursor, message: &str| Err(Error::new(input.span(), message));
        let (span, before) = (input.span(), fields.len());
        let mut symbol = match input.peek(0).cloned() {
            Some(TokenTree::Literal(_)) => SymbolDecl::Text(self.string(input, "a terminal in double quotes")?),
            Some(TokenTree::Ident(name)) if (input.is_punct(1, '=') && !input.is_arrow(1)) || starts_level(input) => {
                return refuse(input, &format!("expected `;` to end the production before `{name}`"));
            }
            Some(TokenTree::Ident(_)) if let Some(line) = self.line_token(input) => line,
            _ if input.is_punct(0, '@') => mark(input)?,
            Some(TokenTree::Ident(_)) => {
                let element = self.field(input, fields)?;
                match repetition(input) {
                    Some(non_empty) => SymbolDecl::Sequence(SequenceDecl {
                        element,
                        separator: Vec::new(),
                        non_empty,
                        trailing: false,
                        trails_if_broken: false,
                    }),
                    None => SymbolDecl::Field(element),
                }
            }
            Some(TokenTree::Group(group)) => {
                input.take();
                self.bracketed(&group, input, fields, depth)?
            }
            _ if input.eat_punct('!') => SymbolDecl::Not(self.string(input, "a terminal after `!`")?),
            _ if input.is_punct(0, '|') => {
                return refuse(
                    input,
                    "a production has no alternatives; give each its own, as in `A = …; B = …;`, or for terminals write `(\"a\" | \"b\")`",
                );
            }
            _ if input.is_punct(0, ',') => {
                return refuse(input, "symbols need no commas, and a production ends with `;`; a terminal is \",\"");
            }
            _ => return Err(input.expected("a terminal in double quotes, or the name of a sort or token")),
        };
        if let (SymbolDecl::Sequence(_) | SymbolDecl::Group(..), [.., field]) = (&symbol, &mut fields[..]) {
            field.is_sequence = true;
        }
        let can_be_optional = !matches!(
            symbol,
            SymbolDecl::Not(_) | SymbolDecl::Mark(_) | SymbolDecl::Optional(_) | SymbolDecl::Indented(_)
        );
        if can_be_optional && input.eat_punct('?') {
            symbol = optional(vec![symbol], fields, before, span)?;
        }
        match symbol {
            _ if !input.is_punct(0, '?') && !input.is_punct(0, '*') && !input.is_punct(0, '+') => Ok(symbol),
            SymbolDecl::Text(_) | SymbolDecl::Line(_) | SymbolDecl::Choice(_) => refuse(
                input,
                "a terminal leaves nothing in the tree, so it cannot be repeated; give it a sort of its own",
            ),
            _ => refuse(input, "this cannot be optional or repeated; give it a sort of its own, and mark that"),
        }
    }

    fn bracketed(
        &mut self,
        group: &Group,
        after: &mut Cursor,
        fields: &mut Vec<Field>,
        depth: usize,
    ) -> syn::Result<SymbolDecl> {
        let refuse = |message: &str| Err(Error::new(group.span(), message));
        let mut inside = Cursor::inside(group);
        let before = fields.len();
        match group.delimiter() {
            Delimiter::Brace => {
                let mut sequence = self.sequence(&mut inside, fields)?;
                let Some(non_empty) = repetition(after) else {
                    return refuse("expected `*` or `+` after this sequence");
                };
                sequence.non_empty = non_empty;
                Ok(SymbolDecl::Sequence(sequence))
            }
            Delimiter::Bracket => Ok(SymbolDecl::Indented(self.symbols(&mut inside, fields, depth + 1)?)),
            _ if is_choice(&inside) => self.choice(&mut inside),
            _ => {
                let symbols = self.symbols(&mut inside, fields, depth + 1)?;
                match repetition(after) {
                    Some(non_empty) if fields.len() == before + 1 && has_plain_field(&symbols) => {
                        Ok(SymbolDecl::Group(symbols, non_empty))
                    }
                    Some(_) => refuse(
                        "a repeated group holds exactly one field, which is neither optional nor repeated; \
                         give this a sort of its own, and repeat that",
                    ),
                    None if after.eat_punct('?') => optional(symbols, fields, before, group.span()),
                    None => refuse("`( … )` needs `?`, `*` or `+` after it; terminals are \"(\" and \")\""),
                }
            }
        }
    }

    /// Reads the inside of `("<>" | "!=")`.
    fn choice(&mut self, input: &mut Cursor) -> syn::Result<SymbolDecl> {
        let mut texts = Vec::new();
        while texts.is_empty() || input.eat_punct('|') {
            texts.push(match self.line_token(input) {
                Some(line) => line,
                None => SymbolDecl::Text(
                    self.string(input, "a terminal in double quotes, as only terminals can be alternatives")?,
                ),
            });
        }
        input.expect_end_or("`|` or `)`", "an alternative is one string, such as \"is not\"")?;
        Ok(SymbolDecl::Choice(texts))
    }

    /// Takes `EOL`, `INDENT` or `DEDENT`, if that comes next and is a terminal.
    fn line_token(&mut self, input: &mut Cursor) -> Option<SymbolDecl> {
        self.line_tokens.iter().find(|name| tokens::is_word(input.peek(0), name))?;
        Some(SymbolDecl::Line(self.named(&input.eat_ident()?)))
    }

    /// Reads the type of a field, and its limit.
    fn field(&mut self, input: &mut Cursor, fields: &mut Vec<Field>) -> syn::Result<TypeRef> {
        let mut field = Field::at(input.span());
        if self.line_token(input).is_some() {
            return Err(Error::new(
                field.span,
                "this is a terminal, which leaves nothing in the tree; a sequence starts with its element",
            ));
        }
        let element = self.type_ref(input, 0)?;
        if input.is_group(2, Delimiter::Brace) && input.is_punct(1, ':') && input.eat_punct(':') && input.eat_punct(':')
        {
            let mut items =
                input.eat_group(Delimiter::Brace).map(|group| Cursor::inside(&group)).expect("it comes next");
            while field.limit.is_empty() || !items.is_empty() {
                field.limit.push(self.limit_item(&mut items)?);
                if !items.is_empty() {
                    items.expect_punct(',', "`,` or `}`")?;
                }
            }
        }
        fields.push(field);
        Ok(element)
    }

    fn limit_item(&mut self, input: &mut Cursor) -> syn::Result<LimitItem> {
        let kind = if input.eat_punct('!') {
            LimitItem::Except
        } else if input.is_punct(1, '.') && input.eat_punct('.') && input.eat_punct('.') {
            input.expect_punct('=', "`=`, as in `..=Add`")?;
            LimitItem::UpTo
        } else {
            LimitItem::Only
        };
        Ok(kind(self.named(&input.expect_ident("the name of a production, as in `{Add}`, `{!Add}` or `{..=Add}`")?)))
    }

    /// Reads the inside of `{Item "," trailing}`.
    fn sequence(&mut self, input: &mut Cursor, fields: &mut Vec<Field>) -> syn::Result<SequenceDecl> {
        let element = self.field(input, fields)?;
        let mut separator = Vec::new();
        while !input.is_empty() && !tokens::is_word(input.peek(0), "trailing") {
            separator.push(match input.eat_group(Delimiter::Parenthesis) {
                Some(group) => self.choice(&mut Cursor::inside(&group))?,
                None if let Some(line) = self.line_token(input) => line,
                None if input.is_punct(0, '@') => mark(input)?,
                None if LINE_TOKENS.iter().any(|name| tokens::is_word(input.peek(0), name))
                    && self.source.declaration.lines.is_none() =>
                {
                    return Err(Error::new(input.span(), "this is a terminal only under the option `#![lines]`"));
                }
                None => SymbolDecl::Text(self.string(input, "a separator in double quotes, or `trailing`")?),
            });
        }
        if separator.is_empty() && !input.is_empty() {
            return Err(input.expected("a separator in double quotes"));
        }
        let (span, trailing) = (input.span(), input.eat_word("trailing"));
        let when = input.eat_group(Delimiter::Parenthesis);
        if let Some(when) = &when {
            let mut inside = Cursor::inside(when);
            if !inside.eat_word("broken") || !inside.is_empty() {
                return Err(Error::new(when.span(), "write `trailing` or `trailing(broken)`"));
            } else if !has_terminal(&separator) {
                return Err(Error::new(
                    span,
                    "this separator has no terminal to write after the last element; add one, or remove this",
                ));
            }
        }
        input.expect_end("`}`")?;
        Ok(SequenceDecl { element, separator, non_empty: false, trailing, trails_if_broken: when.is_some() })
    }
}

/// Reads `@soft` or `@hard`.
fn mark(input: &mut Cursor) -> syn::Result<SymbolDecl> {
    input.take();
    if input.eat_word("soft") {
        Ok(SymbolDecl::Mark(Layout::Soft))
    } else if input.eat_word("hard") {
        Ok(SymbolDecl::Mark(Layout::Hard))
    } else {
        Err(input.expected("`soft` or `hard`, as in `@soft`"))
    }
}

fn is_choice(inside: &Cursor) -> bool {
    (0..).take_while(|&ahead| inside.peek(ahead).is_some()).any(|ahead| inside.is_punct(ahead, '|'))
}

/// Makes `symbols` an optional part or a flag. Their fields are those from `first` on.
fn optional(symbols: Vec<SymbolDecl>, fields: &mut Vec<Field>, first: usize, span: Span) -> syn::Result<SymbolDecl> {
    let message = match fields.len() - first {
        0 if has_terminal(&symbols) => {
            fields.push(Field::at(span));
            return Ok(SymbolDecl::Optional(symbols));
        }
        0 => "this reads no text, so nothing tells whether it is there; add a terminal, or remove the `?`",
        1 => return Ok(SymbolDecl::Optional(symbols)),
        _ => "an optional part holds at most one field; give this a sort of its own, and mark that with `?`",
    };
    Err(Error::new(span, message))
}

fn has_terminal(symbols: &[SymbolDecl]) -> bool {
    symbols.iter().any(|symbol| match symbol {
        SymbolDecl::Text(text) => !text.text.trim().is_empty(),
        SymbolDecl::Indented(inner) => has_terminal(inner),
        other => matches!(other, SymbolDecl::Choice(_) | SymbolDecl::Line(_)),
    })
}

fn has_plain_field(symbols: &[SymbolDecl]) -> bool {
    symbols.iter().any(|symbol| {
        matches!(symbol, SymbolDecl::Field(_))
            || matches!(symbol, SymbolDecl::Indented(inner) if has_plain_field(inner))
    })
}

/// Takes a `*` or `+`, and tells whether it was `+`.
fn repetition(input: &mut Cursor) -> Option<bool> {
    if input.eat_punct('*') { Some(false) } else { input.eat_punct('+').then_some(true) }
}
