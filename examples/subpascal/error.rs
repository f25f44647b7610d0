//! Why a program stops early.

use std::io;
use std::ops::Range;

#[derive(Debug)]
pub enum Error {
    /// The bytes of the program that are at fault, and what is wrong with them.
    Program(Range<usize>, String),
    Output(io::Error),
    NoStack(io::Error),
}

pub type Result<T> = std::result::Result<T, Error>;

pub fn fault<T>(span: Range<usize>, message: impl Into<String>) -> Result<T> {
    Err(Error::Program(span, message.into()))
}

/// Gives a bare message its place in the program.
pub trait At<T> {
    fn at(self, span: Range<usize>) -> Result<T>;
}

impl<T> At<T> for std::result::Result<T, String> {
    fn at(self, span: Range<usize>) -> Result<T> {
        self.or_else(|message| fault(span, message))
    }
}
