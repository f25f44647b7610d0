conctype::conctype! {
    sort List<T> { List = "[" T* "]"; }
    sort Pair<T, T> { Pair = T T; }
    sort Phantom<T> { Phantom = "boo"; }
    sort Uses { Few = List; Many = List<Int, Int>; Plain = Int<Int>; }
    type Early = List<Late>;
    type Late = List<Early>;
    type Number = Int;
}

conctype::conctype! {
    sort Nest<T> { Flat = T; Deep = "(" Nest<Nest<T>> ")"; }
}

fn main() {}
