//! A *draft* is a tree of any sort, as the parser hands it to generated code. It can be edited, and then built.

use crate::grammar::{Atom, FieldType, Grammar, ProductionId, SortId, Token, TokenKind};
use crate::run_time::parse::{Build, Leaves, many, pop};
use crate::run_time::reflection::Language;
use crate::run_time::values::Seq;
use std::any::Any;
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Draft {
    pub sort: SortId,
    pub production: ProductionId,
    /// `Seq` drops them without recursion, and makes a clone shallow.
    pub fields: Seq<Filling>,
}

#[derive(Clone)]
pub(super) struct Filling {
    pub kind: FieldType,
    /// As for [`Leaves::size`].
    pub size: usize,
    pub values: Vec<Value>,
}

#[derive(Clone)]
pub(super) enum Value {
    Tree(Draft),
    /// An `Int`, a `Bool`, or the bits of a `Float`.
    Number(i64),
    /// An `Int` of an extern sort.
    Wide(i128),
    Text(Arc<str>),
}

/// The way down to a node: the index of a field, and of a value in it, for each step.
pub(super) type Path = Vec<(usize, usize)>;

/// Orders trees from the simplest: by their nodes, then by their values of all kinds, then from left to right. Two
/// trees have the same complexity only if they are equal.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Complexity(usize, usize, Vec<u128>);

impl Value {
    /// The value of `token` that is on top of `leaves`.
    #[inline]
    fn pop(token: &Token, leaves: &mut Leaves) -> Self {
        match token.kind {
            TokenKind::Int if token.primitive.is_some() => Self::Wide(leaves.wide_int()),
            TokenKind::Int | TokenKind::Bool | TokenKind::Float => Self::Number(leaves.int()),
            _ => Self::Text(leaves.text()),
        }
    }

    #[inline]
    pub fn tree(&self) -> Option<&Draft> {
        if let Self::Tree(tree) = self { Some(tree) } else { None }
    }
}

impl Draft {
    /// Each value in its fields, with its type.
    #[inline]
    pub fn values(&self) -> impl DoubleEndedIterator<Item = (Atom, &Value)> {
        self.fields.iter().flat_map(|field| field.values.iter().map(|value| (field.kind.atom, value)))
    }

    /// Every node, parents first.
    #[inline]
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let node = todo.pop()?;
            todo.extend(node.values().rev().filter_map(|(_, value)| value.tree()));
            Some(node)
        })
    }

    /// The nearest subtrees that have its own sort, left to right.
    #[inline]
    pub fn nearest_of_sort(&self) -> impl Iterator<Item = &Value> {
        let mut todo: Vec<&Value> = self.values().rev().map(|(_, value)| value).collect();
        std::iter::from_fn(move || {
            loop {
                let value = todo.pop()?;
                match value.tree() {
                    Some(tree) if tree.sort == self.sort => return Some(value),
                    Some(tree) => todo.extend(tree.values().rev().map(|(_, value)| value)),
                    None => {}
                }
            }
        })
    }

    /// One of the [`nodes`](Self::nodes), and the way to it.
    #[inline]
    pub fn nth(&self, number: usize) -> Option<(Path, &Self)> {
        let (mut path, mut todo) = (Path::new(), vec![(self, 0, None)]);
        for count in 0.. {
            let (node, depth, step) = todo.pop()?;
            path.truncate(depth);
            path.extend(step);
            if count == number {
                return Some((path, node));
            }
            for (field, filling) in node.fields.iter().enumerate().rev() {
                let values = filling.values.iter().enumerate().rev();
                todo.extend(
                    values.filter_map(|(index, value)| Some((value.tree()?, path.len(), Some((field, index))))),
                );
            }
        }
        None
    }

    /// The tree with `replacement` at the end of `path`.
    #[inline]
    pub fn with(&self, path: &Path, replacement: Self) -> Self {
        let mut copy = self.clone();
        let place = path.iter().fold(&mut copy, |node, &(field, index)| {
            let Value::Tree(child) = &mut Seq::make_mut(&mut node.fields)[field].values[index] else {
                unreachable!("a path leads through nodes")
            };
            child
        });
        *place = replacement;
        copy
    }

    #[inline]
    pub fn complexity(&self) -> Complexity {
        let (mut nodes, mut values, mut ranks) = (0, 0, Vec::new());
        for node in self.nodes() {
            nodes += 1;
            ranks.push(node.production.index() as u128);
            ranks.extend(node.fields.iter().map(|field| field.size as u128));
            for (_, value) in node.values() {
                values += 1;
                let mut number = |number: i128| ranks.extend([number.unsigned_abs(), u128::from(number < 0)]);
                match value {
                    Value::Tree(_) => {}
                    Value::Number(own) => number((*own).into()),
                    Value::Wide(own) => number(*own),
                    Value::Text(text) => {
                        ranks.extend([text.len() as u128].into_iter().chain(text.bytes().map(u128::from)))
                    }
                }
            }
        }
        Complexity(nodes, values, ranks)
    }

    /// The typed tree, made as the parser would make it.
    pub fn build<T: 'static>(&self, language: &Language) -> T {
        pop(self.replay(language).typed(self.sort))
    }

    #[inline]
    fn replay(&self, language: &Language) -> Box<dyn Build> {
        let (mut build, mut leaves) = ((language.new_build)(), Leaves::default());
        // A node is made after its children, and takes its own tokens from the top of their stacks.
        let mut todo = vec![(self, false)];
        while let Some((node, has_children)) = todo.pop() {
            if !has_children {
                todo.push((node, true));
                todo.extend(node.values().rev().filter_map(|(_, value)| Some((value.tree()?, false))));
                continue;
            }
            leaves.sizes.extend(node.fields.iter().filter(|field| field.kind.has_size()).map(|field| field.size));
            for (_, value) in node.values() {
                match value {
                    Value::Tree(_) => {}
                    Value::Number(number) => leaves.numbers.push(*number),
                    Value::Wide(number) => leaves.wide_numbers.push(*number),
                    Value::Text(text) => leaves.texts.push(Arc::clone(text)),
                }
            }
            build.reduce(node.production.index(), &mut leaves);
        }
        build
    }
}

/// Builds drafts in the place of typed trees.
#[inline]
pub(super) fn builder(language: &'static Language) -> Box<dyn Build> {
    Box::new(Stack(&language.parser().grammar, Vec::new()))
}

/// The finished drafts of all sorts.
struct Stack(&'static Grammar, Vec<Draft>);

impl Build for Stack {
    #[inline]
    fn reduce(&mut self, production: usize, leaves: &mut Leaves) {
        let (grammar, production) = (self.0, ProductionId::new(production));
        let mut kinds: Vec<FieldType> = grammar.productions[production].fields().collect();
        let fields = many(kinds.len(), || {
            let kind = pop(&mut kinds);
            let size = if kind.has_size() { leaves.size() } else { 0 };
            let values = many(kind.count(size), || match kind.atom {
                Atom::Sort(_) => Value::Tree(pop(&mut self.1)),
                Atom::Token(token) => Value::pop(&grammar.tokens[token], leaves),
            });
            Filling { kind, size, values }
        });
        self.1.push(Draft { sort: grammar.productions[production].sort, production, fields: fields.into() });
    }

    #[inline]
    fn stack(&mut self, _: usize) -> &mut dyn Any {
        &mut self.1
    }
}
