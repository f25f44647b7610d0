//! Breaks each file by one token, and counts the errors. `recovery LUA_FOLDER PYTHON_FOLDER`

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use conctype::{Sort, parse_all};
use languages::{Random, lua, syntax, texts};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use runtime::timing::{medians, seconds};
use std::ops::Range;
use std::path::Path;
use std::time::Instant;

const LUA_WORDS: &str =
    "and break do else elseif end false for function goto if in local nil not or repeat return then true until while";
const SYMBOLS: &str = "... .. :: == ~= != <= >= << >> // ** -> += -= := + - * / % ^ # & ~ | < > = ( ) { } [ ] ; : , .";

/// The bytes of the tokens of a text, as far as a mutation needs them: words, symbols, and strings of one line.
fn tokens(text: &str, comment: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until =
            |closer: &str, from: usize| rest[from..].find(closer).map_or(rest.len(), |at| from + at + closer.len());
        let long = rest
            .trim_start_matches('-')
            .strip_prefix('[')
            .map(|rest| rest.trim_start_matches('='))
            .filter(|rest| rest.starts_with('['));
        let (length, is_token) = match first {
            _ if let (Some(after), "--") = (long, comment) => {
                (until(&format!("]{}]", rest[..rest.len() - after.len()].trim_start_matches(['-', '['])), 0), false)
            }
            _ if rest.starts_with(comment) => (until("\n", 0), false),
            _ if comment == "#" && (rest.starts_with("'''") || rest.starts_with("\"\"\"")) => {
                (until(&rest[..3], 3), false)
            }
            '"' | '\'' => {
                let mut is_escaped = true;
                let is_end = |c: char| {
                    let was_escaped = is_escaped;
                    is_escaped = !was_escaped && c == '\\';
                    !was_escaped && c == first
                };
                (rest.find(is_end).map_or(rest.len(), |at| at + 1), true)
            }
            _ if first.is_alphanumeric() || first == '_' => {
                (rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()), true)
            }
            _ => SYMBOLS
                .split(' ')
                .find(|symbol| rest.starts_with(symbol))
                .map_or((first.len_utf8(), false), |symbol| (symbol.len(), true)),
        };
        tokens.extend(is_token.then_some(start..start + length));
        start += length;
    }
    tokens
}

/// For each file of 2 to 40 KB that parses, a copy that does not, with one token deleted, inserted or replaced.
fn mutants<T: Sort>(texts: &[String], comment: &str) -> Vec<String> {
    let mut random = Random(7);
    let fit = texts.iter().filter(|text| (2048..40 * 1024).contains(&text.len()) && text.parse::<T>().is_ok());
    let mutant = |text: &String| {
        let tokens = Some(tokens(text, comment)).filter(|tokens| !tokens.is_empty())?;
        let change = random.below(3);
        (0..100).find_map(|_| {
            let (place, other) = (random.pick(&tokens).clone(), &text[random.pick(&tokens).clone()]);
            let (new, end) =
                [(String::new(), place.end), (format!("{other} "), place.start), (format!("{other} "), place.end)]
                    [change]
                    .clone();
            let blank = if text[..place.start].ends_with(char::is_whitespace) { "" } else { " " };
            let rest = if blank.is_empty() { text[end..].trim_start_matches(' ') } else { &text[end..] };
            Some(format!("{}{blank}{new}{rest}", &text[..place.start])).filter(|mutant| mutant.parse::<T>().is_err())
        })
    };
    fit.filter_map(mutant).collect()
}

