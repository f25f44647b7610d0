conctype::conctype! {
    #[data]
    sort A { #[data(u8)] A = "a"; }
    #[data(u8, u16)]
    sort B { B = "b"; }
    #[data(u8)]
    #[data(u16)]
    sort C { C = "c"; }
    #[data(Option<T>)]
    sort D<T> { D = T; }
    #[data(u8)]
    token E = "e";
}

conctype::conctype! {
    #[data(u8)]
    sort Labelled { One = data:Int; }
}

struct Bare;

conctype::conctype! {
    #[data(Bare)]
    sort Expr { Num = Int; Neg = "-" Expr; }
}

enum Own {
    Nil,
}

conctype::conctype! {
    #[data(u8)]
    extern sort Own { Nil = "nil"; }
}

fn main() {}
