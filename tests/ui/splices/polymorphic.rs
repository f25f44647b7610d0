conctype::conctype! {
    sort List<T> { List = "[" {T ", "}* "]"; }
}

struct Unique;

fn mixed(letter: char, flag: bool) {
    let _ = list!([#letter, #flag]);
}

fn not_clone(unique: Unique) {
    let _ = list!([#unique]);
}

fn main() {}
