#[path = "../support/files.rs"]
mod files;
#[path = "../support/round_trip.rs"]
mod round_trip;

use crate::cli::{Failure, Output, Source};
use crate::interpreter::{self, MAX_TREE_DEPTH};
use crate::syntax::{Program, statement};
use crate::{format, parse, quicksort, run};
use conctype::sample;
use files::outcome;

const PRIMES: &str = include_str!("primes.pas");
const PRIMES_LAID_OUT: &str = "\
{ The sieve of Ératosthène, as the French call him. }
program Primes(input, output);
var
    crossed: array[2..10000] of boolean; { true for a known multiple }
    limit, n: integer;

(* Marks first, first + step, ... as far as the limit. *)
procedure Mark(first, step: integer; value: boolean);
begin
    while first <= limit do
        begin
            crossed[first] := value;
            first := first + step
        end
end;

begin
    Read(limit);
    Mark(2, 1, False);
    n := 2;
    while n <= limit do
        begin
            { What no smaller number has crossed out is a prime. }
            if not crossed[n] then
                begin
                    Write(n);
                    Mark(n * n, n, True)
                end;
            n := n + 1
        end
end.
";

/// What a program writes, given `input`, or its error message.
fn output(text: &str, input: impl AsRef<[u8]>) -> Result<String, String> {
    let (source, mut out) = (Source::decode("test", text.as_bytes()).unwrap(), Vec::new());
    match parse(&source).and_then(|program| run(&source, &program, &mut input.as_ref(), &mut out)) {
        Err(Failure::Message(message)) => Err(message),
        _ => Ok(String::from_utf8(out).unwrap()),
    }
}

fn run_on_twelve(source: &Source, out: &mut Output) -> Result<(), Failure> {
    run(source, &parse(source)?, &mut "12".as_bytes(), out)
}

