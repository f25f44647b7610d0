//! A program that declares operators of its own, says what they mean, and then uses them.
//!
//! The language is `conctype::lang`, whose levels count from 10 for application, through 30 for
//! `*`, 40 for `+` and 50 for `<`, to 90 for `if`. A higher number binds looser.
//!
//! ```text
//! cargo run --example distfix
//! cargo run --example distfix -- FILE
//! ```

use conctype::lang::{self, Expr, expr};
use conctype::{Assoc, Distfix, Ident, concrete, conctype};
use std::process::ExitCode;

const PROGRAM: &str = "
    distfix 45 SUM _ TO _;
    SUM a TO b := if a > b then 0 else a + SUM a + 1 TO b;
    SUM 1 TO 3 + 5;
    (SUM 1 TO 3) + 5;

    distfix 5 _ !;
    n! := if n = 0 then 1 else n * (n - 1)!;
    2 * SUM 1 TO 3!;

    distfix 0 [ _ | _ ];
    [n | k] := n! / (k! * (n - k)!);
    [5 | 2] + 1;

    distfixr 55 _ & _;
    distfix 15 _ AT _;
    first & rest := fn pick => pick first rest;
    list AT i := list (fn first => fn rest => if i = 0 then first else rest AT (i - 1));
    (3! & 4! & 5! & 0) AT 2;
";

conctype! {
    token Int = r"[0-9]+";
    token Word = r"\S+";

    /// A precedence and a pattern. An infix operator groups to the left, or with `distfixr` to the right.
    sort Declaration {
        Left  = "distfix " Int " " {Word " "}+;
        Right = "distfixr " Int " " {Word " "}+;
    }
}

/// All that the statements so far have declared and defined.
#[derive(Default)]
struct Interpreter {
    parser: Distfix<Expr>,
    definitions: Vec<(Ident, Expr)>,
}

impl Interpreter {
    /// Runs a declaration, a definition or an expression. Only the last gives a line to show.
    fn run(&mut self, statement: &str) -> Result<Option<String>, String> {
        if matches!(statement.split_whitespace().next(), Some("distfix" | "distfixr")) {
            let declaration = statement.parse::<Declaration>().map_err(|error| error.render("statement", statement))?;
            self.declare(&declaration)?;
        } else if let Some((head, body)) = statement.split_once(":=") {
            self.define(&self.parse(head)?, self.parse(body)?)?;
        } else {
            let e = self.parse(statement)?;
            let value = lang::eval(&self.with_definitions(&e)).map_err(|error| format!("in `{statement}`: {error}"))?;
            return Ok(Some(format!("{statement}  is  {e}  =  {value}")));
        }
        Ok(None)
    }

    fn parse(&self, text: &str) -> Result<Expr, String> {
        self.parser.parse(text).map_err(|error| error.render("statement", text))
    }

