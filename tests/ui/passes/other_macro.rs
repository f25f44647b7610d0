// Nothing here shows that these attributes are ours, so they are left for the other macro, which reads neither.
conctype::conctype! {
    #[rustfmt::skip]
    #[data(u8)]
    sort Expr { #[var] Var = Ident; }
}

fn main() {}
