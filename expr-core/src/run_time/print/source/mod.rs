//! Prints a tree while keeping what its source text has and the tree does not: comments, blank lines and spellings.
//!
//! Both tools let the printer write the tree. The [outlines](Outline) of the two texts say which printed token is which
//! token of the source. `format` takes its white space from the printer, and `reprint` from the source. Each reads its
//! result back before it returns it.
//!
//! The functions here are `#[inline]`, so that only a program that calls one of the tools compiles them.
//!
//! [`Outline`]: crate::run_time::parse::outline::Outline

mod document;
mod format;
mod matching;
mod partners;
mod pieces;
mod render;
mod reprint;

pub(crate) use format::format;
pub(crate) use reprint::reprint;
