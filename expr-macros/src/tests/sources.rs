//! Valid input for each macro, which between them use all of its syntax.

pub const DECLARATIONS: [&str; 8] = [
    r#"#![contextual] #![lines(strict)] #![line_continuation("\\")] #![soft_keywords("loop")]
    #![block_comment("--[" tag("=*") "[", "]" tag "]")]
    token Long = "[" tag("=*") "[" .. "]" tag "]"; token Int = r"[0-9]+\b";
    sort Step {
        Say = {Word (";" | EOL) @soft trailing(broken)}+ "." EOL; Loop = "loop" @hard Word EOL INDENT Step+ DEDENT;
    }
    sort Word { Name = Ident; Long = Long; Angle = "<" Word ">"; Shift = ">>" Int; }"#,
    r#"#![module(crate::ast)] #![line_comment("--")] #![nested_comment("(*", "*)")]
    /// An expression.
    pub sort Expr {
        Num = Int; Real = Float; Var = Ident; Text = "$" Str; List = "[" {Expr ", " trailing}* "]";
        _ = "(" Expr ")";
        postfix { Call = Expr "(" {Expr ","}* ")"; }
        prefix { Neg = "-" Expr; }
        left { Add = Expr " + " Expr; }
        right { Cons = Expr "::" Expr; }
        nonassoc { AtMost = Expr "<=" Expr; }
        prefix { Let = "let " Ident " = " Expr " in " Expr; }
    }
    pub sort Stmt { Eval = Expr; Return = "return" (" " Expr)?; Block = "{" ["\n" {Stmt ";\n"}+] "\n}"; }"#,
    r#"sort Bit { Zero = "0"; One = "1"; }
    pub(crate) sort Tree<T> { Leaf = T; Fork = "(" Tree<T> Tree<T> ")"; }
    sort Pair<A, B> { Pair = "<" A "," B* ">"; }
    #[quote(bits)] type BitTree = Tree<Bit>;
    type Entry = Pair<Ident, BitTree>;"#,
    r##"#![spans] #![ignore_case] #![deterministic] #![whitespace(r"[ \t]")] #![block_comment("{", "}")]
    #[derive(PartialOrd, Clone)] token Newline = r"\n+";
    token Ident = r"[a-z][a-z'-]*";
    opaque Place = std::ops::Range<usize>;
    sort Command {
        If = "if" test:Bool "then" yes:Command !"else";
        Set = "#" #[doc = "d"] name:Ident ("=" value:Int?)? end:Newline;
        At = "at" Place+;
    }"##,
    r#"sort Mirror { Empty = ; A = "a" Mirror "a"; B = "b" Mirror "b"; }
    sort Loose { One = "1"; Plus = Loose "+" Loose; Both = "[" Mirror? "]"; }"#,
    r#"sort Op { Mul = "*"; Ne = ("<>" | "!="); }
    #[describe("a formula")] sort Formula {
        Name = "pub"? ("not" "in")? Ident; Chain = "if" Ident ("elif" Formula::{!Chain})+ "end";
        All = "[" {Formula::{..=Bin, !Name} ("," | ";") trailing}* "]"; _ = "(" Formula ")";
        left { Bin = Formula Op::{Mul} Formula; } nonassoc { Bin = Formula Op::{Ne} Formula; }
    }"#,
    r#"token Int: u8; #[via(make, show)] token Tag: ast::Tag = "@[a-z]+";
    #[complete] extern sort Sign = ast::Sign<u8> { Plus = "+"; Minus = "-" => ast::Sign::Other { code: -1, .. }; }
    #[complete] #[wrap(Rc::new(Own { kind: Kind::_, at: _ = #span, ty: _ }))]
    pub extern sort Own = Rc<Own> {
        Num = Int; #[via(tagged, as_tagged)] Tagged = Tag "!"?; _ = "(" Own ")";
        List = "[" #[indexed] all:{Own ","}* "]" last:Int? => Kind::List(Box::new((all, last)), _ = all.len(), None);
        left { Bin = a:Own op:Sign::{Plus} b:Own; } left { Bin = a:Own op:Sign::{Minus} b:Own; }
    }"#,
    r#"#![spans] #[cfg_attr(test, derive(Serialize))] #[derive(serde::Deserialize)] token Meta = "'[a-z]+";
    #[data(Option<u8>)] sort Term {
        #[var] Var = Name; #[uses(0)] Set = "set" Ident;
        #[bind(p, a as Kind in body, p)] Fn = "fn" a:Meta? p:Names<Name> body:Term;
        #[sequential(0)] #[conctype::bind(0 in 1)] Block = "{" Name* ";" Term "}";
    }
    sort Kind { #[var] Var = Meta; } sort Name { #[export(0 as Term)] Name = Ident; }
    sort Names<T> { #[export(first, rest)] Of = "[" first:T rest:T* "]"; }"#,
];

/// Each with its macro.
pub const QUOTATIONS: [(&str, &str); 14] = [
    ("step", "<<#a>>; loop; >> 1."),
    ("step", "r\"\n  loop [=[ ]=]\n    #a\n    #..b\n    #c; #(d: Word).\n\""),
    ("formula", "[(#?a not in x) #op y; if x elif #b #..c end,]"),
    ("own", "[1, #..a, @b #?c, #(d) #op 2] #?(e)"),
    ("expr", r#"let x = f(1.5, $"s") in -x + #y <= (#(z + 1: Int) :: []) (* note *)"#),
    ("stmt", "{ return #?a; f(#..b, #c, #..(d.iter())); #(g(1, 2)) }"),
    ("stmt", r#"r"{ return #?(a); [#..b, #(f(')'): Ident)]; #r#c } -- ## note""#),
    ("tree", "(#a (0 #(b: Bit)))"),
    ("tree", "(#(a: T) #(b: Tree<T>))"),
    ("pair", "<x, (0 1) #a #..b>"),
    ("bits", "(0(10))"),
    ("command", "IF true then { note } # a-b = #c #d"),
    ("mirror", "a b #x b a"),
    ("loose", "[a a] + #(x: Loose)"),
];

pub const ITEMS: [&str; 5] = [
    "fn f(o: &Own, g: Formula) {
        match (o, g) { (own!([#a, #..b] 1) | own!(#a + [#..b]), formula!(pub #?c x)) => 1, (own!(@t ! #_ #_), _) => 2, _ => 3 }
    }",
    r#"fn f(e: &Expr) -> u8 {
        match e {
            expr!(#a + #a) | expr!(-#a) if a.is_ok() => 1,
            whole @ expr!(f(#_, #..rest)) => 2,
            #[cfg(test)] expr!(#(1..=9: Int) :: #(expr!([1.5, $"s"]) | Expr::Var(_))) => 3,
            expr!(r"let #x = #_ in #(x: Ident)") => 4,
            _ => 5,
        }
    }"#,
    "impl A { fn f(s: Stmt, t: BitTree) {
        let stmt!(return #?value) = &s else { return };
        while let Some(bits!((#l 0))) = next() && let tree!(#(x: T)) = l { assert!(matches!(s, stmt!({ #_; #.._ }))); }
    } }",
    "mod m { fn f(a: Bit, b: Bit) -> bool {
        match (a, b) { (bit!(0), _) | (_, bit!(0)) => false, (bit!(1), bit!(1)) => true }
    } }",
    "fn f(p: &Entry, c: &Command) {
        let entry!(<#key, #..values>): &Entry = p;
        if let [command!(if true then #_), ..] = c { expr!(#key + 1) } else if let S { m: mirror!(a #m a), .. } = s {}
    }",
];

pub const BODIES: [&str; 3] = [
    "let e = expr!< let x = 2 in x <= #(expr!< 3 >) >; e == expr!< 1 >",
    "fn f(e: Expr) { match e { expr!< #a + 0 > | expr!< -#a > if a > 1 => bits!< (0 1) >.size(), _ => 0 } }",
    "if let pair!< <#a, #..b> > = p { vec![stmt!< { return 1 } >, stmt!(1)] } else { Vec::<u8>::new() }",
];
