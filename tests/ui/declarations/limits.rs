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

macro_rules! tall_ring {
    ($($sort:ident $next:ident),*) => {
        conctype::conctype! {
            $(sort $sort {
                Num = Int;
                left { Mul = $next "*" $next; }
                prefix { Neg = "-" $next; }
                postfix { Fact = $next "!"; }
                left { Add = $next "+" $next; }
                prefix { Not = "~" $next; }
                postfix { Ask = $next "?"; }
            })*
        }
    };
}
tall_ring!(P Q, Q R, R S, S T, T U, U V, V W, W P);

fn main() {}
