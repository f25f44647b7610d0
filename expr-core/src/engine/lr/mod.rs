//! The linear-time parser: LR tables, built once for all sorts of a language.
//!
//! `cores` builds the LR(0) automaton from the items of `cfg`, and `automaton` adds the lookaheads. This
//! module writes the result as tables, which `driver` runs. For
//! `sort E { Num = Int; left { Add = E "+" E; } }` they are:
//!
//! ```text
//! state  items                      END      Int      "+"      E
//! 0      Start → • E END                     shift 1           go to 2
//! 1      E → Int •                  Num               Num
//! 2      Start → E • END            shift 3           shift 4
//!        E → E • "+" E
//! 3      Start → E END •
//! 4      E → E "+" • E                       shift 1           go to 5
//! 5      E → E "+" E •              Add               Add
//! ```
//!
//! A textbook's state 5 would also have `E → E • "+" E`, and so a conflict on `+`. Here the goal of the
//! right operand has no rule for `+`, so the conflict never arises.
//!
//! A cell with more than one action is a *conflict*, and leads to a list of them all. There `forks` follows each, until
//! one is left.
//!
//! At run time only the tools build tables, so the functions that build them are `#[inline]`, for the
//! reason that `run_time::tools` gives.

pub(crate) mod automaton;
#[cfg(feature = "run-time")]
pub(crate) mod completion;
pub(crate) mod cores;
mod disputes;
#[cfg(feature = "run-time")]
mod driver;
#[cfg(feature = "run-time")]
mod forks;
#[cfg(feature = "run-time")]
pub(crate) mod stacks;

#[cfg(feature = "run-time")]
pub(crate) use driver::Stop;

use crate::cfg::{Cfg, RuleId, RuleSummary, TokenSet, TooLarge};
use crate::grammar::{Grammar, SortId};
use crate::support::ids::IdVec;
use crate::support::numbering::Numbering;
use crate::support::wire::{Wire, wire};
use automaton::{Automaton, Reduction};

/// The two low bits of a cell say what it holds. With `SHIFT`, the other bits are the offset of a state's
/// first cell, with `REDUCE` they are a [`reduction`], and with `CONFLICT` an index of [`Tables::conflicts`].
const ERROR: u32 = 0;
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const CONFLICT: u32 = 3;
/// In the list of a conflict, a disputed reduction has these bits in the place of `REDUCE`.
const DISPUTED: u32 = 3;

/// Stands in a [`reduction`] for any length from this on.
const LONG_RULE: usize = 15;

/// The bits of a cell that name a rule. They also hold its length, so that the driver need not wait for a look-up.
#[inline]
fn reduction(rule: RuleId, length: usize) -> u32 {
    (rule.index() << 6 | length.min(LONG_RULE) << 2) as u32
}

/// The rule of a [`reduction`].
#[cfg(feature = "run-time")]
#[inline(always)]
fn rule_of(cell: u32) -> RuleId {
    RuleId::new(cell as usize >> 6)
}

/// Bounds the memory of the tables, and keeps a cell within `u32`.
const MAX_CELLS: usize = 1 << 24;

/// The tables of one language. Each state has a cell for each token, and then one for each nonterminal.
#[derive(Clone, Debug)]
pub struct Tables {
    token_count: usize,
    nonterminal_count: usize,
    cells: Cells,
    /// For each sort, the offset of the state in which its texts start.
    starts: IdVec<SortId, u32>,
    rules: IdVec<RuleId, RuleSummary>,
    /// The actions of each conflict. There are none in tables that were too large to build.
    conflicts: Vec<Vec<u32>>,
    deterministic: bool,
}

wire!(struct Tables { token_count, nonterminal_count, cells, starts, rules, conflicts, deterministic });

/// The tokens on which an automaton cannot decide.
struct Undecided {
    /// Those on which it could shift or reduce. No splitting of states helps with that.
    shift_reduce: TokenSet,
    /// Those on which a reduction is in doubt, perhaps only because states were merged.
    reduce: TokenSet,
}

