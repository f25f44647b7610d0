//! A language as a plain context-free grammar.
//!
//! `operators` sees each production as operators that are open or closed at each end, `layers`
//! compiles their precedences away, `rules` holds and tidies the result, and `text` writes it.

mod layers;
mod operators;
mod rules;
mod text;

use crate::grammar::precedence::Precedence;
use crate::grammar::{Atom, Edges, Grammar, Limit, Production, ProductionId, SortId};
use crate::run_time::entry::Sort;
use crate::support::ids::IdVec;
use operators::Obstacle;
use rules::{Alternative, Name, Part, Rules};

/// A plain context-free grammar for `T` and all the sorts that it reaches, with the precedences
/// compiled away by Aasa's algorithm M.
///
/// It has no sequences, optional parts or useless rules, and starts with the rule for `T`. Comments
/// at its top name what could not be compiled away: each `!"x"`, and the levels of a sort whose
/// operands lie inside other sorts, can be empty or have limits.
pub fn bnf<T: Sort>() -> String {
    of_sort(&T::__home().parser().grammar, T::__ID)
}

#[inline]
pub(crate) fn of_sort(grammar: &Grammar, sort: SortId) -> String {
    let (rules, obstacles) = translate(grammar);
    text::write(grammar, &rules.tidy(grammar, sort), &obstacles)
}

/// The rules of all sorts, and for each sort why its precedences remain, if they do.
#[inline]
fn translate(grammar: &Grammar) -> (Rules, IdVec<SortId, Option<Obstacle>>) {
    let edges = Edges::new(grammar);
    let precedence = Precedence::of_checked(grammar, &edges);
    let (mut rules, mut obstacles) = (Rules::new(), grammar.sorts.table(None));
    for (id, sort) in grammar.sorts.entries() {
        let is_own = |&other: &ProductionId| {
            grammar.productions[other].sort == id && has_text(grammar, &grammar.productions[other])
        };
        let productions: Vec<ProductionId> = grammar.productions.ids().filter(is_own).collect();
        if precedence.closed_rank(id).is_some() {
            match operators::of_sort(grammar, &edges, id, &productions) {
                Ok(operators) => {
                    layers::add(&mut rules, id, &sort.levels, &operators);
                    continue;
                }
                Err(obstacle) => obstacles[id] = Some(obstacle),
            }
        }
        let as_declared = |&id: &ProductionId| Alternative::of(id, Part::of_production(&grammar.productions[id]));
        rules.roots.extend(productions.iter().map(as_declared));
        rules.add(Name::Sort(id), productions.iter().map(as_declared).collect());
    }
    (rules, obstacles)
}

/// Whether some text can be a phrase of `production`. A joint one may serve only antiquotations.
#[inline]
fn has_text(grammar: &Grammar, production: &Production) -> bool {
    production.fields().enumerate().all(|(index, field)| match field.atom {
        Atom::Sort(sort) if production.limit(index) == Some(&Limit::CLOSED) => !grammar.sorts[sort].brackets.is_empty(),
        _ => true,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile_time::declaration::{
        Declaration, ProductionDecl, Resolved, SortDecl, SymbolDecl, TypeRef, Word,
    };
    use crate::grammar::Fixity;

    /// One sort `E` of integers, with one operator on each level.
    fn grammar(operators: &[(Fixity, &str)]) -> Grammar {
        let word = |text: &str| Word { text: text.to_owned(), place: 0 };
        let symbol = |text| match text {
            "E" | "Int" => SymbolDecl::Field(TypeRef { name: word(text), args: Vec::new() }),
            _ => SymbolDecl::Text(word(text)),
        };
        let sides = ["Int"].into_iter().chain(operators.iter().map(|(_, side)| *side));
        let productions = sides.enumerate().map(|(level, side)| ProductionDecl {
            name: word(&format!("P{level}")),
            level,
            symbols: side.split(' ').map(symbol).collect(),
            ..ProductionDecl::default()
        });
        let levels = operators.iter().map(|(fixity, _)| *fixity).collect();
        let sort = SortDecl { name: word("E"), levels, productions: productions.collect(), ..SortDecl::default() };
        Resolved::new(Declaration { sorts: vec![sort].into(), ..Declaration::default() }).unwrap().grammar
    }

    #[test]
    fn the_grammars_of_the_thesis_have_its_counts_before_they_are_tidied() {
        let operators = [
            (Fixity::Left, "E * E"),
            (Fixity::Postfix, "E !"),
            (Fixity::Left, "E + E"),
            (Fixity::Postfix, "E ?"),
            (Fixity::Prefix, "# E"),
        ];
        for (levels, count) in [(4, 19), (5, 42)] {
            let (rules, _) = translate(&grammar(&operators[..levels]));
            let layers = rules.names.keys.iter().filter(|name| matches!(name, Name::Layer(_)));
            assert_eq!(layers.map(|name| rules.alternatives[rules.id(name)].len()).sum::<usize>(), count);
        }
    }
}
