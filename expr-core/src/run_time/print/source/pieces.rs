//! Chooses the tokens and gaps of a reprinted text, each from the source or from the printer's text.
//!
//! A node that is patched keeps its *runs*: its own tokens between two children, with their gaps. Where a sequence has
//! grown, a run of the source serves as the model for the new separator.

use super::document::Document;
use super::matching::{Child, Matching, Origin, children};
use crate::grammar::Grammar;
use crate::run_time::parse::outline::Item;
use std::ops::Range;

/// The numbers are indices of tokens, gaps and comments.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Source(usize),
    Printed(usize),
    /// The gap of the printer, which serves if the source has none.
    PrintedGap(usize),
    /// The source's tokens from the first up to the second, which are a subtree that is copied.
    Copied(usize, usize),
    /// A gap of the source, with those of its comments that have not gone elsewhere.
    OwnGap(usize),
    /// The white space of a gap of the source.
    ModelGap(usize),
    /// The comments of a gap that is gone.
    Orphans(usize),
    /// Those comments of a gap that end the line of the token before it.
    Trailing(usize),
    /// A comment that has moved with its element.
    Carried(usize),
    /// A node starts, which the printer starts with this token. If it has moved, this is its first token in the source.
    Enter(usize, Option<usize>),
    Leave,
}

enum Task {
    Add(Piece),
    Visit(usize),
}

pub(super) struct Chooser<'a> {
    pub grammar: &'a Grammar,
    pub source: &'a Document<'a>,
    pub printed: &'a Document<'a>,
    pub matching: &'a Matching,
    /// For each item, the one in the source whose brackets it gets.
    pub brackets: &'a [Option<usize>],
    /// Whether the source's runs may stand for the printer's, although their tokens differ.
    pub trusts_runs: bool,
    pub carries_comments: bool,
}

/// One node in one of the two texts.
struct Node<'a> {
    document: &'a Document<'a>,
    tokens: Range<usize>,
    children: Vec<Child>,
    /// The size of each field; 0 for one that has none.
    sizes: Vec<usize>,
}

#[inline]
pub(super) fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl<'a> Node<'a> {
    #[inline]
    fn new(grammar: &Grammar, document: &'a Document, index: usize) -> Self {
        let item = &document.outline.items[index];
        let (fields, mut own) = (
            item.production.iter().flat_map(|&id| grammar.productions[id].fields()),
            document.outline.sizes(item).iter(),
        );
        let sizes = fields.map(|field| if field.has_size() { own.next().copied().unwrap_or(0) } else { 0 }).collect();
        Self { document, tokens: wide(&item.inner), children: children(grammar, &document.outline, index), sizes }
    }

    /// The tokens before the child with this index, or after the last.
    #[inline]
    fn run(&self, index: usize) -> Range<usize> {
        let outer = |child: &Child| wide(&self.document.outline.items[child.1].outer);
        let start = index.checked_sub(1).map_or(self.tokens.start, |before| outer(&self.children[before]).end);
        start..self.children.get(index).map_or(self.tokens.end, |next| outer(next).start)
    }

    /// What decides the tokens of a run: the fields on its two sides, and the sizes of those between them.
    #[inline]
    fn setting(&self, run: usize) -> (usize, usize, &[usize]) {
        let after = run.checked_sub(1).map_or(0, |before| self.children[before].0 + 1);
        let next = self.children.get(run).map_or(self.sizes.len(), |next| next.0);
        (after, next, self.sizes.get(after..next).unwrap_or_default())
    }

    /// Whether a gap lies inside the node, and not at its edge.
    #[inline]
    fn holds(&self, gap: usize) -> bool {
        self.tokens.start < gap && gap < self.tokens.end
    }
}

