conctype::conctype! {
    #[derive(PartialOrd)]
    sort Call { Call = Name; }
    sort Name { Name = Ident; }
}

fn main() {}
