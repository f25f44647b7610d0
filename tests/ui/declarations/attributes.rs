conctype::conctype! {
    #[quote = "e"]
    sort Expr {
        #[quote(num)]
        Num = Int;
        #[cfg(test)]
        Var = Ident;
        Neg = #[doc(hidden)] "-" Expr;
        #[allow(unused)]
        left { Add = Expr "+" Expr; }
    }
    #[quote(a)]
    #[quote(b)]
    sort A { A = "a"; }
    #[quote(c, d)]
    sort C { C = "c"; }
    #[quote(word)]
    token Word = r"[a-z]+";
    #derive(Ord)
    sort D { D = "d"; }
    /// About nothing.
}

fn main() {}
