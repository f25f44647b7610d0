//! Chooses the repair for one error.
//!
//! Most mistakes are one token that is missing, stray or wrong, and it may stand well before the place where the parser
//! stops. So every such edit is tried at that place, then at the token before it, and so on. Each is judged by how far
//! the parse then gets, and the first that reaches the end of the text is taken at once.
//!
//! That is affordable because trials meet. One that comes to a place with the same stack as an earlier trial, or as the
//! unrepaired text, would end as that did, and stops there. Most last only a token or two.
//!
//! If no such edit gets the parser going again, tokens are skipped and open phrases are finished until it does.

use super::machine::{Heads, Machine, Point};
use crate::grammar::{DEDENT, END, INDENT, TokenId, TokenKind};
use crate::support::numbering::Mixer;
use std::collections::HashSet;
use std::hash::BuildHasherDefault;

/// A repair must let the parser take this many tokens, and this many more than a simpler one does.
const MARGIN: usize = 3;
/// The steps for all the errors of a text. Each may use a third of what is left, or else the least.
const POOL: usize = 900_000;
const LEAST_STEPS: usize = 10_000;
/// How many trials may run as far as the best one, beyond those steps.
const LONG_TRIALS: usize = 8;
/// Past this many tokens, trials look for each other only once in about this many bytes.
const MEETING_DISTANCE: usize = 32;
/// How many tokens may be inserted together with a deletion, unless that runs to the end of the text.
const MAX_INSERTED: usize = 24;
/// How often a completion may be refused and planned afresh.
const MAX_DETOURS: usize = 16;

/// Some tokens to delete, and some to put in their place.
#[derive(Clone, Default)]
pub(super) struct Edit {
    /// How many tokens before the error it stands.
    pub distance: usize,
    pub deleted: usize,
    pub inserted: Vec<TokenId>,
}

/// The kinds of edit at one place. Near the error, they are tried in this order.
#[derive(Clone, Copy, PartialEq)]
enum Edits {
    /// A keyword in the place of a word that is much like it.
    Misspellings,
    /// One token more, or one less.
    OneToken,
    Replacements,
    All,
}

/// Whether `word` is `keyword` with a letter changed, added or left out, or with two swapped.
#[inline]
fn is_misspelling(word: &str, keyword: &str) -> bool {
    let front = word.bytes().zip(keyword.bytes()).take_while(|(a, b)| a == b).count();
    let (word, keyword) = (&word.as_bytes()[front..], &keyword.as_bytes()[front..]);
    let back = word.iter().rev().zip(keyword.iter().rev()).take_while(|(a, b)| a == b).count();
    front + back >= 2
        && match (&word[..word.len() - back], &keyword[..keyword.len() - back]) {
            ([] | [_], [] | [_]) => true,
            ([a, b], [c, d]) => (a, b) == (d, c),
            _ => false,
        }
}

pub(super) struct Search {
    /// The tokens that one edit may insert, the likeliest first.
    candidates: Vec<TokenId>,
    pool: usize,
    /// The keys of the points that some trial has passed.
    passed: HashSet<u64, BuildHasherDefault<Mixer>>,
    /// Where the error is.
    offset: usize,
    /// The best edit, and how many tokens it lets the parser take from the error on; `usize::MAX` for all.
    best: Option<(Edit, usize)>,
}

impl Search {
    #[inline]
    pub fn new(machine: &Machine) -> Self {
        let grammar = &machine.parser.grammar;
        let rank = |id: TokenId| match (grammar.tokens[id].kind, grammar.tokens[id].name.as_str()) {
            (TokenKind::Terminal, "," | ";" | ")" | "]" | "}") => 0,
            (TokenKind::Ident, _) => 1,
            (TokenKind::Terminal, _) => 3,
            _ => 2,
        };
        // Neither of those two is of any use without the other.
        let is_alone = |&id: &TokenId| {
            id != END
                && grammar.tokens[id].kind.has_text()
                && !(grammar.is_line_token(id) && matches!(id, INDENT | DEDENT))
        };
        let candidates =
            (0..4).flat_map(|own| grammar.tokens.ids().filter(is_alone).filter(move |&id| rank(id) == own)).collect();
        Self { candidates, pool: POOL, passed: HashSet::default(), offset: 0, best: None }
    }

