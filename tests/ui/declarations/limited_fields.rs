mod notation {
    conctype::conctype! {
        sort Op { Add = "+"; }
        sort Expr {
            Empty = Op::{};
            NoComma = Op::{Add Add};
            HalfOpen = Op::{..Add};
            Path = Op::Add;
        }
    }
}

mod names {
    conctype::conctype! {
        sort Op { Add = "+"; Sub = "-"; _ = "(" Op ")"; }
        sort Expr {
            Misspelt = Op::{Addd};
            Foreign = Op::{Misspelt};
            Brackets = Op::{_};
            Twice = Op::{Add, !Add};
            Mixed = Op::{Add, !Sub};
            Token = Int::{Add};
            _ = "[" Expr::{Twice} "]";
        }
    }
}

mod repeated_names {
    conctype::conctype! {
        sort Op { Add = "+"; Sub = "-"; }
        sort Fields { A = Op::{Add} Int; A = Op::{Sub} Ident; }
        sort Overlap { A = "a" Op::{Add, Sub}; A = "b" Op::{Sub}; }
        sort Optional { A = "a" Op::{Add}?; A = "b" Op::{Sub}?; }
    }
}

mod nothing_fits {
    conctype::conctype! {
        sort Expr { Num = Int; Neg = "-" Expr::{Neg}; }
    }
}

mod groups_flags_and_choices {
    conctype::conctype! {
        sort Stmt {
            TwoFields = ("a" Int Ident)*;
            NoField = ("a" "b")+;
            Nested = ("a" Int?)*;
            Blank = " "? Int;
            Terminal = "a"*;
            Sorts = (Int | "a");
            Long = ("is" "not" | "isnt");
        }
    }
}

mod alternatives {
    conctype::conctype! {
        sort Op { Same = ("<>" | " <> "); Empty = ("a" | " "); }
    }
}

mod descriptions {
    conctype::conctype! {
        #[describe]
        sort Bare { A = "a"; }
        #[describe(" ")]
        sort Blank { A = "a"; }
        #[describe("a", "b")]
        sort Two { A = "a"; }
        #[describe("a")]
        #[describe("b")]
        sort Twice { A = "a"; }
        sort Misplaced { #[describe("a letter")] A = "a"; }
    }
}

fn main() {}
