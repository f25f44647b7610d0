conctype::conctype! {
    sort Loose { One = "1"; Beside = Loose Loose; }
}

macro_rules! doubled {
    ([] $($tokens:tt)*) => { loose!($($tokens)*) };
    ([x $($doublings:tt)*] $($tokens:tt)*) => { doubled!([$($doublings)*] $($tokens)* $($tokens)*) };
}

conctype::conctype! {
    sort Many<A, B, C, D, E> { Many = A B C D E; }
    sort P { P = "1"; }
    sort Q { Q = "1"; }
    sort R { R = "1"; }
    sort S { S = "1"; }
    sort T { T = "1"; }
}

fn main() {
    let _ = doubled!([x x x x x x x x x] 1);
    let _ = many!(1 1 1 1 1);
}
