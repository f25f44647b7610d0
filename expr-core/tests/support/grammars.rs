//! Random grammars, in the notation of `conctype!`.

use super::language::Dynamic;
use super::rng::Rng;

const FIXITIES: [&str; 7] = ["left", "left", "right", "nonassoc", "prefix", "prefix", "postfix"];

/// What a distfix grammar has besides infix, prefix, postfix and closed operators.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    pub parentheses: bool,
    pub juxtaposition: bool,
    pub nonassoc: bool,
}

impl Extras {
    pub fn random(rng: &mut Rng) -> Self {
        Self { parentheses: !rng.one_in(3), juxtaposition: rng.one_in(3), nonassoc: rng.one_in(2) }
    }
}

/// Hands out names of productions and operator words that are all distinct.
#[derive(Default)]
struct Names(usize);

impl Names {
    fn production(&mut self, symbols: &str) -> String {
        self.0 += 1;
        format!("P{} = {symbols}; ", self.0)
    }

    fn word(&mut self) -> String {
        self.0 += 1;
        format!("\"o{}\"", self.0)
    }

    /// One to three words, with `inner` between them.
    fn operator(&mut self, rng: &mut Rng, inner: &str) -> String {
        (0..rng.pick(&[1, 1, 1, 1, 2, 2, 3])).map(|_| self.word()).collect::<Vec<_>>().join(&format!(" {inner} "))
    }
}

fn with_operands(fixity: &str, [left, middle, right]: [&str; 3]) -> String {
    match fixity {
        "prefix" => format!("{middle} {right}"),
        "postfix" => format!("{left} {middle}"),
        _ => format!("{left} {middle} {right}"),
    }
}

/// A distfix precedence grammar (thesis IV.2) of one sort, `E`.
pub fn distfix(rng: &mut Rng, extras: Extras) -> &'static Dynamic {
    let mut names = Names::default();
    let mut source = "sort E { Num = Int; ".to_owned();
    if extras.parentheses {
        source += r#"_ = "(" E ")"; "#;
    }
    if rng.one_in(4) {
        source += r#"Closed = "[" E "]"; "#;
    }
    let levels = 1 + rng.below(5);
    let juxtaposed = extras.juxtaposition.then(|| rng.below(levels));
    for level in 0..levels {
        let fixity = match rng.pick(&FIXITIES) {
            "prefix" | "postfix" if juxtaposed == Some(level) => "left",
            "nonassoc" if !extras.nonassoc => "right",
            fixity => fixity,
        };
        source += &format!("\n  {fixity} {{ ");
        if juxtaposed == Some(level) {
            source += "App = E E; ";
        }
        for _ in usize::from(juxtaposed == Some(level))..rng.pick(&[1, 1, 2, 3]) {
            let operator = names.operator(rng, "E");
            source += &names.production(&with_operands(fixity, ["E", &operator, "E"]));
        }
        source += "}";
    }
    Dynamic::new(&(source + " }"))
}

/// A distfix grammar with random [`Extras`].
pub fn any_distfix(rng: &mut Rng) -> &'static Dynamic {
    let extras = Extras::random(rng);
    distfix(rng, extras)
}

/// Two or three sorts that begin and end with one another (thesis V.5).
pub fn many_sorted(rng: &mut Rng) -> &'static Dynamic {
    first_accepted(|| {
        let (sorts, mut names, mut source) = (&["A", "B", "C"][..2 + rng.below(2)], Names::default(), String::new());
        for (index, &sort) in sorts.iter().enumerate() {
            source += &format!("sort {sort} {{ ");
            if index == 0 || rng.one_in(2) {
                let atom = if index == 0 { "Int".to_owned() } else { names.word() };
                source += &names.production(&atom);
            }
            if rng.one_in(2) {
                source += &format!(r#"_ = "({}" {sort} ")"; "#, ["", "b", "c"][index]);
            }
            if index > 0 || rng.one_in(4) {
                let (word, other) = (names.word(), rng.pick(sorts));
                let operator = with_operands(rng.pick(&["prefix", "postfix"]), [other, &word, other]);
                let unranked = with_operands("left", [other, &word, sort]);
                source += &names.production(rng.pick(&[other, other, &operator, &operator, &operator, &unranked]));
            }
            for _ in 0..if index == 0 { 1 + rng.below(3) } else { rng.below(3) } {
                let (fixity, word) = (rng.pick(&FIXITIES), names.word());
                let [left, right] = [(); 2].map(|()| if rng.one_in(2) { sort } else { rng.pick(sorts) });
                source += &format!("{fixity} {{ {}}} ", names.production(&with_operands(fixity, [left, &word, right])));
            }
            if rng.one_in(5) {
                // Outside all levels, an operator has no associativity.
                let word = names.word();
                source += &names.production(&with_operands("left", [sort, &word, rng.pick(sorts)]));
            }
            source += "}\n";
        }
        source
    })
}

