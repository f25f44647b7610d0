//! The grammar of Python 3.11.
//!
//! Like Python's own, it accepts a little more than a program may have: any expression can stand before `=`, and
//! parameters can come in any order.

conctype::conctype! {
    #![module(crate::syntax)]
    #![spans]
    #![lines(strict)]
    #![line_continuation("\\")]
    #![line_comment("#")]
    #![whitespace(r"[ \t\f]")]
    #![soft_keywords("match", "case")]

    pub token Number = r"(?ix)
        0x(_?[0-9a-f])+ | 0o(_?[0-7])+ | 0b(_?[01])+ | [1-9](_?[0-9])* | 0(_?0)* | [0-9](_?[0-9])* j
        | ( ([0-9](_?[0-9])*)? \. [0-9](_?[0-9])* | [0-9](_?[0-9])* \. ) (e[-+]?[0-9](_?[0-9])*)? j?
        | [0-9](_?[0-9])* e[-+]?[0-9](_?[0-9])* j?";

    /// A string, bytes or an f-string, as it was written.
    #[describe("a string")]
    pub token Text = r#"(?sx) ([rRuUbBfF] | [rR][bBfF] | [bBfF][rR])? (
          ' ([^'\\\r\n] | \\\r\n | \\.)* '  |  ''' (\\. | .)*? '''
        | " ([^"\\\r\n] | \\\r\n | \\.)* "  |  """ (\\. | .)*? """
    )"#;

    // Lists. Each is a group of its own, so it first tries one line between its brackets.

    pub sort Commas<T> { Commas = {T ",\n" trailing(broken)}+; }
    /// What makes a tuple is a comma, so even one element needs it.
    pub sort Tuple<T> { Tuple = T "," ("\n" {T ",\n" trailing(broken)}+)?; }

    // Statements

    pub sort Module { Module = TopLevel*; }

    #[describe("a statement")]
    pub sort TopLevel {
        Code       = Stmt::{!Def, !Class};
        Definition = @hard @hard @hard Stmt::{Def, Class} @hard @hard @hard;
    }

    #[describe("a statement")]
    pub sort Stmt {
        Simple  = {Simple "; " trailing}+ EOL;
        If      = "if " Element::{!Star} Block ("elif " Branch)* ("else" Block)?;
        While   = "while " Element::{!Star} Block ("else" Block)?;
        For     = "async "? "for " Targets " in " Value::{!Yield} Block ("else" Block)?;
        Try     = "try" Block ("except" Handler)+ ("else" Block)? ("finally" Block)?;
        Finally = "try" Block "finally" Block;
        With    = "async "? "with " Contexts Block;
        Match   = "match " Subject ":" EOL INDENT Case+ DEDENT;
        Def     = Decorator* "async "? "def " Ident Parameters (" -> " Expr)? Block;
        Class   = Decorator* "class " Ident Arguments? Block;
    }

    pub sort Block {
        Indented = ":" EOL INDENT Stmt+ DEDENT;
        Inline   = ": " {Simple "; " trailing}+ EOL;
    }

    #[describe("a statement")]
    pub sort Simple {
        Value    = Value;
        Assign   = Value (" = " Value)+;
        Update   = Place " " Update " " Value;
        Annotate = Place ": " Expr (" = " Value)?;
        Return   = "return" (" " Value::{!Yield})?;
        Raise    = "raise" (" " Expr)?;
        Chain    = "raise " Expr " from " Expr;
        Assert   = "assert " Expr (", " Expr)?;
        Delete   = "del " {Expr::{..=Attribute} ", " trailing}+;
        Global   = "global " {Ident ", "}+;
        Nonlocal = "nonlocal " {Ident ", "}+;
        Import   = "import " {ModuleAlias ", "}+;
        From     = "from " Origin " import " Imports;
        Pass     = "pass";
        Break    = "break";
        Continue = "continue";
    }

    /// Its parentheses are kept, since Python stores the annotation of `x`, and not that of `(x)`.
    pub sort Place {
        Name      = Ident;
        Attribute = Expr::{..=Attribute} "." Ident;
        Subscript = Expr::{..=Attribute} Subscript;
        Enclosed  = "(" Place ")";
    }

    #[describe("an assignment operator")]
    pub sort Update {
        Add = "+="; Sub = "-="; Mul = "*="; MatMul = "@="; Div = "/="; FloorDiv = "//="; Mod = "%="; Pow = "**=";
        Shl = "<<="; Shr = ">>="; BitAnd = "&="; BitXor = "^="; BitOr = "|=";
    }

    pub sort Branch { Branch = Element::{!Star} Block; }
    pub sort Handler { Any = Block; Of = "*"? " " Expr (" as " Ident)? Block; }
    pub sort Decorator { Decorator = "@" Element::{!Star} EOL; }

    /// In `with (a, b):` the parentheses hold two contexts, and not a tuple.
    pub sort Contexts {
        One      = Expr::{!Tuple};
        Bound    = Context::{As};
        Several  = Context (", " Context)+;
        Enclosed = "(" [@soft Tuple<Context>] @soft ")";
        Alone    = "(" [@soft Context::{As}] @soft ")";
    }
    pub sort Context { Plain = Element; As = Expr " as " Target; }

    pub sort Targets { One = Target; Many = Tuple<Target>; }
    pub sort Target { Plain = Expr::{..=Attribute}; Star = "*" Expr::{..=Attribute}; }

    pub sort Parameters { Parameters = "(" [@soft Commas<Parameter>?] @soft ")"; }
    pub sort Parameter {
        Plain         = Ident ("=" Expr)?;
        Rest          = "*" Ident?;
        Keywords      = "**" Ident;
        Slash         = "/";
        Typed         = Ident ": " Expr (" = " Expr)?;
        TypedRest     = "*" Ident ": " Element::{!Named};
        TypedKeywords = "**" Ident ": " Expr;
    }

    pub sort Dotted { Dotted = {Ident "."}+; }
    pub sort Origin { Absolute = Dotted; Relative = Dots+ Dotted?; }
    pub sort Dots { One = "."; Three = "..."; }
    pub sort Imports { All = "*"; Bare = {Alias ", "}+; Enclosed = "(" [@soft Commas<Alias>] @soft ")"; }
    pub sort Alias { Alias = Ident (" as " Ident)?; }
    pub sort ModuleAlias { Alias = Dotted (" as " Ident)?; }

    // Expressions. Python allows no loose prefix operator in a tight operand, as in `a + not b`, so operands have limits.

    #[describe("an expression")]
    pub sort Expr {
        Name      = Ident;
        Number    = Number;
        Text      = Text;
        Texts     = Texts;
        Constant  = Constant;
        Ellipsis  = "...";
        _         = "(" [@soft Expr] @soft ")";
        Named     = "(" Ident " := " Expr ")";
        Yield     = "(" Yield ")";
        Unit      = "(" ")";
        Tuple     = "(" [@soft Tuple<Element>] @soft ")";
        List      = "[" [@soft Commas<Element>?] @soft "]";
        Set       = "{" [@soft Commas<Element>] @soft "}";
        Dict      = "{" [@soft Commas<Entry>?] @soft "}";
        Generator = "(" [@soft Comprehension] @soft ")";
        ListOf    = "[" [@soft Comprehension] @soft "]";
        SetOf     = "{" [@soft Comprehension] @soft "}";
        DictOf    = "{" [@soft Entry::{Pair} "\n" Clauses] @soft "}";
        postfix {
            Attribute = Expr "." Ident;
            Call      = Expr Arguments;
            Subscript = Expr Subscript;
        }
        prefix   { Await   = "await " Expr::{..=Attribute}; }
        right    { Binary  = Expr " " Op::{Pow} " " Expr::{..=Unary}; }
        prefix   { Unary   = Sign Expr::{..=Unary}; }
        left     { Binary  = Expr "\n" Op::{Mul, MatMul, Div, FloorDiv, Mod} " " Expr::{..=Unary}; }
        left     { Binary  = Expr "\n" Op::{Add, Sub} " " Expr::{..=Mul}; }
        left     { Binary  = Expr "\n" Op::{Shl, Shr} " " Expr::{..=Add}; }
        left     { Binary  = Expr "\n" Op::{BitAnd} " " Expr::{..=Shl}; }
        left     { Binary  = Expr "\n" Op::{BitXor} " " Expr::{..=BitAnd}; }
        left     { Binary  = Expr "\n" Op::{BitOr} " " Expr::{..=BitXor}; }
        // Each of these three is one node with any number of operands, so the parentheses of `(a < b) < c` matter.
        nonassoc { Compare = Expr ("\n" Comparison)+; }
        prefix   { Not     = "not " Expr::{..=Not}; }
        nonassoc { And     = Expr ("\nand " Expr::{..=Not})+; }
        nonassoc { Or      = Expr ("\nor " Expr::{..=And})+; }
        right    { If      = Expr "\nif " Expr::{..=Or} "\nelse " Expr; }
        prefix   { Lambda  = "lambda" (" " {Parameter::{Plain, Rest, Keywords, Slash} ", " trailing}+)? ": " Expr; }
    }

    /// Strings that stand side by side, and so are one.
    pub sort Texts { Texts = Text ("\n" Text)+; }
pub sort Constant { None = "None"; True = "True"; False = "False"; }
    pub sort Sign { Plus = "+"; Minus = "-"; Invert = "~"; }
    pub sort Op {
        Pow = "**"; Mul = "*"; MatMul = "@"; Div = "/"; FloorDiv = "//"; Mod = "%"; Add = "+"; Sub = "-";
        Shl = "<<"; Shr = ">>"; BitAnd = "&"; BitXor = "^"; BitOr = "|";
    }
    #[describe("a comparison")]
    pub sort Comparison { Comparison = Relation " " Expr::{..=BitOr}; }
    pub sort Relation {
        Eq = "=="; Ne = "!="; Lt = "<"; Le = "<="; Gt = ">"; Ge = ">=";
        In = "in"; NotIn = "not in"; Is = "is"; IsNot = "is not";
    }

    /// What may stand in a list or a tuple.
    #[describe("an expression")]
    pub sort Element { Plain = Expr; Star = "*" Expr::{..=BitOr}; Named = Ident " := " Expr; }

    /// What may stand on either side of `=`.
    #[describe("an expression")]
    pub sort Value { Plain = Expr; Star = "*" Expr::{..=BitOr}; Tuple = Tuple<Element>; Yield = Yield; }

    #[quote(yielding)]
    pub sort Yield { Value = "yield" (" " Value::{!Yield})?; From = "yield from " Expr; }

    pub sort Entry { Pair = Expr ": " Expr; Spread = "**" Expr::{..=BitOr}; }

    pub sort Comprehension { Comprehension = Element::{!Star} "\n" Clauses; }
    pub sort Clauses { Clauses = Clause::{For} ("\n" Clause)*; }
    pub sort Clause { For = "async "? "for " Targets " in " Expr::{..=Or}; If = "if " Expr::{..=Or}; }

    pub sort Arguments {
        Listed    = "(" [@soft Commas<Argument>?] @soft ")";
        Generated = "(" [@soft Comprehension] @soft ")";
    }
    pub sort Argument {
        Plain    = Expr;
        Named    = Ident " := " Expr;
        Keyword  = Ident "=" Expr;
        Star     = "*" Expr;
        Keywords = "**" Expr;
    }

    pub sort Subscript { One = "[" [@soft Slice] @soft "]"; Many = "[" [@soft Tuple<Slice>] @soft "]"; }
    #[describe("an index")]
    pub sort Slice {
        Plain = Expr;
        Named = Ident " := " Expr;
        Star  = "*" Expr;
        Range = Expr? ":" Expr? (":" Expr?)?;
    }

    // Patterns

    #[describe("an expression")]
    pub sort Subject { One = Element::{!Star}; Many = Tuple<Element>; }

    pub sort Case {
        One  = "case " Pattern::{!Star} (" if " Element::{!Star})? Block;
        Many = "case " Tuple<Pattern> (" if " Element::{!Star})? Block;
    }

    pub sort Pattern {
        Key      = Key;
        Star     = "*" Ident;
        _        = "(" [@soft Pattern] @soft ")";
        Unit     = "(" ")";
        Tuple    = "(" [@soft Tuple<Pattern>] @soft ")";
        List     = "[" [@soft Commas<Pattern>?] @soft "]";
        Mapping  = "{" [@soft Commas<KeyPattern>?] @soft "}";
        Instance = Dotted "(" [@soft Commas<FieldPattern>?] @soft ")";
        nonassoc { Or = Pattern::{!Or, !As} ("\n| " Pattern::{!Or, !As})+; }
        postfix  { As = Pattern::{!As} " as " Ident; }
    }

    /// A literal, a constant's dotted name, or a plain name, which captures.
    #[describe("a pattern")]
    pub sort Key {
        Name     = Dotted;
        Number   = "-"? Number;
        Complex  = "-"? Number " " Sign::{Plus, Minus} " " Number;
        Text     = {Text " "}+;
        Constant = Constant;
    }
    pub sort KeyPattern { Pair = Key ": " Pattern::{!Star}; Rest = "**" Ident; }
    pub sort FieldPattern { Plain = Pattern::{!Star}; Keyword = Ident "=" Pattern::{!Star}; }
}
