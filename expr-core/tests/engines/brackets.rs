//! The printer writes a text that denotes the tree, if there is one, with no needless brackets.

use crate::support::language::{Dynamic, FIRST_SORT};
use crate::support::rng::{Rng, seeds};
use crate::support::sentences::{self, Word};
use crate::support::tree::{Filling, Tree, Value};
use crate::support::{grammars, oracle, small_trees};
use expr_core::grammar::{Atom, END, Grammar, Symbol};
use expr_core::lex::{Lexeme, Lexer};

#[derive(Debug, Default)]
struct Tally {
    printed: usize,
    pairs: usize,
    refused: usize,
}

pub fn lexemes(lexer: &Lexer, text: &str) -> Vec<Lexeme> {
    let (mut scanner, mut end) = (lexer.scan(text), 0);
    let next = || Some(scanner.token(end).unwrap()).filter(|lexeme| lexeme.token != END).inspect(|last| end = last.end);
    std::iter::from_fn(next).collect()
}

/// The text without each pair of parentheses in turn.
fn without_one_pair(lexer: &Lexer, text: &str) -> Vec<String> {
    let (mut opened, mut texts) = (Vec::new(), Vec::new());
    for lexeme @ Lexeme { start, end, .. } in lexemes(lexer, text) {
        if text[start..end].starts_with('(') {
            opened.push(lexeme);
        } else if text[start..end] == *")" {
            let open = opened.pop().unwrap();
            texts.push([&text[..open.start], &text[open.end..start], &text[end..]].join(" "));
        }
    }
    texts
}

fn concatenations(firsts: &[Vec<Word>], seconds: &[Vec<Word>]) -> Vec<Vec<Word>> {
    firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat())).collect()
}

/// Every sentence that derives `value`, with at most one pair of brackets on a node.
fn spellings(grammar: &Grammar, atom: Atom, value: &Value) -> Vec<Vec<Word>> {
    let sort = match atom {
        Atom::Token(token) => return vec![vec![Word::Token(token)]],
        Atom::Sort(sort) => sort,
    };
    let Tree { production, fields, .. } = value.tree();
    // All productions of a variant read alike in these grammars.
    let bare = spell_symbols(grammar, &grammar.productions[*production].symbols, fields, 0);
    let mut all = bare.clone();
    for &brackets in &grammar.sorts[sort].brackets {
        let terminals = |symbols| spell_symbols(grammar, symbols, &[], 0);
        let symbols = &grammar.productions[brackets].symbols;
        let (open, close) = symbols.split_at(symbols.iter().position(|symbol| symbol.field().is_some()).unwrap());
        all.extend(concatenations(&concatenations(&terminals(open), &bare), &terminals(&close[1..])));
    }
    all
}

fn spell_symbols(grammar: &Grammar, symbols: &[Symbol], mut fields: &[Filling], layer: usize) -> Vec<Vec<Word>> {
    let mut all = vec![Vec::new()];
    for symbol in symbols {
        let own = if symbol.field().is_some() { fields.split_off(..1).unwrap() } else { &[] };
        let choices = match symbol {
            Symbol::Terminal(token, _) => vec![vec![Word::Token(*token)]],
            Symbol::Field(atom) => spellings(grammar, *atom, &own[0].values()[0]),
            Symbol::Choice(runs) => spell_symbols(grammar, &runs[0], &[], 0),
            Symbol::Flag(inner) if matches!(own[0], Filling::Flag(true, _)) => spell_symbols(grammar, inner, &[], 0),
            Symbol::Optional(inner) if own[0] != Filling::Absent(layer) => {
                spell_symbols(grammar, inner, own, layer + 1)
            }
            Symbol::Sequence(sequence) => {
                let separator = spell_symbols(grammar, &sequence.separator, &[], 0);
                let [before, after] =
                    [&sequence.before, &sequence.after].map(|symbols| spell_symbols(grammar, symbols, &[], 0));
                let group = |value| {
                    concatenations(&concatenations(&before, &spellings(grammar, sequence.element, value)), &after)
                };
                let elements = own[0].values().iter().map(group);
                let join = |a: Vec<_>, b: Vec<_>| concatenations(&concatenations(&a, &separator), &b);
                let Some(mut lists) = elements.reduce(join) else { continue };
                if sequence.trailing {
                    lists.extend(concatenations(&lists, &separator));
                }
                lists
            }
            _ => continue,
        };
        all = concatenations(&all, &choices);
    }
    all
}

