//! The sources of the crates that are timed.

const SMALL_GRAMMAR: &str = r#"conctype::conctype! {
    pub sort Expr {
        Num = Int; Var = Ident; _ = "(" Expr ")";
        prefix { Neg = "-" Expr; }
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        prefix { Let = "let " Ident " = " Expr " in " Expr; If = "if " Expr " then " Expr " else " Expr; }
    }
}
"#;

/// The same language over a `Box` tree of the user's own, with its operators as data.
const OWN_TYPES: &str = r#"pub enum Op { Mul, Add, Sub }
pub enum Expr {
    Num(i64), Var(String), Neg(Box<Expr>), Bin(Op, Box<Expr>, Box<Expr>),
    Let(String, Box<Expr>, Box<Expr>), If(Box<Expr>, Box<Expr>, Box<Expr>),
}
"#;

const EXTERN_GRAMMAR: &str = r#"conctype::conctype! {
    pub extern sort Op { Mul = " * "; Add = " + "; Sub = " - "; }
    pub extern sort Expr {
        Num = Int; Var = Ident; _ = "(" Expr ")";
        prefix { Neg = "-" Expr; }
        left { Bin = a:Expr op:Op::{Mul} b:Expr => Expr::Bin(op, a, b); }
        left { Bin = a:Expr op:Op::{Add, Sub} b:Expr; }
        prefix { Let = "let " Ident " = " Expr " in " Expr; If = "if " Expr " then " Expr " else " Expr; }
    }
}
"#;

const NODES: usize = 20;

struct Random(u64);

/// One tree in two spellings, and its level. A lower one binds tighter.
struct Phrase {
    quoted: String,
    by_hand: String,
    level: u8,
}

impl Phrase {
    fn operand(&self, level: u8) -> String {
        if self.level > level { format!("({})", self.quoted) } else { self.quoted.clone() }
    }

    fn node(&self) -> String {
        format!("Node::new({})", self.by_hand)
    }
}

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        (self.0 >> 40) as usize % bound
    }

    fn phrase(&mut self, nodes: usize) -> Phrase {
        let (name, number, roll) = (["x", "y", "total"][self.below(3)], self.below(100), self.below(10));
        let (quoted, by_hand, level) = match (nodes, roll) {
            (1, ..5) => (number.to_string(), format!("Expr::Num({number})"), 0),
            (1, _) => (name.to_owned(), format!("Expr::Var({name:?}.into())"), 0),
            (2, _) => {
                let a = self.phrase(1);
                (format!("-{}", a.quoted), format!("Expr::Neg({})", a.node()), 1)
            }
            (6.., 0) => {
                let [a, b, c] = [nodes / 3, nodes / 3, nodes - 1 - nodes / 3 * 2].map(|nodes| self.phrase(nodes));
                let quoted = format!("if {} then {} else {}", a.quoted, b.quoted, c.quoted);
                (quoted, format!("Expr::If({}, {}, {})", a.node(), b.node(), c.node()), 4)
            }
            _ => {
                let first = 1 + self.below(nodes - 2);
                let (a, b) = (self.phrase(first), self.phrase(nodes - 1 - first));
                let (variant, operator, level) = [("Mul", '*', 2), ("Add", '+', 3), ("Sub", '-', 3)][roll % 3];
                match roll {
                    1 => {
                        let quoted = format!("let {name} = {} in {}", a.quoted, b.quoted);
                        (quoted, format!("Expr::Let({name:?}.into(), {}, {})", a.node(), b.node()), 4)
                    }
                    _ => {
                        let quoted = format!("{} {operator} {}", a.operand(level), b.operand(level - 1));
                        (quoted, format!("Expr::{variant}({}, {})", a.node(), b.node()), level)
                    }
                }
            }
        };
        Phrase { quoted, by_hand, level }
    }
}

fn functions(count: usize, nodes: usize, body: impl Fn(Phrase) -> String) -> String {
    let mut random = Random(1);
    let function = |index| format!("pub fn f{index}() -> Expr {{ {} }}\n", body(random.phrase(nodes)));
    SMALL_GRAMMAR.to_owned() + &(0..count).map(function).collect::<String>()
}

