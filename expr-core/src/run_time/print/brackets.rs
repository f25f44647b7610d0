//! Decides whether a node needs brackets.
//!
//! The printer hands the [`Context`] of precedence down the tree, as the parsers do. It also knows the
//! token that follows each node, because it writes from right to left. A node needs brackets if it breaks
//! a bound, a `!"x"` or the limit of its field. Inside brackets, no demand from outside counts.
//!
//! # Example
//!
//! With `*` on level 1, `+` on level 2 and the prefix `not` on level 3, take `Add(Mul(a, Not(b)), c)`:
//!
//! ```text
//! node  bound on left weight  bound on right weight  verdict
//! Add   none                  none                   fits
//! Mul   none                  2, from Add            fits, since 1 is within 2
//! Not   0, from Mul           2, handed on by Mul    3 is over 2, and its right edge is open: brackets
//! ```
//!
//! So the text is `a * (not b) + c`. In `Mul(a, Not(b))` alone, `Not` has no bound on its right weight. Its
//! left edge ends at the token `not`, so the bound there is not broken, and the text is `a * not b`.
//!
//! # Where a pair goes
//!
//! A pair goes as low in the tree as it can, so the example does not give `(a * not b) + c`. If the sort of
//! the node at fault has no brackets, the pair goes around the nearest node above that has some. Therefore
//! a node looks down each of its edges, as far as the next node that could have brackets itself. Nothing
//! inside a pair can then make that pair needless.

use super::plan::{Bans, Kind, Op, Plan, Printer, Run, last_bans};
use crate::grammar::precedence::{Context, ENCLOSED, Edge, context_below};
use crate::grammar::{Atom, Side, SortId};
use crate::run_time::reflection::reflect::{Field, Reflect, ValueRef, Views};

/// A node, and what its surroundings demand of it.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub tree: &'a dyn Reflect,
    pub plan: &'a Plan,
    /// The indices of its first and last op that is not empty; `usize::MAX` if all are.
    pub ends: [usize; 2],
    pub context: Context,
    /// The terminals that it must not start with.
    pub banned: Bans,
}

impl Placed<'_> {
    #[inline]
    pub fn has(&self, op: &Op) -> bool {
        op.guard.is_none_or(|(field, layer)| match self.tree.__field(field) {
            Field::Absent(absent) => layer < absent,
            Field::Flag(is_set, layers) => layer < layers || is_set,
            _ => true,
        })
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.ends[0] == usize::MAX
    }

    pub fn enclose(&mut self) {
        (self.context, self.banned) = (ENCLOSED, 0);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Placer<'a> {
    pub printer: &'a Printer,
    pub views: Views,
}

impl<'a> Placer<'a> {
    /// Places a node that has nothing around it.
    #[inline]
    pub fn alone(&self, tree: &'a dyn Reflect, sort: SortId) -> Placed<'a> {
        self.with_plan(tree, self.plan(tree, sort))
    }

    #[inline]
    pub fn plan(&self, tree: &dyn Reflect, sort: SortId) -> &'a Plan {
        let first = &self.printer.plans[sort][tree.__variant()];
        if first.others.is_empty() { first } else { Self::best_fit(tree, first) }
    }

    /// Of the productions of a variant, the one whose limits the children of `tree` fit best.
    #[inline(never)]
    fn best_fit(tree: &dyn Reflect, first: &'a Plan) -> &'a Plan {
        let cost = |plan: &Plan| {
            let mut cost = 0;
            for key in &plan.keys {
                if let Field::One(ValueRef::Tree(child)) = tree.__field(key.field) {
                    cost += key.costs[child.__variant()];
                }
            }
            cost
        };
        let (mut best, mut least) = (first, cost(first));
        for plan in &first.others {
            if least > 0 && cost(plan) < least {
                (best, least) = (plan, cost(plan));
            }
        }
        best
    }

    #[inline(always)]
    pub fn with_plan(&self, tree: &'a dyn Reflect, plan: &'a Plan) -> Placed<'a> {
        let (first, last) =
            if let Some([first, last]) = plan.ends { (first, last) } else { self.find_ends(tree, plan) };
        Placed { tree, plan, ends: [first, last], context: ENCLOSED, banned: 0 }
    }

