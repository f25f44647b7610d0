//! The linear-time parser: LR tables, built once for all sorts of a language.
//!
//! A cell with more than one action is marked as a conflict. A text that never meets one has been
//! parsed in the only way there is; any other text goes to the general parser.
//!
//! At run time only the tools build tables, so what builds them is `#[inline]`, as the tools are.

mod automaton;
#[cfg(feature = "run-time")]
mod driver;
#[cfg(feature = "compile-time")]
mod example;

#[cfg(feature = "run-time")]
pub(crate) use driver::{Sink, Stop};
#[cfg(feature = "compile-time")]
pub use example::Conflict;

use crate::cfg::{Action, Cfg, TokenSet, TooLarge};
use crate::grammar::Grammar;
use crate::wire::{Wire, wire};
use automaton::{Automaton, Reduction};

/// The two low bits of a cell. The rest is a state's first cell, or a shape.
const ERROR: u32 = 0;
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const CONFLICT: u32 = 3;

/// Bounds the memory of the tables, and keeps a cell within `u32`.
const MAX_CELLS: usize = 1 << 24;

/// What it takes to reduce by one shape.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub parts: usize,
    /// Where in a state's row to find the next state.
    column: usize,
    pub action: Action,
    production: Option<usize>,
}

wire!(struct Step { parts, column, action, production });

impl Step {
    pub fn all(cfg: &Cfg) -> Vec<Self> {
        let mut steps = Vec::new();
        for shape in &cfg.shapes {
            steps.push(Self {
                parts: shape.parts.len(),
                column: cfg.tokens + shape.column,
                action: shape.action.clone(),
                production: shape.production,
            });
        }
        steps
    }
}

/// For each state, a row: an action for each token, then a state for each nonterminal.
#[derive(Clone, Debug)]
pub struct Tables {
    tokens: usize,
    width: usize,
    cells: Cells,
    /// For each sort, the first cell of its first state.
    starts: Vec<u32>,
    steps: Vec<Step>,
    deterministic: bool,
}

wire!(struct Tables { tokens, width, cells, starts, steps, deterministic });

/// The tokens on which an automaton cannot decide.
struct Undecided {
    /// Between shifting and reducing. No splitting of states helps.
    inherent: TokenSet,
    /// Between reductions, perhaps only because states were merged.
    merged: TokenSet,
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

    /// Also gives the tokens that are left undecided.
    #[inline]
    fn build(cfg: &Cfg) -> (Self, TokenSet) {
        let mut apart = TokenSet::empty(cfg.tokens);
        let mut best = (Self::undecided(cfg), apart.clone());
        while let Some((tables, mut undecided)) = Automaton::new(cfg, &apart).as_ref().and_then(Self::fill) {
            let may_improve = undecided.inherent.is_empty() && apart.add(undecided.merged.words());
            undecided.inherent.add(undecided.merged.words());
            best = (tables, undecided.inherent);
            if !may_improve {
                break;
            }
        }
        best
    }

    /// Tables that leave every text to the general parser.
    #[inline]
    fn undecided(cfg: &Cfg) -> Self {
        let (tokens, starts) = (cfg.tokens, vec![0; cfg.starts.len()]);
        Self {
            tokens,
            width: tokens,
            cells: Cells(vec![CONFLICT; tokens]),
            starts,
            steps: Vec::new(),
            deterministic: false,
        }
    }

    #[inline]
    fn fill(automaton: &Automaton) -> Option<(Self, Undecided)> {
        let cfg = automaton.cfg;
        let width = cfg.tokens + cfg.columns;
        if automaton.states.len() * width > MAX_CELLS {
            return None;
        }
        let mut cells = vec![ERROR; automaton.states.len() * width];
        let mut undecided = Undecided { inherent: TokenSet::empty(cfg.tokens), merged: TokenSet::empty(cfg.tokens) };
        for id in 0..automaton.states.len() {
            let (state, row) = (&automaton.states[id], &mut cells[id * width..]);
            for index in 0..state.targets.len() {
                row[automaton.cores[state.core].moves[index].symbol] =
                    ((state.targets[index] * width) as u32) << 2 | SHIFT;
            }
            for Reduction { shape, tokens, disputed } in &state.reductions {
                for token in tokens.iter() {
                    match row[token] & 3 {
                        ERROR if !disputed.contains(token) => {
                            row[token] = (*shape as u32) << 2 | REDUCE;
                            continue;
                        }
                        SHIFT => undecided.inherent.insert(token),
                        _ => undecided.merged.insert(token),
                    }
                    row[token] = CONFLICT;
                }
            }
        }
        let mut starts = Vec::new();
        for state in &automaton.starts {
            starts.push((state * width) as u32);
        }
        let tables = Self {
            tokens: cfg.tokens,
            width,
            cells: Cells(cells),
            starts,
            steps: Step::all(cfg),
            deterministic: undecided.inherent.is_empty() && undecided.merged.is_empty(),
        };
        Some((tables, undecided))
    }
}

/// Written as runs of equal cells, since most of a row is.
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
