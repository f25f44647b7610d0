conctype::conctype! {
    #![block_comment("{", "}")]
    sort Term {
        Num = Int;
        Var = Ident;
        Text = Str;
        left { Add = Term " + " Term; }
        prefix { Abs = "\\" Ident ". " Term; }
    }
}

fn main() {
    let _ = term!(r"\x → x");
    let _ = term!(
        r"\größe.
            größe + + 1"
    );
    let _ = term!(r"\x.");
    let _ = term!(r"1 + 99999999999999999999");
    let _ = term!(r"1 { open");
    let _ = term!(r#"1 + "open"#);
    let _ = term!(r#""\q""#);
    let _ = term!(r"1 + #(f(x)");
    let _ = term!(r"1 + #_ + 2");
    let _ = term!(r"1 + #(2: Trem) + 3");
    let _ = term!(r"1 + #() + 3");
}
