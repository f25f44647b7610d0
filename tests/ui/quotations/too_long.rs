conctype::conctype! {
    sort Row { Row = Int*; }
}

macro_rules! doubled {
    ([] $($tokens:tt)*) => { row!($($tokens)*) };
    ([x $($doublings:tt)*] $($tokens:tt)*) => { doubled!([$($doublings)*] $($tokens)* $($tokens)*) };
}

fn main() {
    let _ = doubled!([x x x x x x x x x x x x x x x x] 1);
}
