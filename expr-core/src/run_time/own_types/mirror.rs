//! A *mirror* is a copy of the user's value that has the untyped view, so that the printer can walk it.

use super::ExternSort;
use crate::grammar::{Atom, FieldType, ProductionId, SortId, TokenId, TokenKind};
use crate::run_time::parse::{Build, Leaves, Limits, ParseError, many, pop};
use crate::run_time::reflection::Language;
use crate::run_time::reflection::reflect::{Field, Reflect, SharedField, Value, ValueRef};
use crate::run_time::values::{Float, Seq};
use std::any::Any;
use std::sync::Arc;

/// Adds the fields of a value of the sort with this index to [`Parts`], and returns the index of the first
/// production that matches it. `conctype!` writes one for each language.
pub type Open = for<'a> fn(usize, &'a dyn Any, &mut Parts<'a>) -> Option<usize>;

/// The fields of one value, left to right, as a parser would have found them.
pub struct Parts<'a>(Vec<Part<'a>>);

enum Part<'a> {
    /// A value of this sort, and the production that holds it.
    Tree(&'a dyn Any, usize, Option<ProductionId>),
    /// A `Bool`, or the bits of a `Float`.
    Number(i64),
    Int(i128),
    Text(Arc<str>),
    Size(usize),
    /// A value of this token that its view function refuses.
    Refused(TokenId),
    Reduce(ProductionId),
}

impl<'a> Parts<'a> {
    /// A value of the sort with this index.
    #[inline]
    pub fn tree(&mut self, value: &'a dyn Any, sort: usize) {
        self.0.push(Part::Tree(value, sort, None));
    }

    /// As for [`Leaves::size`].
    #[inline]
    pub fn size(&mut self, size: usize) {
        self.0.push(Part::Size(size));
    }

    #[inline]
    fn token(&mut self, part: Option<Part<'a>>, token: usize) {
        self.0.push(part.unwrap_or(Part::Refused(TokenId::new(token))));
    }

    /// An `Int`. Here and below, `token` is its index.
    #[inline]
    pub fn int(&mut self, value: Option<i128>, token: usize) {
        self.token(value.map(Part::Int), token);
    }

    /// The bits of a `Float`.
    #[inline]
    pub fn float(&mut self, bits: Option<u64>, token: usize) {
        self.token(bits.map(|bits| Part::Number(bits.cast_signed())), token);
    }

    /// A `Bool`.
    #[inline]
    pub fn bool(&mut self, value: Option<bool>, token: usize) {
        self.token(value.map(|value| Part::Number(value.into())), token);
    }

    /// Any other token.
    pub fn text(&mut self, text: Option<impl AsRef<str>>, token: usize) {
        self.token(text.map(|text| Part::Text(text.as_ref().into())), token);
    }
}

#[derive(Clone)]
pub(super) struct Mirror {
    language: &'static Language,
    sort: SortId,
    variant: usize,
    /// The type and size of each field, and its values. `Seq` drops them without recursion.
    fields: Vec<(FieldType, usize, Seq<Child>)>,
}

enum Child {
    Tree(Mirror),
    Int(i64),
    Bool(bool),
    Float(Float),
    Text(Arc<str>),
}

impl Mirror {
    /// The mirror of `tree`, or the reason why it has none.
    #[inline]
    pub fn of(sort: ExternSort, tree: &dyn Any, open: Open) -> Result<Self, String> {
        let grammar = &sort.language.parser().grammar;
        let (mut stack, mut leaves) = (Stack(sort.language, Vec::new()), Leaves::default());
        let (mut todo, mut parts) = (vec![Part::Tree(tree, sort.index, None)], Parts(Vec::new()));
        while let Some(part) = todo.pop() {
            match part {
                Part::Tree(value, sort, parent) => {
                    let Some(production) = open(sort, value, &mut parts).map(ProductionId::new) else {
                        let place = parent
                            .map_or("it".to_owned(), |id| format!("a value inside `{}`", grammar.production_name(id)));
                        return Err(format!(
                            "no production of `{}` matches {place}",
                            grammar.sorts[SortId::new(sort)].name
                        ));
                    };
                    todo.push(Part::Reduce(production));
                    while let Some(part) = parts.0.pop() {
                        todo.push(if let Part::Tree(value, sort, _) = part {
                            Part::Tree(value, sort, Some(production))
                        } else {
                            part
                        });
                    }
                }
                Part::Number(number) => leaves.numbers.push(number),
                Part::Int(number) => leaves.wide_numbers.push(number),
                Part::Text(text) => leaves.texts.push(text),
                Part::Size(size) => leaves.sizes.push(size),
                Part::Refused(token) => {
                    return Err(format!("the view function of `{}` refuses a value", grammar.tokens[token].name));
                }
                Part::Reduce(production) => stack.reduce(production.index(), &mut leaves),
            }
        }
        Ok(pop(&mut stack.1))
    }