/// `parse` tells whether it found a tree, and how many errors. `unit` is the time of one clean parse of 1 MB.
fn report(name: &str, mutants: &[String], unit: f64, parse: &dyn Fn(&str) -> (bool, usize)) {
    let (mut trees, mut single, mut errors, mut worst) = (0, 0, 0, 0f64);
    for mutant in mutants {
        let start = Instant::now();
        let (has_tree, count) = parse(mutant);
        worst = worst.max(start.elapsed().as_secs_f64());
        (trees, single, errors) = (trees + usize::from(has_tree), single + usize::from(count == 1), errors + count);
    }
    let share = |count: usize| count as f64 / mutants.len() as f64;
    println!(
        "{name}, {} files: a tree for {:.1}%, one error for {:.1}%, {:.3} errors on average, at worst {:.0} ms or {:.1} clean parses of 1 MB",
        mutants.len(),
        100.0 * share(trees),
        100.0 * share(single),
        share(errors),
        worst * 1e3,
        worst / unit,
    );
}

/// Reports on conctype, and returns the mutants and the time of a clean parse of 1 MB.
fn ours<T: Sort>(name: &str, texts: &[String], comment: &str) -> (Vec<String>, f64) {
    let clean = Vec::from_iter(texts.iter().filter(|text| text.parse::<T>().is_ok()).take(300));
    let [time] = medians(5, [&|| clean.iter().map(|text| seconds(|| text.parse::<T>())).sum()]);
    let (mutants, unit) =
        (mutants::<T>(texts, comment), time * 1e6 / clean.iter().map(|text| text.len()).sum::<usize>() as f64);
    report(name, &mutants, unit, &|text| {
        let (tree, errors) = parse_all::<T>(text);
        (tree.is_some(), errors.len())
    });
    (mutants, unit)
}

fn lrpar(mutants: &[String], unit: f64) {
    let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
    let grammar = YaccGrammar::<u32>::new(kind, include_str!("../lua.y")).expect("the grammar is right");
    let (_, table) = lrtable::from_yacc(&grammar, lrtable::Minimiser::Pager).expect("it has tables");
    let names = grammar.tokens_map();
    // A regular expression cannot repeat a tag, so each length has one of its own.
    let long = ["", "=", "==", "===", "===="].map(|tag| format!(r"\[{tag}\[(?s:.)*?\]{tag}\]")).join("|");
    let quoted = r#""([^"\\\n]|\\z\s*|\\(?s:.))*"|'([^'\\\n]|\\z\s*|\\(?s:.))*'"#;
    let mut rules = format!("%%\n--({long}) ;\n{long}|{quoted} \"TEXT\"\n");
    rules += r"--(\[=*([^\[=\n][^\n]*)?|[^\[\n][^\n]*)? ;";
    for word in LUA_WORDS.split(' ').chain(SYMBOLS.split(' ')).filter(|word| names.contains_key(word)) {
        rules += &format!("\n{} \"{word}\"", String::from_iter(word.chars().map(|c| format!("\\x{:02x}", c as u32))));
    }
    rules += r#"
[A-Za-z_][A-Za-z0-9_]* "NAME"
0[xX][0-9a-fA-F.]+([pP][-+]?[0-9]+)?|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)? "NUMBER"
\s+ ;
"#;
    let mut lexer = LRNonStreamingLexerDef::<DefaultLexerTypes>::from_str(&rules).expect("the rules are right");
    lexer.set_rule_ids(&names.iter().map(|(name, id)| (*name, id.as_storaget())).collect());
    report("Lua, lrpar", mutants, unit, &|text| {
        let (tree, errors) =
            lrpar::RTParserBuilder::new(&grammar, &table).parse_map(&lexer.lexer(text), &|_| (), &|_, _| ());
        (tree.is_some(), errors.len())
    });
}

fn main() {
    let [_, lua, python] = &Vec::from_iter(std::env::args())[..] else {
        panic!("usage: recovery LUA_FOLDER PYTHON_FOLDER")
    };
    ours::<syntax::Module>("Python", &texts(Path::new(python), "py"), "#");
    let (mutants, unit) = ours::<lua::Block>("Lua", &texts(Path::new(lua), "lua"), "--");
    lrpar(&mutants, unit);
}
