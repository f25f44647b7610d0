//! Reads `#[data]` and the marks of binders, once all items are known.
//!
//! A derive may have attributes with the same names. So on an item with a macro that is not known here, they are
//! ours only if the declaration shows somewhere that it uses this notation: by one of them on an item with no such
//! macro, by a `#[bind(… in …)]`, or by a path, as in `#[conctype::var]`.

use super::attributes::is_harmless;
use super::{Cursor, Reader, check_type};
use crate::declare::{Item, ItemKind};
use crate::tokens::{self, SpanRange};
use expr_core::compile_time::binders::{Mark, MarkKind};
use expr_core::compile_time::declaration::Word;
use expr_core::grammar::SortId;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::Error;

/// The name of each mark, with an example of it.
const MARKS: [(&str, MarkKind, &str); 5] = [
    ("var", MarkKind::Var, "#[var]"),
    ("uses", MarkKind::Uses, "#[uses(x)]"),
    ("bind", MarkKind::Bind, "#[bind(x in body)]"),
    ("export", MarkKind::Export, "#[export(x)]"),
    ("sequential", MarkKind::Sequential, "#[sequential(items)]"),
];

/// The derives and attributes that are known to read none of ours.
const KNOWN_DERIVES: &str = "Clone Copy Debug Default Deserialize Eq Hash Ord PartialEq PartialOrd Serialize";
const KNOWN_ATTRIBUTES: &str = "allow deny deprecated doc expect forbid must_use non_exhaustive repr serde warn";

/// An attribute with one of our names.
pub(super) struct Own {
    name: Ident,
    /// The kind of mark and its example; `None` for `#[data]`.
    mark: Option<(MarkKind, &'static str)>,
    /// Whether no derive can be meant.
    is_certain: bool,
    /// What follows the name.
    rest: Cursor,
}

impl Own {
    pub fn new(attribute: &TokenStream) -> Option<Self> {
        let mut rest = inside(attribute)?;
        let has_path = rest.eat_word("conctype") && rest.eat_punct(':') && rest.eat_punct(':');
        let name = rest.eat_ident()?;
        let mark = MARKS.iter().find(|(known, ..)| name == known).map(|&(_, kind, example)| (kind, example));
        let is_certain = has_path || (name == "bind" && tokens::has_word(attribute, "in"));
        (!rest.is_punct(0, ':') && (mark.is_some() || name == "data")).then_some(Self { name, mark, is_certain, rest })
    }

    /// The error for an extern sort.
    pub fn on_extern(&self) -> &'static str {
        match self.mark {
            Some(_) => {
                "an extern sort implements no trait, so it cannot have `Binding`; remove the mark, or declare ordinary sorts"
            }
            None => {
                "`#[data]` cannot add a field to your own type; give the type that field, and write `_` for it in the template"
            }
        }
    }

    fn error(&self, message: &str) -> Error {
        Error::new(self.name.span(), message)
    }

    fn misplaced(&self) -> Error {
        match self.mark {
            Some((_, example)) => self.error(&format!(
                "`{example}` says what the names of one production mean; put it before that production"
            )),
            None => self.error("`#[data]` adds a field to every variant of a sort; put it before the `sort`"),
        }
    }

    fn arguments(&mut self, example: &str) -> syn::Result<Group> {
        let group = self.rest.eat_group(Delimiter::Parenthesis).filter(|group| !group.stream().is_empty());
        group.filter(|_| self.rest.is_empty()).ok_or_else(|| self.error(&format!("write this as `{example}`")))
    }
}

fn inside(attribute: &TokenStream) -> Option<Cursor> {
    let Some(TokenTree::Group(brackets)) = tokens::trees(attribute.clone()).pop() else { return None };
    Some(Cursor::inside(&brackets))
}

fn is_among(words: &str, word: &Ident) -> bool {
    words.split(' ').any(|known| word == known)
}

/// Whether an item has a macro that may read attributes with our names.
fn has_rival(item: &Item) -> bool {
    let mut todo = Vec::new();
    for attribute in &item.attributes {
        if !is_harmless(attribute) && Own::new(attribute).is_none() {
            todo.extend(inside(attribute));
        }
    }
    while let Some(mut attribute) = todo.pop() {
        let Some(name) = attribute.eat_ident() else { continue };
        let (is_derive, mut parts) = (name == "derive", Vec::new());
        if let Some(list) = attribute.eat_group(Delimiter::Parenthesis) {
            let mut list = Cursor::inside(&list);
            while !list.is_empty() {
                parts.push(list.take_until(|list| list.is_punct(0, ',')));
                list.take();
            }
        }
        if !is_derive && name != "cfg_attr" && !is_among(KNOWN_ATTRIBUTES, &name) {
            return true;
        }
        for (index, part) in parts.into_iter().enumerate() {
            if name == "cfg_attr" && index > 0 {
                todo.push(Cursor::new(part, name.span()));
            } else if is_derive
                && !matches!(tokens::trees(part).last(), Some(TokenTree::Ident(last)) if is_among(KNOWN_DERIVES, last))
            {
                return true;
            }
        }
    }
    false
}

/// Where an attribute stands.
#[derive(Clone, Copy)]
enum Place {
    Sort(SortId),
    Variant(SortId, usize),
    Other,
}

