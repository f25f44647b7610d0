//! The one definition of precedence, which both parsers, the printer and the sampler follow.
//!
//! Aasa (IV.3, V.5) gives a tree a left and a right *weight* for each sort: the loosest level
//! among that sort's productions that are used recursively on that edge. An operator bounds the
//! right weight of its left operand, and the left weight of its right operand.
//!
//! Read from the top down, this is a [`Context`] that each node hands to the children on its
//! edges. A *limit* is the heaviest weight that the edge may have. A limit is *pending* while the
//! edge passes through other sorts on its way to the operand. Where a production is looser than
//! the limit, it is still correct if it is not used recursively, so the limit drops to zero: its
//! sort must not appear again on that edge.
//!
//! A limit on a sort matters only among sorts that can begin or end with one another. Each such
//! family numbers its own sorts, and the numbers select the bytes of a [`Weights`].

use super::edges::transitive_closure;
use super::{Edges, Fixity, Grammar, Side};

/// A weight is one more than a level, and one byte value is kept for "no limit".
pub(crate) const MAX_LEVELS: usize = 253;

/// Why [`Precedence::new`] fails.
pub(crate) const FAMILY_TOO_LARGE: &str = "at most 8 sorts with precedence levels can begin or end with one another";

/// By side, the loosest level that an operand of a production in `level` may have.
pub(crate) fn operand_levels(levels: &[Fixity], level: usize) -> [usize; 2] {
    let Some(tighter) = level.checked_sub(1) else { return [0, 0] };
    match levels[tighter] {
        Fixity::Left | Fixity::Postfix => [level, tighter],
        Fixity::Right | Fixity::Prefix => [tighter, level],
        Fixity::NonAssoc => [tighter, tighter],
    }
}

/// One weight, or limit, for each sort of a family, stored as one more than the manual's number.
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

    /// The stricter of two limits.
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

    pub fn is_within(self, limit: Self) -> bool {
        let (mut weights, mut limits) = (self.0, limit.0);
        while weights != 0 {
            if weights as u8 > limits as u8 {
                return false;
            }
            (weights, limits) = (weights >> 8, limits >> 8);
        }
        true
    }
}

/// What the nodes above demand of one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    /// Bounds the weights of this edge.
    pub limit: Weights,
    /// Bounds the opposite weight of the first node of each sort on this edge.
    pending: Weights,
}

impl Edge {
    pub const FREE: Self = Self { limit: Weights::ANY, pending: Weights::ANY };
}

/// The left and the right [`Edge`].
pub(crate) type Context = [Edge; 2];

/// The context of a phrase that stands alone, or between terminals.
pub(crate) const ENCLOSED: Context = [Edge::FREE; 2];

/// How tightly a production binds. Those of a sort with nothing to settle have none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rank {
    lane: u8,
    weight: u8,
    /// By side, the limit on the operand's inward weight.
    operand_limit: [u8; 2],
}

impl Rank {
    /// Whether the production may be used recursively on an edge with this limit.
    pub fn fits(self, limit: Weights) -> bool {
        self.weight <= limit.get(self.lane)
    }

    /// Whether the production's sort may appear at all on an edge with this limit.
    pub fn may_appear(self, limit: Weights) -> bool {
        limit.get(self.lane) > 0
    }

    /// The limit on the rest of the edge, below the production.
    pub fn limit_below(self, limit: Weights) -> Weights {
        if self.fits(limit) { limit } else { limit.with(self.lane, 0) }
    }

    /// The edge that the production hands to its child on that side.
    pub fn edge_below(self, side: Side, edge: Edge) -> Edge {
        Edge {
            limit: self.limit_below(edge.limit),
            pending: edge.pending.with(self.lane, self.operand_limit[side as usize]),
        }
    }

    /// The weights of the production's edge, from those of the child on it: the bottom-up
    /// counterpart of [`Rank::limit_below`].
    pub fn weigh(self, child: Weights) -> Weights {
        let below = child.get(self.lane);
        child.with(self.lane, if below == 0 { 1 } else { below.max(self.weight) })
    }
}

/// A sort's place in the scheme.
#[derive(Debug)]
struct Member {
    family: usize,
    lane: Option<u8>,
    /// By side, the lanes of the sorts that cannot be on that edge, filled with ones.
    irrelevant: [u64; 2],
}

/// The precedences of a grammar.
#[derive(Debug)]
pub(crate) struct Precedence {
    members: Vec<Member>,
    ranks: Vec<Option<Rank>>,
}