    #[inline]
    fn reach(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.1)
    }

    /// The edit for an error at the last of `points`, which may stand at any of them.
    #[inline]
    pub fn repair(&mut self, machine: &mut Machine, points: &[Point]) -> Option<Edit> {
        let (&last, start, extent) = (points.last()?, machine.steps, machine.extent());
        (self.offset, self.best) = (machine.read_anything(last).start, None);
        self.passed.clear();
        let (far, near) = points.split_at(points.len().saturating_sub(MARGIN));
        for &point in near {
            self.passed.insert(machine.key(point));
        }
        for edits in [Edits::Misspellings, Edits::OneToken, Edits::Replacements] {
            for (distance, &point) in near.iter().rev().enumerate() {
                self.try_single_edits(machine, point, distance, edits);
            }
        }
        // Several tokens that are missing here are likelier than a mistake far away.
        let completion = (self.reach() < usize::MAX).then(|| complete(machine, last));
        if let Some(completion) = &completion {
            self.try_insertions(machine, last, completion, 0, usize::MAX);
        }
        for (distance, &point) in (near.len()..).zip(far.iter().rev()) {
            let allowed = LEAST_STEPS.max(self.pool / 3).saturating_add(self.reach().saturating_mul(LONG_TRIALS));
            if self.reach() == usize::MAX || machine.steps - start > allowed {
                break;
            }
            self.passed.insert(machine.key(point));
            self.try_single_edits(machine, point, distance, Edits::All);
        }
        self.pool = self.pool.saturating_sub(machine.steps - start);
        if let Some(completion) = completion.filter(|_| self.reach() < MARGIN) {
            self.try_skipping(machine, last, &completion);
        }
        machine.shrink_to(extent);
        Some(self.best.take()?.0)
    }

    #[inline]
    fn try_single_edits(&mut self, machine: &mut Machine, point: Point, distance: usize, edits: Edits) {
        let (extent, next, grammar) = (machine.extent(), machine.read_anything(point), &machine.parser.grammar);
        let word = &machine.text[next.start..next.end];
        let is_tried = |&&token: &&TokenId| {
            edits != Edits::Misspellings
                || (grammar.is_spelt_terminal(token) && is_misspelling(word, &grammar.tokens[token].name))
        };
        let taken = Vec::from_iter(
            self.candidates
                .iter()
                .filter(is_tried)
                .filter_map(|&token| Some((token, machine.shift(point.heads, token)?))),
        );
        for deleted in usize::from(matches!(edits, Edits::Misspellings | Edits::Replacements))..2 {
            let Some((_, point)) = (if deleted == 0 { Some((next, point)) } else { machine.delete(point) }) else {
                break;
            };
            let next = machine.read_anything(point);
            if deleted == 1 && matches!(edits, Edits::OneToken | Edits::All) {
                self.try_edit(machine, point, &|| Edit { distance, deleted, inserted: Vec::new() });
            }
            for &(token, heads) in if deleted == 1 && edits == Edits::OneToken { &[][..] } else { &taken } {
                let cursor = machine.cursor_after(point.cursor, &[token], next);
                self.try_edit(machine, Point { cursor, heads }, &|| Edit { distance, deleted, inserted: vec![token] });
            }
        }
        machine.shrink_to(extent);
    }

    /// Tries each start of `completion` of up to `most` tokens at `point`, which follows `deleted` tokens.
    #[inline]
    fn try_insertions(
        &mut self,
        machine: &mut Machine,
        point: Point,
        completion: &Completion,
        deleted: usize,
        most: usize,
    ) {
        let (next, mut cursor) = (machine.read_anything(point), point.cursor);
        for (count, &heads) in completion.heads.iter().enumerate().take(most) {
            cursor = machine.cursor_after(cursor, &completion.tokens[count.saturating_sub(1)..count], next);
            self.try_edit(machine, Point { cursor, heads }, &|| Edit {
                distance: 0,
                deleted,
                inserted: completion.tokens[..count].to_vec(),
            });
        }
    }

    #[inline]
    fn try_skipping(&mut self, machine: &mut Machine, mut point: Point, completion: &Completion) {
        let (mut deleted, weak) = (0, self.best.take());
        while self.reach() < MARGIN
            && let Some((skipped, after)) = machine.delete(point)
        {
            (point, deleted, self.offset, self.best) = (after, deleted + 1, skipped.end, None);
            self.passed.clear();
            let is_at_end = machine.read_anything(point).token == END;
            self.try_insertions(machine, point, completion, deleted, if is_at_end { usize::MAX } else { MAX_INSERTED });
        }
        // Two mistakes can stand close together, and then a short repair is better than a long deletion.
        if self.reach() < MARGIN || weak.as_ref().is_some_and(|weak| weak.1 > 1 && deleted > weak.1 + MARGIN) {
            self.best = weak;
        }
    }

    /// Parses on from `point`, and keeps the edit that led there if it is the best so far.
    #[inline]
    fn try_edit(&mut self, machine: &mut Machine, mut point: Point, edit: &dyn Fn() -> Edit) {
        let (extent, mut reach, mut taken) = (machine.extent(), 0, 0);
        while self.reach() < usize::MAX
            && let Some((lexeme, next)) = machine.step(point)
        {
            let may_meet =
                taken < MEETING_DISTANCE || point.cursor.end / MEETING_DISTANCE != next.cursor.end / MEETING_DISTANCE;
            if lexeme.token == END {
                reach = usize::MAX;
                break;
            } else if may_meet && !self.passed.insert(machine.key(next)) {
                reach = 0;
                break;
            }
            reach += usize::from(lexeme.start >= self.offset && lexeme.start < lexeme.end);
            (point, taken) = (next, taken + 1);
        }
        machine.shrink_to(extent);
        let known = self.reach();
        if reach > known && (known < MARGIN || reach - known >= MARGIN) {
            self.best = Some((edit(), reach));
        }
    }
}

/// Tokens that lead towards the end of a text, and the stacks before and after each.
struct Completion {
    tokens: Vec<TokenId>,
    heads: Vec<Heads>,
}

#[inline]
fn complete(machine: &mut Machine, point: Point) -> Completion {
    let (parser, mut found) = (machine.parser, Completion { tokens: Vec::new(), heads: vec![point.heads] });
    let plan = |machine: &Machine, heads: Heads| {
        let plans = machine
            .tops(heads)
            .iter()
            .filter_map(|&top| parser.tables.completion(parser.exits(), &machine.stacks, top));
        plans.min_by_key(Vec::len)
    };
    let mut heads = point.heads;
    let mut planned = plan(machine, heads).unwrap_or_default();
    for _ in 0..MAX_DETOURS {
        for token in planned {
            let Some(next) = machine.shift(heads, token) else { break };
            heads = next;
            found.tokens.push(token);
            found.heads.push(heads);
        }
        if machine.shift(heads, END).is_some() {
            break;
        }
        // A lookahead has refused the plan, so the way out starts with another token.
        let ways = parser.grammar.tokens.ids().skip(1).filter_map(|token| {
            let next = machine.shift(heads, token)?;
            Some([vec![token], plan(machine, next)?].concat())
        });
        planned = ways.min_by_key(Vec::len).unwrap_or_default();
    }
    found
}
