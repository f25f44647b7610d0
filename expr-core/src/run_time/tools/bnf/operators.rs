//! Sees the productions of a sort as distfix operators.
//!
//! Algorithm M must know of each end of an operator whether it is an operand. Where that depends on
//! an optional part or a sequence, the production becomes one operator for each case.

use super::rules::{Name, Part};
use crate::grammar::{Edges, Grammar, ProductionId, Side, SortId};

/// Bounds the cases of one production.
const MAX_CASES: usize = 256;

#[derive(Debug)]
pub(super) struct Operator {
    pub production: ProductionId,
    pub level: usize,
    pub parts: Vec<Part>,
    /// For each side, the index of the part that is the operand at that end.
    pub operands: [Option<usize>; 2],
}

/// What keeps algorithm M from a sort.
#[derive(Clone, Copy, Debug)]
pub(super) enum Obstacle {
    /// This other sort can stand at this end of the sort, and the sort can in turn stand at that end of the
    /// other.
    Through(Side, SortId),
    /// This sort can be empty, and then an operand changes or goes.
    Empty(SortId),
    /// This production has too many cases.
    Cases(ProductionId),
    /// An operand has a limit, or an operator can stand in brackets.
    Limit,
}

#[inline]
pub(super) fn of_sort(
    grammar: &Grammar,
    edges: &Edges,
    sort: SortId,
    productions: &[ProductionId],
) -> Result<Vec<Operator>, Obstacle> {
    for side in Side::BOTH {
        let leads_back = |&other: &SortId| edges.reaches(side, sort, other) && edges.reaches(side, other, sort);
        if let Some(other) = grammar.sorts.ids().filter(|&other| other != sort).find(leads_back) {
            return Err(Obstacle::Through(side, other));
        }
    }
    if edges.nullable[sort] {
        return Err(Obstacle::Empty(sort));
    }
    let (ends, mut operators) = (Ends { edges, sort }, Vec::new());
    for &production in productions {
        let (level, first) = (grammar.productions[production].level, operators.len());
        if !grammar.productions[production].joins.is_empty() {
            return Err(Obstacle::Limit);
        }
        let mut todo = vec![Part::of_production(&grammar.productions[production])];
        while let Some(parts) = todo.pop() {
            match Side::BOTH.into_iter().find_map(|side| ends.cases(side, &parts).transpose()) {
                Some(cases) => todo.extend(cases?),
                None => {
                    let operands = [ends.operand(Side::Left, &parts), ends.operand(Side::Right, &parts)];
                    operators.push(Operator { production, level, parts, operands });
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
    sort: SortId,
}

/// The indices of the parts that stand for text, from one end inwards.
#[inline]
fn inwards(side: Side, parts: &[Part]) -> impl Iterator<Item = usize> {
    let indices = (0..parts.len()).map(move |i| if side == Side::Left { i } else { parts.len() - 1 - i });
    indices.filter(|&i| !matches!(parts[i], Part::Not(_)))
}

impl Ends<'_> {
    #[inline]
    fn operand(&self, side: Side, parts: &[Part]) -> Option<usize> {
        inwards(side, parts).next().filter(|&end| parts[end] == Part::Phrase(Name::Sort(self.sort)))
    }

    /// If it is not yet known whether an operand stands at that end, splits the outermost part into its two
    /// cases: present or absent, or one element or more.
    #[inline]
    fn cases(&self, side: Side, parts: &[Part]) -> Result<Option<[Vec<Part>; 2]>, Obstacle> {
        let is_unknown = self.operand(side, parts).is_none() && self.may_have_operand(side, parts);
        let Some(end) = inwards(side, parts).next().filter(|_| is_unknown) else { return Ok(None) };
        let cases = match &parts[end] {
            Part::Phrase(Name::Optional(inner)) => [Vec::new(), inner.clone()],
            Part::Phrase(Name::List(element, separator)) => {
                let (first, last) = if side == Side::Left {
                    (&element[..], &parts[end..=end])
                } else {
                    (&parts[end..=end], &element[..])
                };
                [[first, separator, last].concat(), element.clone()]
            }
            Part::Phrase(Name::Limited(sort, _)) if *sort == self.sort => return Err(Obstacle::Limit),
            Part::Phrase(Name::Sort(empty) | Name::Limited(empty, _)) => return Err(Obstacle::Empty(*empty)),
            _ => return Ok(None),
        };
        let with = |case: &[Part]| [&parts[..end], case, &parts[end + 1..]].concat();
        Ok(Some([with(&cases[0]), with(&cases[1])]))
    }

    #[inline]
    fn may_have_operand(&self, side: Side, parts: &[Part]) -> bool {
        for part in inwards(side, parts).map(|i| &parts[i]) {
            let is_operand = match part {
                Part::Phrase(Name::Sort(sort) | Name::Limited(sort, _)) => *sort == self.sort,
                Part::Phrase(Name::List(inner, _) | Name::Optional(inner)) => self.may_have_operand(side, inner),
                _ => false,
            };
            if is_operand || !self.can_be_empty(part) {
                return is_operand;
            }
        }
        false
    }

    #[inline]
    fn can_be_empty(&self, part: &Part) -> bool {
        match part {
            Part::Phrase(Name::Sort(sort) | Name::Limited(sort, _)) => self.edges.nullable[*sort],
            Part::Phrase(Name::List(element, _)) => element.iter().all(|part| self.can_be_empty(part)),
            Part::Phrase(Name::Optional(_)) | Part::Not(_) => true,
            _ => false,
        }
    }
}
