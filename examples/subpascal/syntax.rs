//! The grammar of SubPascal.

conctype::conctype! {
    #![module(crate::syntax)]
    #![deterministic]
    #![spans]
    #![ignore_case]
    #![block_comment("{", "}")]
    #![block_comment("(*", "*)")]

    /// The names in parentheses are Pascal's files, and mean nothing here.
    pub sort Program {
        Program = "program " Ident ("(" {Ident ", "}+ ")")? ";" @hard
            (Variables @hard)? (@hard {Routine @hard @hard}+ @hard @hard)? Compound ".";
    }

    pub sort Variables { Var = "var" ["\n" {Declaration ";" @hard}+] ";"; }

    pub sort Declaration { Names = {Ident ", "}+ ": " Type; }

    #[quote(ty)]
    pub sort Type {
        Scalar = Scalar;
        Array  = "array" "[" Int ".." Int "] of " Scalar;
    }

    pub sort Scalar { Integer = "integer"; Boolean = "boolean"; }

    pub sort Routine { Routine = Heading ";" @hard (Variables @hard)? Compound ";"; }

    pub sort Heading {
        Procedure = "procedure " Ident ("(" {Parameter "; "}+ ")")?;
        Function  = "function " Ident ("(" {Parameter "; "}+ ")")? ": " Scalar;
    }

    pub sort Parameter { ByValue = Declaration; ByReference = "var " Declaration; }

    pub sort Compound { Begin = "begin" [@hard {Statement ";" @hard trailing}*] @hard "end"; }

    pub sort Statement {
        Assign   = Variable " := " Expr;
        BareCall = Ident;
        Call     = Ident "(" [{Expr ",\n"}+] ")";
        Compound = Compound;
        /// An `else` belongs to the nearest `if`, since this form cannot stand before one.
        If       = "if " Expr " then" ["\n" Statement] !"else";
        IfElse   = "if " Expr " then" ["\n" Statement] "\nelse" ["\n" Statement];
        While    = "while " Expr " do" ["\n" Statement];
        Repeat   = "repeat" [@hard {Statement ";" @hard trailing}*] @hard "until " Expr;
    }

    pub sort Variable { Whole = Ident; Element = Ident "[" Expr "]"; }

    pub sort Expr {
        Number   = Int;
        Truth    = Bool;
        Variable = Variable;
        Call     = Ident "(" [{Expr ",\n"}+] ")";
        _        = "(" Expr ")";
        prefix { Not = "not " Expr; }
        left {
            Mul = Expr " * " Expr;
            Div = Expr " div " Expr;
            Mod = Expr " mod " Expr;
            And = Expr " and " Expr;
        }
        prefix { Neg = "-" Expr; }
        left {
            Add = Expr " + " Expr;
            Sub = Expr " - " Expr;
            Or  = Expr " or " Expr;
        }
        nonassoc {
            Eq = Expr " = " Expr;
            Ne = Expr " <> " Expr;
            Lt = Expr " < " Expr;
            Le = Expr " <= " Expr;
            Gt = Expr " > " Expr;
            Ge = Expr " >= " Expr;
        }
    }
}