/// Sequences, optional parts, empty productions and `!"x"`, over so few terminals that they clash.
pub fn free_form(rng: &mut Rng) -> &'static Dynamic {
    first_accepted(|| {
        let (sorts, mut names, mut source) = (&["A", "B", "C"][..1 + rng.below(3)], Names::default(), String::new());
        for (index, &sort) in sorts.iter().enumerate() {
            source += &format!("sort {sort} {{ ");
            if rng.one_in(2) {
                source += &names.production(["Int", "Ident", "\"z\""][index]);
            }
            if rng.one_in(2) {
                source += &format!(r#"_ = "(" {sort} ")"; "#);
            }
            for _ in 0..1 + rng.below(2) {
                let length = rng.pick(&[0, 1, 2, 2, 3, 3, 4]);
                source += &names.production(&symbols(rng, sorts, length));
            }
            for _ in 0..rng.below(3) {
                let (fixity, length) = (rng.pick(&FIXITIES), rng.below(2));
                let middle = format!("{} {}", terminal(rng), symbols(rng, sorts, length));
                let [left, right] = [(); 2].map(|()| if rng.one_in(3) { field(rng, sorts) } else { sort.to_owned() });
                let production = names.production(&with_operands(fixity, [&left, &middle, &right]));
                source += &format!("{fixity} {{ {production}}} ");
            }
            source += "}\n";
        }
        source
    })
}

