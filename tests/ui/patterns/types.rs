conctype::conctype! {
    pub sort Expr {
        Num = Int;
        Var = Ident;
        Call = Ident "(" {Expr ", "}* ")";
        _ = "(" Expr ")";
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; }
    }
}

conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

#[conctype::concrete]
pub fn in_an_arm_and_a_guard(e: &Expr) -> i64 {
    match e {
        expr!(#(n: Int)) => n,
        expr!(#a + 0) | expr!(0 + #a) if a.is_zero() => 0,
        expr!(#a * #_) if a => 0,
        _ => 0,
    }
}

#[conctype::concrete]
pub fn the_wrong_sort(n: &Nat) -> bool {
    matches!(n, expr!(1 + 2))
}

#[conctype::concrete]
pub fn in_an_antiquotation(e: &Expr) -> bool {
    matches!(e, expr!(1 + #(nat!(z))))
}

#[conctype::concrete]
pub fn a_borrow_outlives_its_tree(e: Expr) -> &'static Expr {
    let expr!(#a + #_) = e else { panic!() };
    a
}

fn main() {}
