// Declarations, quotations and patterns with every feature. `surroundings` includes this file where the prelude is
// missing or shadowed, so all its paths are absolute.

::conctype::conctype! {
    #![line_comment("--")]
    #![block_comment("{-", "-}")]
    #![nested_comment("(*", "*)")]
    #![whitespace(r"[ \t\r\n]")]
    #![ignore_case]
    #![spans]

    pub token Label = "@[a-z]+";
    pub token Ident = "[a-z]+";
    opaque Letter = ::core::primitive::char;

    /// A value.
    #[data(::core::primitive::u8)]
    pub sort Expr {
        /// A whole number.
        Num = Int;
        Real = Float;
        Truth = Bool;
        Text = Str;
        #[var]
        Var = Ident;
        Char = "char " Letter;
        Array = "[" {Expr ", " trailing}* "]";
        _ = "(" Expr ")";
        postfix { Factorial = Expr "!"; }
        prefix { Neg = "-" Expr; }
        right { Pow = Expr " ^ " Expr; }
        left { Add = Expr " + " Expr; }
        nonassoc { Less = Expr " < " Expr; }
    }

    #[non_exhaustive]
    pub sort Stmt {
        Skip = "skip";
        #[uses(0)]
        Goto = "goto " Label;
        Return = "return" (" " Expr)?;
        #[export(0)]
        Read = "read " {Ident ", "}+;
        While = "while " test:Expr " do" ["\n" body:Stmt];
        If = "if " Expr " then " Stmt !"else";
        IfElse = "if " Expr " then " Stmt " else " Stmt;
        #[sequential(0)]
        Block = "begin" ["\n" {Stmt ";\n"}*] "\nend";
    }

    #[quote(kind)]
    pub sort Type { Unknown = ; Named = Ident Int?; }

    pub sort Tree<T> { #[export(0)] Leaf = "." T; #[bind(0 in 1)] Fork = "<" Tree<T> ", " Tree<T> ">"; }
    pub type Exprs = Tree<Expr>;
}

/// Quotations with each kind of token and antiquotation.
#[must_use]
pub fn program(e: &Expr, names: &[::conctype::Ident]) -> Stmt {
    let (one, letter, answer) = (1, 'c', ::core::option::Option::Some(e));
    let values = expr!([0, 1.5, true, "a", x, #one, #(one + 1), #(one: Int), char #letter, #..names, #..(3..5),]);
    let last = stmt!(r"return #?answer");
    let first = ::conctype::quoted!(stmt!< goto @start >);
    stmt!(begin #first; read a, #..names; while -x! ^ 2 < #e + 1 do skip; if #values then return; #last end)
}

/// Quotations of a polymorphic sort, and of an empty production.
#[must_use]
pub fn others(size: ::core::primitive::u8) -> (Tree<::core::primitive::u8>, Exprs, Type) {
    let leaf = tree!(. 1 + 2);
    (tree!(<. #size, . #(size + 1)>), exprs!(<#leaf, . x>), kind!())
}

/// A `match` with no `_` arm.
#[::conctype::concrete]
#[must_use]
pub fn weight(e: &Expr) -> ::core::primitive::usize {
    match e {
        expr!(0) | expr!(1.5) | expr!(true) | expr!("a") | expr!(x) | expr!([]) => 0,
        expr!(#(n: Int)) if *n > 9 => 2,
        expr!(#(_: Int)) | expr!(#(_: Float)) | expr!(#(_: Bool)) | expr!(#(_: Ident)) | expr!(char #_) => 1,
        expr!(#(text: Str)) => text.len(),
        expr!([#first, #..rest]) => weight(first) + rest.len(),
        expr!(#a + #a) => 2 * weight(a),
        expr!(-#(inner @ expr!(#_!))) => weight(inner) + 10,
        expr!(#a!) | expr!(r"-#a") => weight(a) + 1,
        expr!(#a ^ #b) | expr!(#a + #b) | expr!(#a < #b) => weight(a) + weight(b),
    }
}

/// A pattern in each of the other places where one can stand.
#[::conctype::concrete]
#[must_use]
pub fn score(statement: &Stmt, tree: &Exprs, kind: &Type) -> ::core::primitive::usize {
    let stmt!(begin #..before; #last end) = statement else { return 0 };
    let mut total = before.len();
    if let stmt!(return #?value) = last {
        total += value.map_or(0, weight);
    }
    let mut branch = tree;
    while let exprs!(<#_, #right>) = branch {
        (branch, total) = (right, total + 1);
    }
    if ::core::matches!(&before[0], stmt!(goto @start) | stmt!(read #.._) | stmt!(while #_ do skip)) {
        total += 100;
    }
    match (branch, kind) {
        (tree!(. #leaf), kind!()) => total + weight(leaf),
        (tree!(. #_), kind!(#name #?_)) => total + name.len(),
        (tree!(<#_, #_>), _) => total,
    }
}

/// Patterns in methods, in closures, and in the forms that clippy likes to shorten.
#[::conctype::concrete]
impl Expr {
    /// The operand of a negation.
    #[must_use]
    pub fn negated(&self) -> ::core::option::Option<&Self> {
        let expr!(-#operand) = self else { return ::core::option::Option::None };
        ::core::option::Option::Some(operand)
    }

    /// The operand of a factorial.
    #[must_use]
    pub fn counted(&self) -> ::core::option::Option<&Self> {
        if let expr!(#operand!) = self { ::core::option::Option::Some(operand) } else { ::core::option::Option::None }
    }

    /// Whether it is a sum with a zero.
    #[must_use]
    pub fn adds_zero(&self) -> ::core::primitive::bool {
        let is_zero = |e: &Self| ::core::matches!(e, expr!(0));
        match self {
            expr!(#a + #b) if let expr!(-#_) = a => is_zero(b),
            expr!(#a + #b) => is_zero(a) || is_zero(b),
            _ => false,
        }
    }
}

/// A quotation so long that it is built in parts.
#[must_use]
pub fn long(e: &Expr) -> Expr {
    expr! {
        [[[-1, -2, -3, -4, -5, -6, -7, -8, -9, #e], [-1, -2, -3, -4, -5, -6, -7, -8, -9, #e]],
         [[-1, -2, -3, -4, -5, -6, -7, -8, -9, #e], [-1, -2, -3, -4, -5, -6, -7, -8, -9, #e]]]
    }
}

::conctype::quoted! {
    /// The angle spelling, in a pattern and an expression.
    #[must_use]
    pub fn swap(e: &Expr) -> Expr {
        match e {
            expr!< #a + #b > => expr!< #b + #a >,
            _ => expr!< #e >,
        }
    }
}

/// A tree of the user's own.
#[derive(Clone, Debug, PartialEq)]
pub enum Own {
    /// A number, and its place.
    Num(::core::primitive::u8, ::core::ops::Range<::core::primitive::usize>),
    /// Tokens of the other kinds.
    Leaves(::core::primitive::f64, ::core::primitive::bool, ::std::string::String),
    /// A flag, an optional part, and two kinds of sequence.
    Parts(
        ::core::primitive::bool,
        ::core::option::Option<::std::boxed::Box<Self>>,
        ::std::vec::Vec<Self>,
        ::std::vec::Vec<Self>,
    ),
}

::conctype::conctype! {
    token Int: ::core::primitive::u8;
    /// Its syntax.
    #[complete]
    pub extern sort Own {
        Num = n:Int => Own::Num(n, _ = #span);
        Leaves = Float " " Bool " " Ident;
        Parts = "!"? "<" Own? "; " {Own ", "}* "; " #[indexed] {Own ", "}* ">";
    }
}

/// Patterns and quotations of an extern sort.
#[::conctype::concrete]
#[must_use]
pub fn turn(tree: &Own) -> Own {
    match tree {
        own!(1) | own!(1.5 true x) => own!(2.5 false y),
        own!(#?flag <#?first; #..one; #last, #..two>) => own!(#?flag <#?first; #..two; #..one, #(turn(last))>),
        own!(#(_: Int)) | own!(#_ #_ #_) | own!(#?_ <#?_; #.._;>) => own!(#tree),
    }
}

::conctype::conctype! {
    #![contextual]
    #![lines(strict)]
    #![soft_keywords("loop")]

    /// A raw string.
    pub token Raw = "r" tag("#*") "'" .. "'" tag;
    /// A line, or several.
    pub sort Step {
        Say = Ident "(" [@soft {Raw ",\n" trailing(broken)}*] @soft ")" EOL;
        Loop = @hard "loop" EOL INDENT Step+ DEDENT;
    }
}

/// A pattern and a quotation of several lines.
#[::conctype::concrete]
#[must_use]
pub fn unroll(step: &Step) -> Step {
    let step!(
        r"
        loop
            #..body"
    ) = step
    else {
        return step!(r"loop(r'a')");
    };
    step!(
        r"
        loop
            #..body
            #..body"
    )
}

#[test]
fn every_feature_works() {
    use ::std::string::ToString as _;
    ::core::assert_eq!(unroll(&step!(loop())).to_string(), "loop(r'a')\n");
    ::core::assert_eq!(OwnSyntax::print(&turn(&own!(!<7; 8; 1, 9>))).unwrap(), "!<7; 9; 8, 2.5 false y>");
    let statement = program(&expr!(7 + 7), &[::core::convert::From::from("n")]);
    ::core::assert_eq!(
        statement.to_string(),
        "begin goto @start; read a, n; while -x! ^ 2 < 7 + 7 + 1 do skip; \
         if [0, 1.5, true, \"a\", x, 1, 2, 1, char c, n, 3, 4] then return; return 7 + 7 end"
    );
    ::core::assert_eq!(::conctype::Binding::free_vars::<Expr>(&statement).len(), 2);
    ::core::assert_eq!(*expr!(x).with_data(3).data(), 3);
    let (bytes, tree, kind) = others(4);
    ::core::assert_eq!(bytes.to_string(), "<.4, .5>");
    ::core::assert_eq!(score(&statement, &tree, &kind), 4 + 2 + 1 + 100);
    ::core::assert_eq!(expr!(-x).negated(), expr!(x!).counted());
    ::core::assert!(expr!(-x + 0).adds_zero() && !long(&expr!(0)).adds_zero());
    ::core::assert_eq!(swap(&expr!(1 + x)), "X + (* one *) 1".to_lowercase().parse().unwrap());
}