    /// A builder of mirrors.
    #[inline]
    pub fn new_build(language: &'static Language) -> Box<dyn Build> {
        Box::new(Stack(language, Vec::new()))
    }

    /// The mirror of the value that `text` denotes.
    #[inline]
    pub fn parse(ExternSort { language, index }: ExternSort, text: &str) -> Result<Self, ParseError> {
        language.parse_into(SortId::new(index), text, &Limits::default(), &|| Self::new_build(language))
    }
}

/// The finished mirrors of all sorts.
struct Stack(&'static Language, Vec<Mirror>);

impl Stack {
    #[inline]
    fn child(&mut self, atom: Atom, leaves: &mut Leaves) -> Child {
        let Atom::Token(token) = atom else { return Child::Tree(pop(&mut self.1)) };
        let token = &self.0.parser().grammar.tokens[token];
        match (token.kind, token.primitive.as_deref()) {
            // The view has no wider integers, so those are given as their digits.
            (TokenKind::Int, primitive) => match leaves.wide_int() {
                bits @ ..0 if primitive == Some("u128") => Child::Text(bits.cast_unsigned().to_string().into()),
                value => value.try_into().map_or_else(|_| Child::Text(value.to_string().into()), Child::Int),
            },
            // The shortest digits of an `f32` are fewer than those of the same value as an `f64`.
            (TokenKind::Float, Some("f32")) => {
                let value = *leaves.float();
                Child::Float((value as f32).to_string().parse().unwrap_or(value).into())
            }
            (TokenKind::Float, _) => Child::Float(leaves.float()),
            (TokenKind::Bool, _) => Child::Bool(leaves.bool()),
            _ => Child::Text(leaves.text()),
        }
    }
}

impl Build for Stack {
    #[inline]
    fn reduce(&mut self, production: usize, leaves: &mut Leaves) {
        let (language, mut fields) = (self.0, Vec::new());
        let production = &language.parser().grammar.productions[ProductionId::new(production)];
        for field in production.symbols.iter().rev().filter_map(|symbol| symbol.field()) {
            let size = if field.has_size() { leaves.size() } else { 0 };
            fields.push((field, size, many(field.count(size), || self.child(field.atom, leaves)).into()));
        }
        fields.reverse();
        self.1.push(Mirror {
            language,
            sort: production.sort,
            variant: production.variant.unwrap_or_default(),
            fields,
        });
    }

    #[inline]
    fn stack(&mut self, _: usize) -> &mut dyn Any {
        &mut self.1
    }
}

impl Value for Child {
    #[inline]
    fn item(&self) -> ValueRef<'_> {
        match self {
            Self::Tree(tree) => ValueRef::Tree(tree),
            Self::Int(value) => ValueRef::Int(*value),
            Self::Bool(value) => ValueRef::Bool(*value),
            Self::Float(value) => ValueRef::Float(*value),
            Self::Text(text) => ValueRef::Text(text),
        }
    }
}

impl Reflect for Mirror {
    #[inline]
    fn __language(&self) -> &'static Language {
        self.language
    }

    #[inline]
    fn __sort(&self) -> SortId {
        self.sort
    }

    #[inline]
    fn __variant(&self) -> usize {
        self.variant
    }

    #[inline]
    fn __field(&self, index: usize) -> Field<'_> {
        match self.fields.get(index) {
            None => Field::End,
            Some(&(field, size, _)) if size < field.options => Field::Absent(size),
            Some(&(field, size, _)) if field.is_flag() => Field::Flag(size > field.options, field.options),
            Some((field, _, values)) if field.sequence => Field::values(values),
            Some((_, _, values)) => Field::value(&values[0]),
        }
    }

    /// A mirror is never rewritten.
    #[inline]
    fn __shared_field(&mut self, _: usize) -> Option<&mut dyn SharedField> {
        None
    }

    #[inline]
    fn __boxed(&self) -> Box<dyn Reflect> {
        Box::new(self.clone())
    }
}
