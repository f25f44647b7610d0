conctype::conctype! {
    sort Type { Unit = "()"; }
    #[quote(fn)]
    sort Function { Function = "fn"; }
    sort HtmlTag { Tag = "<>"; }
    sort HTMLTag { Tag = "</>"; }
}

mod standard {
    conctype::conctype! { sort Line { Line = Int; } }

    fn first() -> Line {
        line!(1)
    }
}

fn main() {}
