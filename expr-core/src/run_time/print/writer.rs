//! Writes a tree from right to left, on an explicit stack.

use super::ForeignDisplay;
use super::brackets::{Placed, Placer};
use super::line::Line;
use super::marks::{Mark, Marks, TextId};
use super::plan::{Bans, Brackets, Kind, Lone, Op, Plan, Printer, Run, Separator};
use super::seating::{Original, Seating};
use crate::grammar::{Atom, ProductionId, SortId};
use crate::run_time::parse::Parser;
use crate::run_time::parse::outline::{Seat, ShortLexeme};
use crate::run_time::reflection::reflect::{Field, Reflect, ValueRef, Views};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Show,
    /// Shows the tree, and checks that each token reads back.
    Check,
    /// Shows the tree, and records the marks that `layout` needs.
    LayOut,
}

/// A tree to be written.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub tree: &'a dyn Reflect,
    pub sort: SortId,
    pub foreign: &'a [ForeignDisplay],
    pub purpose: Purpose,
    /// For each node, parents first and from right to left, whether it gets brackets in any case. It may be empty.
    pub kept: &'a [bool],
    /// With this, values are spelt as they are there, and the tokens are listed.
    pub original: Option<Original<'a>>,
}

#[derive(Clone)]
pub(super) struct Written {
    pub text: String,
    pub marks: Marks,
    /// The tokens, if the job has an original.
    pub lexemes: Vec<ShortLexeme>,
    /// Their seats, last first.
    pub seats: Vec<Seat>,
    /// A reason why the text does not denote the tree.
    pub problem: Option<String>,
    /// Whether the rules for brackets may have gone wrong, so that the text must be read back. That is so if a
    /// `!"x"` is still broken, or if brackets around an empty node have moved an edge. It is also so where a
    /// sort lacks brackets, and such a pair or a last separator might serve in their place.
    pub is_doubtful: bool,
    /// Whether a name is spelt as a soft keyword, and so may be read as that.
    pub has_soft_name: bool,
}

/// What is known of a node when the caller is asked whether to put brackets around it.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub tree: &'a dyn Reflect,
    pub production: ProductionId,
    /// How many nodes are above it.
    pub depth: usize,
    /// Whether its sort has brackets, and it is neither the root nor sure to get them.
    pub has_brackets: bool,
    /// Whether precedence or a `!"x"` asks for them.
    pub is_needed: bool,
    pub is_empty: bool,
    pub is_open: bool,
}

/// What the caller of [`Job::write`] may be asked to add.
#[derive(Clone, Copy)]
pub(super) enum Choice<'a> {
    Brackets(Candidate<'a>),
    /// A separator after the last of `length` elements, in a node of `production`.
    LastSeparator {
        production: ProductionId,
        length: usize,
    },
}

type Chooser<'c, 'a> = Option<&'c mut dyn FnMut(Choice<'a>) -> bool>;

impl<'a> Job<'a> {
    pub fn new(tree: &'a dyn Reflect, foreign: &'a [ForeignDisplay], purpose: Purpose) -> Self {
        Self { tree, sort: tree.__language().sort_of(tree), foreign, purpose, kept: &[], original: None }
    }

    /// The job of showing one node of the tree by itself.
    pub fn part(self, tree: &'a dyn Reflect, sort: SortId) -> Self {
        Self { tree, sort, purpose: Purpose::Show, kept: &[], original: None, ..self }
    }

