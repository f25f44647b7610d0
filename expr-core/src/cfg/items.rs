//! The items of all rules, each with the tokens that can come next.

use super::{Admission, BoundId, Cfg, GoalId, GoalPart, GoalRuleId, Part, TokenSet};
use crate::grammar::TokenId;
use crate::support::id_set::{add_common, has_bit, intersect};
use crate::support::ids::{IdVec, id_types};

id_types! {
    /// An item. Those of one rule have consecutive ids.
    pub(crate) struct ItemId;
}

impl ItemId {
    /// The item of the same rule whose dot is `parts` further on.
    #[inline(always)]
    pub fn after(self, parts: usize) -> Self {
        Self::new(self.index() + parts)
    }
}

/// A rule with a dot in it, such as `E → E "+" • E`.
pub(crate) struct Item {
    pub rule: GoalRuleId,
    /// How many parts are before the dot.
    pub dot: usize,
    /// The part after the dot; `None` at the end of the rule.
    pub next: Option<GoalPart>,
    /// The tokens that can start the rest of the rule.
    pub first: TokenSet,
    /// The tokens before which the rest of the rule can be empty. Without `!"x"`, that is all or none.
    pub empty_before: TokenSet,
}

/// For each item, the tokens with which some parse could go on from there.
pub(crate) struct Viable {
    /// The sets, side by side.
    words: Vec<u64>,
    words_per_item: usize,
}

impl Viable {
    #[cfg(feature = "compile-time")]
    #[inline(always)]
    pub fn tokens(&self, item: ItemId) -> &[u64] {
        &self.words.as_slice()[item.index() * self.words_per_item..(item.index() + 1) * self.words_per_item]
    }

    pub fn contains_any(&self, item: ItemId, tokens: &TokenSet) -> bool {
        intersect(tokens.words(), &self.words.as_slice()[item.index() * self.words_per_item..])
    }

    #[inline(always)]
    pub fn contains(&self, item: ItemId, token: TokenId) -> bool {
        has_bit(self.words.as_slice(), item.index() * self.words_per_item * 64 + token.index())
    }
}

impl Cfg {
    /// Fills in `first`, `items` and `first_item`.
    pub(super) fn add_items(&mut self) {
        let (first, empty_before) = self.first_sets();
        let mut items = Vec::new();
        for id in self.goal_rules.ids() {
            let (rule, start) = (&self.goal_rules[id], items.len());
            self.first_item.push(ItemId::new(start));
            let at_end = TokenSet::all_but(self.token_count, &rule.banned_after);
            let mut later =
                Item { rule: id, dot: rule.parts.len(), next: None, first: self.no_tokens(), empty_before: at_end };
            for dot in (0..rule.parts.len()).rev() {
                let next = rule.parts[dot];
                let mut item =
                    Item { rule: id, dot, next: Some(next), first: self.no_tokens(), empty_before: self.no_tokens() };
                match next.part {
                    Part::Token(token) => item.first.insert(token),
                    Part::Phrase { non_empty, empty } => {
                        if let Some(goal) = non_empty {
                            item.first.add(first[goal].words());
                        }
                        if let Some(goal) = empty {
                            item.first.add_common(later.first.words(), empty_before[goal].words());
                            item.empty_before.add_common(later.empty_before.words(), empty_before[goal].words());
                        }
                    }
                }
                items.push(std::mem::replace(&mut later, item));
            }
            items.push(later);
            items[start..].reverse();
        }
        (self.first, self.items) = (first, items.into());
    }

