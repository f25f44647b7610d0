//! Builds the LR(0) automaton. Its states are the *cores* of the real states, which add lookaheads.
//!
//! A transition is labelled with a nonterminal, and not with a goal. Otherwise the parser would have to
//! know, when it reduces `1` in `1 * 2 + 3`, what kind of operand that will become. The price is that a
//! reduction forgets its goal, which `disputes` makes up for.

use crate::cfg::{Admission, BoundId, Cfg, GoalId, ItemId, NonterminalId, Part};
use crate::grammar::{SortId, TokenId};
use crate::support::ids::{IdVec, id_types};
use crate::support::numbering::Numbering;

pub(super) const MAX_STATES: usize = 10_000;

id_types! {
    /// A state of the LR(0) automaton.
    pub(crate) struct CoreId;
    /// What has lookaheads in one core. Its kernel items come first, and then the goals that it predicts.
    pub(crate) struct SourceId;
}

/// What a transition passes over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Label {
    Token(TokenId),
    Nonterminal(NonterminalId),
}

impl Label {
    /// The position of its cell among those of a state.
    #[inline(always)]
    pub fn offset(self, cfg: &Cfg) -> usize {
        match self {
            Self::Token(token) => token.index(),
            Self::Nonterminal(nonterminal) => cfg.token_count + nonterminal.index(),
        }
    }

    /// The labels that can stand for one part of a plain rule. That of an empty phrase comes first.
    #[inline]
    pub fn of_part(part: Part<NonterminalId>) -> [Option<Self>; 2] {
        match part {
            Part::Token(token) => [None, Some(Self::Token(token))],
            Part::Phrase { non_empty, empty } => [empty.map(Self::Nonterminal), non_empty.map(Self::Nonterminal)],
        }
    }
}

pub(crate) struct Core {
    pub kernel: Vec<ItemId>,
    /// The goals whose rules start in this core.
    pub predicted: Vec<GoalId>,
    pub(super) predictions: Vec<Prediction>,
    /// The items whose dot is at the end, each with the source of its lookaheads.
    pub(super) finished: Vec<(ItemId, SourceId)>,
    /// These are in the order of their labels' offsets.
    pub transitions: Vec<Transition>,
}

impl Core {
    /// The source of the predicted goal with this index.
    #[inline(always)]
    pub fn source_of_predicted(&self, index: usize) -> SourceId {
        SourceId::new(self.kernel.len() + index)
    }
}

/// An item that has a phrase after its dot, and so passes lookaheads to that phrase's goal.
pub(super) struct Prediction {
    pub item: ItemId,
    /// Where the item's own lookaheads are.
    pub from: SourceId,
    /// Where those of the goal are.
    pub to: SourceId,
    /// The bound that the item's rule puts on the phrase.
    pub bound: BoundId,
    /// Whether the rest of the rule can be empty, so that what follows the rule can follow the phrase.
    pub can_end_rule: bool,
}

pub(crate) struct Transition {
    pub label: Label,
    pub(super) target: CoreId,
    /// Each pair takes the lookaheads of a source in this core to a kernel item of the target.
    pub(super) carried: Vec<(SourceId, SourceId)>,
}

pub(crate) struct Cores {
    pub all: IdVec<CoreId, Core>,
    pub(super) starts: IdVec<SortId, CoreId>,
    /// For each item that a core can hold, the admissions of all the rules that it stands for.
    pub(super) admissions: IdVec<ItemId, Vec<Admission>>,
}

impl Cores {
    /// `None` if there would be too many.
    #[inline]
    pub(super) fn new(cfg: &Cfg) -> Option<Self> {
        let (representatives, admissions) = merge_items(cfg);
        let mut cores = Self { all: IdVec::new(), starts: IdVec::new(), admissions };
        let mut kernels = Numbering::new();
        for &start in &cfg.starts {
            let mut kernel = Vec::new();
            for &rule in &cfg.goals[start].rules {
                kernel.push(cfg.first_item[rule]);
            }
            cores.starts.push(CoreId::new(kernels.id(kernel)));
        }
        while let Some(kernel) = kernels.keys.get(cores.all.len()).cloned() {
            cores.all.push(close(cfg, kernel, &representatives, &mut kernels));
            if kernels.keys.len() > MAX_STATES {
                return None;
            }
        }
        Some(cores)
    }
}