    /// If there is a `choose`, it decides on the brackets of each node and on each last separator,
    /// parents first and from right to left.
    pub fn write(self, choose: Chooser<'_, 'a>) -> Written {
        let language = self.tree.__language();
        let printer = if self.purpose == Purpose::LayOut { Printer::of(language) } else { Printer::flat(language) };
        let (parser, placer) = (language.parser(), Placer { printer, views: Views::of(self.tree) });
        let mut writer = Writer {
            job: self,
            parser,
            placer,
            line: Line::new(&parser.lexer, placer.printer),
            escapes: Vec::new(),
            seating: self.original.map(Seating::new),
            next: 0,
            is_choosing: choose.is_some() || !self.kept.is_empty(),
            has_soft_name: false,
            problem: None,
            is_doubtful: false,
            breaks_limit: false,
        };
        writer.run(choose);
        let (mut lexemes, seats) =
            if let Some(own) = writer.seating { (own.lexemes, own.seats) } else { (Vec::new(), Vec::new()) };
        let (text, marks) = writer.line.finish(parser, self.sort, &mut lexemes);
        Written {
            text,
            marks,
            lexemes,
            seats,
            problem: writer.problem,
            is_doubtful: writer.is_doubtful,
            has_soft_name: writer.has_soft_name,
        }
    }
}

struct Frame<'a> {
    node: Placed<'a>,
    /// The ops that are still to be written.
    ops: &'a [Op],
    /// If the last of those is a sequence, how many of its elements have been written.
    elements: usize,
    brackets: Option<&'a Brackets>,
    grouping: Grouping,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    fn new(node: Placed<'a>) -> Self {
        Self { node, ops: &node.plan.ops, elements: 0, brackets: None, grouping: Grouping::Nothing }
    }
}

/// A node that needs a frame, and where it stands in its parent.
struct Child<'a> {
    tree: &'a dyn Reflect,
    plan: &'a Plan,
    /// The index of the op that writes it.
    op: usize,
    /// Whether it is the first thing that the op writes, and the last. It is `None` for a tree that stands for a type
    /// parameter, of which nothing is demanded.
    outermost: Option<[bool; 2]>,
}

/// What a node is to the layout.
#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Nothing,
    Group,
    /// A group that can be broken only inside brackets, which this text opens.
    Wrapped(TextId),
    /// A part of its parent's chain of operators.
    Link,
    /// The same, where the chain is indented already.
    IndentedLink,
}

pub(super) struct Writer<'a> {
    pub job: Job<'a>,
    pub parser: &'a Parser,
    pub placer: Placer<'a>,
    pub line: Line<'a>,
    /// The offsets of the escapes in the string that is being written.
    pub escapes: Vec<usize>,
    pub seating: Option<Seating<'a>>,
    /// The token at the front of the line.
    pub next: Bans,
    /// Whether the caller decides on each node's brackets.
    is_choosing: bool,
    pub problem: Option<String>,
    is_doubtful: bool,
    pub has_soft_name: bool,
    /// Whether the child that `next_child` has just found is outside the limit of its field.
    breaks_limit: bool,
}

impl<'a> Writer<'a> {
    fn run(&mut self, mut choose: Chooser<'_, 'a>) {
        let mut frames = Vec::with_capacity(16);
        let (root, mut kept) = (self.placer.alone(self.job.tree, self.job.sort), self.job.kept.iter());
        if let Some(choose) = &mut choose {
            choose(Choice::Brackets(Candidate {
                has_brackets: false,
                is_open: false,
                ..self.candidate(&root, 0, false)
            }));
        }
        frames.push(Frame::new(root));
        self.enter(&mut frames[0], kept.next() == Some(&true), None);
        while let (depth, Some(frame)) = (frames.len(), frames.last_mut()) {
            if let Some(Child { tree, plan, op, outermost }) = self.next_child(frame, &mut choose) {
                // The frame is completed in its place, since a copy of what has just been written is slow.
                frames.push(Frame::new(self.placer.with_plan(tree, plan)));
                let [.., parent, frame] = &mut frames[..] else { unreachable!("it has a parent") };
                let mut enclosed = std::mem::take(&mut self.breaks_limit);
                if !self.placer.printer.is_free {
                    if let Some(outermost) = outermost {
                        self.placer.constrain(&parent.node, op, outermost, &mut frame.node);
                    }
                    enclosed = enclosed || self.placer.needs_brackets(&frame.node, self.next);
                }
                if self.is_choosing {
                    let (mut candidate, is_kept) =
                        (self.candidate(&frame.node, depth, enclosed), kept.next() == Some(&true));
                    candidate.has_brackets &= !is_kept;
                    enclosed =
                        choose.as_mut().map_or(enclosed, |choose| choose(Choice::Brackets(candidate))) || is_kept;
                }
                self.enter(frame, enclosed, Some(parent));
            } else {
                if frame.grouping != Grouping::Nothing {
                    self.open_group(frame.grouping);
                }
                if let Some(brackets) = frame.brackets {
                    self.write_bracket(brackets, false);
                }
                if let Some(seating) = &mut self.seating {
                    seating.leave();
                }
                frames.pop();
            }
        }
    }

