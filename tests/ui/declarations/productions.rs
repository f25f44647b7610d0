conctype::conctype! {
    sort Expr {
        Num = Int
        Var = Ident;
        Unit = "()"
        left { Add = Expr "+" Expr; }
        "nameless" Expr;
        Arrow -> Expr;
        Tuple(Expr, Expr);
        if = "if" Expr;
        Either = Int | Ident;
        Commas = Expr, Expr;
        Bare = Expr % Expr;
        Single = '-' Expr;
        Zero = 0;
        Path = std::string::String;
        Generic = List<Expr;
        Ban = Expr !Ident;
        lefty { Sub = Expr "-" Expr; }
        infix { Mul = Expr "*" Expr; }
        right { prefix { Neg = "-" Expr; } }
    }
}

fn main() {}
