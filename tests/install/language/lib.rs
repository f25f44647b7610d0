//! A library that declares a language for other crates.
#![deny(warnings, missing_docs)]

pub use conctype::{concrete, quoted};

/// Where a value lives.
pub type Address = std::num::NonZeroU8;

/// A syntax for a type of another crate.
pub mod bounds {
    use std::ops::Bound;

    conctype::conctype! {
        #![module(crate::bounds)]

        token Int: u8;
        #[complete]
        pub extern sort End = Bound<u8> { Included = "..=" Int; Excluded = ".." Int; Unbounded = ".."; }
    }
}

/// The language.
pub mod ast {
    conctype::conctype! {
        #![module(crate::ast)]

        pub token Register = "r[0-9]";
        opaque Address = crate::Address;

        pub sort Operand { Num = Int; Real = Float; Name = Ident; Text = Str; Reg = Register; Memory = "@" Address; }
        pub sort Stmt {
            Push = "push " Operand;
            Halt = "halt" (" " Operand)?;
            Block = "{" {Stmt "; "}* "}";
        }
        pub sort Pair<T> { Both = "<" T ", " T ">"; }
        pub type Operands = Pair<Operand>;
    }
}
