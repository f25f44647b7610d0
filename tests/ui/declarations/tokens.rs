conctype::conctype! {
    #![line_comment("")]
    #![line_comment("--")]
    #![block_comment("--", "--")]
    #![nested_comment("|", "|")]
    token Empty = r"[a-z]*";
    token Unclosed = r"[a-z";
    token Ahead = r"a(?=b)";
    token Anchored = r"^a+$";
    token Impossible = r"[^\s\S]";
    token Huge = r"[ab]*a[ab]{13}";
    token Str = r"[a-z]";
    token Bool = r"yes|no";
    sort Item { Text = Str; Truth = Bool; }
}

conctype::conctype! {
    #![line_comment("--")]
    sort Expr { Var = Ident; Decrement = "--" Expr; }
}

fn main() {}
