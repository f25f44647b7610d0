//! The passes behind the methods of `Term`: a user's rule, and the handing on of spans.
//!
//! The functions are `#[inline]` so that only a program that rewrites compiles them.

use super::reflect::{Field, Reflect, Views, unbox};
use super::subterm::Subterm;
use super::walk::{Arrival, Normal, Pass, Stop, walk};
use crate::run_time::values::Span;
use crate::run_time::values::token_field::{set_token, tokens};
use std::any::Any;
use std::fmt;

/// The error of [`Term::normalize`](super::Term::normalize): the rule still applied after the last step allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NormalizeError {
    max_steps: usize,
}

impl fmt::Display for NormalizeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let plural = if self.max_steps == 1 { "" } else { "s" };
        write!(f, "no normal form within the limit of {} rewrite step{plural}", self.max_steps)
    }
}

impl std::error::Error for NormalizeError {}

/// Where a rule is applied.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// To the nearest values below the root.
    Children,
    /// To every value, children first.
    All,
    /// To every value, and again to what it makes.
    Fixpoint,
}

pub(super) fn apply<T: Reflect, S: Subterm, E>(
    root: &T,
    reach: Reach,
    rule: &mut dyn FnMut(&S) -> Result<Option<S>, E>,
) -> Result<T, E> {
    let mut failure = None;
    let rule = &mut |value: &S| {
        rule(value).map_err(|error| {
            failure = Some(error);
            Stop
        })
    };
    let normal = matches!(reach, Reach::Fixpoint).then(Normal::new);
    let tree = walk(root.__boxed(), Views::of(root).with::<S>(), &mut Rule { rule, reach }, normal);
    tree.map(unbox).map_err(|Stop| failure.expect("only a failure stops a rule"))
}

pub(super) fn to_normal_form<T: Reflect, S: Subterm>(
    root: &T,
    max_steps: usize,
    rule: &mut dyn FnMut(&S) -> Option<S>,
) -> Result<T, NormalizeError> {
    let mut steps_left = max_steps;
    apply(root, Reach::Fixpoint, &mut |value: &S| {
        let Some(result) = rule(value) else { return Ok(None) };
        steps_left = steps_left.checked_sub(1).ok_or(NormalizeError { max_steps })?;
        Ok(Some(result))
    })
}

struct Rule<'a, S> {
    rule: &'a mut dyn FnMut(&S) -> Result<Option<S>, Stop>,
    reach: Reach,
}

impl<S: Subterm> Rule<'_, S> {
    fn replacement(&mut self, node: &dyn Reflect) -> Result<Option<Box<dyn Reflect>>, Stop> {
        let Some(value) = (node as &dyn Any).downcast_ref() else { return Ok(None) };
        Ok((self.rule)(value)?.and_then(S::__into_tree).map(|tree| inherit_span(tree, node)))
    }
}

impl<S: Subterm> Pass for Rule<'_, S> {
    fn arrive(&mut self, node: &dyn Reflect) -> Result<Arrival, Stop> {
        match self.reach {
            Reach::Children => Ok(self.replacement(node)?.map_or(Arrival::Enter, Arrival::Replace)),
            Reach::All | Reach::Fixpoint => Ok(Arrival::Enter),
        }
    }

    fn tokens(&mut self, node: &mut dyn Reflect, field: usize) -> Result<bool, Stop> {
        let Some(field) = S::__IS_TOKEN.then(|| node.__leaf_mut(field)).flatten() else { return Ok(false) };
        let (mut index, mut changed) = (0, false);
        while let Some(token) = tokens(field).get(index) {
            if let Some(replacement) = (self.rule)(token)? {
                set_token(field, index, replacement);
                changed = true;
                if let Reach::Fixpoint = self.reach {
                    continue;
                }
            }
            index += 1;
        }
        Ok(changed)
    }

    fn leave(&mut self, node: &dyn Reflect) -> Result<Option<Box<dyn Reflect>>, Stop> {
        match self.reach {
            Reach::Children => Ok(None),
            Reach::All | Reach::Fixpoint => self.replacement(node),
        }
    }
}

/// The span of `node`, unless it was quoted or its language has no spans.
#[inline]
fn span_of(node: &dyn Reflect) -> Option<Span> {
    if let Some(Field::Span(span)) = node.fields().last() { Some(span).filter(|span| span.is_known()) } else { None }
}

#[inline]
fn set_span(node: &mut dyn Reflect, span: Span) {
    let last = node.fields().count().saturating_sub(1);
    if let Some(own) = node.__leaf_mut(last).and_then(<dyn Any>::downcast_mut) {
        *own = span;
    }
}

#[inline]
fn inherit_span(tree: Box<dyn Reflect>, replaced: &dyn Reflect) -> Box<dyn Reflect> {
    match (span_of(replaced), span_of(&*tree)) {
        (None, _) => tree,
        (Some(span), None) => with_span(tree, span),
        (Some(span), Some(_)) => fill(tree, span),
    }
}

#[inline]
pub(super) fn with_span(mut tree: Box<dyn Reflect>, span: Span) -> Box<dyn Reflect> {
    set_span(&mut *tree, span);
    if span.is_known() { fill(tree, span) } else { tree }
}

/// Gives `span` to the nodes below the root that have none, down to those that have one.
#[inline]
fn fill(tree: Box<dyn Reflect>, span: Span) -> Box<dyn Reflect> {
    let views = Views::of(&*tree);
    walk(tree, views, &mut Fill(span), None).unwrap_or_else(|Stop| unreachable!("`Fill` never stops"))
}

struct Fill(Span);

impl Pass for Fill {
    #[inline]
    fn arrive(&mut self, node: &dyn Reflect) -> Result<Arrival, Stop> {
        if span_of(node).is_some() {
            return Ok(Arrival::Skip);
        }
        let mut copy = node.__boxed();
        set_span(&mut *copy, self.0);
        Ok(Arrival::EnterInstead(copy))
    }
}
