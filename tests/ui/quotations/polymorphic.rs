conctype::conctype! {
    sort List<T> { List = "[" {T ", "}* "]"; }
    sort Bit { Zero = "0"; One = "1"; }
    sort Digit { Zero = "0"; Two = "2"; }
}

fn main() {
    let _ = list!([0]);
    let _ = list!([1, 2]);
    let _ = list!([,]);
    let _ = list!([[1]]);
}

fn undecided() {
    let _ = list!([]);
}
