use conctype::{concrete, conctype};

enum Expr {
    Num(u8),
    Add(Box<Expr>, Box<Expr>),
}

conctype! {
    token Int: u8;
    extern sort Expr { Num = Int; left { Add = Expr " + " Expr; } }
}

fn splices(e: &Expr) {
    expr!(#e + 1);
    expr!(#(true) + 1);
    expr!(256);
    conctype::sample::<Expr>(0, 1);
}

#[concrete]
fn patterns(e: &Expr) {
    match e {
        expr!(#a + #a) => {}
        _ => {}
    }
    match e {
        expr!(#(_: Int)) | expr!(#_ + #_) => {}
    }
}

fn main() {}
