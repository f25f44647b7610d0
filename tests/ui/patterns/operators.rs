use conctype::{concrete, conctype};

conctype! {
    sort Op { Mul = " * "; Add = " + "; Sub = " - "; Pow = " ^ "; }
    sort Expr {
        Num = Int;
        _ = "(" Expr ")";
        left { Bin = Expr Op::{Mul} Expr; }
        left { Bin = Expr Op::{Add, Sub} Expr; }
    }
    sort Item { Fn = "pub "? "fn" (" or " Int)*; }
}

#[concrete]
fn operators(e: &Expr) {
    match e {
        expr!(#(_: Int)) | expr!(#_ * #_) | expr!(#_ + #_) => {}
    }
    match e {
        expr!(#a #op #b * #c) => {}
        expr!(#a + #b #op #c) => {}
        _ => {}
    }
}

#[concrete]
fn flags_and_groups(item: &Item) {
    match item {
        item!(pub fn #.._) | item!(fn) => {}
    }
    let _ = item!(#?(1) fn);
    let _ = item!(fn #?(true: bool));
}

fn main() {}
