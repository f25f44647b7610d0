//! Which grammars the linear-time parser covers, and what it says of the others.

use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use crate::support::{grammars, tree};
use expr_core::compile_time::conflict::Conflict;
use expr_core::engine::lr::Tables;
use expr_core::grammar::{Atom, END, Grammar, SortId, Symbol, TokenId};
use expr_core::run_time::parse::Parser;
use expr_core::support::ids::IdVec;
use expr_core::{ErrorKind, Limits};
use std::collections::{BTreeMap, BTreeSet};

#[test]
fn every_distfix_grammar_is_deterministic() {
    for seed in seeds(300) {
        let language = grammars::any_distfix(&mut Rng::new(seed));
        assert!(language.is_deterministic, "{}", language.source);
    }
}

#[test]
fn states_are_split_where_merging_makes_a_conflict() {
    let language = Dynamic::new(
        r#"sort S { P = "a" X "c"; Q = "a" Y "d"; R = "b" Y "c"; T = "b" X "d"; }
        sort X { X = "e" Z; } sort Y { Y = "e" Z; } sort Z { More = "e" Z; Stop = ; }"#,
    );
    assert!(language.is_deterministic);
    assert_eq!(language.show("a e e d"), "Q(Y(More(Stop)))");
    assert_eq!(language.show("b e d"), "T(X(Stop))");
}

#[test]
fn a_production_may_have_any_length() {
    for length in 13..40 {
        let language = Dynamic::new(&format!(r#"sort S {{ Long = "<" {} S; Stop = Int; }}"#, r#""x" "#.repeat(length)));
        assert_eq!(language.show(&(format!("< {}", "x ".repeat(length)).repeat(2) + "7")), "Long(Long(Stop(7)))");
    }
}

#[test]
fn familiar_conflicts_are_settled_by_levels_and_bans() {
    for source in [
        r#"sort S { Skip = "skip"; If = "if" Ident "then" S !"else"; IfElse = "if" Ident "then" S "else" S; }"#,
        r#"sort E { Var = Ident; _ = "(" E ")"; left { App = E !"-" E; } prefix { Neg = "-" E; }
            left { Sub = E "-" E; } nonassoc { Eq = E "=" E; } prefix { Fn = "fn" Ident+ "=>" E; } }"#,
        r#"sort E { Var = Ident; List = "[" {E "," trailing}* "]"; _ = "(" E ")";
            postfix { Call = E "(" {E ","}* ")"; Index = E "[" E "]"; } right { Cond = E "?" E ":" E; } }"#,
        r#"sort E { Var = Ident; left { App = E E; } prefix { Case = "case" E "of" {Arm "|"}+ !"|"; } }
            sort Arm { Arm = Ident "=>" E; }"#,
    ] {
        let language = Dynamic::new(source);
        assert!(language.is_deterministic, "{} in {source}", Conflict::find(&language.grammar).message);
    }
}

/// Knuth's construction, for a grammar of terminals and sorts only.
struct Canonical {
    /// Each production, then "that sort, and the end" for each sort.
    rules: Vec<(Option<SortId>, Vec<Atom>)>,
    /// By sort, the tokens that can start it; `None` for the empty text.
    first: IdVec<SortId, BTreeSet<Option<TokenId>>>,
}

/// A rule, a position in it, and the token that follows it.
type Item = (usize, usize, TokenId);