impl Tables {
    /// The tables of `grammar`.
    ///
    /// # Errors
    /// If the grammar is too large even for the general parser.
    #[cfg_attr(not(feature = "compile-time"), inline)]
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        Ok(Self::build(&Cfg::new(grammar, None)?).0)
    }

    /// The tables with their grammar, as the contents of a string literal.
    #[cfg(feature = "compile-time")]
    pub fn pack(&self, grammar: &Grammar) -> String {
        grammar.encode() + &self.encode()
    }

    /// Whether the tables decide every text.
    pub fn is_deterministic(&self) -> bool {
        self.deterministic
    }

    /// The state in which the texts of `sort` start.
    #[cfg(feature = "run-time")]
    #[inline]
    pub(crate) fn start(&self, sort: SortId) -> u32 {
        self.starts[sort]
    }

    /// The cell of `state` for a phrase of `nonterminal`.
    #[cfg(feature = "run-time")]
    #[inline(always)]
    fn goto(&self, state: usize, nonterminal: crate::cfg::NonterminalId) -> u32 {
        self.cells.0[state + self.token_count + nonterminal.index()]
    }

    /// The tables, and the tokens that they leave undecided.
    ///
    /// The first try is LALR(1). While splitting states may still remove every conflict, it tries again,
    /// and keeps states apart on the tokens that were undecided.
    #[inline]
    pub(crate) fn build(cfg: &Cfg) -> (Self, TokenSet) {
        let mut apart = cfg.no_tokens();
        let mut best = (Self::all_conflicts(cfg), cfg.no_tokens());
        while let Some((tables, mut undecided)) = Automaton::new(cfg, &apart).as_ref().and_then(Self::fill) {
            let may_improve = undecided.shift_reduce.is_empty() && apart.add(undecided.reduce.words());
            undecided.shift_reduce.add(undecided.reduce.words());
            best = (tables, undecided.shift_reduce);
            if !may_improve {
                break;
            }
        }
        best
    }

    /// Tables that leave every text to the general parser.
    #[inline]
    fn all_conflicts(cfg: &Cfg) -> Self {
        Self {
            token_count: cfg.token_count,
            nonterminal_count: 0,
            cells: Cells(vec![CONFLICT; cfg.token_count]),
            starts: cfg.starts.table(0),
            rules: IdVec::new(),
            conflicts: Vec::new(),
            deterministic: false,
        }
    }

    /// `None` if the tables would be too large.
    #[inline]
    fn fill(automaton: &Automaton) -> Option<(Self, Undecided)> {
        let cfg = automaton.cfg;
        let width = cfg.token_count + cfg.nonterminals.len();
        if automaton.states.len() * width > MAX_CELLS {
            return None;
        }
        let mut all_cells = vec![ERROR; automaton.states.len() * width];
        let mut undecided = Undecided { shift_reduce: cfg.no_tokens(), reduce: cfg.no_tokens() };
        let (mut conflicts, rules) = (Numbering::new(), cfg.summaries());
        for id in automaton.states.ids() {
            let (state, cells) = (&automaton.states[id], &mut all_cells[id.index() * width..]);
            for index in 0..state.targets.len() {
                let label = automaton.cores.all[state.core].transitions[index].label;
                cells[label.offset(cfg)] = ((state.targets[index].index() * width) as u32) << 2 | SHIFT;
            }
            for Reduction { rule, tokens, disputed } in &state.reductions {
                for token in tokens.iter() {
                    let cell = &mut cells[token.index()];
                    let action = reduction(*rule, rules[*rule].length)
                        | if disputed.contains(token) { DISPUTED } else { REDUCE };
                    let mut actions = match *cell & 3 {
                        ERROR if action & 3 == REDUCE => {
                            *cell = action;
                            continue;
                        }
                        ERROR => Vec::new(),
                        CONFLICT => Vec::clone(&conflicts.keys[(*cell >> 2) as usize]),
                        _ => vec![*cell],
                    };
                    if *cell & 3 == SHIFT { &mut undecided.shift_reduce } else { &mut undecided.reduce }.insert(token);
                    actions.push(action);
                    *cell = (conflicts.id(actions) as u32) << 2 | CONFLICT;
                }
            }
        }
        let mut starts = IdVec::new();
        for state in &automaton.starts {
            starts.push((state.index() * width) as u32);
        }
        let tables = Self {
            token_count: cfg.token_count,
            nonterminal_count: cfg.nonterminals.len(),
            cells: Cells(all_cells),
            starts,
            rules,
            conflicts: conflicts.keys,
            deterministic: undecided.shift_reduce.is_empty() && undecided.reduce.is_empty(),
        };
        Some((tables, undecided))
    }
}

/// The cells of all states. Most equal their neighbours, so they are packed as runs.
#[derive(Clone, Debug)]
struct Cells(Vec<u32>);

impl Wire for Cells {
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String) {
        let (cells, mut start) = (self.0.as_slice(), 0);
        while start < cells.len() {
            let mut end = start + 1;
            while end < cells.len() && cells[end] == cells[start] {
                end += 1;
            }
            (end - start).write(out);
            cells[start].write(out);
            start = end;
        }
        0usize.write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let mut cells = Vec::new();
        while let run @ 1.. = usize::read(input)? {
            cells.resize(cells.len() + run, u32::read(input)?);
        }
        Some(Self(cells))
    }
}