    /// An operator stands for a call of the function that is named after it, such as `SUM_TO_`.
    fn declare(&mut self, declaration: &Declaration) -> Result<(), String> {
        let (precedence, words, assoc) = match declaration {
            Declaration::Left(precedence, words) => (precedence, words, Assoc::Left),
            Declaration::Right(precedence, words) => (precedence, words, Assoc::Right),
        };
        let precedence = u32::try_from(*precedence).map_err(|_| format!("the precedence {precedence} is too large"))?;
        let words: Vec<&str> = words.iter().map(Word::as_str).collect();
        let function = expr!(#(words.concat()));
        let call = move |operands: &[Expr]| operands.iter().fold(function.clone(), |f, operand| expr!(#f #operand));
        self.parser.declare(&words.join(" "), precedence, assoc, call).map_err(|error| error.to_string())
    }

    /// Moves the parameters across, so that `f x y := body` defines `f` as `fn x => fn y => body`.
    #[concrete]
    fn define(&mut self, mut head: &Expr, mut body: Expr) -> Result<(), String> {
        while let expr!(#function #(parameter: Ident)) = head {
            (head, body) = (function, expr!(fn #parameter => #body));
        }
        let expr!(#(name: Ident)) = head else {
            return Err(format!("cannot define `{head}`: the operands of what is defined must be names"));
        };
        self.definitions.push((name.clone(), body));
        Ok(())
    }

    #[concrete]
    fn with_definitions(&self, e: &Expr) -> Expr {
        self.definitions.iter().rfold(e.clone(), |rest, (name, value)| match value {
            expr!(fn #x => #body) => expr!(let rec #name = fn #x => #body in #rest),
            _ => expr!(let #name = #value in #rest),
        })
    }
}

/// Statements end with `;`. Each is parsed only when those before it have run.
fn run(program: &str, mut show: impl FnMut(String)) -> Result<(), String> {
    let mut interpreter = Interpreter::default();
    for statement in program.split(';').map(str::trim).filter(|statement| !statement.is_empty()) {
        interpreter.run(statement)?.into_iter().for_each(&mut show);
    }
    Ok(())
}

fn read(path: &std::path::Path) -> Result<String, String> {
    let located = |error: &dyn std::fmt::Display| format!("{}: {error}", path.display());
    let bytes = std::fs::read(path).map_err(|error| located(&error))?;
    let text = conctype::decode(&bytes).map_err(|error| located(&error))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

fn main() -> ExitCode {
    let program = std::env::args_os().nth(1).map_or_else(|| Ok(PROGRAM.to_owned()), |path| read(path.as_ref()));
    if let Err(message) = program.and_then(|program| run(&program, |line| println!("{line}"))) {
        eprintln!("{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;
    use conctype::{print, sample};

    fn output(program: &str) -> Result<Vec<String>, String> {
        let mut lines = Vec::new();
        run(program, |line| lines.push(line)).map(|()| lines)
    }

    #[test]
    fn the_program_groups_and_evaluates_its_expressions() {
        let wanted = [
            "SUM 1 TO 3 + 5  is  SUM_TO_ 1 (3 + 5)  =  36",
            "(SUM 1 TO 3) + 5  is  SUM_TO_ 1 3 + 5  =  11",
            "2 * SUM 1 TO 3!  is  2 * SUM_TO_ 1 (_! 3)  =  42",
            "[5 | 2] + 1  is  [_|_] 5 2 + 1  =  11",
            "(3! & 4! & 5! & 0) AT 2  is  _AT_ (_&_ (_! 3) (_&_ (_! 4) (_&_ (_! 5) 0))) 2  =  120",
        ];
        assert_eq!(output(PROGRAM).unwrap(), wanted);
    }

    #[test]
    fn the_declaration_decides_the_grouping() {
        let value = |declaration| {
            let lines = output(&format!("{declaration} _ minus _; a minus b := a - b; 9 minus 4 minus 2 * 2")).unwrap();
            lines[0].rsplit(' ').next().unwrap().to_owned()
        };
        assert_eq!(["distfix 45", "distfixr 45", "distfix 25"].map(value), ["1", "9", "6"]);
    }

    #[test]
    fn mistakes_are_explained() {
        for (program, message) in [
            ("3!; distfix 5 _ !", "found `!`"),
            ("distfixr 55 _ & _; distfix 55 _ @ _", "`_ @ _` clashes with `_ & _`"),
            ("distfix _ & _", "expected an integer"),
            ("distfix 5 _ !; 3! := 6", "must be names"),
            ("distfix 5 _ !; 3!", "_!"),
        ] {
            let error = output(program).unwrap_err();
            assert!(error.contains(message), "{error}");
        }
    }

    #[test]
    fn samples_print_and_parse_back() {
        let mut interpreter = Interpreter::default();
        interpreter.run("distfix 45 SUM _ TO _").unwrap();
        for seed in 0..100 {
            let (declaration, e) = (sample::<Declaration>(seed, 5), sample::<Expr>(seed, 20));
            assert_eq!(print(&declaration).unwrap().parse(), Ok(declaration));
            assert_eq!(interpreter.parse(&print(&e).unwrap()), Ok(e));
        }
    }
}
