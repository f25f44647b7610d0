//! Many LR stacks at once, which share their lower parts. Each is named by its top, and none is ever changed.
//!
//! A disputed reduction moves some items that do not allow it. So its phrase carries a *permit*: the goals and bounds
//! under which it is correct. A phrase that is made of it gets the permit that follows from that, and a stack on which
//! none follows is dropped. The doubt ends where a permit rules nothing out, as it does between brackets.

use super::{CONFLICT, DISPUTED, REDUCE, SHIFT, Tables};
use crate::cfg::{Action, BoundId, Cfg, GoalId, Part, RuleId};
use crate::grammar::{END, TokenId};

/// How often one token may fork, or reduce an empty phrase, on one stack. Hidden left recursion could go on for ever.
const MAX_DETOURS: usize = 2000;

/// Gives the rules behind the tables. Only a dispute needs them.
pub(crate) type Rules<'a> = &'a dyn Fn() -> &'a Cfg;

/// The top of a stack: an index of [`Stacks::base`], or past that, of [`Stacks::links`].
pub(crate) type Top = u32;

/// The last step of a derivation: an index of [`Stacks::steps`], plus 1.
pub(super) type Trail = u32;

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub state: u32,
    pub below: Top,
    /// An index of [`Stacks::permits`], plus 1.
    permit: u32,
    /// Whether this or a lower link has a permit.
    is_in_doubt: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Shift(TokenId),
    Reduce(RuleId),
}

/// A stack has too many ways to take a token.
pub(crate) struct Overflow;

pub(crate) struct Stacks<'a> {
    tables: &'a Tables,
    rules: Rules<'a>,
    /// The stack that all others grow from.
    base: &'a [u32],
    pub links: Vec<Link>,
    permits: Vec<Vec<(GoalId, BoundId)>>,
    /// Each step with the one before it, if derivations are wanted.
    pub(super) steps: Option<Vec<(Trail, Step)>>,
    todo: Vec<(Top, Trail, u32)>,
    /// How many links have been made or compared.
    pub(super) work: usize,
}

impl<'a> Stacks<'a> {
    pub fn new(tables: &'a Tables, rules: Rules<'a>, base: &'a [u32]) -> Self {
        Self { tables, rules, base, links: Vec::new(), permits: Vec::new(), steps: None, todo: Vec::new(), work: 0 }
    }

    #[inline(always)]
    pub fn link(&self, top: Top) -> Link {
        match self.base.get(top as usize) {
            Some(&state) => Link { state, below: top.wrapping_sub(1), permit: 0, is_in_doubt: false },
            None => self.links[top as usize - self.base.len()],
        }
    }

    #[inline(always)]
    pub fn is_in_doubt(&self, top: Top) -> bool {
        self.link(top).is_in_doubt
    }

    #[inline(always)]
    fn push(&mut self, below: Top, state: u32, permit: u32) -> Top {
        self.work += 1;
        self.links.push(Link { state, below, permit, is_in_doubt: permit > 0 || self.is_in_doubt(below) });
        (self.base.len() + self.links.len() - 1) as Top
    }

    #[inline(always)]
    fn note(&mut self, trail: Trail, step: Step) -> Trail {
        let Some(steps) = &mut self.steps else { return 0 };
        steps.push((trail, step));
        steps.len() as Trail
    }

    /// Whether two stacks have the same states, and no permits, so that the same texts can follow.
    pub fn are_alike(&mut self, mut a: Top, mut b: Top) -> bool {
        while a != b {
            self.work += 1;
            let links = (self.link(a), self.link(b));
            if a == 0 || b == 0 || links.0.state != links.1.state || links.0.is_in_doubt || links.1.is_in_doubt {
                return false;
            }
            (a, b) = (links.0.below, links.1.below);
        }
        true
    }

    /// How much of the base is under `top`, and the states above that.
    pub fn flatten(&self, mut top: Top, above: &mut Vec<u32>) -> usize {
        above.clear();
        while top as usize >= self.base.len() {
            above.push(self.link(top).state);
            top = self.link(top).below;
        }
        above.reverse();
        top as usize + 1
    }

    /// Whether the stack `top` can take `token`. If that is too hard to tell, it can.
    pub fn takes(&mut self, top: Top, token: TokenId) -> bool {
        let (links, permits, steps, mut found) = (self.links.len(), self.permits.len(), self.steps.take(), false);
        let outcome = self.advance(top, 0, token, &mut |_, _| found = true);
        self.links.truncate(links);
        self.permits.truncate(permits);
        self.steps = steps;
        found || outcome.is_err()
    }

