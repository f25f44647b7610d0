conctype::conctype! {
    #![span]
    #![verbose]
    #![ignore_case(true)]
    #![line_comment]
    #![line_comment('#')]
    #![line_comment(--)]
    #![block_comment("{")]
    #![nested_comment("(*" "*)")]
    #![whitespace(" ")]
    #![whitespace("\t")]
    #![module(ast)]
    #![module(crate.ast)]
    #![module(crate)]
    #![module(crate)]
    #![]
    #!spans
    #[deterministic]
    sort Expr { Num = Int; }
    #![spans]
    sort Stmt { Eval = Expr; }
}

fn main() {}
