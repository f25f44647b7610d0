conctype::conctype! {
    opaque Loc = u32;
    sort Mark { At = "at " Loc; }
}

fn main() {
    let _ = conctype::strategy::<Mark>(10);
}