    /// Hands the demands on `parent` down to a `child` that the op at `index` writes. `outermost` tells whether the child
    /// is the first thing that the op writes, and whether it is the last.
    #[inline(always)]
    pub fn constrain(&self, parent: &Placed<'a>, index: usize, outermost: [bool; 2], child: &mut Placed<'a>) {
        let sort = child.plan.sort;
        let on = [outermost[0] && index == parent.ends[0], outermost[1] && index == parent.ends[1]];
        if on != [false; 2] {
            let precedence = &self.printer.precedence;
            let below = context_below(parent.plan.rank, parent.context, on);
            child.context = precedence.enter(sort, precedence.descend(parent.plan.sort, sort, below));
        }
        child.banned = if on[0] { parent.banned } else { 0 };
        if parent.plan.has_bans {
            child.banned |= if outermost[0] { self.bans_before(parent, index) } else { 0 };
            if let Kind::Sequence(_, _, group) = &parent.plan.ops[index].kind {
                child.banned |= group.banned;
            }
        }
    }

    #[inline(never)]
    fn find_ends(&self, tree: &'a dyn Reflect, plan: &'a Plan) -> (usize, usize) {
        let node = Placed { tree, plan, ends: [usize::MAX; 2], context: ENCLOSED, banned: 0 };
        let is_filled = |op| !self.is_empty(&node, op);
        let (first, last) = (plan.ops.iter().position(is_filled), plan.ops.iter().rposition(is_filled));
        (first.unwrap_or(usize::MAX), last.unwrap_or(usize::MAX))
    }

    fn is_empty(&self, node: &Placed<'a>, op: &Op) -> bool {
        match op.kind {
            _ if !node.has(op) => true,
            Kind::Run(Run { first, .. }) => first.is_none(),
            Kind::Sequence(field, _, ref group) if group.is_enclosed != [false; 2] => {
                node.tree.__field(field).len() == 0
            }
            Kind::Value(field, atom) | Kind::Sequence(field, atom, _) => match node.tree.__field(field) {
                field if field.len() > 1 => false,
                field => field.get(0).is_none_or(|item| self.is_empty_value(item, atom, 0)),
            },
            Kind::Not(_) | Kind::Mark(_) => true,
        }
    }

    /// No sort derives itself alone, so a phrase that is deeper than there are sorts is not empty.
    fn is_empty_value(&self, item: ValueRef<'a>, atom: Atom, depth: usize) -> bool {
        let (ValueRef::Tree(tree), Atom::Sort(sort)) = (self.views.resolve(item), atom) else { return false };
        let plan = self.plan(tree, sort);
        let node = Placed { tree, plan, ends: [usize::MAX; 2], context: ENCLOSED, banned: 0 };
        plan.can_be_empty
            && depth <= self.printer.plans.len()
            && plan.ops.iter().all(|op| match op.kind {
                Kind::Sequence(_, _, ref group) if group.is_enclosed != [false; 2] => self.is_empty(&node, op),
                Kind::Value(field, atom) | Kind::Sequence(field, atom, _) if tree.__field(field).len() == 1 => {
                    tree.__field(field).get(0).is_some_and(|item| self.is_empty_value(item, atom, depth + 1))
                }
                _ => self.is_empty(&node, op),
            })
    }

    /// The `!"x"` that stand between the op at `index` and the token before it.
    #[inline(never)]
    fn bans_before(&self, node: &Placed<'a>, index: usize) -> Bans {
        let empty = node.plan.ops[..index].iter().rev().take_while(|op| self.is_empty(node, op));
        empty.filter(|op| node.has(op)).fold(0, |bans, op| bans | self.bans_in(node, op))
    }

    /// The `!"x"` inside an empty op. Those of an empty node whose sort has brackets are left out, since that
    /// node gets the brackets itself.
    fn bans_in(&self, node: &Placed<'a>, op: &Op) -> Bans {
        match op.kind {
            Kind::Not(ban) => ban,
            Kind::Value(field, Atom::Sort(sort)) | Kind::Sequence(field, Atom::Sort(sort), _)
                if self.printer.brackets[sort].is_none() =>
            {
                let item = node.tree.__field(field).get(0).map(|item| self.views.resolve(item));
                let Some(ValueRef::Tree(tree)) = item else { return 0 };
                let child = self.alone(tree, sort);
                self.bans_before(&child, child.plan.ops.len())
            }
            _ => 0,
        }
    }

