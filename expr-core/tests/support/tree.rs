//! One tree type for every sort of every language, with the glue that `conctype!` would generate.

use super::language::{FIRST_SORT, current};
use expr_core::grammar::{Atom, FieldType, Grammar, ProductionId, SortId, TokenKind};
use expr_core::run_time::parse::{Build, Leaves, pop};
use expr_core::run_time::reflection::Language;
use expr_core::run_time::reflection::reflect::{self, Field, Reflect, SharedField, ValueRef};
use expr_core::{Float, Ident, Limits, Node, ParseError, Print, Seq, Sort, Span, Term};
use std::any::Any;
use std::fmt;
use std::str::FromStr;

/// A node. As a [`Sort`], it is the first sort of the [`current`] language.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree {
    pub production: ProductionId,
    pub fields: Vec<Filling>,
    pub span: Span,
}

/// What a field holds, under the layers of `Option` that are present.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Filling {
    One(Value),
    Many(Seq<Value>),
    /// A flag, inside this many layers.
    Flag(bool, usize),
    /// This layer is `None`.
    Absent(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Tree(Node<Tree>),
    Int(i64),
    Bool(bool),
    Float(Float),
    Text(Ident),
    /// The antiquotation at this position of a sentence.
    Hole(usize, Atom),
}

impl Tree {
    pub fn new(production: ProductionId, fields: Vec<Filling>) -> Self {
        Self { production, fields, span: Span::default() }
    }
}

impl Filling {
    pub fn values(&self) -> &[Value] {
        match self {
            Self::One(value) => std::slice::from_ref(value),
            Self::Many(values) => values,
            Self::Absent(_) | Self::Flag(..) => &[],
        }
    }
}

impl Value {
    pub fn node(production: ProductionId, fields: Vec<Filling>) -> Self {
        Self::Tree(Tree::new(production, fields).into())
    }

    pub fn tree(&self) -> &Tree {
        if let Self::Tree(tree) = self { tree } else { panic!("{self:?} is no node") }
    }

    /// The same without the nodes of forgotten productions, and with the first production of each variant.
    pub fn forget_brackets(&self, grammar: &Grammar) -> Self {
        let Self::Tree(tree) = self else { return self.clone() };
        if grammar.productions[tree.production].is_forgotten() {
            return tree.fields[0].values()[0].forget_brackets(grammar);
        }
        let field = |field: &Filling| match field {
            Filling::One(value) => Filling::One(value.forget_brackets(grammar)),
            Filling::Many(values) => Filling::Many(values.iter().map(|value| value.forget_brackets(grammar)).collect()),
            Filling::Absent(_) | Filling::Flag(..) => field.clone(),
        };
        Self::node(grammar.first_of_variant(tree.production), tree.fields.iter().map(field).collect())
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut tuple = f.debug_tuple(&current().grammar.productions[self.production].name);
        self.fields.iter().fold(&mut tuple, |tuple, field| tuple.field(field)).finish()
    }
}

impl fmt::Debug for Filling {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::One(value) => value.fmt(f),
            Self::Many(values) => values.fmt(f),
            Self::Flag(is_set, _) => is_set.fmt(f),
            Self::Absent(layer) => write!(f, "{}None{}", "Some(".repeat(*layer), ")".repeat(*layer)),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Tree(tree) => tree.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
            Self::Hole(position, atom) => write!(f, "#({position}: {})", current().grammar.name(*atom)),
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        expr_core::run_time::print::display(self, f, &[])
    }
}

impl FromStr for Tree {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        expr_core::parse_with(text, &Limits::default())
    }
}

impl reflect::Value for Value {
    fn item(&self) -> ValueRef<'_> {
        match self {
            Self::Tree(tree) => ValueRef::Tree(&**tree),
            Self::Int(value) => ValueRef::Int(*value),
            Self::Bool(value) => ValueRef::Bool(*value),
            Self::Float(value) => ValueRef::Float(*value),
            Self::Text(value) => ValueRef::Text(value),
            Self::Hole(..) => panic!("an antiquotation is no value"),
        }
    }
}

impl reflect::Value for Tree {
    fn item(&self) -> ValueRef<'_> {
        ValueRef::Tree(self)
    }
}

impl Reflect for Tree {
    fn __language(&self) -> &'static Language {
        &current().language
    }

    fn __sort(&self) -> SortId {
        current().grammar.productions[self.production].sort
    }

    fn __variant(&self) -> usize {
        current().grammar.variant(self.production)
    }

    fn __field(&self, index: usize) -> Field<'_> {
        match self.fields.get(index) {
            Some(Filling::One(value)) => Field::value(value),
            Some(Filling::Many(values)) => Field::values(values),
            Some(Filling::Absent(layer)) => Field::Absent(*layer),
            Some(&Filling::Flag(is_set, layers)) => Field::Flag(is_set, layers),
            None if index == self.fields.len() && current().grammar.spans => Field::Span(self.span),
            None => Field::End,
        }
    }

    /// These trees are not rewritten.
    fn __shared_field(&mut self, _: usize) -> Option<&mut dyn SharedField> {
        None
    }

    fn __boxed(&self) -> Box<dyn Reflect> {
        Box::new(self.clone())
    }
}

impl Term for Tree {}

impl Print for Tree {}

impl Sort for Tree {
    const __ID: SortId = FIRST_SORT;
    const __HAS_TEXT: bool = true;

    fn __home() -> &'static Language {
        &current().language
    }
}

/// The finished phrases of all sorts.
struct Stack(Vec<Tree>);

pub fn new_build() -> Box<dyn Build> {
    Box::new(Stack(Vec::new()))
}

impl Stack {
    fn filling(&mut self, field: FieldType, leaves: &mut Leaves) -> Filling {
        let size = if field.has_size() { leaves.size() } else { 0 };
        if size < field.options {
            Filling::Absent(size)
        } else if field.is_flag() {
            Filling::Flag(size > field.options, field.options)
        } else if field.sequence {
            let backwards: Vec<Value> = (field.options..size).map(|_| self.value(field.atom, leaves)).collect();
            Filling::Many(backwards.into_iter().rev().collect())
        } else {
            Filling::One(self.value(field.atom, leaves))
        }
    }

    fn value(&mut self, atom: Atom, leaves: &mut Leaves) -> Value {
        let Atom::Token(token) = atom else { return Value::Tree(pop(&mut self.0).into()) };
        match current().grammar.tokens[token].kind {
            TokenKind::Int => Value::Int(leaves.int()),
            TokenKind::Bool => Value::Bool(leaves.bool()),
            TokenKind::Float => Value::Float(leaves.float()),
            _ => Value::Text(leaves.ident()),
        }
    }
}

impl Build for Stack {
    fn reduce(&mut self, production: usize, leaves: &mut Leaves) {
        let production = ProductionId::new(production);
        let symbols = current().grammar.productions[production].symbols.iter().rev();
        let mut fields: Vec<_> = symbols.filter_map(|symbol| Some(self.filling(symbol.field()?, leaves))).collect();
        fields.reverse();
        self.0.push(Tree { production, fields, span: leaves.span() });
    }

    fn stack(&mut self, _: usize) -> &mut dyn Any {
        &mut self.0
    }
}
