conctype::conctype! {
    sort List<T> { List = "[" {T ", "}* "]"; }
    sort Tree<T> { Leaf = T; Fork = "(" Tree<T> Tree<T> ")"; }
    type Numbers = Tree<Int>;
}

struct Unique;

fn mixed(letter: char, flag: bool) {
    let _ = list!([#letter, #flag]);
}

fn not_clone(unique: Unique) {
    let _ = list!([#unique]);
}

fn other_argument(letter: char) {
    let _ = numbers!((1 #letter));
}

fn main() {}
