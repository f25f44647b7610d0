conctype::conctype! {
    #![block_comment("(*", "*)")]
    sort Expr {
        Num = Int;
        Var = Ident;
        Text = "say " Str;
        _ = "(" Expr ")";
        left { Add = Expr " + " Expr; }
        nonassoc { Less = Expr " < " Expr; }
        prefix { Let = "let " Ident " = " Expr " in " Expr; Fn = "λ" Ident ". " Expr; }
    }
}

fn main() {
    let x = 1;
    let _ = expr!(1 + + 2);
    let _ = expr!(let in = 1 in 2);
    let _ = expr!(let x = 1 then 2);
    let _ = expr!(1 +);
    let _ = expr!((1 +) + 2);
    let _ = expr!();
    let _ = expr!(1 < 2 < 3);
    let _ = expr!(1 % 2);
    let _ = expr!(1.5);
    let _ = expr!(-1);
    let _ = expr!(9223372036854775808);
    let _ = expr!(1 (* open ) + 2);
    let _ = expr!("1 + 2");
    let _ = expr!($x + 1);
    let _ = expr!({x} + 1);
    let _ = expr!(λx. x);
}
