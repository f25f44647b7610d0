//! The languages that the parsers and the tools are tried on.

conctype::conctype! {
    #![deterministic]
    #![spans]
    #![ignore_case]
    #![line_comment("--")]

    pub token Label = "@[a-z]+";
    pub sort Stmt {
        Skip = ;
        Set = Ident (":" Int)? ":=" Expr;
        Goto = Label;
        If = "if " Expr " then" ["\n" Stmt] !"else";
        IfElse = "if " Expr " then" ["\n" Stmt] "\nelse" ["\n" Stmt];
        _ = "<" Stmt ">";
        Block = "{" ["\n" {Stmt ";\n"}+] "\n}";
    }
    pub sort Expr {
        Num = Int;
        Real = Float;
        Text = Str;
        Var = Ident;
        Items = List<Expr>;
        _ = "(" Expr ")";
        postfix { Field = Expr "." Ident; }
        prefix { Neg = "-" Expr; }
        right { Pow = Expr "^" Expr; }
        left { Sub = Expr "-" Expr; }
        postfix { Try = Expr "?"; }
        nonassoc { Same = Expr "=" Expr; }
        prefix { Fn = "fn " Arm; }
    }
    pub sort Arm { Yields = Ident* "=>" Expr; }
    pub sort List<T> { Of = "[" {T "," trailing}* "]"; }
}

conctype::conctype! {
    /// It needs unbounded lookahead, and some of its texts are ambiguous.
    pub sort Phrase {
        Empty = "e";
        Mirror = "m" Mirror;
        Pair = Phrase "," Phrase;
        Maybe = "if" Phrase ("else" Phrase)?;
        _ = "(" Phrase ")";
        left { Add = Phrase "+" Phrase; }
        prefix { Not = "!" Phrase; }
    }
    pub sort Mirror { Middle = ; A = "a" Mirror "a"; B = "b" Mirror "b"; }
}

conctype::conctype! {
    #![spans]
    #![contextual]
    #![lines]
    #![soft_keywords("of", "print")]
    #![line_comment("//")]
    #![block_comment("/*", "*/")]

    pub token Regex = r"/[^/\n\r*]+/";
    pub token Head = r"`[^`$]*\$\{";
    pub token Tail = r"\}[^`$]*`";
    pub token Raw = "r" tag("#*") "'" .. "'" tag;
    token Int = r"[0-9]+\b";
    pub sort Script { Script = {Command (EOL | ";") trailing}*; }
    pub sort Command {
        Eval = Term;
        Print = "print " Term;
        For = "for " Ident " of " Term;
        Group = "{" ["\n" Script] "\n}";
    }
    pub sort Kind { Name = Ident ("<" {Kind ", "}+ ">")?; }
    pub sort Term {
        Var = Ident;
        Num = Int;
        Regex = Regex;
        Raw = Raw;
        Template = Head Term Tail;
        _ = "(" Term ")";
        postfix { Cast = Term " as " Kind; Call = Term "(" [@soft {Term ",\n" trailing(broken)}*] @soft ")"; }
        left { Div = Term " /" ["\n" Term]; }
        left { Shr = Term " >> " Term; }
    }
}

conctype::conctype! {
    #![spans]
    #![lines(strict)]
    #![line_continuation("\\")]
    #![soft_keywords("if", "match")]
    #![line_comment("%")]

    pub sort Block { Block = Line*; }
    pub sort Line {
        Set = Ident " = " Sum EOL;
        Eval = Sum EOL;
        If = "if " Sum Suite ("else" Suite)?;
        Match = @hard @hard "match " Sum ":" EOL;
    }
    pub sort Suite { Lines = ":" EOL INDENT Line+ DEDENT; Inline = ": " Line::{!If}; }
    pub sort Sum {
        Var = Ident;
        Num = Int;
        Text = Str;
        _ = "(" [@soft Sum] @soft ")";
        postfix { Call = Sum "(" [@soft {Sum ",\n" trailing(broken)}*] @soft ")"; }
        left { Add = Sum "\n+ " Sum; }
    }
}