pub fn quotations(count: usize) -> String {
    functions(count, NODES, |phrase| format!("expr!({})", phrase.quoted))
}

pub fn constructors(count: usize) -> String {
    functions(count, NODES, |phrase| phrase.by_hand) + "use conctype::Node;\n"
}

pub fn extern_quotations(count: usize) -> String {
    quotations(count).replace(SMALL_GRAMMAR, EXTERN_GRAMMAR) + OWN_TYPES
}

/// This crate has no declaration.
pub fn boxed_constructors(count: usize) -> String {
    let source =
        functions(count, NODES, |phrase| phrase.by_hand).replace(SMALL_GRAMMAR, OWN_TYPES).replace("Node::", "Box::");
    ["Mul", "Add", "Sub"]
        .iter()
        .fold(source, |source, op| source.replace(&format!("Expr::{op}("), &format!("Expr::Bin(Op::{op}, ")))
}

/// One sum of this many tokens.
pub fn long_quotation(tokens: usize) -> String {
    format!("{SMALL_GRAMMAR}pub fn f() -> Expr {{ expr!({}1) }}\n", "x * 2 + ".repeat(tokens / 4))
}

/// 15 sorts with 150 productions, of which one sort has 15 levels, and 300 quotations.
pub fn large_grammar() -> String {
    let mut source = String::from("conctype::conctype! {\n#![deterministic]\npub sort Expr {\n");
    source += r#"Num = Int; Var = Ident; Text = Str; Call = Ident "(" {Expr ", "}* ")"; _ = "(" Expr ")";"#;
    source += r#"List = "[" {Expr ", "}* "]"; Block = "{" Part0 "}"; Truth = Bool; Nil = "nil";"#;
    for level in 0..15 {
        source += &match level {
            0 => r#"postfix { Force = Expr "!"; }"#.to_owned(),
            1 => r#"prefix { Neg = "-" Expr; }"#.to_owned(),
            14 => r#"prefix { Let = "let " Ident " = " Expr " in " Expr; }"#.to_owned(),
            _ => format!(r#"{} {{ Op{level} = Expr " op{level} " Expr; }}"#, ["left", "right"][level % 2]),
        };
    }
    source += "}\n";
    for sort in 0..14 {
        let next = (sort + 1) % 14;
        source += &format!(
            r#"pub sort Part{sort} {{
                Skip = "skip{sort}"; Value = "value{sort} " Expr; Set = "set{sort} " Ident " := " Expr;
                Inner = "inner{sort} " Part{next}; Many = "many{sort} " {{Part{next} "; "}}+ " end";
                When = "when{sort} " Expr " then " Part{next} " else " Part{sort}; Size = "size{sort} " Int;
                Stop = "stop{sort}" (" with " Expr)?; Loop = "loop{sort} " Part{sort} " until " Expr;
            }}
            "#
        );
    }
    source += "}\n";
    let mut random = Random(2);
    for index in 0..300 {
        let (sort, next) = (index % 14, (index + 1) % 14);
        let mut chain = || (0..2).fold("x".to_owned(), |left, n| format!("{left} op{} {n}", 2 + random.below(12)));
        let tree =
            format!("when{sort} {} then set{next} y := f({}, [1]) else value{sort} -{}", chain(), chain(), chain());
        source += &format!("pub fn f{index}() -> Part{sort} {{ part{sort}!({tree}) }}\n");
    }
    source
}

/// A grammar, an evaluator and a parse.
pub fn small_program() -> String {
    let rest = r#"
#[conctype::concrete]
fn value(e: &Expr) -> i64 {
    match e {
        expr!(#(n: Int)) => *n,
        expr!(#a + #b) => value(a) + value(b),
        expr!(#a * #b) => value(a) * value(b),
        _ => 0,
    }
}
pub fn run(text: &str) -> Option<String> {
    let e: Expr = text.parse().ok()?;
    Some(format!("{e} = {}", value(&expr!(1 * #e))))
}
"#;
    SMALL_GRAMMAR.to_owned() + rest
}