    /// Calls `found` with each stack that `top` can become by reductions and then a shift of `token`.
    pub fn advance(
        &mut self,
        mut top: Top,
        mut trail: Trail,
        token: TokenId,
        found: &mut dyn FnMut(Top, Trail),
    ) -> Result<(), Overflow> {
        let (tables, mut detours) = (self.tables, 0);
        if token.index() >= tables.token_count {
            return Ok(());
        }
        self.todo.clear();
        let mut cell = tables.cells.0[self.link(top).state as usize + token.index()];
        let mut is_disputed = false;
        loop {
            let mut moved = None;
            match cell & 3 {
                SHIFT if token == END && !self.is_whole(top) => {}
                SHIFT => found(self.push(top, cell >> 2, 0), self.note(trail, Step::Shift(token))),
                CONFLICT if !is_disputed => {
                    detours += 1;
                    for &action in tables.conflicts.get((cell >> 2) as usize).ok_or(Overflow)? {
                        self.todo.push((top, trail, action));
                    }
                }
                REDUCE | DISPUTED => {
                    let rule = super::rule_of(cell);
                    detours += usize::from(tables.rules[rule].length == 0);
                    moved = self
                        .reduce(top, rule, token, is_disputed)
                        .map(|top| (top, self.note(trail, Step::Reduce(rule))));
                }
                _ => {}
            }
            if detours > MAX_DETOURS {
                return Err(Overflow);
            } else if let Some(moved) = moved {
                (top, trail) = moved;
                (cell, is_disputed) = (tables.cells.0[self.link(top).state as usize + token.index()], false);
            } else {
                let Some(next) = self.todo.pop() else { return Ok(()) };
                (top, trail, cell) = next;
                is_disputed = cell & 3 == DISPUTED;
            }
        }
    }

    /// `None` if the phrase would be correct for no goal.
    #[inline(always)]
    fn reduce(&mut self, top: Top, id: RuleId, next: TokenId, is_disputed: bool) -> Option<Top> {
        let (rule, mut below, mut permits) = (&self.tables.rules[id], top, 0);
        for _ in 0..rule.length {
            let link = self.link(below);
            (below, permits) = (link.below, permits | link.permit);
        }
        let permit = if is_disputed || permits > 0 { self.permit(top, id, next, is_disputed)? } else { 0 };
        let state = self.tables.goto(self.link(below).state as usize, rule.lhs) >> 2;
        Some(self.push(below, state, permit))
    }

    fn allows(&self, permit: u32, part: Part<GoalId>, bound: BoundId) -> bool {
        let (Some(index), Part::Phrase { non_empty, empty }) = (permit.checked_sub(1), part) else { return true };
        let has = |goal: Option<GoalId>, bound| matches!(goal, Some(goal) if self.permits[index as usize].contains(&(goal, bound)));
        has(non_empty, bound) || has(empty, BoundId::NONE)
    }

    /// The permit of the phrase that `id` makes of the top of a stack; 0 if the tables can be trusted with it.
    #[cold]
    fn permit(&mut self, top: Top, id: RuleId, next: TokenId, is_disputed: bool) -> Option<u32> {
        let (cfg, mut allowed, mut is_needed) = ((self.rules)(), Vec::new(), is_disputed);
        for &copy in &cfg.copies[id] {
            let rule = &cfg.goal_rules[copy];
            for admission in if rule.banned_after.contains(&next) { &[][..] } else { &cfg.bounds.admissions[copy] } {
                let (mut link, mut fits) = (top, true);
                for (index, part) in rule.parts.iter().enumerate().rev() {
                    let bound = if rule.edge_part == Some(index) { admission.inner } else { cfg.bounds.id(part.bound) };
                    fits &= self.allows(self.link(link).permit, part.part, bound);
                    link = self.link(link).below;
                }
                if fits { allowed.push((rule.lhs, admission.outer)) } else { is_needed = true }
            }
        }
        if allowed.is_empty() {
            return None;
        } else if !is_needed {
            return Some(0);
        }
        self.permits.push(allowed);
        Some(self.permits.len() as u32)
    }

    /// Whether the phrase on top may be the whole text.
    fn is_whole(&self, top: Top) -> bool {
        let permit = self.link(top).permit;
        permit == 0 || {
            let cfg = (self.rules)();
            let accepts = |rule: &&crate::cfg::GoalRule| cfg.rules[rule.plain].action == Action::Accept;
            cfg.goal_rules.iter().filter(accepts).any(|rule| self.allows(permit, rule.parts[0].part, BoundId::NONE))
        }
    }
}
