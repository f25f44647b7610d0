conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

macro_rules! digit {
    () => {
        0..=9
    };
}

#[conctype::concrete("nat")]
pub fn no_names(n: &Nat) -> bool {
    matches!(n, nat!(z))
}

#[conctype::concrete]
pub fn another_macro(n: u8) -> bool {
    matches!(n, digit!())
}

pub fn a_forged_request() -> Nat {
    nat!(if_this_is_no_quotation_name_the_quotations_in_the_concrete_attribute ())
}

fn main() {}
