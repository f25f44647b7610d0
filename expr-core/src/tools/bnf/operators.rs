//! Sees the productions of a sort as distfix operators.
//!
//! Algorithm M must know of each end of an operator whether it is an operand. Where that depends on
//! an optional part or a sequence, the production becomes one operator for each case.

use super::rules::{Item, Name};
use crate::grammar::{Edges, Grammar, Side};

/// Bounds the cases of one production.
const MAX_CASES: usize = 256;

#[derive(Debug)]
pub(super) struct Operator {
    pub production: usize,
    pub level: usize,
    pub items: Vec<Item>,
    /// By side, the index of the item that is the operand at that end.
    pub operands: [Option<usize>; 2],
}

/// What keeps algorithm M from a sort.
#[derive(Clone, Copy, Debug)]
pub(super) enum Obstacle {
    /// At this end it can have this other sort, which can have it there in turn.
    Through(Side, usize),
    /// This sort can be empty, and then an operand changes or goes.
    Empty(usize),
    /// This production has too many cases.
    Cases(usize),
}

#[inline]
pub(super) fn of_sort(
    grammar: &Grammar,
    edges: &Edges,
    sort: usize,
    productions: &[usize],
) -> Result<Vec<Operator>, Obstacle> {
    for side in Side::BOTH {
        let leads_back = |&other: &usize| edges.reaches(side, sort, other) && edges.reaches(side, other, sort);
        if let Some(other) = (0..grammar.sorts.len()).filter(|&other| other != sort).find(leads_back) {
            return Err(Obstacle::Through(side, other));
        }
    }
    if edges.nullable[sort] {
        return Err(Obstacle::Empty(sort));
    }
    let (ends, mut operators) = (Ends { edges, sort }, Vec::new());
    for &production in productions {
        let (level, first) = (grammar.productions[production].level, operators.len());
        let mut todo = vec![Item::all(&grammar.productions[production].symbols)];
        while let Some(items) = todo.pop() {
            match Side::BOTH.into_iter().find_map(|side| ends.cases(side, &items).transpose()) {
                Some(cases) => todo.extend(cases?),
                None => {
                    let operands = [ends.operand(Side::Left, &items), ends.operand(Side::Right, &items)];
                    operators.push(Operator { production, level, items, operands });
                }
            }
            if operators.len() - first > MAX_CASES {
                return Err(Obstacle::Cases(production));
            }
        }
    }
    Ok(operators)
}

struct Ends<'a> {
    edges: &'a Edges,
    sort: usize,
}

/// The indices of the items that stand for text, from one end inwards.
#[inline]
fn inwards(side: Side, items: &[Item]) -> impl Iterator<Item = usize> {
    let indices = (0..items.len()).map(move |i| if side == Side::Left { i } else { items.len() - 1 - i });
    indices.filter(|&i| !matches!(items[i], Item::Not(_)))
}

impl Ends<'_> {
    #[inline]
    fn operand(&self, side: Side, items: &[Item]) -> Option<usize> {
        inwards(side, items).next().filter(|&end| items[end] == Item::Phrase(Name::Sort(self.sort)))
    }

    /// The two cases of the item at that end, unless it is already known whether an operand is there.
    #[inline]
    fn cases(&self, side: Side, items: &[Item]) -> Result<Option<[Vec<Item>; 2]>, Obstacle> {
        let is_unknown = self.operand(side, items).is_none() && self.may_have_operand(side, items);
        let Some(end) = inwards(side, items).next().filter(|_| is_unknown) else { return Ok(None) };
        let cases = match &items[end] {
            Item::Phrase(Name::Optional(inner)) => [Vec::new(), inner.clone()],
            Item::Phrase(Name::List(element, separator)) => {
                let mut more = [&[Item::atom(*element)][..], separator, &items[end..=end]].concat();
                if side == Side::Right {
                    more.swap(0, separator.len() + 1);
                }
                [more, vec![Item::atom(*element)]]
            }
            Item::Phrase(Name::Sort(empty)) => return Err(Obstacle::Empty(*empty)),
            _ => return Ok(None),
        };
        let with = |case: &[Item]| [&items[..end], case, &items[end + 1..]].concat();
        Ok(Some([with(&cases[0]), with(&cases[1])]))
    }

    #[inline]
    fn may_have_operand(&self, side: Side, items: &[Item]) -> bool {
        for item in inwards(side, items).map(|i| &items[i]) {
            let is_operand = match item {
                Item::Phrase(Name::Sort(sort)) => *sort == self.sort,
                Item::Phrase(Name::List(element, _)) => self.may_have_operand(side, &[Item::atom(*element)]),
                Item::Phrase(Name::Optional(inner)) => self.may_have_operand(side, inner),
                _ => false,
            };
            if is_operand || !self.can_be_empty(item) {
                return is_operand;
            }
        }
        false
    }

    #[inline]
    fn can_be_empty(&self, item: &Item) -> bool {
        match item {
            Item::Phrase(Name::Sort(sort)) => self.edges.nullable[*sort],
            Item::Phrase(Name::List(element, _)) => self.can_be_empty(&Item::atom(*element)),
            Item::Phrase(Name::Optional(_)) => true,
            _ => false,
        }
    }
}