/// Calls `keeps` with each attribute of `item` that has one of our names, and removes those that it does not keep.
fn retain(item: &mut Item, keeps: &mut dyn FnMut(Own, Place) -> bool) {
    let mut sift = |attributes: &mut Vec<TokenStream>, place| {
        for attribute in std::mem::take(attributes) {
            if Own::new(&attribute).is_none_or(|own| keeps(own, place)) {
                attributes.push(attribute);
            }
        }
    };
    let ItemKind::Sort(sort, variants) = &mut item.kind else { return sift(&mut item.attributes, Place::Other) };
    sift(&mut item.attributes, Place::Sort(*sort));
    for (index, variant) in variants.iter_mut().enumerate() {
        sift(&mut variant.attributes, Place::Variant(*sort, index));
        for attributes in &mut variant.fields {
            sift(attributes, Place::Other);
        }
    }
}

impl Reader {
    /// Takes `#[data]` and the marks away from all items.
    pub(super) fn marks(&mut self) {
        let (mut items, mut is_used) = (std::mem::take(&mut self.source.items), false);
        for item in &mut items {
            let has_rival = has_rival(item);
            retain(item, &mut |own, _| {
                is_used |= own.is_certain || !has_rival;
                true
            });
        }
        for item in &mut items {
            // Those of an extern sort have been refused already.
            if !is_used || item.is_extern {
                continue;
            }
            let has_rival = has_rival(item);
            retain(item, &mut |own, place| {
                let outcome = match (own.mark, place) {
                    (None, Place::Sort(sort)) => self.data(own, sort),
                    (Some((kind, example)), Place::Variant(sort, variant)) => {
                        let field = self.named(&own.name);
                        self.mark(
                            own,
                            example,
                            Mark { kind, sort, variant, field, namespace: None, scopes: Vec::new() },
                        )
                    }
                    _ if has_rival && !own.is_certain => return true,
                    _ => Err(own.misplaced()),
                };
                self.errors.extend(outcome.err());
                false
            });
        }
        self.source.items = items;
    }

    /// Refuses our attributes on a forgotten production.
    pub(super) fn refuse_marks(&mut self, attributes: &[TokenStream]) {
        for attribute in attributes {
            if let Some(own) = Own::new(attribute) {
                self.errors.push(
                    own.error("a forgotten production leaves no node; remove this, or give the production a name"),
                );
            }
        }
    }

    fn data(&mut self, mut own: Own, sort: SortId) -> syn::Result<()> {
        let rust_type = own.arguments("#[data(Type)]")?.stream();
        check_type(&rust_type).map_err(|_| {
            SpanRange::of(&rust_type).error("expected one Rust type, of at most 100 tokens; for several, write a tuple")
        })?;
        let declared = &mut self.source.declaration.sorts[sort];
        if let Some(param) = declared.params.iter().find(|param| tokens::has_word(&rust_type, &param.text)) {
            let message = format!(
                "data must be `Clone + Default + Debug`, and `{}` may be any type; use a type without it",
                param.text
            );
            return Err(SpanRange::of(&rust_type).error(&message));
        } else if std::mem::replace(&mut declared.has_data, true) {
            return Err(own.error("`#[data]` can be given only once; for several values, write a tuple or a struct"));
        }
        self.source.data.push((sort, rust_type));
        Ok(())
    }

    /// Adds a copy of `mark` for each field that `own` speaks of.
    fn mark(&mut self, mut own: Own, example: &str, mut mark: Mark) -> syn::Result<()> {
        if mark.kind == MarkKind::Var {
            self.source.marks.push(mark);
            return own.rest.expect_end_or("`]`", "`#[var]` takes no arguments, as its production has one field");
        }
        let (mut input, mut subjects) = (Cursor::inside(&own.arguments(example)?), Vec::new());
        while subjects.is_empty() || (input.eat_punct(',') && !input.is_empty()) {
            let field = self.field_word(&mut input)?;
            let namespace =
                if input.eat_word("as") { Some(self.named(&input.expect_ident("the name of a sort")?)) } else { None };
            subjects.push((field, namespace));
        }
        if mark.kind == MarkKind::Bind {
            if !input.eat_word("in") {
                return Err(input.expected("`in` and the fields of the scope"));
            }
            while mark.scopes.is_empty() || (input.eat_punct(',') && !input.is_empty()) {
                mark.scopes.push(self.field_word(&mut input)?);
            }
        }
        input.expect_end_or("`,` or `)`", &format!("write this as `{example}`"))?;
        for (field, namespace) in subjects {
            self.source.marks.push(Mark { field, namespace, ..mark.clone() });
        }
        Ok(())
    }

    fn field_word(&mut self, input: &mut Cursor) -> syn::Result<Word> {
        let word = match input.peek(0) {
            // `in` may be a label, but not where another field follows it.
            Some(TokenTree::Ident(label)) if label != "in" || input.peek(1).is_none() || input.is_punct(1, ',') => {
                self.named(label)
            }
            Some(TokenTree::Literal(index)) if index.to_string().parse::<usize>().is_ok() => {
                self.word(index.to_string(), index.span())
            }
            _ => return Err(input.expected("a field, by its label or its index")),
        };
        input.take();
        Ok(word)
    }
}
