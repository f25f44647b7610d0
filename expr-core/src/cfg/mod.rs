//! The context-free grammar that both parsers run on, and how a language is lowered to it.
//!
//! This module follows one small language all the way:
//!
//! ```text
//! sort E { Num = Int; Call = Ident "(" {E ","}* ")"; left { Mul = E "*" E; } left { Add = E "+" E; } }
//! ```
//!
//! # 1. Productions become rules (`plain`)
//!
//! A *rule* has no sequences or optional parts. A production gives one rule for each way to write it, and
//! a sequence gets a nonterminal of its own. Each rule has the [`Action`] that builds its share of the tree.
//!
//! ```text
//! E     → Int                  build Num
//! E     → Ident "(" List ")"   build Call
//! E     → Ident "(" ")"        build Call, with no arguments
//! E     → E "*" E              build Mul
//! E     → E "+" E              build Add
//! List  → E                    first element
//! List  → List "," E           next element
//! Start → E END                accept
//! ```
//!
//! These rules are still ambiguous, since they know nothing of precedence.
//!
//! # 2. Nonterminals become goals (`specialise`)
//!
//! A *goal* is a nonterminal together with what the text to its left demands of it. The right operand of
//! `+` must not have a `+` on its left edge, so it is another goal than `E` alone. Each goal gets a copy
//! of each rule of its nonterminal that can meet the demand. With `*` on level 1 and `+` on level 2, and
//! with `Closed` short for the three rules that have no operator:
//!
//! ```text
//! E  → Closed | E[1] "*" E0 | E "+" E1      no demand
//! E1 → Closed | E1[1] "*" E0                a left weight of at most 1
//! E0 → Closed                               a left weight of 0
//! ```
//!
//! A demand on the *right* edge of a phrase cannot be compiled away like this, because a parser does not
//! know it when the phrase starts. In `1 * 2`, nothing shows at `1` that it is a left operand of `*`.
//! Such a demand stays on its part of the rule, as a *bound*: `[1]` above allows no right weight
//! over 1. The general parser checks a bound when the phrase is complete, and the LR builder folds it into
//! its lookaheads.
//!
//! # 3. Bounds are traced (`bounds`)
//!
//! A bound passes down the right edge of a phrase. This step numbers all bounds that can reach each goal,
//! and notes under which of them each of its rules can still derive something.
//!
//! # 4. Items are listed (`items`)
//!
//! An *item* is a rule of a goal with a dot in it, as in `E → E "+" • E1`. Each knows the tokens that can
//! start the rest of its rule. The general parser runs on items directly, and the states of the LR
//! automaton are sets of them. `engine::lr` takes the example on from here to its tables.

mod action;
mod bounds;
mod holes;
mod items;
mod plain;
mod specialise;

pub(crate) use action::{Action, FieldSize, RuleSummary};
pub(crate) use bounds::{Admission, BoundId, Bounds};
pub(crate) use holes::Holes;
pub(crate) use items::{Item, ItemId, Viable};
pub(crate) use plain::{Nonterminal, NonterminalId, Part, Rule, RuleId};
pub use specialise::TooLarge;
pub(crate) use specialise::{Goal, GoalId, GoalPart, GoalRule, GoalRuleId};

use crate::grammar::precedence::Precedence;
use crate::grammar::{Edges, Grammar, SortId, TokenId};
use crate::support::id_set::IdSet;
use crate::support::ids::IdVec;

pub(crate) type TokenSet = IdSet<TokenId>;

pub(crate) struct Cfg {
    /// How many tokens there are, including those that stand for antiquotations.
    pub token_count: usize,
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub rules: IdVec<RuleId, Rule>,
    pub goals: IdVec<GoalId, Goal>,
    pub goal_rules: IdVec<GoalRuleId, GoalRule>,
    /// The copies of each plain rule.
    #[cfg(feature = "run-time")]
    pub copies: IdVec<RuleId, Vec<GoalRuleId>>,
    /// For each sort, the goal of "that sort, and then the end of the text".
    pub starts: IdVec<SortId, GoalId>,
    pub bounds: Bounds,
    /// For each goal, the tokens that can start it.
    pub first: IdVec<GoalId, TokenSet>,
    pub items: IdVec<ItemId, Item>,
    /// For each rule of a goal, its item with the dot at the start.
    pub first_item: IdVec<GoalRuleId, ItemId>,
}

impl Cfg {
    /// The grammar of quotations if `holes` is given, and otherwise that of run-time text.
    pub fn new(grammar: &Grammar, holes: Option<Holes>) -> Result<Self, TooLarge> {
        let precedence = Precedence::of_checked(grammar, &Edges::new(grammar));
        let plain = plain::lower(grammar, &precedence, holes);
        let mut specialised = specialise::specialise(&plain, &precedence)?;
        let can_occur = |token: TokenId| holes.is_some() || grammar.tokens[token].kind.has_text();
        let bounds = Bounds::new(&plain, &specialised, &precedence, &can_occur);
        for goal in &mut specialised.goals {
            goal.rules.retain(|&rule| !bounds.admissions[rule].is_empty());
        }
        let mut cfg = Self {
            #[cfg(feature = "run-time")]
            copies: {
                let mut copies = plain.rules.table(Vec::new());
                for rule in specialised.rules.ids() {
                    copies[specialised.rules[rule].plain].push(rule);
                }
                copies
            },
            token_count: holes.map_or(grammar.tokens.len(), Holes::token_count),
            nonterminals: plain.nonterminals,
            rules: plain.rules,
            goals: specialised.goals,
            goal_rules: specialised.rules,
            starts: specialised.starts,
            bounds,
            first: IdVec::new(),
            items: IdVec::new(),
            first_item: IdVec::new(),
        };
        cfg.add_items();
        Ok(cfg)
    }

    /// The plain rule that `rule` is a copy of.
    #[inline(always)]
    pub fn plain_rule(&self, rule: GoalRuleId) -> &Rule {
        &self.rules[self.goal_rules[rule].plain]
    }

    /// An empty set of tokens.
    pub fn no_tokens(&self) -> TokenSet {
        TokenSet::empty(self.token_count)
    }

    /// The tokens that can start a phrase of `nonterminal`, in any of its goals.
    pub fn first_of(&self, nonterminal: NonterminalId) -> TokenSet {
        let mut first = self.no_tokens();
        for goal in self.goals.ids() {
            if self.goals[goal].nonterminal == nonterminal {
                first.add(self.first[goal].words());
            }
        }
        first
    }

    /// What a parser needs to know of each rule in order to reduce it.
    #[inline]
    pub fn summaries(&self) -> IdVec<RuleId, RuleSummary> {
        let mut summaries = IdVec::new();
        for Rule { parts, lhs, action, production, .. } in &self.rules {
            summaries.push(RuleSummary {
                length: parts.len(),
                lhs: *lhs,
                action: action.clone(),
                production: *production,
            });
        }
        summaries
    }
}