/// Operators as data, and limited operands. Some operators are on no level, and some can stand in brackets.
pub fn limited(rng: &mut Rng) -> &'static Dynamic {
    first_accepted(|| {
        let (mut names, mut operators) = (Names::default(), String::new());
        let mut operator = |names: &mut Names| {
            let word = names.word();
            operators += &names.production(&word);
            format!("P{}", names.0)
        };
        let mut source = format!("sort E {{ Num = Int; {}", if rng.one_in(4) { "" } else { r#"_ = "(" E ")"; "# });
        let operand = |rng: &mut Rng| match rng.below(12) {
            0 => format!("E::{{{}}}", rng.pick(&["Num", "Num, Bin", "!Bin", "!Num", "!Un", "..=Un", "..=Mid, !Num"])),
            _ => "E".to_owned(),
        };
        let levels = 2 + rng.below(3);
        let middle = rng.below(levels);
        for level in 0..levels {
            let fixity = rng.pick(&FIXITIES);
            let allowed: Vec<String> = (0..1 + rng.below(2)).map(|_| operator(&mut names)).collect();
            let (left, data, right) = (operand(rng), format!("Op::{{{}}}", allowed.join(", ")), operand(rng));
            let name = match fixity {
                "prefix" => "Un",
                "postfix" => "Post",
                _ => "Bin",
            };
            source += &format!("\n  {fixity} {{ {name} = {}; ", with_operands(fixity, [&left, &data, &right]));
            if level == middle {
                // Its second word is also an operator, as the `AND` of SQL's `BETWEEN` is.
                let (first, inner) = (names.word(), rng.pick(&["E", "E::{..=Mid}", "E::{!Bin}", "E::{Num}"]));
                let words = format!("{first} {inner} \"o{}\"", rng.pick(&[1, 3, 5]));
                source += &format!("Mid = {}; ", with_operands(fixity, ["E", &words, "E"]));
            }
            source += "}";
        }
        if rng.one_in(4) {
            operator(&mut names);
        }
        format!("{source} }}\nsort Op {{ {operators}{} }}", if rng.one_in(5) { r#"_ = "(b" Op ")";"# } else { "" })
    })
}

/// A [`free_form`] grammar with flags, repeated groups, choices and limits.
pub fn decorated(rng: &mut Rng) -> &'static Dynamic {
    first_accepted(|| {
        let plain = free_form(rng);
        let (mut source, mut choices) = (String::new(), 0);
        let words: Vec<&str> = plain.source.split(' ').collect();
        for (index, &word) in words.iter().enumerate() {
            let is_nested = words[..index].iter().rev().take_while(|word| **word != "=").any(|word| word.contains('{'));
            let is_fixed = is_nested
                || (index > 0 && words[index - 1].ends_with("sort"))
                || words[index.saturating_sub(4)..index].contains(&"_");
            let is_terminal = word.len() == 3 && word.starts_with('"');
            let sort = plain.grammar.sorts.iter().find(|sort| sort.name == word);
            source += &match (rng.below(6), sort) {
                (0, _) if is_terminal && !is_fixed => format!("({word})?"),
                (1, _) if is_terminal => {
                    choices += 1;
                    format!("({word} | \"q{choices}\" | \"r{choices} r\")")
                }
                (0, Some(_)) if !is_fixed => {
                    format!("({} {word}){}", symbols_without_field(rng), rng.pick(&["*", "+"]))
                }
                (1, Some(_)) if !is_fixed => {
                    format!("({word} {}){}", symbols_without_field(rng), rng.pick(&["*", "+"]))
                }
                (2 | 3, Some(sort)) if !is_fixed => {
                    let name = &plain.grammar.productions[rng.pick(&sort.variants)].name;
                    format!("{word}::{{{}{name}}}{}", rng.pick(&["", "!", "..="]), rng.pick(&["", "", "", "*"]))
                }
                _ => word.to_owned(),
            };
            source.push(' ');
        }
        source
    })
}

/// Terminals and sorts only, with no levels.
pub fn plain(rng: &mut Rng) -> &'static Dynamic {
    first_accepted(|| {
        let (sorts, mut names, mut source) =
            (&["A", "B", "C", "D"][..2 + rng.below(3)], Names::default(), String::new());
        for (index, sort) in sorts.iter().enumerate() {
            source += &format!("sort {sort} {{ ");
            for _ in 0..1 + rng.below(if index == 0 { 5 } else { 2 }) {
                let length = if index == 0 { 2 + rng.below(2) } else { rng.below(3) };
                let symbol = |_| if rng.one_in(3) { rng.pick(sorts).to_owned() } else { terminal(rng) };
                source += &names.production(&(0..length).map(symbol).collect::<Vec<_>>().join(" "));
            }
            source += "}\n";
        }
        source
    })
}

/// The first grammar that has no mistake, such as a cycle.
pub fn first_accepted(mut source: impl FnMut() -> String) -> &'static Dynamic {
    (0..1000).find_map(|_| Dynamic::try_new(&source()).ok()).expect("some random grammar is accepted")
}

fn terminal(rng: &mut Rng) -> String {
    format!("\"{}\"", rng.pick(&["a", "b", "c", "+", "-", ","]))
}

fn symbols(rng: &mut Rng, sorts: &[&str], length: usize) -> String {
    let symbol = |_| match rng.below(9) {
        0 => format!("!{}", terminal(rng)),
        1..5 => terminal(rng),
        _ => field(rng, sorts),
    };
    (0..length).map(symbol).collect::<Vec<_>>().join(" ")
}

fn field(rng: &mut Rng, sorts: &[&str]) -> String {
    let atom = if rng.one_in(5) { "Int" } else { rng.pick(sorts) };
    let repeat = rng.pick(&["*", "+"]);
    match rng.below(12) {
        0 => format!("{atom}{repeat}"),
        1 => format!("{{{atom} {}}}{repeat}", terminal(rng)),
        2 => format!("{{{atom} {} trailing}}{repeat}", terminal(rng)),
        3 => format!("{atom}?"),
        4 => format!("({} {})?", terminal(rng), field(rng, sorts)),
        5 => format!("({} {})?", field(rng, sorts), symbols_without_field(rng)),
        _ => atom.to_owned(),
    }
}

fn symbols_without_field(rng: &mut Rng) -> String {
    format!("{}{}", rng.pick(&["", "", "!"]), terminal(rng))
}
