//! Reads one production.

use super::keywords::starts_level;
use super::{Cursor, Reader, name_or_keyword, new_name, within_limit};
use crate::tokens;
use expr_core::compile_time::declaration::{ProductionDecl, SequenceDecl, SymbolDecl, Word};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::Error;

/// What is written before a field.
#[derive(Default)]
struct Field {
    attributes: Vec<TokenStream>,
    label: Option<Word>,
}

impl Reader {
    /// A production, and the attributes of each of its fields.
    pub(super) fn production(
        &mut self,
        input: &mut Cursor,
        level: usize,
    ) -> syn::Result<(ProductionDecl, Vec<Vec<TokenStream>>)> {
        let span = input.span();
        let name = match input.eat_word("_") {
            true => self.word("_".to_owned(), span),
            false => self.named(&new_name(input, "a production, as in `Name = symbols;`")?),
        };
        input.expect_punct('=', &format!("`=`, as in `{} = symbols;`", name.text))?;
        let mut fields = Vec::new();
        let symbols = self.symbols(input, &mut fields, 0)?;
        input.eat_punct(';');
        let (mut labels, mut attributes) = (Vec::new(), Vec::new());
        for field in &mut fields {
            labels.push(field.label.take());
            attributes.push(std::mem::take(&mut field.attributes));
        }
        Ok((ProductionDecl { name, level, symbols, labels }, attributes))
    }

    fn symbols(&mut self, input: &mut Cursor, fields: &mut Vec<Field>, depth: usize) -> syn::Result<Vec<SymbolDecl>> {
        within_limit(depth, input.span())?;
        let mut symbols = Vec::new();
        while !input.is_empty() && (depth > 0 || !input.is_punct(0, ';')) {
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
        let mut symbol = match input.peek(0).cloned() {
            Some(TokenTree::Literal(_)) => SymbolDecl::Text(self.string(input, "a terminal in double quotes")?),
            Some(TokenTree::Ident(name)) if input.is_punct(1, '=') || starts_level(input) => {
                return refuse(input, &format!("expected `;` to end the production before `{name}`"));
            }
            Some(TokenTree::Ident(_)) => {
                let element = self.type_ref(input, 0)?;
                fields.push(Field::default());
                match repetition(input) {
                    Some(non_empty) => SymbolDecl::Sequence(SequenceDecl {
                        element,
                        separator: Vec::new(),
                        non_empty,
                        trailing: false,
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
                return refuse(input, "a production has no alternatives; give each its own, as in `A = …; B = …;`");
            }
            _ if input.is_punct(0, ',') => {
                return refuse(input, "symbols need no commas, and a production ends with `;`; a terminal is \",\"");
            }
            _ => return Err(input.expected("a terminal in double quotes, or the name of a sort or token")),
        };
        let can_be_optional = matches!(symbol, SymbolDecl::Field(_) | SymbolDecl::Sequence(_));
        if can_be_optional && input.eat_punct('?') {
            symbol = SymbolDecl::Optional(vec![symbol]);
        }
        match symbol {
            _ if !input.is_punct(0, '?') && !input.is_punct(0, '*') && !input.is_punct(0, '+') => Ok(symbol),
            SymbolDecl::Text(_) => refuse(
                input,
                "a terminal leaves nothing in the tree, so it cannot be optional or repeated; \
                 write a production for each form, or give it a sort of its own",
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
                fields.push(Field::default());
                let mut sequence = self.sequence(&mut inside)?;
                let Some(non_empty) = repetition(after) else {
                    return refuse("expected `*` or `+` after this sequence");
                };
                sequence.non_empty = non_empty;
                Ok(SymbolDecl::Sequence(sequence))
            }
            Delimiter::Bracket => Ok(SymbolDecl::Indented(self.symbols(&mut inside, fields, depth + 1)?)),
            _ => {
                let symbols = self.symbols(&mut inside, fields, depth + 1)?;
                if repetition(after).is_some() {
                    refuse(
                        "only a sort or token can be repeated; write `{Item \",\"}*`, or give this a sort of its own",
                    )
                } else if !after.eat_punct('?') {
                    refuse("`( … )` marks an optional part, and needs `?` after it; terminals are \"(\" and \")\"")
                } else if fields.len() != before + 1 {
                    refuse(
                        "an optional part holds exactly one field; give this a sort of its own, and mark that with `?`",
                    )
                } else {
                    Ok(SymbolDecl::Optional(symbols))
                }
            }
        }
    }

    /// Reads the inside of `{Item "," trailing}`.
    fn sequence(&mut self, input: &mut Cursor) -> syn::Result<SequenceDecl> {
        let element = self.type_ref(input, 0)?;
        let mut separator = Vec::new();
        while !input.is_empty() && !tokens::is_word(input.peek(0), "trailing") {
            separator.push(self.string(input, "a separator in double quotes, or `trailing`")?);
        }
        if separator.is_empty() && !input.is_empty() {
            return Err(input.expected("a separator in double quotes"));
        }
        let trailing = input.eat_word("trailing");
        input.expect_end("`}`")?;
        Ok(SequenceDecl { element, separator, non_empty: false, trailing })
    }
}

/// Takes a `*` or `+`, and tells whether it was `+`.
fn repetition(input: &mut Cursor) -> Option<bool> {
    if input.eat_punct('*') { Some(false) } else { input.eat_punct('+').then_some(true) }
}
