//! The one definition of precedence, which both parsers, the printer and the sampler follow.
//!
//! Aasa (IV.3, V.5) gives a tree a left and a right *weight*: the loosest level among the operators on
//! that edge. An operator puts a *bound* on the right weight of its left operand, and on the left weight
//! of its right operand. A tree is correct if no bound is broken.
//!
//! # Example
//!
//! With `*` on level 1, `+` on level 2 and the prefix `not` on level 3:
//!
//! ```text
//! tree             left weight  right weight  correct?
//! a + b            2            2
//! not a            0            3
//! (a + b) * c                                 no: `*` bounds its left operand's right weight by 1
//! a * (not b)      1            3             yes: that operand's left weight is 0
//! (a * not b) + c                             no: `+` bounds its left operand's right weight by 2
//! ```
//!
//! The parentheses here only show the trees. So `a * not b + c` has one correct tree, `a * (not (b + c))`.
//!
//! # From the top down
//!
//! The parsers and the printer need the rule the other way round, as a [`Context`] that each node hands to
//! the children on its edges. Two things come in with more than one sort:
//!
//! - An edge may pass through other sorts before it reaches the operand. Until then, the bound is *pending*.
//! - A production weighs only if its own sort recurs below it on that edge. So one that is looser than the
//!   bound is still correct if its sort does not recur, and it hands down the bound "this sort must not appear".
//!
//! Bounds matter only among sorts that can begin or end with one another. Such a set is a strongly connected
//! *component*. Each of its sorts that has levels gets a *lane*, which is one byte of a [`Weights`].

use super::edges::transitive_closure;
use super::{Edges, Fixity, Grammar, Production, ProductionId, Side, SortId};
use crate::support::ids::IdVec;

/// A weight is one more than a level, and one byte value is kept for "no bound".
pub(crate) const MAX_LEVELS: usize = 253;

/// Why [`Precedence::new`] fails.
pub(crate) const COMPONENT_TOO_LARGE: &str = "at most 8 sorts with precedence levels can begin or end with one another";

/// By side, the loosest level that an operand of a production in `level` may have.
pub(crate) fn operand_levels(levels: &[Fixity], level: usize) -> [usize; 2] {
    let Some(tighter) = level.checked_sub(1) else { return [0, 0] };
    match levels[tighter] {
        Fixity::Left | Fixity::Postfix => [level, tighter],
        Fixity::Right | Fixity::Prefix => [tighter, level],
        Fixity::NonAssoc => [tighter, tighter],
    }
}

/// One weight, or bound, for each sort of a component, stored as one more than the manual's number.
///
/// That leaves 0 to say that the sort is not on the edge at all. A phrase in brackets and an
/// antiquotation weigh 0 in the manual, so they are 1 here: the sort is on the edge, with no operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Weights(u64);

impl Weights {
    pub const NONE: Self = Self(0);
    pub const ANY: Self = Self(u64::MAX);

    fn get(self, lane: u8) -> u8 {
        (self.0 >> (8 * lane)) as u8
    }

    fn with(self, lane: u8, weight: u8) -> Self {
        Self(self.0 & !(0xff << (8 * lane)) | (weight as u64) << (8 * lane))
    }

    /// The stricter of two bounds.
    pub fn meet(self, other: Self) -> Self {
        match (self.0, other.0) {
            (u64::MAX, _) => other,
            (_, u64::MAX) => self,
            _ => {
                let mut met = self;
                for lane in 0..8 {
                    met = met.with(lane, self.get(lane).min(other.get(lane)));
                }
                met
            }
        }
    }

    pub fn is_within(self, bound: Self) -> bool {
        let (mut weights, mut bounds) = (self.0, bound.0);
        while weights != 0 {
            if weights as u8 > bounds as u8 {
                return false;
            }
            (weights, bounds) = (weights >> 8, bounds >> 8);
        }
        true
    }
}

/// What the nodes above demand of one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    /// Bounds the weights of this edge.
    pub bound: Weights,
    /// Bounds the opposite weight of the first node of each sort on this edge.
    pending: Weights,
}

impl Edge {
    pub const FREE: Self = Self { bound: Weights::ANY, pending: Weights::ANY };
}

/// The left and the right [`Edge`].
pub(crate) type Context = [Edge; 2];

/// The context of a phrase that stands alone, or between terminals.
pub(crate) const ENCLOSED: Context = [Edge::FREE; 2];

/// How tightly a production binds. A production has no rank if its sort has no levels, or if the sort
/// does not recur on both edges, since then precedence has nothing to settle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rank {
    lane: u8,
    weight: u8,
    /// For each side, the bound on the weight of the operand's edge that faces the operator.
    operand_bound: [u8; 2],
}

impl Rank {
    /// Whether the production may be used recursively on an edge with this bound.
    pub fn fits(self, bound: Weights) -> bool {
        self.weight <= bound.get(self.lane)
    }

    /// Whether the production's sort may appear at all on an edge with this bound.
    pub fn may_appear(self, bound: Weights) -> bool {
        bound.get(self.lane) > 0
    }

    /// The bound on the rest of the edge, below the production.
    pub fn bound_below(self, bound: Weights) -> Weights {
        if self.fits(bound) { bound } else { bound.with(self.lane, 0) }
    }

    /// The edge that the production hands to its child on that side.
    pub fn edge_below(self, side: Side, edge: Edge) -> Edge {
        Edge {
            bound: self.bound_below(edge.bound),
            pending: edge.pending.with(self.lane, self.operand_bound[side as usize]),
        }
    }

