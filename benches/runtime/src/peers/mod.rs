//! Other parsers of the language. Each builds the `Box` tree.

mod hand;
mod with_lalrpop;
mod with_winnow;

use crate::boxed::Tree;

pub type Parse = fn(&str) -> Option<Tree>;

pub const PEERS: [(&str, Parse); 3] =
    [("hand-written", hand::parse), ("winnow", with_winnow::parse), ("lalrpop with logos", with_lalrpop::parse)];
