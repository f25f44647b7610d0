//! What could stand in the place of a node. An edit need not be simpler, or have a text: the search checks both.

use super::draft::{Draft, Filling, Value};
use crate::grammar::{Atom, FieldType, Grammar, ProductionId, Token, TokenKind};
use crate::lex::literal::{self, Literal};
use crate::run_time::values::Seq;
use std::collections::HashMap;

/// A kind of edit. proptest allows only so many trials, so those that can take the most away come first.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// The simplest tree of the sort, a subtree, or the node with fewer elements and optional parts.
    Prune,
    /// Another production, over some of the same values or of the nearest subtrees of the same sort.
    Recast,
    /// The node with a smaller number or a shorter text.
    Respell,
}

impl Stage {
    pub const FIRST: Self = Self::Prune;

    #[inline]
    pub fn next(self) -> Option<Self> {
        match self {
            Self::Prune => Some(Self::Recast),
            Self::Recast => Some(Self::Respell),
            Self::Respell => None,
        }
    }
}

pub(super) struct Editor {
    grammar: &'static Grammar,
    /// A value for a field that an edit adds. For a sort, it is the simplest tree.
    fillers: HashMap<Atom, Value>,
}

impl Editor {
    #[inline]
    pub fn new(grammar: &'static Grammar, tree: &Draft) -> Self {
        let mut fillers = HashMap::new();
        for (id, token) in grammar.tokens.entries() {
            fillers.extend(example(token).map(|value| (Atom::Token(id), value)));
        }
        // An example may be a keyword, but the tokens of the tree are known to have a text.
        let tokens = tree.nodes().flat_map(Draft::values).filter(|(atom, _)| atom.sort().is_none());
        fillers.extend(tokens.map(|(atom, value)| (atom, value.clone())));
        let (mut editor, mut changed) = (Self { grammar, fillers }, true);
        while std::mem::take(&mut changed) {
            for &production in grammar.sorts.iter().flat_map(|sort| &sort.variants) {
                let Some(node) = editor.made(production, Vec::new()) else { continue };
                let known = editor.fillers.get(&Atom::Sort(node.sort)).and_then(Value::tree);
                if known.is_none_or(|known| node.complexity() < known.complexity()) {
                    editor.fillers.insert(Atom::Sort(node.sort), Value::Tree(node));
                    changed = true;
                }
            }
        }
        editor
    }

    #[inline]
    pub fn edits(&self, node: &Draft, stage: Stage) -> Vec<Draft> {
        let mut edits = Vec::new();
        match stage {
            Stage::Prune => {
                edits.extend(self.fillers.get(&Atom::Sort(node.sort)).and_then(Value::tree).cloned());
                edits.extend(node.nodes().skip(1).filter(|below| below.sort == node.sort).cloned());
                refill(node, &mut edits, &shorter);
            }
            Stage::Recast => {
                let own: Vec<_> = node.values().collect();
                let nearest: Vec<_> = node.nearest_of_sort().map(|value| (Atom::Sort(node.sort), value)).collect();
                for &production in &self.grammar.sorts[node.sort].variants {
                    edits.extend(self.made(production, Vec::new()));
                    for values in [&own, &nearest] {
                        edits.extend(
                            (0..values.len()).filter_map(|first| self.made(production, values[first..].to_vec())),
                        );
                        edits.extend(values.iter().filter_map(|&value| self.made(production, vec![value])));
                    }
                }
            }
            Stage::Respell => refill(node, &mut edits, &|field| self.respelt(field)),
        }
        edits
    }

    /// A node of `production`. Each field takes the first of `spare` that fits it, or else as little as it can.
    #[inline]
    fn made(&self, production: ProductionId, mut spare: Vec<(Atom, &Value)>) -> Option<Draft> {
        let own = &self.grammar.productions[production];
        let filling = |kind: FieldType| {
            let value = match spare.iter().position(|(atom, _)| *atom == kind.atom) {
                Some(index) => spare.remove(index).1,
                None if kind.may_hold_nothing() => return Some(Filling { kind, size: 0, values: Vec::new() }),
                None => self.fillers.get(&kind.atom)?,
            };
            Some(Filling { kind, size: kind.options + usize::from(kind.sequence), values: vec![value.clone()] })
        };
        Some(Draft { sort: own.sort, production, fields: own.fields().map(filling).collect::<Option<_>>()? })
    }

