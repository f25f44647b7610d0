//! Times conflicts, `format` and `reprint`, each against plain parsing. `tools LUA_FOLDER PYTHON_FOLDER`

use conctype::{Sort, Term, format, reprint};
use languages::{Random, json, lua, syntax, texts};
use runtime::fresh::high_water;
use runtime::timing::{medians, seconds};
use std::path::Path;
use std::process::Command;

conctype::conctype! {
    #![spans]
    #![line_comment("//")]
    #![soft_keywords("print")]

    sort Program { Program = {Stmt @hard}*; }
    sort Stmt {
        Set = Ident " = " Expr ";";
        Print = "print " Expr ";";
        /// These two conflict where a statement starts with a name and `<`.
        Declare = Type " " Ident " = " Expr ";";
        Test = Expr "?";
        /// Two of these have one text.
        If = "if " Expr " then " Stmt (" else " Stmt)?;
        _ = "{ " Stmt " }";
    }
    #[quote(ty)]
    sort Type { Generic = Name "<" Name ">"; }
    sort Name { Name = Ident; }
    sort Expr {
        Num = Int;
        Var = Ident;
        Call = Ident "(" [@soft {Expr ",\n" trailing(broken)}*] @soft ")";
        _ = "(" Expr ")";
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " +" ["\n" Expr]; }
        left { Less = Expr " < " Expr; }
    }
}

/// About `size` bytes, in which one line of each `period` is `rare`.
fn program(size: usize, period: usize, rare: &str) -> String {
    let (mut random, mut text) = (Random(3), String::new());
    for line in 1.. {
        let mut name = || *random.pick(&["total", "x", "count", "item", "y"]);
        text += &if line % period == 5 {
            rare.to_owned()
        } else {
            format!("{} = f({}, 12) + {} * 3; // why", name(), name(), name())
        };
        text.push('\n');
        if text.len() > size {
            break;
        }
    }
    text
}

fn parse(text: &str) -> Program {
    text.parse().expect("it is a program")
}

fn conflicts() {
    let plain = program(1 << 20, usize::MAX, "x = 1;");
    let rare = [
        ("an LR conflict", "list<item> x = f(y, 12) + count * 3;"),
        ("a soft keyword", "print (total + count * 3) + 12;"),
        ("brackets against an ambiguity", "if x then { if y then count = 1; } else count = 2;"),
    ];
    for (name, line) in rare {
        let [one, many] = [usize::MAX, 10].map(|period| program(1 << 20, period, line));
        let [none, once, often] =
            medians(21, [&|| seconds(|| parse(&plain)), &|| seconds(|| parse(&one)), &|| seconds(|| parse(&many))]);
        print!("{name}: parsing {:.2} with one in 1 MB, and {:.2} with one in ten lines; ", once / none, often / none);
        let [plain, one, many] = [&plain, &one, &many].map(|text| parse(text));
        let [none, once, often] = medians(
            5,
            [&|| seconds(|| plain.to_string()), &|| seconds(|| one.to_string()), &|| seconds(|| many.to_string())],
        );
        println!("Display {:.2} and {:.2}", once / none, often / none);
    }
}

fn formatting<T: Sort>(name: &str, texts: &[String]) {
    let texts = Vec::from_iter(texts.iter().filter(|text| text.parse::<T>().is_ok()));
    let all = |work: &dyn Fn(&str)| seconds(|| texts.iter().for_each(|text| work(text)));
    let [parse, format] =
        medians(5, [&|| all(&|text| drop(text.parse::<T>())), &|| all(&|text| drop(format::<T>(text, 88)))]);
    println!("format, {name}: {:.1} of the time of parsing", format / parse);
}

/// Prints the seconds and the KiB of one job, on a text of `size` bytes with an edit in one line of each `period`.
fn once(job: &str, size: usize, period: usize) {
    let text = program(size, period, "x = old(a + b, c) * 2;");
    let tree = parse(&text).rewrite(|e: &Expr| match e {
        Expr::Call(name, arguments, _) if *name == "old" => Some(expr!(#(arguments[1]) + #(arguments[0]))),
        _ => None,
    });
    let before = high_water();
    let time = if job == "format" {
        seconds(|| format::<Program>(&text, 80).expect("it parses"))
    } else {
        seconds(|| reprint(&text, &tree).expect("it prints"))
    };
    println!("{time} {}", high_water() - before);
}

fn growth(job: &str, what: &str, sizes: [[usize; 2]; 2]) {
    let cost = |[size, period]: [usize; 2], which: usize| {
        let mut child = Command::new(std::env::current_exe().expect("this program has a path"));
        let output = child
            .args(["--once", job, &size.to_string(), &period.to_string()])
            .output()
            .expect("it can be started")
            .stdout;
        String::from_utf8_lossy(&output)
            .split_whitespace()
            .nth(which)
            .and_then(|number| number.parse::<f64>().ok())
            .expect("it prints two numbers")
    };
    let [small, large] = medians(11, [&|| cost(sizes[0], 0), &|| cost(sizes[1], 0)]);
    println!(
        "{job}, ten times the {what}: time {:.1}, memory {:.1}",
        large / small,
        cost(sizes[1], 1) / cost(sizes[0], 1)
    );
}

fn main() {
    let (lua, python) = match &Vec::from_iter(std::env::args())[..] {
        [_, flag, job, size, period] if flag == "--once" => {
            return once(job, size.parse().expect("a size"), period.parse().expect("a period"));
        }
        [_, lua, python] => (texts(Path::new(lua), "lua"), texts(Path::new(python), "py")),
        _ => panic!("usage: tools LUA_FOLDER PYTHON_FOLDER"),
    };
    conflicts();
    formatting::<Program>("statements with comments", &[program(1 << 20, usize::MAX, "x = 1;")]);
    formatting::<json::Value>("JSON", &json::KINDS.map(|kind| json::document(kind, 1 << 20).expect("it is a kind")));
    formatting::<runtime::Expr>("the small language", &[runtime::input::text(runtime::input::LEAVES)]);
    formatting::<lua::Block>("Lua", &lua);
    formatting::<syntax::Module>("Python", &python[..python.len().min(400)]);
    growth("format", "text", [[1 << 20, 10], [10 << 20, 10]]);
    growth("reprint", "text", [[1 << 20, 10], [10 << 20, 10]]);
    growth("reprint", "edits", [[1 << 20, 100], [1 << 20, 10]]);
}