    fn candidate(&self, node: &Placed<'a>, depth: usize, is_needed: bool) -> Candidate<'a> {
        Candidate {
            tree: node.tree,
            production: self.parser.grammar.first_of_variant(node.plan.production),
            depth,
            has_brackets: self.placer.printer.brackets[node.plan.sort].is_some(),
            is_needed,
            is_empty: node.is_empty(),
            is_open: node.plan.is_open,
        }
    }

    #[inline(always)]
    fn enter(&mut self, frame: &mut Frame<'a>, enclosed: bool, parent: Option<&Frame>) {
        let node = &mut frame.node;
        if let Some(seating) = &mut self.seating {
            seating.enter();
        }
        if enclosed {
            self.is_doubtful |= node.is_empty();
            let pair = self.placer.printer.brackets[node.plan.sort].as_ref().unwrap_or_else(|| self.stand_in(node));
            self.write_bracket(pair, true);
            node.enclose();
            frame.brackets = Some(pair);
        }
        if node.plan.has_breaks && self.job.purpose == Purpose::LayOut {
            frame.grouping = self.close_group(node.plan, enclosed, parent);
        }
    }

    #[inline(never)]
    fn write_bracket(&mut self, pair: &Brackets, closes: bool) {
        self.mark_if(pair.has_breaks && closes, Mark::Close);
        if let Some(seating) = &mut self.seating {
            seating.brackets = Some(closes);
        }
        self.fixed(if closes { &pair.close } else { &pair.open });
        if let Some(seating) = &mut self.seating {
            seating.brackets = None;
        }
        self.mark_if(pair.has_breaks && !closes, Mark::Open);
    }

    /// Marks the end of a node that has breaks, unless it continues the chain of its `parent`.
    #[inline(never)]
    fn close_group(&mut self, plan: &Plan, enclosed: bool, parent: Option<&Frame>) -> Grouping {
        if let Some(parent) =
            parent.filter(|parent| !enclosed && plan.chain.is_some() && parent.node.plan.sort == plan.sort)
            && let Some(side) = parent.node.ends.iter().position(|&end| end == parent.ops.len())
            && parent.node.plan.chain == plan.chain
        {
            let is_indented = parent.node.plan.indents_operand[side] || parent.grouping == Grouping::IndentedLink;
            return if is_indented { Grouping::IndentedLink } else { Grouping::Link };
        }
        let wrap = self.placer.printer.brackets[plan.sort].as_ref().and_then(|pair| pair.wrap);
        let wrap = wrap.filter(|_| plan.has_bare_breaks && !enclosed);
        if let Some([_, close]) = wrap {
            self.line.mark(Mark::Unwrap(close));
        }
        self.line.mark(Mark::Close);
        wrap.map_or(Grouping::Group, |[open, _]| Grouping::Wrapped(open))
    }

    #[inline(never)]
    fn open_group(&mut self, grouping: Grouping) {
        self.mark_if(matches!(grouping, Grouping::Group | Grouping::Wrapped(_)), Mark::Open);
        if let Grouping::Wrapped(open) = grouping {
            self.line.mark(Mark::Wrap(open));
        }
    }

    #[cold]
    fn stand_in(&mut self, node: &Placed) -> &'a Brackets {
        let grammar = &self.parser.grammar;
        let (sort, name) = (&grammar.sorts[node.plan.sort].name, &grammar.productions[node.plan.production].name);
        self.problem.get_or_insert_with(|| {
            format!("`{name}` needs brackets where it stands, and `{sort}` has none, such as `_ = \"(\" {sort} \")\";`")
        });
        self.is_doubtful |= self.placer.printer.can_enclose_empty_node || self.placer.printer.has_trailing;
        &self.placer.printer.parentheses
    }

