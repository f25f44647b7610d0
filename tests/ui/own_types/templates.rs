conctype::conctype! {
    extern sort Expr {
        Unlabelled = "a" Int => Expr::A(_);
        Unused = "b" left:Expr right:Expr => Expr::B(left, _);
        Twice = "c" e:Expr => Expr::C(e, e);
        Misspelt = "d" value:Int => Expr::D(valeu);
        Unknown = "e" => Expr::E { scope };
        Call = "f" => Expr::F(Vec::new());
        Macro = "g" => Expr::G(vec![]);
        Method = "h" n:Int => Expr::H(n.into());
        Whole = "i" n:Int => n + 1;
        Span = "j" => Expr::J(#span);
        Other = "k" n:Int => Expr::K(n, _ = #n);
        Place = "l" => Expr::_;
        Pointer = "m" a:Int b:Int => Box::new(a, b);
        Array = "n" => Expr::N([]);
        Member = "o" => Expr::O { "x": 1 };
        Rest = "p" => Expr::P { ..base(), x: 1 };
        Nothing = "q" => Expr::Q(_ = );
        Syntax = "r" => Expr::R(_ = 1 +);
        Path = "s" => Expr::fn(0);
        Unfinished = "t" => Expr::;
    }
    extern sort Pair = (u8, u8) { Pair = Int Int; }
}

fn main() {}
