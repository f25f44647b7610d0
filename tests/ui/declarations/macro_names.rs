conctype::conctype! {
    sort Type { Unit = "()"; }
    #[quote(fn)]
    sort Function { Function = "fn"; }
    sort HtmlTag { Tag = "<>"; }
    sort HTMLTag { Tag = "</>"; }
}

fn main() {}