impl Canonical {
    fn new(grammar: &Grammar) -> Self {
        let atom = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(token, _) => Atom::Token(token),
            _ => symbol.field().unwrap().atom,
        };
        let own = grammar.productions.iter().map(|p| (Some(p.sort), p.parts().map(atom).collect()));
        let starts = grammar.sorts.ids().map(|sort| (None, vec![Atom::Sort(sort), Atom::Token(END)]));
        let mut this = Self { rules: own.chain(starts).collect(), first: grammar.sorts.table(BTreeSet::new()) };
        loop {
            let mut first = this.first.clone();
            for (production, (_, atoms)) in grammar.productions.iter().zip(&this.rules) {
                first[production.sort].extend(this.first_of(atoms));
            }
            if std::mem::replace(&mut this.first, first) == this.first {
                return this;
            }
        }
    }

    fn first_of(&self, atoms: &[Atom]) -> BTreeSet<Option<TokenId>> {
        match atoms {
            [] => [None].into(),
            [Atom::Token(token), ..] => [Some(*token)].into(),
            [Atom::Sort(sort), rest @ ..] => {
                let mut first = self.first[*sort].clone();
                if first.remove(&None) {
                    first.extend(self.first_of(rest));
                }
                first
            }
        }
    }

    fn closure(&self, mut todo: Vec<Item>) -> BTreeSet<Item> {
        let mut items = BTreeSet::new();
        while let Some(item @ (rule, dot, next)) = todo.pop() {
            if let (true, [Atom::Sort(sort), rest @ ..]) = (items.insert(item), &self.rules[rule].1[dot..]) {
                for inner in (0..self.rules.len()).filter(|&inner| self.rules[inner].0 == Some(*sort)) {
                    todo.extend(self.first_of(rest).iter().map(|token| (inner, 0, token.unwrap_or(next))));
                }
            }
        }
        items
    }

    fn is_lr1(&self) -> bool {
        let starts = (0..self.rules.len()).filter(|&rule| self.rules[rule].0.is_none());
        let mut todo: Vec<Vec<Item>> = starts.map(|rule| vec![(rule, 0, END)]).collect();
        let mut seen = BTreeSet::new();
        while let Some(kernel) = todo.pop() {
            let (mut moves, mut reduced) = (BTreeMap::<Atom, Vec<Item>>::new(), Vec::new());
            for (rule, dot, next) in self.closure(kernel) {
                match self.rules[rule].1.get(dot) {
                    Some(&atom) => moves.entry(atom).or_default().push((rule, dot + 1, next)),
                    None if reduced.contains(&next) => return false,
                    None => reduced.push(next),
                }
            }
            if reduced.iter().any(|&token| moves.contains_key(&Atom::Token(token))) {
                return false;
            }
            todo.extend(moves.into_values().filter(|kernel| seen.insert(kernel.clone())));
        }
        true
    }
}

#[test]
fn every_lr1_grammar_is_deterministic() {
    let mut counts = [0; 2];
    for seed in seeds(600) {
        let language = grammars::plain(&mut Rng::new(seed));
        let is_lr1 = Canonical::new(&language.grammar).is_lr1();
        assert!(language.is_deterministic || !is_lr1, "{}", language.source);
        counts[usize::from(is_lr1)] += 1;
    }
    assert!(counts[0] > 100 && counts[1] > 100, "{counts:?}");
}

/// The conflict must come with a whole sentence of some sort.
fn assert_whole_example(language: &Dynamic) {
    let Dynamic { grammar, source, .. } = language;
    let message = Conflict::find(grammar).message;
    let example = message.strip_prefix("in `").and_then(|rest| rest.split_once("`, the parser cannot tell"));
    let (example, _) = example.unwrap_or_else(|| panic!("{message}, for\n{source}"));
    let parser = Parser::new(grammar.clone(), Tables::new(grammar).unwrap());
    let is_sentence = grammar.sorts.ids().any(|sort| {
        let fault = parser.parse(sort, example, &Limits::default(), &tree::new_build).err();
        fault.is_none_or(|fault| fault.kind == ErrorKind::Ambiguous)
    });
    assert!(is_sentence, "{message}, for\n{source}");
}

#[test]
fn a_conflict_comes_with_a_sentence() {
    for grammar in [grammars::plain, grammars::many_sorted, grammars::free_form, grammars::limited] {
        let languages = seeds(150).map(|seed| grammar(&mut Rng::new(seed)));
        let count = languages.filter(|language| !language.is_deterministic).map(assert_whole_example).count();
        assert!(count > 30, "{count}");
    }
}

#[test]
fn a_conflict_names_the_choice() {
    let language =
        Dynamic::new(r#"sort S { Skip = "skip"; If = "if" Ident "then" S; IfElse = "if" Ident "then" S "else" S; }"#);
    assert_eq!(
        Conflict::find(&language.grammar).message,
        "in `if x then if x then skip else skip`, the parser cannot tell before `else` at \
         `if x then if x then skip • else skip` whether to finish `If` or to go on with `IfElse`"
    );
}

#[test]
fn a_conflict_shows_its_cause_and_not_what_follows_from_it() {
    let language = Dynamic::new(
        r#"sort E { Var = Ident; left { A = E "*" E; B = E "/" E; C = E "%" E; D = E "^" E; F = E "&" E; G = E "|" E; }
            left { Eq = E "=" E; Between = E "BETWEEN" E "AND" E; } left { And = E "AND" E; } }"#,
    );
    assert_eq!(
        Conflict::find(&language.grammar).message,
        "in `x BETWEEN x AND x AND x`, the parser cannot tell before `AND` at `x BETWEEN x AND x • AND x` \
         whether to finish `Between` or to finish `And`"
    );
}