    /// The field with one of its tokens made simpler, in each way.
    #[inline]
    fn respelt(&self, field: &Filling) -> Vec<Filling> {
        let Atom::Token(token) = field.kind.atom else { return Vec::new() };
        let (token, mut all) = (&self.grammar.tokens[token], Vec::new());
        for (index, value) in field.values.iter().enumerate() {
            let simpler: Vec<Value> = match value {
                &Value::Number(bits) if token.kind == TokenKind::Float => {
                    let whole = f64::from_bits(bits.cast_unsigned()).trunc();
                    let numbers = towards_zero(whole as i128).map(|number| number as f64).chain([whole]);
                    numbers.map(|number| Value::Number(number.to_bits().cast_signed())).collect()
                }
                &Value::Number(number) => {
                    towards_zero(number.into()).map(|number| Value::Number(number as i64)).collect()
                }
                &Value::Wide(number) => towards_zero(number).map(Value::Wide).collect(),
                Value::Text(text) => {
                    let without = |(at, c): (usize, char)| [&text[..at], &text[at + c.len_utf8()..]].concat();
                    text.char_indices().map(without).map(|text| Value::Text(text.into())).collect()
                }
                Value::Tree(_) => Vec::new(),
            };
            for value in example(token).into_iter().chain(simpler) {
                all.push_mut(field.clone()).values[index] = value;
            }
        }
        all
    }
}

/// Adds `node` with each of the `fillings` of each of its fields.
#[inline]
fn refill(node: &Draft, edits: &mut Vec<Draft>, fillings: &dyn Fn(&Filling) -> Vec<Filling>) {
    for (index, field) in node.fields.iter().enumerate() {
        for filling in fillings(field) {
            Seq::make_mut(&mut edits.push_mut(node.clone()).fields)[index] = filling;
        }
    }
}

/// The field without its optional parts or its flag, and without runs of its elements, the longest first.
#[inline]
fn shorter(field: &Filling) -> Vec<Filling> {
    let Filling { kind, size, ref values } = *field;
    let absent = 0..size.min(kind.options + usize::from(kind.is_flag()));
    let mut all: Vec<Filling> = absent.map(|size| Filling { kind, size, values: Vec::new() }).collect();
    let mut run = if kind.sequence { values.len().saturating_sub(kind.non_empty.into()) } else { 0 };
    while run > 0 {
        for start in (0..values.len()).step_by(run) {
            let values = [&values[..start], &values[values.len().min(start + run)..]].concat();
            all.push(Filling { kind, size: kind.options + values.len(), values });
        }
        run /= 2;
    }
    all
}

/// Zero, and then numbers that halve the distance to `number` each time.
#[inline]
fn towards_zero(number: i128) -> impl Iterator<Item = i128> {
    let distances = std::iter::successors(Some(number), |distance| Some(distance / 2));
    distances.take_while(|&distance| distance != 0).map(move |distance| number - distance)
}

/// A short value of `token`, if it has values that a text can hold.
#[inline]
fn example(token: &Token) -> Option<Value> {
    if token.kind == TokenKind::Terminal || !token.kind.has_text() {
        return None;
    }
    Some(match literal::read(token, &token.example()).ok()? {
        Literal::Int(number) if token.primitive.is_some() => Value::Wide(number),
        Literal::Int(number) => Value::Number(number as i64),
        Literal::Bool(value) => Value::Number(value.into()),
        Literal::Float(number) => Value::Number(number.to_bits().cast_signed()),
        Literal::Text(text) => Value::Text((*text).into()),
    })
}
