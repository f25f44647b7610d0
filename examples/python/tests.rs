use crate::cli::{Failure, Output, Source};
use crate::syntax::{Module, expr, stmt};
use crate::{check, encoding, format, print, simplify};

fn outcome(
    command: fn(&Source, &mut Output) -> Result<(), Failure>,
    bytes: impl AsRef<[u8]>,
) -> Result<String, String> {
    let mut out = Vec::new();
    match encoding::decode("test", bytes.as_ref()).and_then(|source| command(&source, &mut out)) {
        Ok(()) => Ok(String::from_utf8(out).unwrap()),
        Err(Failure::Message(message)) => Err(message),
        Err(Failure::ClosedPipe) => unreachable!("a vector takes all output"),
    }
}

/// Every kind of statement, as it is printed.
const PROGRAM: &str = r#"import os.path as p, sys
from .. import (a as b, c)
from .x import *
@cache
async def f(a, /, b: int = 1, *rest: *Ts, key=None, **more) -> 'é':
    """Two
    lines."""
    global g; del a, b[0]
    async with open(a) as (x, y), lock:
        return [await z async for z in x if z]
    with (a as b, c): yield from b
class C(Base, metaclass=M):
    (x): int = 0x_ff
    y @= lambda *a, k=1: (yield)
    for i, *j in 1, 2:
        assert i, j
    else:
        raise E from None
try:
    while n := g[1:, ::2]: break
except* (A, B) as e:
    pass
finally:
    match = case = match(case)[1.e3j]
match match, 1:
    case {'k': [1, *_], **rest} | P(x=-1 + 2j) as whole if whole:
        continue
"#;

#[test]
fn a_program_is_printed_back_however_it_was_saved() {
    let with_tabs = PROGRAM.replace("    ", "\t").replace("\tlines", "    lines");
    for (way, text) in [
        ("plain", PROGRAM.to_owned()),
        ("CRLF", PROGRAM.replace('\n', "\r\n")),
        ("CR", PROGRAM.replace('\n', "\r")),
        ("tabs", with_tabs),
        ("form feeds", PROGRAM.replace("\nclass", "\n\u{c}\n\u{c}class")),
        ("byte-order mark", format!("\u{feff}{PROGRAM}")),
        ("no last line end", PROGRAM.trim_end().to_owned()),
        ("continued lines", PROGRAM.replace("import (a as b, c)", "\\\n  import (a as b, # why\n\n c,)")),
    ] {
        assert_eq!(outcome(print, text).as_deref(), Ok(PROGRAM), "{way}");
    }
}

#[test]
fn parentheses_stay_where_pythons_own_tree_needs_them() {
    let kept = [
        "(a < b) < c",
        "a and (b and c)",
        "a + (not b)",
        "(-a) ** -b",
        "(a if b else c) if d else e",
        "[*(a or b)]",
        "1 .real",
    ];
    for text in kept.into_iter().chain(["with ((a, b)): pass", "match x:\n    case (1 as a) | (2 as a): pass"]) {
        assert_eq!(outcome(print, text).unwrap().trim_end(), text);
    }
    assert_eq!(outcome(print, "x = ((a) + (b * c))").unwrap(), "x = a + b * c\n");
}

#[test]
fn another_encoding_is_named() {
    assert_eq!(
        outcome(check, b"# -*- coding: koi8-r -*-\n'\xf0'").unwrap_err(),
        "test: the file is in koi8-r; save it as UTF-8"
    );
    assert!(outcome(check, b"\xff\xfex\0").unwrap_err().contains("UTF-16"));
    assert!(outcome(check, b"x = '\xe9t\xe9'").unwrap_err().contains("Latin-1"));
}

#[test]
fn every_error_is_shown() {
    let text =
        "def f(a)\n    return a\nx = f(1, 2\ny = 1\nif y:\n        a = b\n    c = d\nif z:\n\te = 1\n    f = 2\n";
    let message = outcome(check, text).unwrap_err();
    let lines = Vec::from_iter(message.lines().filter(|line| line.starts_with(['t', 'h'])));
    assert_eq!(
        lines,
        [
            "test:1:9: expected `:` or `->`, found the end of the line",
            "help: insert `:`",
            "test:4:1: expected an operator, a comparison, `,` or `)`, found `y`",
            "help: insert `)`",
            "test:7:1: this line is indented less than the one before it, but not as any of the lines around that",
            "help: indent this line as the one before it",
            "test:10:1: this line mixes tabs and spaces otherwise than the one before it; indent both in the same way",
            "help: indent this line as the one before it",
        ]
    );
}

#[test]
fn the_formatter_keeps_comments_and_breaks_long_lines_inside_brackets() {
    let name = "a_rather_long_name_for_a_number";
    let text = format!(
        "import os\ndef f( a ):\n  x = ( a # first\n     + 1 )\n  # inside\n# outside\ny = {name} + {name} + {name}\nz = [{name}, {name}, {name}]"
    );
    let wanted = format!(
        "import os\n\n\ndef f(a):\n    x = (\n        a # first\n        + 1\n    )\n    # inside\n\n\n# outside\n\
         y = (\n    {name}\n    + {name}\n    + {name}\n)\nz = [\n    {name},\n    {name},\n    {name},\n]\n"
    );
    assert_eq!(outcome(format, text).unwrap(), wanted);
    assert_eq!(outcome(format, &wanted).unwrap(), wanted);
}

#[test]
fn simplifying_leaves_all_else_alone() {
    let text = "if len( a  or b )==0 :  # empty\r\n\tx = 1+( len(q)==0 ), not k  in  d\r\ny=f(z==None)";
    assert_eq!(
        outcome(simplify, text).unwrap(),
        "if not (a  or b) :  # empty\r\n\tx = 1+( not q ), k not in d\r\ny=f(z is None)"
    );
}

#[test]
fn statements_can_be_quoted() {
    let (test, body) = (expr!(x < 10), [stmt!(x += 1), stmt!(print(x))]);
    let tree = stmt!(
        r"
        while #test:
            #..body
        else:
            pass
    "
    );
    assert_eq!(tree.to_string(), "while x < 10:\n    x += 1\n    print(x)\nelse:\n    pass\n");
}

#[test]
fn samples_print_and_format_to_the_same_tree() {
    for seed in 0..40 {
        let module: Module = conctype::sample(seed, 150);
        assert_eq!(conctype::pretty(&module, 20).parse().as_ref(), Ok(&module));
        assert_eq!(conctype::format::<Module>(&module.to_string(), 30).unwrap().parse(), Ok(module));
    }
}