    /// The weights of the production's edge, from those of the child on it: the bottom-up
    /// counterpart of [`Rank::bound_below`].
    pub fn weigh(self, child: Weights) -> Weights {
        let below = child.get(self.lane);
        child.with(self.lane, if below == 0 { 1 } else { below.max(self.weight) })
    }
}

/// A sort's place in the scheme.
#[derive(Debug)]
struct Member {
    /// The first sort of its component.
    component: SortId,
    lane: Option<u8>,
    /// For each side, a mask with all bits set in the lanes of the sorts that cannot be on that edge.
    irrelevant: [u64; 2],
}

/// The precedences of a grammar.
#[derive(Debug)]
pub(crate) struct Precedence {
    members: IdVec<SortId, Member>,
    ranks: IdVec<ProductionId, Option<Rank>>,
}

impl Precedence {
    /// Fails with a sort whose component has more members with levels than there are lanes.
    pub fn new(grammar: &Grammar, edges: &Edges) -> Result<Self, SortId> {
        let sorts = || grammar.sorts.ids();
        let mut below = grammar.sorts.table(Vec::new());
        for sort in sorts() {
            for other in sorts() {
                if edges.reaches(Side::Left, sort, other) || edges.reaches(Side::Right, sort, other) {
                    below[sort].push(other);
                }
            }
        }
        let reach = transitive_closure(&below);

        let mut members: IdVec<SortId, Member> = IdVec::new();
        let mut lanes_taken = grammar.sorts.table(0);
        for sort in sorts() {
            let component = sorts().find(|&other| reach[sort][other] && reach[other][sort]).unwrap_or(sort);
            let recursive = edges.reaches(Side::Left, sort, sort) && edges.reaches(Side::Right, sort, sort);
            let mut lane = None;
            if recursive && !grammar.sorts[sort].levels.is_empty() {
                if lanes_taken[component] == 8 {
                    return Err(sort);
                }
                lane = Some(lanes_taken[component]);
                lanes_taken[component] += 1;
            }
            members.push(Member { component, lane, irrelevant: [u64::MAX; 2] });
        }
        for sort in sorts() {
            for other in sorts() {
                let Some(lane) = members[other].lane else { continue };
                for side in Side::BOTH {
                    if members[other].component == members[sort].component && edges.reaches(side, sort, other) {
                        members[sort].irrelevant[side as usize] &= !(0xff << (8 * lane));
                    }
                }
            }
        }

        let rank = |production: &Production| {
            let levels = &grammar.sorts[production.sort].levels;
            let weight = production.level as u8 + 1;
            let [mut left, mut right] = operand_levels(levels, production.level);
            for &joined in &production.joins {
                let own = operand_levels(levels, grammar.productions[joined].level);
                (left, right) = (left.min(own[0]), right.min(own[1]));
            }
            let bound = |level: usize| if level < levels.len() { level as u8 + 1 } else { u8::MAX };
            Some(Rank { lane: members[production.sort].lane?, weight, operand_bound: [bound(left), bound(right)] })
        };
        let mut ranks = IdVec::new();
        for production in &grammar.productions {
            ranks.push(rank(production));
        }
        Ok(Self { members, ranks })
    }

    /// The precedences of a grammar that has passed its checks.
    pub fn of_checked(grammar: &Grammar, edges: &Edges) -> Self {
        Self::new(grammar, edges).expect("the grammar was checked")
    }

    pub fn rank(&self, production: ProductionId) -> Option<Rank> {
        self.ranks[production]
    }

    /// The rank of an antiquotation. It weighs what a production outside all levels does, such as brackets.
    pub fn closed_rank(&self, sort: SortId) -> Option<Rank> {
        Some(Rank { lane: self.members[sort].lane?, weight: 1, operand_bound: [u8::MAX; 2] })
    }

    /// Whether bounds and weights pass between these sorts.
    pub fn are_related(&self, a: SortId, b: SortId) -> bool {
        self.members[a].component == self.members[b].component
    }

    /// Drops from `bound` what cannot matter on that edge of `sort`, so that equal demands compare equal.
    pub fn relevant(&self, sort: SortId, side: Side, bound: Weights) -> Weights {
        Weights(bound.0 | self.members[sort].irrelevant[side as usize])
    }

    /// Carries a context from a node of sort `from` towards a child of sort `to`.
    pub fn descend(&self, from: SortId, to: SortId, context: Context) -> Context {
        if from == to {
            context
        } else if self.are_related(from, to) {
            let edge = |side: Side| {
                let Edge { bound, pending } = context[side as usize];
                Edge { bound: self.relevant(to, side, bound), pending: self.relevant(to, side, pending) }
            };
            [edge(Side::Left), edge(Side::Right)]
        } else {
            ENCLOSED
        }
    }

    /// Arrives at a node of `sort`, where the bounds that were pending for it take hold.
    pub fn enter(&self, sort: SortId, context: Context) -> Context {
        let Some(lane) = self.members[sort].lane else { return context };
        let arrive = |own: Edge, other: Edge| Edge {
            bound: own.bound.with(lane, own.bound.get(lane).min(other.pending.get(lane))),
            pending: own.pending.with(lane, u8::MAX),
        };
        [arrive(context[0], context[1]), arrive(context[1], context[0])]
    }
}

/// The context that a production of this rank hands to a child. `on` tells whether the child is on the
/// left edge, and whether it is on the right edge.
pub(crate) fn context_below(rank: Option<Rank>, context: Context, on: [bool; 2]) -> Context {
    let edge = |side: Side| match rank {
        _ if !on[side as usize] => Edge::FREE,
        Some(rank) => rank.edge_below(side, context[side as usize]),
        None => context[side as usize],
    };
    [edge(Side::Left), edge(Side::Right)]
}
