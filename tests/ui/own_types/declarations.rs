mod items {
    conctype::conctype! {
        #![spans]
        #[derive(Default)]
        extern sort Derived { A = "a"; }
        extern sort Generic<T> { A = T; }
        extern sort NoType = { A = "a"; }
        extern token Label = "@";
        #[complete(yes)]
        extern sort Arguments { A = "a"; }
        #[complete = true]
        extern sort Assigned { A = "a"; }
        #[via(build, view)]
        token Untyped = "@";
        #[wrap(Outer { kind: _ })]
        extern sort NoPlace { A = "a"; }
        #[wrap(Outer { kind: Kind::_, at: span })]
        extern sort Label { A = "a"; }
        sort Ordinary { A = "a"; }
        type Alias = Ordinary;
        opaque Data = u8;
        #[derive(Default)]
        token Word = "[a-z]+";
        token Int: Number;
    }
}

mod productions {
    conctype::conctype! {
        extern sort Expr {
            _ = "(" e:Expr ")" => Expr::Paren(e);
            #[via(only_one)] A = Int;
            #[via(build, view)] B = n:Int => Expr::B(n);
            #[serde(skip)] C = #[serde(skip)] Int;
            D = #[indexed] Int;
            left { Bin = a:Expr op:Op::{Mul} b:Expr => Expr::Bin(op, a, b); }
            left { Bin = a:Expr op:Op::{Add} b:Expr => Expr::Bin(op, b, a); }
            All = Op::{Mul} Expr*;
            All = Op::{Add} #[indexed] Expr*;
        }
    }
}

mod not_extern {
    conctype::conctype! {
        token Int: u8;
        #[complete]
        #[wrap(Outer(Expr::_))]
        sort Expr {
            #[via(build, view)] A = #[indexed] Int*;
            B = n:Int => Expr::B(n);
        }
    }
}

mod no_follow_on {
    pub enum Expr { Num(i64) }

    conctype::conctype! {
        extern sort Expr { Num = Itn; }
    }

    #[conctype::concrete]
    fn uses(e: &Expr) -> Expr {
        let expr!(#n + 1) = e else { return ExprSyntax::parse("1").unwrap() };
        expr!(#n)
    }
}

fn main() {}
