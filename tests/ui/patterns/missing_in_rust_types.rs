conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

pub enum Status {
    Ok,
    Err,
    Unknown,
}

#[conctype::concrete]
pub fn own_enum(status: Status, n: &Nat) {
    match (status, n) {
        (Status::Ok, nat!(z)) => {}
        (Status::Ok | Status::Err, nat!(#_)) => {}
    }
}

#[conctype::concrete]
pub fn names_of_the_prelude(status: Status, n: &Nat) {
    use Status::{Err, Ok};
    match (status, n) {
        (Ok | Err, nat!(z)) => {}
        (_, nat!(s #_)) => {}
    }
}

#[allow(non_upper_case_globals)]
const limit: u8 = 3;

#[conctype::concrete]
pub fn lower_case_constant(size: u8, n: &Nat) {
    match (size, n) {
        (limit, nat!(z)) => {}
        (_, nat!(s #_)) => {}
    }
}

fn main() {}
