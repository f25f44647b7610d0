conctype::conctype! {
    sort Deep { Deep = [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[Int]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]; }
    opaque Long = ((((((((((((((((((((((((((((((((((((((((((((((((((u8,),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),),);
}

macro_rules! levels {
    ([] $($levels:tt)*) => { conctype::conctype! { sort Tall { Num = Int; $($levels)* } } };
    ([x $($doublings:tt)*] $($levels:tt)*) => { levels! { [$($doublings)*] $($levels)* $($levels)* } };
}
levels! { [x x x x x x x x] left {} }

macro_rules! ring {
    ($($sort:ident $next:ident),*) => {
        conctype::conctype! { $(sort $sort { Num = Int; left { Add = $next "+" $next; } })* }
    };
}
ring!(A B, B C, C D, D E, E F, F G, G H, H I, I A);

fn main() {}