    /// For each goal, the tokens that can start it, and the tokens before which it can be empty.
    fn first_sets(&self) -> (IdVec<GoalId, TokenSet>, IdVec<GoalId, TokenSet>) {
        let mut first = self.goals.table(self.no_tokens());
        let mut empty_before = first.clone();
        let everything = TokenSet::all_but(self.token_count, &[]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Goals were found from the top down, so going backwards takes fewer rounds.
            for goal in self.goals.ids().rev() {
                let mut gained = std::mem::take(&mut first[goal]);
                for &rule in &self.goals[goal].rules {
                    let rule = &self.goal_rules[rule];
                    // The tokens that the empty parts so far allow, unless that is all of them.
                    let mut narrowed: Option<TokenSet> = None;
                    let can_be_empty = rule.parts.iter().all(|part| {
                        let allowed = narrowed.as_ref().unwrap_or(&everything);
                        match part.part {
                            Part::Token(token) if allowed.contains(token) && !gained.contains(token) => {
                                gained.insert(token);
                                changed = true;
                            }
                            Part::Phrase { non_empty: Some(child), .. } if child != goal => {
                                changed |= gained.add_common(first[child].words(), allowed.words());
                            }
                            Part::Token(_) | Part::Phrase { .. } => {}
                        }
                        let Part::Phrase { empty: Some(child), .. } = part.part else { return false };
                        narrowed.get_or_insert_with(|| everything.clone()).keep(empty_before[child].words());
                        true
                    });
                    if can_be_empty {
                        let unbanned = TokenSet::all_but(self.token_count, &rule.banned_after);
                        changed |= empty_before[goal]
                            .add_common(narrowed.as_ref().unwrap_or(&everything).words(), unbanned.words());
                    }
                }
                first[goal] = gained;
            }
        }
        (first, empty_before)
    }

    /// The tokens that can follow each goal under each bound.
    fn follow_sets(&self) -> IdVec<GoalId, IdVec<BoundId, TokenSet>> {
        let mut follow = self.goals.table(self.bounds.table(TokenSet::default()));
        for goal in self.goals.ids() {
            for &bound in &self.bounds.reaching[goal] {
                follow[goal][bound] = self.no_tokens();
            }
        }
        // What follows a phrase also follows its last part, if the rest of the rule can be empty before it.
        let mut inheritances = Vec::new();
        for id in self.goal_rules.ids() {
            let (rule, admissions) = (&self.goal_rules[id], &self.bounds.admissions[id]);
            for index in 0..if admissions.is_empty() { 0 } else { rule.parts.len() } {
                let after = &self.items[self.first_item[id].after(index + 1)];
                for (child, own_bound) in self.goals_of(&rule.parts[index]) {
                    follow[child][own_bound].add(after.first.words());
                    if !after.empty_before.is_empty() {
                        for &Admission { outer, inner } in admissions {
                            let bound = if rule.edge_part == Some(index) { inner } else { own_bound };
                            if rule.lhs != child || outer != bound {
                                inheritances.push((rule.lhs, outer, child, bound, &after.empty_before));
                            }
                        }
                    }
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(parent, outer, child, bound, allowed) in &inheritances {
                let mut gained = std::mem::take(&mut follow[child][bound]);
                changed |= gained.add_common(follow[parent][outer].words(), allowed.words());
                follow[child][bound] = gained;
            }
        }
        follow
    }

    /// This takes precedence into account. Otherwise the general parser would finish a whole chain of
    /// right-associative operators after every operand, which takes quadratic time.
    pub fn viable_tokens(&self) -> Viable {
        let follow = self.follow_sets();
        let mut words = Vec::new();
        for id in self.goal_rules.ids() {
            let (rule, mut after) = (&self.goal_rules[id], self.no_tokens());
            for admission in &self.bounds.admissions[id] {
                after.add(follow[rule.lhs][admission.outer].words());
            }
            for dot in 0..rule.parts.len() + 1 {
                let (item, start) = (&self.items[self.first_item[id].after(dot)], words.len());
                words.extend_from_slice(item.first.words());
                add_common(&mut words[start..], after.words(), item.empty_before.words());
            }
        }
        Viable { words, words_per_item: self.token_count.div_ceil(64) }
    }

    /// The goals that can fill `part`, each with the bound that the part itself puts on it.
    pub fn goals_of(&self, part: &GoalPart) -> Vec<(GoalId, BoundId)> {
        let mut goals = Vec::new();
        if let Part::Phrase { non_empty: Some(goal), .. } = part.part {
            goals.push((goal, self.bounds.id(part.bound)));
        }
        if let Part::Phrase { empty: Some(goal), .. } = part.part {
            goals.push((goal, BoundId::NONE));
        }
        goals
    }
}