/// The tree with the leaves that `small_trees` gives it.
fn with_first_leaves(value: &Value) -> Value {
    let field = |field: &Filling| match field {
        Filling::One(value) => Filling::One(with_first_leaves(value)),
        Filling::Many(values) => Filling::Many(values.iter().map(with_first_leaves).collect()),
        Filling::Absent(_) | Filling::Flag(..) => field.clone(),
    };
    match value {
        Value::Tree(tree) => Value::node(tree.production, tree.fields.iter().map(field).collect()),
        Value::Text(_) => Value::Text("x0".into()),
        _ => Value::Int(0),
    }
}

fn check(language: &Dynamic, lexer: &Lexer, value: &Value, tally: &mut Tally) {
    let (Dynamic { grammar, source, .. }, tree) = (language, value.tree());
    let shown = tree.to_string();
    match expr_core::print(tree) {
        Ok(text) => {
            assert_eq!(text, shown);
            assert_eq!(language.parse_general(&text).as_ref(), Ok(tree), "`{text}` of\n{source}");
            for shorter in without_one_pair(lexer, &text) {
                assert_ne!(language.parse(&shorter).as_ref(), Ok(tree), "`{text}` can be `{shorter}` in\n{source}");
                tally.pairs += 1;
            }
            tally.printed += 1;
        }
        Err(error) => {
            // The oracle is slow, so it judges the shortest sentences, and the parser the others.
            let mut candidates = spellings(grammar, Atom::Sort(FIRST_SORT), value);
            candidates.sort_by_key(Vec::len);
            for (rank, sentence) in candidates.iter().enumerate() {
                let text = sentences::spell(grammar, sentence).0;
                let trees = match rank {
                    0..2 => oracle::correct_trees(grammar, sentence),
                    _ => Vec::from_iter(language.parse(&text).map(|tree| Value::Tree(tree.into()))),
                };
                let trees: Vec<Value> = trees.iter().map(with_first_leaves).collect();
                assert_ne!(trees, std::slice::from_ref(value), "{error}, but `{text}` does, in\n{source}");
            }
            tally.refused += 1;
        }
    }
}

fn survey(grammars: u64, largest: usize, grammar: fn(&mut Rng) -> &'static Dynamic) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(grammars) {
        let language = grammar(&mut Rng::new(seed));
        let lexer = Lexer::new(&language.grammar);
        for tree in small_trees::up_to(&language.grammar, largest, 25) {
            check(language, &lexer, &tree, &mut tally);
        }
    }
    println!("{tally:?}");
    tally
}

#[test]
fn distfix_grammars() {
    let tally = survey(60, 7, grammars::any_distfix);
    assert!(tally.printed > 2000 && tally.pairs > 500 && tally.refused > 200, "{tally:?}");
}

#[test]
fn precedence_through_other_sorts() {
    let tally = survey(100, 7, grammars::many_sorted);
    assert!(tally.printed > 2000 && tally.pairs > 500 && tally.refused > 200, "{tally:?}");
}

#[test]
fn sequences_options_empty_productions_and_bans() {
    let tally = survey(50, 5, grammars::free_form);
    assert!(tally.printed > 1000 && tally.pairs > 100 && tally.refused > 200, "{tally:?}");
}

#[test]
fn limits_and_operators_as_data() {
    let tally = survey(60, 8, grammars::limited);
    assert!(tally.printed > 1000 && tally.pairs > 200 && tally.refused > 200, "{tally:?}");
}

#[test]
fn flags_groups_choices_and_limits() {
    let tally = survey(50, 5, grammars::decorated);
    assert!(tally.printed > 500 && tally.pairs > 50 && tally.refused > 200, "{tally:?}");
}

/// Each text must be printed as it is written.
fn assert_fixed(source: &str, texts: &[&str]) {
    let language = Dynamic::new(source);
    for text in texts {
        assert_eq!(expr_core::print(&language.parse(text).unwrap()).as_deref(), Ok(*text));
    }
}