impl Chooser<'_> {
    #[inline]
    pub fn pieces(&self) -> Vec<Piece> {
        let (root, end) = (self.printed.outline.items.len() - 1, self.source.outline.lexemes.len());
        let mut todo =
            vec![Task::Add(Piece::OwnGap(end)), Task::Visit(root), Task::Add(Piece::OwnGap(self.source.next_spelt(0)))];
        let mut pieces = Vec::new();
        while let Some(task) = todo.pop() {
            match task {
                Task::Add(piece) => pieces.push(piece),
                Task::Visit(item) => {
                    let first = todo.len();
                    self.visit(item, &mut todo);
                    todo[first..].reverse();
                }
            }
        }
        pieces
    }

    #[inline]
    fn visit(&self, item: usize, out: &mut Vec<Task>) {
        let (own, origin) = (&self.printed.outline.items[item], self.matching.origins[item]);
        let (inner, outer) = (wide(&own.inner), wide(&own.outer));
        let carried = origin.item().filter(|_| self.carries_comments && self.matching.is_reordered[item]);
        let [above, beside] = carried.map_or([0..0, 0..0], |from| self.attached_comments(from));
        let printed = |tokens: Range<usize>| {
            tokens.flat_map(|token| [Piece::PrintedGap(token), Piece::Printed(token)]).map(Task::Add)
        };
        let moved = origin.item().filter(|&from| self.matching.slots[item] != Some(from));
        let old = |from: usize| &self.source.outline.items[from];
        out.extend(above.map(|comment| Task::Add(Piece::Carried(comment))));
        out.push(Task::Add(Piece::PrintedGap(outer.start)));
        // The comments inside brackets that are gone stay beside the phrase.
        let bare =
            [self.matching.slots[item], moved.filter(|&from| !self.matching.is_slot[from])].into_iter().flatten();
        let bare = bare.filter(|&from| self.brackets[item] != Some(from)).map(old);
        out.extend(
            bare.clone()
                .flat_map(|from| wide(&(from.outer.start + 1..from.inner.start + 1)))
                .map(|gap| Task::Add(Piece::Orphans(gap))),
        );
        match self.brackets[item].map(old) {
            Some(from) => out.extend(
                wide(&(from.outer.start..from.inner.start))
                    .flat_map(|token| [Piece::Source(token), Piece::OwnGap(token + 1)])
                    .map(Task::Add),
            ),
            None => out.extend(printed(outer.start..inner.start).chain([Task::Add(Piece::PrintedGap(inner.start))])),
        }
        out.push(Task::Add(Piece::Enter(inner.start, moved.map(|from| old(from).inner.start as usize))));
        match origin {
            Origin::Copy(from) => {
                let tokens = wide(&old(from).inner);
                out.push(Task::Add(Piece::Copied(tokens.start, tokens.end)));
            }
            Origin::Patch(from) => self.patch(
                &Node::new(self.grammar, self.source, from),
                &Node::new(self.grammar, self.printed, item),
                out,
            ),
            Origin::New => {
                let node = Node::new(self.grammar, self.printed, item);
                for run in 0..=node.children.len() {
                    out.extend(printed(node.run(run)).chain(node.children.get(run).map(|child| Task::Visit(child.1))));
                }
            }
        }
        out.push(Task::Add(Piece::Leave));
        out.extend(
            bare.flat_map(|from| wide(&(from.inner.end..from.outer.end))).map(|gap| Task::Add(Piece::Orphans(gap))),
        );
        match self.brackets[item].map(old) {
            Some(from) => out.extend(
                wide(&(from.inner.end..from.outer.end))
                    .flat_map(|token| [Piece::OwnGap(token), Piece::Source(token)])
                    .map(Task::Add),
            ),
            None => out.extend(printed(inner.end..outer.end)),
        }
        out.extend(beside.map(|comment| Task::Add(Piece::Carried(comment))));
    }

    /// For an element that starts its line, the comments right above it, and those at the end of its last line.
    #[inline]
    fn attached_comments(&self, item: usize) -> [Range<usize>; 2] {
        let (source, tokens) = (self.source, wide(&self.source.outline.items[item].outer));
        let (first, next) = (source.next_spelt(tokens.start), source.next_spelt(tokens.end));
        if first >= tokens.end || source.line_ends[first] == 0 {
            return [0..0, 0..0];
        }
        // What stands at the top of a file is about all of it.
        let (all, mut gap_below) = (source.comments_in(first), usize::from(source.line_ends[first]));
        let is_attached = |&index: &usize| {
            let before = source.comments[index].line_ends_before;
            first > 0 && before > 0 && std::mem::replace(&mut gap_below, before) == 1
        };
        let above = all.end - all.rev().take_while(is_attached).count();
        let is_separator = matches!(source.token(next), "," | ";")
            && source.outline.items[source.outline.seats[next].owner() as usize].first as usize <= item
            && source.line_ends[next] == 0
            && source.comments_in(next).is_empty();
        let beside = trailing_comments(source, if is_separator { source.next_spelt(next + 1) } else { next });
        [above..source.comments_in(first).end, beside]
    }

    #[inline]
    fn patch(&self, old: &Node, new: &Node, out: &mut Vec<Task>) {
        let place = |child: &Child| old.children.binary_search_by_key(&self.matching.slots[child.1]?, |own| own.1).ok();
        // The comments of the source's runs before this one have been placed.
        let mut done = 0;
        for run in 0..=new.children.len() {
            let (tokens, setting) = (new.run(run), new.setting(run));
            // The source's runs after the child on the left, and before the one on the right.
            let left = if run == 0 { Some(0) } else { place(&new.children[run - 1]).map(|own| own + 1) };
            let right = new.children.get(run).map_or(Some(old.children.len()), place);
            let first_of_field = old.children.partition_point(|own| own.0 < setting.1);
            let fits = |&model: &usize| {
                // The printer's run is longer if it needs a last separator.
                model <= old.children.len()
                    && old.setting(model) == setting
                    && (tokens.len() <= old.run(model).len() || old.sizes == new.sizes)
            };
            let model = [right, left, Some(done), done.checked_sub(1), Some(first_of_field), Some(first_of_field + 1)]
                .into_iter()
                .flatten()
                .find(fits);
            let first = out.len();
            let mut add = |piece| out.push(Task::Add(piece));
            add(Piece::PrintedGap(tokens.start));
            match model.filter(|_| self.trusts_runs) {
                Some(model) => {
                    for token in old.run(model).start..=old.run(model).end {
                        if old.holds(token) {
                            add(if Some(model) == right { Piece::OwnGap(token) } else { Piece::ModelGap(token) });
                        }
                        if token < old.run(model).end {
                            add(Piece::Source(token));
                        }
                    }
                }
                None => self.rewrite_run(old, [left, right], tokens.clone(), &mut add),
            }
            let is_between_elements = setting.0 == setting.1 + 1;
            if model.is_none() && is_between_elements && first_of_field < old.children.len() {
                // A second element starts a line if the first does.
                let gap = self.source.next_spelt(old.run(first_of_field).end);
                if self.source.line_ends[gap] > 0 && !self.source.gap(gap).is_empty() {
                    add(Piece::ModelGap(gap));
                }
            }
            let gaps_around = |gone: usize| {
                let Item { inner, outer, .. } = &self.source.outline.items[old.children[gone].1];
                (old.run(gone).start..=inner.start as usize).chain(wide(&(inner.end..outer.end)))
            };
            let gone = (done..right.unwrap_or(done)).flat_map(gaps_around).filter(|&gap| old.holds(gap));
            // The comments around elements that are gone go before the next element, or else after the last separator.
            let leads_on = old.children.get(done).is_some_and(|first_gone| first_gone.0 == setting.1);
            let is_closer = |task: &Task| match *task {
                Task::Add(Piece::Source(token)) => !matches!(self.source.token(token), "," | ";"),
                Task::Add(Piece::Printed(token)) => !matches!(self.printed.token(token), "," | ";"),
                _ => false,
            };
            let place = out[first..]
                .iter()
                .position(is_closer)
                .filter(|_| !leads_on)
                .map_or(out.len(), |closer| first + closer);
            out.splice(place..place, gone.map(|gap| Task::Add(Piece::Orphans(gap))));
            match (left, right) {
                (_, Some(right)) => {
                    // Comments that were inside a node stay before its last token.
                    let is_token = |task: &Task| matches!(task, Task::Add(Piece::Source(_) | Piece::Printed(_)));
                    let last = out[first..].iter().rposition(is_token).filter(|_| run == new.children.len());
                    let (place, gaps) =
                        (last.map_or(out.len(), |last| first + last), old.run(right).start..=old.run(right).end);
                    out.splice(
                        place..place,
                        gaps.filter(|&gap| old.holds(gap)).map(|gap| Task::Add(Piece::Orphans(gap))),
                    );
                    done = right + 1;
                }
                // A comment at the end of a line stays with the element there, and not with a new one after it.
                (Some(left), None) if is_between_elements => {
                    let start = old.run(left).start;
                    let same = old.run(left).zip(tokens).take_while(|&(old, new)| self.is_same_token(old, new)).count();
                    (start..=start + same)
                        .for_each(|gap| out.push(Task::Add(Piece::Trailing(self.source.next_spelt(gap)))));
                }
                _ => {}
            }
            out.extend(new.children.get(run).map(|child| Task::Visit(child.1)));
        }
    }

    #[inline]
    fn is_same_token(&self, old: usize, new: usize) -> bool {
        self.source.outline.lexemes[old].token == self.printed.outline.lexemes[new].token
    }

    /// Adds the printer's `tokens`. Those that start the source's run on the left, or end that on the right, are kept.
    #[inline]
    fn rewrite_run(
        &self,
        old: &Node,
        [left, right]: [Option<usize>; 2],
        tokens: Range<usize>,
        add: &mut dyn FnMut(Piece),
    ) {
        let [left, mut right] = [left, right].map(|run| run.map_or(0..0, |run| old.run(run)));
        let is_same = |&(old, new): &(usize, usize)| self.is_same_token(old, new);
        let front = left.clone().zip(tokens.clone()).take_while(is_same).count();
        let is_one_run = left == right;
        right.start += if is_one_run { front } else { 0 };
        let back = right.clone().rev().zip((tokens.start + front..tokens.end).rev()).take_while(is_same).count();
        for (index, token) in tokens.clone().enumerate() {
            add(Piece::PrintedGap(token));
            let from_end = tokens.len() - index;
            if index < front {
                old.holds(left.start + index).then(|| add(Piece::OwnGap(left.start + index)));
                add(Piece::Source(left.start + index));
            } else if from_end <= back {
                add(Piece::Source(right.end - from_end));
                old.holds(right.end - from_end + 1).then(|| add(Piece::OwnGap(right.end - from_end + 1)));
            } else {
                add(Piece::Printed(token));
            }
        }
        if is_one_run && front == tokens.len() && right.is_empty() && old.holds(right.end) {
            add(Piece::OwnGap(right.end));
        }
    }
}

/// The comments of a gap that stand on the line of the token before it, if the line ends in that gap.
#[inline]
pub(super) fn trailing_comments(source: &Document, gap: usize) -> Range<usize> {
    let all = source.comments_in(gap);
    let count = source.comments[all.clone()].iter().take_while(|comment| comment.line_ends_before == 0).count();
    all.start..all.start + if count > 0 && source.comments[all.start + count - 1].ends_line { count } else { 0 }
}
