//! The stacks on which generated code puts a typed tree together.

use crate::grammar::SortId;
use crate::run_time::values::{Float, Ident, Seq, Span, Str};
use std::any::Any;
use std::mem::ManuallyDrop;
use std::sync::Arc;

const BALANCED: &str = "a rule's fields are on the stacks";

/// One stack for each sort of a language. `conctype!` implements it, so ids are plain numbers here.
pub trait Build {
    /// Pops the fields of `production`, last first, and pushes its node.
    fn reduce(&mut self, production: usize, leaves: &mut Leaves);

    /// The `Vec` that holds finished phrases of `sort`.
    fn stack(&mut self, sort: usize) -> &mut dyn Any;
}

impl dyn Build + '_ {
    pub(crate) fn typed<T: 'static>(&mut self, sort: SortId) -> &mut Vec<T> {
        self.stack(sort.index()).downcast_mut().expect("a sort's stack holds its type")
    }
}

/// Adds a phrase.
#[inline]
pub fn push<T>(stack: &mut Vec<T>, phrase: T) {
    // If a panic had to drop the phrase, it would be built in memory first, and to copy it from there stalls the processor.
    let phrase = ManuallyDrop::new(phrase);
    if stack.len() == stack.capacity() {
        stack.reserve(1);
    }
    assert!(stack.len() < stack.capacity());
    stack.push(ManuallyDrop::into_inner(phrase));
}

/// The latest phrase.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect(BALANCED)
}

/// The latest `count` phrases.
pub fn pop_many<T>(stack: &mut Vec<T>, count: usize) -> Seq<T> {
    match count {
        0 => Seq::default(),
        1 => [pop(stack)].into(),
        2 => {
            let last = pop(stack);
            [pop(stack), last].into()
        }
        _ => stack.drain(stack.len() - count..).collect(),
    }
}

/// The latest `count` values that `pop` gives, in the order in which they were read.
pub fn many<T>(count: usize, pop: impl FnMut() -> T) -> Vec<T> {
    let mut values: Vec<T> = std::iter::repeat_with(pop).take(count).collect();
    values.reverse();
    values
}

/// The values of the tokens that are not yet in a node. Each method pops one.
#[derive(Debug, Default)]
pub struct Leaves {
    pub(crate) numbers: Vec<i64>,
    pub(crate) wide_numbers: Vec<i128>,
    pub(crate) texts: Vec<Arc<str>>,
    pub(crate) sizes: Vec<usize>,
    pub(super) span: Span,
}

impl Leaves {
    /// An `Int`.
    #[inline]
    pub fn int(&mut self) -> i64 {
        pop(&mut self.numbers)
    }

    /// An `Int` of an extern sort, which may have any primitive type.
    #[inline]
    pub fn wide_int(&mut self) -> i128 {
        pop(&mut self.wide_numbers)
    }

    /// A `Bool`.
    #[inline]
    pub fn bool(&mut self) -> bool {
        self.int() != 0
    }

    /// A `Float`.
    #[inline]
    pub fn float(&mut self) -> Float {
        f64::from_bits(self.int().cast_unsigned()).into()
    }

    /// The text of a declared token.
    #[inline]
    pub fn text(&mut self) -> Arc<str> {
        pop(&mut self.texts)
    }

    /// An `Ident`.
    #[inline]
    pub fn ident(&mut self) -> Ident {
        Ident(self.text())
    }

    /// A `Str`.
    #[inline]
    pub fn str(&mut self) -> Str {
        Str(self.text())
    }

    /// An opaque value, which no text holds.
    pub fn opaque<T>(&mut self) -> T {
        unreachable!("no rule that needs an opaque value is ever reduced")
    }

    /// How many layers of an optional field are present, plus the length of its sequence, or 1 for a flag that is set.
    #[inline]
    pub fn size(&mut self) -> usize {
        pop(&mut self.sizes)
    }

    /// A sequence of `count` values, each of which `pop` takes.
    pub fn many<T>(&mut self, count: usize, pop: fn(&mut Self) -> T) -> Seq<T> {
        if count == 1 { [pop(self)].into() } else { many(count, || pop(self)).into() }
    }

    /// The span of the node that is being made.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }
}