    /// Whether `node` needs brackets where it stands. `next` is the token that follows it.
    #[inline]
    pub fn needs_brackets(&self, node: &Placed<'a>, next: Bans) -> bool {
        let has_brackets = self.printer.brackets[node.plan.sort].is_some();
        let is_pressed = |side: Side, bans: Bans| {
            let edge = node.context[side as usize];
            // A node whose sort has no brackets checks only itself. Otherwise a long edge would take quadratic
            // time.
            let is_loose = node.plan.rank.is_some_and(|rank| !rank.fits(edge.bound));
            let looks_below =
                is_loose || (has_brackets && (bans != 0 || (edge != Edge::FREE && self.printer.mixes_sorts)));
            (looks_below || bans != 0) && self.is_broken(*node, side, next, looks_below, has_brackets)
        };
        is_pressed(Side::Left, node.banned) || is_pressed(Side::Right, next)
    }

    /// Whether a bound or a `!"x"` is broken on one edge of `node`. With `looks_below`, the search goes down to
    /// the next node that could have brackets itself. With `turns`, it also checks the opposite edge of each
    /// operand on the way for which a bound is pending.
    #[inline(never)]
    fn is_broken(&self, mut node: Placed<'a>, side: Side, next: Bans, looks_below: bool, turns: bool) -> bool {
        let printer = self.printer;
        // Only the first node of a sort on the edge is an operand of a node above `node`.
        let mut passed = Vec::new();
        loop {
            if side == Side::Right && node.plan.has_bans && self.bans_before(&node, node.plan.ops.len()) & next != 0 {
                return true;
            }
            let index = node.ends[side as usize];
            let (field, atom) = match node.plan.ops.get(index).map(|op| &op.kind) {
                Some(Kind::Sequence(_, _, group)) if group.is_enclosed[side as usize] => {
                    return match side {
                        Side::Left => first_terminal(&group.around[0]) & node.banned != 0,
                        Side::Right => last_bans(&group.around[1]) & next != 0,
                    };
                }
                Some(Kind::Sequence(_, _, group)) if side == Side::Right && last_bans(&group.around[1]) & next != 0 => {
                    return true;
                }
                Some(&(Kind::Value(field, atom) | Kind::Sequence(field, atom, _))) => (node.tree.__field(field), atom),
                Some(Kind::Run(run)) => return side == Side::Left && run.first.unwrap_or(0) & node.banned != 0,
                _ => return false,
            };
            // A tree that was built by hand may have no element where the grammar demands one.
            let element = if side == Side::Left { 0 } else { field.len().saturating_sub(1) };
            let (Some(ValueRef::Tree(tree)), Atom::Sort(sort)) =
                (field.get(element).map(|item| self.views.resolve(item)), atom)
            else {
                return false;
            };
            let is_enclosed = if let Kind::Sequence(_, _, group) = &node.plan.ops[index].kind {
                group.is_enclosed
            } else {
                [false; 2]
            };
            let outermost = [element == 0 && !is_enclosed[0], element + 1 == field.len() && !is_enclosed[1]];
            let parent = std::mem::replace(&mut node, self.alone(tree, sort));
            self.constrain(&parent, index, outermost, &mut node);
            let bound = node.context[side as usize].bound;
            if !node.is_empty() && node.plan.rank.is_some_and(|rank| !rank.may_appear(bound)) {
                return true;
            } else if !looks_below || printer.brackets[sort].is_some() {
                return false;
            } else if turns && !passed.contains(&sort) {
                passed.push(sort);
                let operand = Placed { banned: 0, ..node };
                if self.is_broken(operand, side.opposite(), 0, true, false) {
                    return true;
                }
            }
        }
    }
}

/// The bit of the first terminal among `ops`.
fn first_terminal(ops: &[Op]) -> Bans {
    ops.iter().find_map(|op| if let Kind::Run(run) = &op.kind { run.first } else { None }).unwrap_or(0)
}
