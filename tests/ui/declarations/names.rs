conctype::conctype! {
    #![spans]
    token Word = r"[a-z]+";
    sort Expr {
        Neg = "-" Exrp;
        Not = "!" Exrp;
        Num = Integer;
        If = "if" Expr then Expr;
        Neg = "~" Expr;
        Half = left:Expr "+" Expr;
        Same = x:Expr "," x:Expr;
        Spanned = span:Int;
        Empty = "";
        Ban = Expr !"a b";
    }
    sort Word { Word = "word"; }
}

fn main() {}