#[test]
fn loose_prefix_and_postfix_operators_need_brackets_only_on_their_open_side() {
    assert_fixed(
        r#"sort E { Num = Int; _ = "(" E ")"; left { Add = E "+" E; } prefix { Not = "~" E; } postfix { Done = E "!"; } }"#,
        &["1+~2+3", "1+(~2)+3", "(~1)+2", "1+2!+3", "1+(2!)", "~(1!)", "1+(2+3)"],
    );
}

#[test]
fn brackets_of_another_sort_serve_an_operand_that_has_none() {
    assert_fixed(
        r#"sort E { Num = Int; prefix { Do = "do " S; } left { Add = E "+" E; } }
        sort S { Eval = E; _ = "{" S "}"; }"#,
        &["do 1+2", "do {1+2}"],
    );
}

#[test]
fn a_ban_in_an_empty_child_brackets_its_parent() {
    assert_fixed(
        r#"sort S { Skip = "skip"; _ = "{" S "}"; If = "if " Ident " then " S Else; }
        sort Else { Without = !"else"; With = " else " S; }"#,
        &["if a then if b then skip else skip", "if a then {if b then skip} else skip"],
    );
}

#[test]
fn an_empty_node_gets_brackets_where_nothing_else_helps() {
    assert_fixed(r#"sort A { P = !"c" B "c"; } sort B { Var = Ident; _ = "(" B ")"; Nothing = ; }"#, &["()c", "x c"]);
    assert_fixed(r#"sort A { _ = "(" A ")"; Nothing = !","; right { Pair = A "," A; } }"#, &["((),),", "(),(),"]);
    assert_fixed(
        r#"sort A { Num = Int; Do = "do " A B; left { Add = A "+" A; } } sort B { _ = "(" B ")"; Nothing = ; }"#,
        &["do 1+2", "do 1+2()"],
    );
}

#[test]
fn ambiguity_that_precedence_leaves_gets_brackets() {
    assert_fixed(r#"sort E { Num = Int; _ = "(" E ")"; Op = E "?" E; }"#, &["1?2", "(1?2)?3", "1?((2?3)?4)"]);
}

#[test]
fn a_grouping_with_no_brackets_is_reported_and_still_shown() {
    let language = Dynamic::new(r#"sort E { Num = Int; left { Sub = E "-" E; } }"#);
    let mut tree = language.parse("1-2-3").unwrap();
    tree.fields.reverse();
    assert_eq!(tree.to_string(), "3-(1-2)");
    assert_eq!(
        expr_core::print(&tree).unwrap_err().to_string(),
        "no text denotes this tree: `Sub` needs brackets where it stands, and `E` has none, such as `_ = \"(\" E \")\";`"
    );
}

#[test]
fn a_last_separator_is_written_only_where_the_tree_needs_it() {
    let tuples = r#"sort E { Var = Ident; _ = "(" E ")";
        Tuple = "(" {E ", " trailing}* ")"; List = "[" {E ", " trailing}* "]"; }"#;
    let long = format!("[{}]", ["[(a,)]"; 30].join(", "));
    assert_fixed(tuples, &["(a,)", "()", "(a, b)", "[((a,),), (b, [c])]", &long]);
    assert_fixed(
        r#"sort E { Num = Int; left { Add = E "+" E; } prefix { Yield = "yield " {E "," trailing}+ !","; } }"#,
        &["yield 1+2", "yield 1,+2"],
    );
}

#[test]
fn an_operand_that_lacks_a_demanded_element_is_reported() {
    let language = Dynamic::new(
        r#"sort E { Num = Int; _ = "(" E ")"; left { Add = E "+" E; } prefix { All = "all" Name+; } } sort Name { Name = Ident; }"#,
    );
    let mut sum = language.parse("(all a) + 1").unwrap();
    let empty = Tree::new(language.parse("all a").unwrap().production, vec![Filling::Many(Default::default())]);
    sum.fields[0] = Filling::One(Value::Tree(empty.into()));
    assert!(expr_core::print(&sum).unwrap_err().to_string().contains("does not parse"));
}