impl Precedence {
    /// Fails with a sort whose family has more members with levels than there are lanes.
    pub fn new(grammar: &Grammar, edges: &Edges) -> Result<Self, usize> {
        let sorts = || 0..grammar.sorts.len();
        let mut below = vec![Vec::new(); grammar.sorts.len()];
        for sort in sorts() {
            for other in sorts() {
                if edges.reaches(Side::Left, sort, other) || edges.reaches(Side::Right, sort, other) {
                    below[sort].push(other);
                }
            }
        }
        let reach = transitive_closure(&below);

        let mut members: Vec<Member> = Vec::new();
        let mut lanes_taken = vec![0; grammar.sorts.len()];
        for sort in sorts() {
            let family = sorts().find(|&other| reach[sort][other] && reach[other][sort]).unwrap_or(sort);
            let recursive = edges.reaches(Side::Left, sort, sort) && edges.reaches(Side::Right, sort, sort);
            let mut lane = None;
            if recursive && !grammar.sorts[sort].levels.is_empty() {
                if lanes_taken[family] == 8 {
                    return Err(sort);
                }
                lane = Some(lanes_taken[family]);
                lanes_taken[family] += 1;
            }
            members.push(Member { family, lane, irrelevant: [u64::MAX; 2] });
        }
        for sort in sorts() {
            for other in sorts() {
                let Some(lane) = members[other].lane else { continue };
                for side in Side::BOTH {
                    if members[other].family == members[sort].family && edges.reaches(side, sort, other) {
                        members[sort].irrelevant[side as usize] &= !(0xff << (8 * lane));
                    }
                }
            }
        }

        let rank = |production: &super::Production| {
            let levels = &grammar.sorts[production.sort].levels;
            let weight = production.level as u8 + 1;
            let [left, right] = operand_levels(levels, production.level);
            let limit = |level: usize| if level < levels.len() { level as u8 + 1 } else { u8::MAX };
            Some(Rank { lane: members[production.sort].lane?, weight, operand_limit: [limit(left), limit(right)] })
        };
        let mut ranks = Vec::new();
        for production in &grammar.productions {
            ranks.push(rank(production));
        }
        Ok(Self { members, ranks })
    }

    /// The precedences of a grammar that has passed its checks.
    pub fn of_checked(grammar: &Grammar, edges: &Edges) -> Self {
        Self::new(grammar, edges).expect("the grammar was checked")
    }

    pub fn rank(&self, production: usize) -> Option<Rank> {
        self.ranks[production]
    }

    /// The rank of an antiquotation. It weighs what a production outside all levels does, such as brackets.
    pub fn closed_rank(&self, sort: usize) -> Option<Rank> {
        Some(Rank { lane: self.members[sort].lane?, weight: 1, operand_limit: [u8::MAX; 2] })
    }

    /// Whether limits and weights pass between these sorts.
    pub fn are_related(&self, a: usize, b: usize) -> bool {
        self.members[a].family == self.members[b].family
    }

    /// Drops from `limit` what cannot matter on that edge of `sort`, so that equal demands compare equal.
    pub fn relevant(&self, sort: usize, side: Side, limit: Weights) -> Weights {
        Weights(limit.0 | self.members[sort].irrelevant[side as usize])
    }

    /// Carries a context from a node of sort `from` towards a child of sort `to`.
    pub fn descend(&self, from: usize, to: usize, context: Context) -> Context {
        if from == to {
            context
        } else if self.are_related(from, to) {
            let edge = |side: Side| {
                let Edge { limit, pending } = context[side as usize];
                Edge { limit: self.relevant(to, side, limit), pending: self.relevant(to, side, pending) }
            };
            [edge(Side::Left), edge(Side::Right)]
        } else {
            ENCLOSED
        }
    }

    /// Arrives at a node of `sort`, where the limits that were pending for it take hold.
    pub fn enter(&self, sort: usize, context: Context) -> Context {
        let Some(lane) = self.members[sort].lane else { return context };
        let arrive = |own: Edge, other: Edge| Edge {
            limit: own.limit.with(lane, own.limit.get(lane).min(other.pending.get(lane))),
            pending: own.pending.with(lane, u8::MAX),
        };
        [arrive(context[0], context[1]), arrive(context[1], context[0])]
    }
}

/// The context that a production of this rank hands to a child, which is on the edges `on`.
pub(crate) fn context_below(rank: Option<Rank>, context: Context, on: [bool; 2]) -> Context {
    let edge = |side: Side| match rank {
        _ if !on[side as usize] => Edge::FREE,
        Some(rank) => rank.edge_below(side, context[side as usize]),
        None => context[side as usize],
    };
    [edge(Side::Left), edge(Side::Right)]
}