/// The core with this kernel. The kernels that its transitions lead to are added to `kernels`.
#[inline]
fn close(
    cfg: &Cfg,
    kernel: Vec<ItemId>,
    representatives: &IdVec<ItemId, ItemId>,
    kernels: &mut Numbering<Vec<ItemId>>,
) -> Core {
    let mut core =
        Core { kernel, predicted: Vec::new(), predictions: Vec::new(), finished: Vec::new(), transitions: Vec::new() };
    let mut items = Vec::new();
    for index in 0..core.kernel.len() {
        items.push((core.kernel[index], SourceId::new(index)));
    }
    // For each label, the items that passing over it leads to, each with the source that it comes from.
    let mut moved: Vec<Vec<(ItemId, SourceId)>> = vec![Vec::new(); cfg.token_count + cfg.nonterminals.len()];
    let mut done = 0;
    while let Some(&(item, source)) = items.get(done) {
        done += 1;
        let Some(next) = &cfg.items[item].next else {
            core.finished.push((item, source));
            continue;
        };
        let advanced = (representatives[item.after(1)], source);
        if let Part::Token(token) = next.part {
            moved[Label::Token(token).offset(cfg)].push(advanced);
            continue;
        }
        for &(goal, bound) in &cfg.goals_of(next) {
            let index = core.predicted.iter().position(|&known| known == goal).unwrap_or(core.predicted.len());
            let to = core.source_of_predicted(index);
            if index == core.predicted.len() {
                core.predicted.push(goal);
                for &rule in &cfg.goals[goal].rules {
                    items.push((cfg.first_item[rule], to));
                }
            }
            let can_end_rule = !cfg.items[item.after(1)].empty_before.is_empty();
            core.predictions.push(Prediction { item, from: source, to, bound, can_end_rule });
            moved[Label::Nonterminal(cfg.goals[goal].nonterminal).offset(cfg)].push(advanced);
        }
    }
    for (offset, moved) in moved.iter().enumerate() {
        if moved.is_empty() {
            continue;
        }
        let (mut kernel, mut carried) = (Vec::new(), Vec::new());
        for (item, _) in moved {
            if let Err(index) = kernel.binary_search(item) {
                kernel.insert(index, *item);
            }
        }
        for (item, source) in moved {
            carried.push((*source, SourceId::new(kernel.partition_point(|other| other < item))));
        }
        let label = match offset.checked_sub(cfg.token_count) {
            Some(index) => Label::Nonterminal(NonterminalId::new(index)),
            None => Label::Token(TokenId::new(offset)),
        };
        core.transitions.push(Transition { label, target: CoreId::new(kernels.id(kernel)), carried });
    }
    core
}

/// Once a rule is under way, it no longer matters which goal predicted it. So items are merged if they come
/// from one plain rule and have the same parts after their dots, which keeps the automaton small.
///
/// Returns the item that represents each item, and the admissions of all that each one represents.
#[inline]
fn merge_items(cfg: &Cfg) -> (IdVec<ItemId, ItemId>, IdVec<ItemId, Vec<Admission>>) {
    let mut representatives = IdVec::new();
    for item in cfg.items.ids() {
        representatives.push(item);
    }
    let mut admissions = cfg.items.table(Vec::new());
    // For each plain rule, those of its copies that have representatives.
    let mut copies = cfg.rules.table(Vec::new());
    for id in cfg.goal_rules.ids() {
        let (rule, first, own) = (&cfg.goal_rules[id], cfg.first_item[id], &cfg.bounds.admissions[id]);
        if own.is_empty() {
            continue;
        }
        admissions[first].extend_from_slice(own);
        for dot in 1..rule.parts.len() + 1 {
            let is_alike = |&&other: &&_| {
                let other = &cfg.goal_rules[other];
                other.parts[dot..] == rule.parts[dot..] && other.banned_after == rule.banned_after
            };
            let item = cfg.first_item[*copies[rule.plain].iter().find(is_alike).unwrap_or(&id)].after(dot);
            representatives[first.after(dot)] = item;
            if admissions[item].is_empty() {
                admissions[item].extend_from_slice(own);
            } else if admissions[item] != *own {
                for admission in own {
                    if !admissions[item].contains(admission) {
                        admissions[item].push(*admission);
                    }
                }
            }
        }
        if rule.parts.len() > 1 && representatives[first.after(1)] == first.after(1) || copies[rule.plain].is_empty() {
            copies[rule.plain].push(id);
        }
    }
    (representatives, admissions)
}