    #[inline(never)]
    fn is_outside_limit(&mut self, parent: &Plan, op: &Op, child: &Plan) -> bool {
        let grammar = &self.parser.grammar;
        let (outer, inner) = (&grammar.productions[parent.production], &grammar.productions[child.production]);
        let (Kind::Value(field, _) | Kind::Sequence(field, ..)) = op.kind else { return false };
        if outer.limit(field).is_none_or(|limit| limit.allows(inner)) {
            return false;
        }
        let sort = &grammar.sorts[child.sort];
        if sort.brackets.is_empty() {
            self.problem.get_or_insert_with(|| {
                format!(
                    "the limits of `{}` do not allow `{}` where it stands, and `{}` has no brackets",
                    outer.name, inner.name, sort.name
                )
            });
        }
        true
    }

    /// Writes up to the node's next child, or else to its start.
    #[inline(always)]
    fn next_child(&mut self, frame: &mut Frame<'a>, choose: &mut Chooser<'_, 'a>) -> Option<Child<'a>> {
        let (node, mut ops) = (&frame.node, frame.ops);
        // These tests are quicker than the jump that a `match` would make.
        while let Some((op, earlier)) = ops.split_last() {
            if let (Kind::Run(run), None) = (&op.kind, op.guard) {
                self.write_run(run);
            } else if let Kind::Value(field, atom) = op.kind {
                if let Field::One(item) = &node.tree.__field(field) {
                    if let Some((tree, plan)) = self.value(node, op, item, atom) {
                        frame.ops = earlier;
                        let outermost = matches!(atom, Atom::Sort(_)).then_some([true; 2]);
                        return Some(Child { tree, plan, op: earlier.len(), outermost });
                    }
                } else {
                    self.mark_if(true, Mark::Empty);
                }
            } else if let Kind::Sequence(field, atom, ref separator) = op.kind {
                if let Field::Many(elements) = node.tree.__field(field)
                    && let length @ 1.. = elements.len()
                {
                    for done in std::mem::take(&mut frame.elements)..length {
                        let is_separated = if done > 0 {
                            self.fixed(&separator.between);
                            true
                        } else {
                            self.end_sequence(node.plan, separator, length, choose)
                        };
                        if let Some((tree, plan)) = self.value(node, op, &elements.get(length - done - 1), atom) {
                            (frame.ops, frame.elements) = (ops, done + 1);
                            let [before, after] = separator.is_enclosed;
                            let outermost = [done + 1 == length && !before, !is_separated && !after];
                            let outermost = matches!(atom, Atom::Sort(_)).then_some(outermost);
                            return Some(Child { tree, plan, op: earlier.len(), outermost });
                        }
                    }
                    self.fixed(&separator.around[0]);
                } else {
                    self.mark_if(true, Mark::Empty);
                }
            } else if node.has(op)
                && !(frame.grouping == Grouping::IndentedLink
                    && matches!(op.kind, Kind::Mark(Mark::Indent | Mark::Dedent)))
            {
                self.fixed_op(op);
            }
            ops = earlier;
        }
        None
    }

    /// Writes what follows the last of `length` elements, and tells whether that is a separator.
    #[inline(always)]
    fn end_sequence(
        &mut self,
        plan: &Plan,
        separator: &Separator,
        length: usize,
        choose: &mut Chooser<'_, 'a>,
    ) -> bool {
        let choice = Choice::LastSeparator { production: plan.production, length };
        let is_separated = !separator.last.is_empty() && choose.as_mut().is_some_and(|choose| choose(choice));
        if !is_separated {
            separator.end_marks.iter().for_each(|&mark| self.mark_if(true, mark));
        }
        self.fixed(if is_separated { &separator.last } else { &separator.around[1] });
        is_separated
    }

    /// Writes a value in a field of `node`, unless it is a tree that needs a frame. Then it gives that, with its plan.
    #[inline(always)]
    fn value(
        &mut self,
        node: &Placed<'a>,
        op: &Op,
        item: &ValueRef<'a>,
        atom: Atom,
    ) -> Option<(&'a dyn Reflect, &'a Plan)> {
        let (tree, sort) = match (item, atom) {
            (&ValueRef::Tree(tree), Atom::Sort(sort)) => (tree, sort),
            (_, Atom::Token(token)) if self.plain_leaf(item, token) => return None,
            _ => return self.rare_value(node, op, item, atom),
        };
        let plan = self.placer.plan(tree, sort);
        self.breaks_limit = node.plan.has_limits && self.is_outside_limit(node.plan, op, plan);
        // Half of all nodes are one token, and need no frame.
        match plan.lone {
            _ if self.breaks_limit || self.is_choosing => {}
            Lone::Token(token) => {
                if let Some(seating) = &mut self.seating {
                    seating.pass();
                }
                if matches!(&tree.__field(0), Field::One(own) if self.plain_leaf(own, token)) {
                    return None;
                }
            }
            Lone::Terminal if self.seating.is_none() => {
                self.several(&plan.ops);
                return None;
            }
            _ => {}
        }
        Some((tree, plan))
    }

    /// Does the same for what stands for a type parameter, and for a token that is not plain.
    #[inline(never)]
    fn rare_value(
        &mut self,
        node: &Placed<'a>,
        op: &Op,
        item: &ValueRef<'a>,
        atom: Atom,
    ) -> Option<(&'a dyn Reflect, &'a Plan)> {
        match (self.placer.views.resolve(*item), atom) {
            (value @ ValueRef::Tree(_), Atom::Sort(_)) => self.value(node, op, &value, atom),
            (ValueRef::Tree(tree), _) => Some((tree, self.placer.plan(tree, tree.__language().sort_of(tree)))),
            (value, Atom::Token(token)) => {
                // Any other value has been tried already.
                if !(matches!(item, ValueRef::Any(_)) && self.plain_leaf(&value, token)) {
                    self.any_leaf(node, *item, value, token);
                }
                None
            }
            (_, Atom::Sort(_)) => unreachable!("a field of a sort holds a tree"),
        }
    }

    #[inline(always)]
    fn fixed(&mut self, ops: &[Op]) {
        match ops {
            [] => {}
            [Op { kind: Kind::Run(run), .. }] => self.write_run(run),
            _ => self.several(ops),
        }
    }

    #[inline(never)]
    fn several(&mut self, ops: &[Op]) {
        for op in ops.iter().rev() {
            self.fixed_op(op);
        }
    }

    #[inline(always)]
    fn write_run(&mut self, run: &Run) {
        self.line.prepend_run(run);
        if let Some(seating) = &mut self.seating {
            seating.add_run(run, self.line.length());
        }
        self.next = run.first.unwrap_or(self.next);
    }

    #[inline(never)]
    fn fixed_op(&mut self, op: &Op) {
        match &op.kind {
            Kind::Run(run) => self.write_run(run),
            &Kind::Mark(mark) => {
                if matches!(mark, Mark::Break | Mark::Hard) {
                    self.line.put(self.placer.printer.blank.as_bytes());
                }
                self.line.mark(mark);
            }
            Kind::Not(ban) => self.is_doubtful |= ban & self.next != 0,
            Kind::Value(..) | Kind::Sequence(..) => {}
        }
    }

    #[inline(always)]
    fn mark_if(&mut self, wanted: bool, mark: Mark) {
        if wanted && self.job.purpose == Purpose::LayOut {
            self.line.mark(mark);
        }
    }
}
