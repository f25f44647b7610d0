//! Finds every limit that can reach each nonterminal's right edge, and the rules that survive it.
//!
//! The limits are numbered, and called *rows*: a lookahead is a token in a row.

use super::shape::Shapes;
use super::{NONE, Nonterminal, Rule};
use crate::grammar::Side;
use crate::grammar::precedence::{Precedence, Weights};
use crate::numbering::Numbering;

pub(crate) struct Rows {
    /// The limit that each row stands for. Row 0 is no limit.
    limits: Numbering<Weights>,
    /// For each rule, the rows in which it derives something, each with the row of its heir.
    pub admitted: Vec<Vec<(usize, usize)>>,
    /// For each nonterminal, the rows that it is used in.
    pub used: Vec<Vec<usize>>,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.limits.keys.len()
    }

    pub fn row(&self, limit: Weights) -> usize {
        if limit == Weights::ANY { 0 } else { self.limits.get(&limit).unwrap_or(0) }
    }

    /// `is_usable` tells which tokens can occur in the input.
    pub(super) fn new(
        shapes: &Shapes,
        precedence: &Precedence,
        nonterminals: &[Nonterminal],
        rules: &[Rule],
        is_usable: &dyn Fn(usize) -> bool,
    ) -> Self {
        let mut rows = Self {
            limits: Numbering::new(),
            admitted: vec![Vec::new(); rules.len()],
            used: vec![Vec::new(); nonterminals.len()],
        };
        rows.limits.id(Weights::ANY);
        let mut todo = Vec::new();
        for id in 0..nonterminals.len() {
            todo.push((id, 0));
        }
        let mut slot_rows = Vec::new();
        for rule in rules {
            let mut own = Vec::new();
            for slot in &rule.slots {
                let row = if slot.limit == Weights::ANY { 0 } else { rows.limits.id(slot.limit) };
                own.push(row);
                if row != 0 {
                    todo.push((slot.filled, row));
                }
            }
            slot_rows.push(own);
        }
        // By row, then nonterminal. It grows as rows are found.
        let mut seen = Vec::new();
        while let Some((id, row)) = todo.pop() {
            if seen.len() < rows.len() * nonterminals.len() {
                seen.resize(rows.len() * nonterminals.len(), false);
            }
            if std::mem::replace(&mut seen[row * nonterminals.len() + id], true) {
                continue;
            }
            rows.used[id].push(row);
            let limit = rows.limits.keys[row];
            for &index in &nonterminals[id].rules {
                let (rule, rank) = (&rules[index], shapes.shapes[rules[index].shape].rank);
                if rank.is_some_and(|rank| !rank.may_appear(limit)) {
                    continue;
                }
                let mut below = 0;
                if let Some(heir) = rule.heir {
                    let slot = rule.slots[heir];
                    let passed = rank.map_or(limit, |rank| rank.limit_below(limit));
                    let sort = shapes.bases[nonterminals[slot.filled].column / 2].sort;
                    let passed = sort.map_or(Weights::ANY, |sort| precedence.relevant(sort, Side::Right, passed));
                    let passed = passed.meet(slot.limit);
                    below = match passed {
                        _ if passed == limit => row,
                        _ if passed == slot.limit => slot_rows[index][heir],
                        _ => rows.limits.id(passed),
                    };
                    if (slot.filled, below) != (id, row) {
                        todo.push((slot.filled, below));
                    }
                }
                rows.admitted[index].push((row, below));
            }
        }
        rows.drop_barren(rules, &slot_rows, is_usable);
        rows
    }

    fn drop_barren(&mut self, rules: &[Rule], slot_rows: &[Vec<usize>], is_usable: &dyn Fn(usize) -> bool) {
        let width = self.len();
        let mut productive = vec![false; self.used.len() * width];
        let sides_derive = |index: usize, productive: &[bool]| {
            (0..rules[index].slots.len()).all(|i| {
                let slot = &rules[index].slots[i];
                rules[index].heir == Some(i)
                    || (slot.token != NONE && is_usable(slot.token))
                    || (slot.filled != NONE && productive[slot.filled * width + slot_rows[index][i]])
                    || (slot.empty != NONE && productive[slot.empty * width])
            })
        };
        let heir_derives = |rule: &Rule, below: usize, productive: &[bool]| match rule.heir {
            Some(heir) => productive[rule.slots[heir].filled * width + below],
            None => true,
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for index in (0..rules.len()).rev() {
                let rule = &rules[index];
                if sides_derive(index, &productive) {
                    for &(row, below) in &self.admitted[index] {
                        if !productive[rule.lhs * width + row] && heir_derives(rule, below, &productive) {
                            productive[rule.lhs * width + row] = true;
                            changed = true;
                        }
                    }
                }
            }
        }
        for (index, rule) in rules.iter().enumerate() {
            let sides = sides_derive(index, &productive);
            self.admitted[index].retain(|&(_, below)| sides && heir_derives(rule, below, &productive));
        }
    }
}
