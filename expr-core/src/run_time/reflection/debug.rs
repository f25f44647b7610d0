//! `Debug`, which writes what the derive would, but keeps its work on a stack of its own.

use super::reflect::{Field, Reflect, ValueRef, Views};
use std::any::Any;
use std::fmt::{self, Debug, Formatter};

/// Gives a value its `Debug`, if it has the type of one type parameter.
pub type ForeignDebug = fn(&dyn Any) -> Option<&dyn Debug>;

/// The [`ForeignDebug`] of `T`.
pub fn foreign_debug<T: Any + Debug>(value: &dyn Any) -> Option<&dyn Debug> {
    value.downcast_ref::<T>().map(|value| value as _)
}

#[derive(Clone, Copy, PartialEq)]
enum Brackets {
    Round,
    Square,
    Curly,
}

enum Task<'a> {
    /// Write a field, inside this many layers of `Some`.
    Field(Field<'a>, usize),
    /// Write what stands before an entry. This has its label, and tells whether it is the first.
    Entry(Option<&'a str>, bool),
    Data(&'a dyn Debug),
    Close(Brackets),
}

struct Writer<'a, 'f> {
    f: &'a mut Formatter<'f>,
    views: Views,
    foreign: &'a [ForeignDebug],
    tasks: Vec<Task<'a>>,
    depth: usize,
}

/// Writes a tree.
///
/// # Errors
/// If the formatter fails.
pub fn debug(tree: &dyn Reflect, f: &mut Formatter, foreign: &[ForeignDebug]) -> fmt::Result {
    let mut writer = Writer { f, views: Views::of(tree), foreign, tasks: Vec::new(), depth: 0 };
    writer.item(ValueRef::Tree(tree))?;
    while let Some(task) = writer.tasks.pop() {
        match task {
            Task::Field(field, layers) => writer.field(field, layers)?,
            Task::Entry(label, first) => {
                writer.separate(if first { "" } else { "," }, if first { "" } else { ", " })?;
                label.map_or(Ok(()), |label| write!(writer.f, "{label}: "))?;
            }
            Task::Data(data) => writer.outsider(data)?,
            Task::Close(brackets) => {
                writer.depth -= 1;
                writer.separate(",", if brackets == Brackets::Curly { " " } else { "" })?;
                writer.f.write_str([")", "]", "}"][brackets as usize])?;
            }
        }
    }
    Ok(())
}

impl<'a> Writer<'a, '_> {
    /// Writes `before_break` and a new line, or in the one-line form `flat`.
    fn separate(&mut self, before_break: &str, flat: &str) -> fmt::Result {
        if !self.f.alternate() {
            return self.f.write_str(flat);
        }
        writeln!(self.f, "{before_break}")?;
        for _ in 0..self.depth {
            self.f.write_str("    ")?;
        }
        Ok(())
    }

    /// Opens brackets that hold at least one entry.
    fn open(&mut self, brackets: Brackets, mut entries: Vec<(Option<&'a str>, Task<'a>)>) -> fmt::Result {
        self.depth += 1;
        self.tasks.push(Task::Close(brackets));
        while let Some((label, task)) = entries.pop() {
            self.tasks.push(task);
            self.tasks.push(Task::Entry(label, entries.is_empty()));
        }
        self.f.write_str(["(", "[", if self.f.alternate() { " {" } else { " { " }][brackets as usize])
    }

    fn field(&mut self, field: Field<'a>, layers: usize) -> fmt::Result {
        match field {
            _ if layers > 0 => {
                self.f.write_str("Some")?;
                self.open(Brackets::Round, vec![(None, Task::Field(field, layers - 1))])
            }
            Field::One(item) => self.item(item),
            Field::Many(elements) if elements.len() == 0 => self.f.write_str("[]"),
            Field::Many(elements) => {
                let mut entries = Vec::with_capacity(elements.len());
                for index in 0..elements.len() {
                    entries.push((None, Task::Field(Field::One(elements.get(index)), 0)));
                }
                self.open(Brackets::Square, entries)
            }
            Field::Flag(is_set, _) => is_set.fmt(self.f),
            Field::Span(span) => span.fmt(self.f),
            Field::Absent(_) | Field::End => self.f.write_str("None"),
        }
    }

    fn item(&mut self, item: ValueRef<'a>) -> fmt::Result {
        match self.views.resolve(item) {
            ValueRef::Tree(tree) => self.tree(tree),
            ValueRef::Int(value) => value.fmt(self.f),
            ValueRef::Bool(value) => value.fmt(self.f),
            ValueRef::Float(value) => value.fmt(self.f),
            ValueRef::Text(value) => value.fmt(self.f),
            ValueRef::Opaque(value) => self.outsider(value),
            ValueRef::Any(value) => {
                self.foreign.iter().find_map(|debug| debug(value)).map_or(Ok(()), |value| self.outsider(value))
            }
        }
    }

    fn outsider(&mut self, value: &dyn Debug) -> fmt::Result {
        if self.f.alternate() {
            self.f.write_str(&format!("{value:#?}").replace('\n', &format!("\n{}", "    ".repeat(self.depth))))
        } else {
            value.fmt(self.f)
        }
    }

    fn tree(&mut self, tree: &'a dyn Reflect) -> fmt::Result {
        let grammar = &tree.__language().parser().grammar;
        let production = &grammar.productions[grammar.sorts[tree.__sort()].variants[tree.__variant()]];
        self.f.write_str(&production.name)?;
        let mut entries = Vec::new();
        let mut add = |layers: usize| {
            let (index, field) = (entries.len(), tree.__field(entries.len()));
            let label =
                (!production.labels.is_empty()).then(|| production.labels.get(index).map_or("span", String::as_str));
            entries.push((label, Task::Field(field, if let Field::Absent(layer) = field { layer } else { layers })));
        };
        for field in production.fields() {
            add(field.options);
        }
        if grammar.spans {
            add(0);
        }
        if let Some(data) = tree.__data() {
            entries.push(((!production.labels.is_empty()).then_some("data"), Task::Data(data)));
        }
        if entries.is_empty() {
            return Ok(());
        }
        self.open(if production.labels.is_empty() { Brackets::Round } else { Brackets::Curly }, entries)
    }
}
