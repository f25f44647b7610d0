#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Silent;

conctype::conctype! {
    opaque A = Silent;
    opaque B = Missing;
    sort Item { A = "a" A; Again = "again" A A*; B = "b" B; Twice = "twice" B B; }
}

fn main() {}
