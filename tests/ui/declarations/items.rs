mod empty {
    conctype::conctype! {}
}

conctype::conctype! {
    pub enum Colour { Red = "red"; }
    pub Shape { Dot = "."; }
    pub sort { Nameless = "n"; }
    pub sort Short = "s";
    pub sort List<T: Clone> { List = T*; }
    pub sort Borrowed<'a> { Text = Str; }
    pub type Lists<T> = List<List<T>>;
    pub token Word = [a-z]+;
    pub token Number = r"[0-9]+"
    opaque Place = std::path::PathBuf
    opaque Nothing = ;
    opaque Value = 1 + 2;
    pub sort Self { Me = "me"; }
    pub(all) sort Last { Last = "last"; }
}

fn uses(_: Colour, _: Shape, _: Short, _: List<u8>, _: Word, _: Number, _: Last) {}

fn main() {}