fn sorted(numbers: impl Iterator<Item = i64>) -> String {
    let (input, mut out) = (numbers.map(|n| format!("{n} ")).collect::<String>(), Vec::new());
    interpreter::run(&quicksort::program(), &mut input.as_bytes(), &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn the_quicksort_sorts() {
    assert_eq!(sorted((0..=10).rev()), "0 1 2 3 4 5 6 7 8 9 10\n");
    for step in 1..40 {
        let mut numbers: Vec<_> = (0..=10).map(|i| i * i * step % 17 - 8).collect();
        let found = sorted(numbers.iter().copied());
        numbers.sort_unstable();
        assert_eq!(found.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<i64>>(), numbers);
    }
}

#[test]
fn operators_are_those_of_pascal() {
    for (expressions, values) in [
        ("1 + 2 * 3, 7 - 2 - 1, -2 + 5, 7 div 2, -7 div 2, -7 mod 3, (-7) mod 3", "7 4 3 3 -3 -1 2"),
        ("1 < 1, 1 <= 1, 2 > 1, 1 >= 2, 1 = 1, 1 <> 1, false < true", "false true true false true false true"),
        (
            "true or true and false, not false and false, false and (1 div 0 = 0), true or (x = 0)",
            "true false false true",
        ),
    ] {
        assert_eq!(output(&format!("program p; begin write({expressions}) end."), "").unwrap().trim_end(), values);
    }
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    let inner = statement!(if q then a else b);
    assert_eq!(statement!(if p then if q then a else b), statement!(if p then #inner));
}

#[test]
fn only_a_var_parameter_changes_its_argument() {
    let text = "program p; var a, b: integer;
        procedure both(copy: integer; var same: integer); begin copy := copy + 1; same := same + copy; write(b) end;
        begin a := 1; b := 10; both(a, b); write(a, b) end.";
    assert_eq!(output(text, "").unwrap(), "12\n1 12\n");
}

#[test]
fn a_routine_sees_its_own_names_and_the_globals_but_not_its_callers() {
    let text = "program p; var x: integer;
        function next: integer; begin x := x + 1; next := x end;
        procedure caller; var x: integer; begin x := 100; write(next, next, x) end;
        begin x := 0; caller; write(x) end.";
    assert_eq!(output(text, "").unwrap(), "1 2 100\n2\n");
}

#[test]
fn functions_recurse_deeply_and_mutually() {
    let text = "program p;
        function sum(n: integer): integer; begin if n = 0 then sum := 0 else sum := n + sum(n - 1) end;
        function even(n: integer): boolean; begin even := (n = 0) or odd(n - 1) end;
        function odd(n: integer): boolean; begin odd := (n > 0) and even(n - 1) end;
        begin write(sum(5000), even(10), even(7)) end.";
    assert_eq!(output(text, "").unwrap(), "12502500 true false\n");
}

#[test]
fn a_call_frees_its_variables() {
    let text =
        "program p; procedure big; var a: array[1..2100000] of boolean; begin end; begin big; big; write(1) end.";
    assert_eq!(output(text, "").unwrap(), "1\n");
}

#[test]
fn an_error_shows_its_line() {
    let message = "\
test:9:33: the index 10001 is outside 2..10000
9 |   WHILE first <= limit DO BEGIN crossed[first] := value; first := first + step; END
  |                                 ^^^^^^^^^^^^^^";
    assert_eq!(output(PRIMES, "10001").unwrap_err(), message);
}

/// The message of the error in `text`, and the part of `text` that has carets under it.
fn complaint(text: &str, input: impl AsRef<[u8]>) -> (String, String) {
    let rendered = output(text, input).unwrap_err();
    let [message, line, carets] = rendered.lines().collect::<Vec<_>>()[..] else { panic!("{rendered}") };
    let marked = line.chars().zip(carets.chars()).filter(|&(_, below)| below == '^').map(|(c, _)| c);
    (message.split_once(": ").unwrap().1.to_owned(), marked.collect())
}

#[test]
fn each_mistake_in_a_statement_is_named_and_marked() {
    let declarations = "program p; var n: integer; b: boolean; a: array[1..3] of integer;
        procedure q(var x: integer; y: boolean); begin end;
        procedure r(var x: array[0..2] of integer); begin end;
        function f: integer; begin end;";
    for (statement, marked, message) in [
        ("n := 1 + m", "m", "`m` is not declared"),
        ("write(n)", "n", "this has not been given a value"),
        ("a[0] := 1", "a[0]", "the index 0 is outside 1..3"),
        ("n[1] := 1", "n[1]", "expected an array, found `integer`"),
        ("write(a)", "a", "an array needs an index here"),
        ("a := 1", "1", "expected `array[1..3] of integer`, found `integer`"),
        ("b := 1 + 1", "1 + 1", "expected `boolean`, found `integer`"),
        ("if 1 then f", "1", "expected `boolean`, found `integer`"),
        ("n := -true", "true", "expected `integer`, found `boolean`"),
        ("b := 1 = true", "true", "expected `integer`, found `boolean`"),
        ("n := 2 + 1 div 0", "1 div 0", "division by zero"),
        ("n := 1 mod 0", "1 mod 0", "division by zero"),
        ("n := 4294967296 * 4294967296", "4294967296 * 4294967296", "overflow: the result does not fit in 64 bits"),
        ("q(n)", "q(n)", "wrong number of arguments: `q` takes 2, not 1"),
        ("q(1, true)", "1", "expected a variable"),
        ("q(f, true)", "f", "expected a variable"),
        ("q(n, 1)", "1", "expected `boolean`, found `integer`"),
        ("r(a)", "a", "expected `array[0..2] of integer`, found `array[1..3] of integer`"),
        ("read(b)", "b", "expected `integer`, found `boolean`"),
        ("f", "f", "`f` is not a procedure"),
        ("n := q(n, true)", "q(n, true)", "`q` is not a function"),
        ("f := 1", "f", "`f` is not a variable"),
        ("n := f", "f", "`f` ended without a result"),
    ] {
        let text = format!("{declarations} begin\n{statement}\nend.");
        assert_eq!(complaint(&text, ""), (message.to_owned(), marked.to_owned()));
    }
}

#[test]
fn each_mistake_in_a_declaration_is_named() {
    for (declarations, message) in [
        ("var n, N: integer;", "`N` is declared twice"),
        ("var a: array[2..1] of integer;", "the range 2..1 is empty"),
        ("var a: array[0..9223372036854775807] of integer;", "out of memory"),
        ("procedure q(a: array[1..2] of integer); begin end;", "an array is passed by reference"),
        ("procedure q(n: integer); var a: array[1..99999] of integer; begin q(n) end;", "out of memory"),
    ] {
        let (found, _) = complaint(&format!("program p; {declarations} begin q(1) end."), "");
        assert!(found.starts_with(message), "{found}");
    }
}

#[test]
fn input_is_integers_between_blanks() {
    let text = "program p; var a, b: integer; begin read(a, b); write(a + b) end.";
    for input in ["-1 +43", "\u{feff}40\r\n\r\n\t2\r\n", "\u{feff}\n40 2 rest"] {
        assert_eq!(output(text, input).unwrap(), "42\n");
    }
    let endless = "0".repeat(1000);
    for (input, message) in [
        ("1".as_bytes(), "the input has no more integers"),
        (b"1 2.5", "expected a 64-bit integer in the input, found `2.5`"),
        (b"1 9223372036854775808", "expected a 64-bit integer"),
        (endless.as_bytes(), "expected a 64-bit integer"),
        (b"\xff\xfe1\0 \x002\0", "the input is in UTF-16"),
    ] {
        assert!(complaint(text, input).0.starts_with(message), "{input:?}");
    }
}

#[test]
fn runaway_recursion_is_an_error_whatever_it_goes_through() {
    let deep = |open: &str, close: &str| format!("{}f(n){}", open.repeat(300), close.repeat(300));
    for body in [
        "q".to_owned(),
        "f := f(n)".to_owned(),
        format!("f := {}", deep("f(", ")")),
        format!("f := {}", deep("a[", "]")),
        format!("f := {}", deep("g(a[", "])")),
        format!("{}q{}", "repeat ".repeat(900), " until true".repeat(900)),
        "write(f(n))".to_owned(),
        "read(a[f(n)])".to_owned(),
    ] {
        let text = format!(
            "program p; var a: array[0..0] of integer;
            function f(n: integer): integer; begin {body} end;
            function g(var n: integer): integer; begin end;
            procedure q; begin a[0] := f(0) end;
            begin q end."
        );
        assert!(complaint(&text, "").0.starts_with("recursion too deep"), "{body}");
    }
}

#[test]
fn a_tree_too_deep_to_run_is_refused() {
    let nested = |depth| format!("program p; begin write({}1) end.", "- ".repeat(depth));
    assert_eq!(output(&nested(MAX_TREE_DEPTH - 4), "").unwrap(), "1\n");
    assert!(complaint(&nested(100_000), "").0.contains("limit"));
}

#[test]
fn it_does_not_matter_how_a_file_was_saved() {
    files::check_every_way_to_save(run_on_twelve, PRIMES, "2\n3\n5\n7\n11\n");
    files::check_every_way_to_save(format, PRIMES, PRIMES_LAID_OUT);
    let accents = "program p;\nvar été: integer;\nbegin read(ÉTÉ); write(Été) end.\n";
    files::check_every_way_to_save(run_on_twelve, accents, "12\n");
}

#[test]
fn what_is_laid_out_stays_as_it_is() {
    assert_eq!(outcome(format, PRIMES_LAID_OUT).unwrap(), PRIMES_LAID_OUT);
}

#[test]
fn comments_survive_in_order_wherever_they_stand() {
    for seed in 0..100 {
        let program: Program = sample(seed, 40);
        let (mut text, mut comments) = (String::new(), Vec::new());
        for (index, word) in program.to_string().split(' ').chain([""]).enumerate() {
            let comment = if index % 2 == 0 { format!("{{{index} (*\n}}") } else { format!("(*){index} {{*)") };
            let gaps = [" ", "\n"];
            text += &[gaps[index % 3 % 2], &comment, gaps[index % 5 % 2], word].concat();
            comments.push(comment);
        }
        let laid_out = outcome(format, &text).unwrap();
        assert_eq!(laid_out.parse(), Ok(program));
        let places: Vec<_> = comments.iter().map(|comment| laid_out.find(comment).expect(comment)).collect();
        assert!(places.is_sorted(), "{laid_out}");
    }
}

#[test]
fn a_closed_pipe_ends_even_an_endless_program() {
    files::check_closed_pipe(run_on_twelve, "program p; begin while true do write(1) end.");
    files::check_closed_pipe(format, PRIMES);
}

#[test]
fn samples_print_and_parse_back() {
    round_trip::check::<Program>();
}

#[test]
fn every_syntax_error_is_shown_and_nothing_runs() {
    let message =
        outcome(run_on_twelve, "program p;\nbegin\n  write(1) write(2);\n  write(3);\n  write(4 +)\nend.").unwrap_err();
    let help = Vec::from_iter(message.lines().filter(|line| line.starts_with("help")));
    assert_eq!(help, ["help: insert `;`", "help: insert a name"]);
}
