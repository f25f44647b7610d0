conctype::conctype! {
    opaque Loc = u32;
    sort Mark { At = "at " Loc; Nowhere = "nowhere"; }
}

fn main() {
    assert_eq!(conctype::sample::<Mark>(0, 10), Mark::Nowhere);
}
