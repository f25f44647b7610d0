conctype::conctype! {
    #[escapes(python)]
    token Str = "'[^']*'";
    #[escapes(json)]
    token Label = "@[a-z]+";
    #[escapes]
    sort Value { #[escapes(none)] Text = Str; }
}

mod twice {
    conctype::conctype! {
        #[escapes(json)]
        #[escapes(none)]
        token Str = "'[^']*'";
        #[escapes(json, none)]
        sort Value { Text = Str; }
    }
}

fn main() {}
