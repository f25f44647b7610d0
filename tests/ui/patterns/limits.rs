conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

#[conctype::concrete]
pub fn too_many_alternatives(all: [&Nat; 9]) -> bool {
    matches!(all, [
        nat!(z) | nat!(s z), nat!(z) | nat!(s z), nat!(z) | nat!(s z), nat!(z) | nat!(s z), nat!(z) | nat!(s z),
        nat!(z) | nat!(s z), nat!(z) | nat!(s z), nat!(z) | nat!(s z), nat!(z) | nat!(s z),
    ])
}

macro_rules! long {
    ([] $($s:tt)*) => {
        #[conctype::concrete]
        pub fn too_many_nodes(n: &Nat) -> bool {
            matches!(n, nat!($($s)* z))
        }
    };
    ([+ $($more:tt)*] $($s:tt)*) => { long!([$($more)*] $($s)* $($s)*); };
}

long!([+ + + + + + + + +] s);

macro_rules! deep {
    ([] $($minus:tt)*) => { pub const TOO_DEEP: i8 = conctype::quoted!($($minus)* 1); };
    ([+ $($more:tt)*] $($minus:tt)*) => { deep!([$($more)*] $($minus)* $($minus)*); };
}

deep!([+ + + + + + + + + + +] -);

// Only the last column decides, so all values of the others are tried first.
macro_rules! hard {
    ($($field:ident)*) => {
        pub struct Flags { $($field: bool,)* last: Nat }

        #[conctype::concrete]
        pub fn too_complex(flags: &Flags) {
            match flags {
                $(Flags { $field: true, last: nat!(z), .. } | Flags { $field: false, last: nat!(s #_), .. } => {})*
                Flags { last: nat!(z) | nat!(s #_), .. } => {}
            }
        }
    };
}

hard!(a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3);

fn main() {}
