//! To the parser, an antiquotation is one more token. This module numbers those tokens.

use crate::grammar::{Atom, SortId, TokenId};

/// The tokens of the grammar come first. Then there is one for `#x` as each sort, one for `#..xs` as each
/// token and sort, and one for `#?x` as each token and sort.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Holes {
    pub tokens: usize,
    pub sorts: usize,
}

impl Holes {
    /// A `#x` that is a whole phrase of `sort`.
    pub fn phrase(self, sort: SortId) -> TokenId {
        TokenId::new(self.tokens + sort.index())
    }

    /// A `#x`. One that stands for a token is that token.
    pub fn single(self, atom: Atom) -> TokenId {
        match atom {
            Atom::Token(token) => token,
            Atom::Sort(sort) => self.phrase(sort),
        }
    }

    /// A `#..xs`.
    pub fn elements(self, atom: Atom) -> TokenId {
        TokenId::new(self.tokens + self.sorts + self.single(atom).index())
    }

    /// A `#?x`.
    pub fn optional(self, atom: Atom) -> TokenId {
        TokenId::new(2 * (self.tokens + self.sorts) + self.single(atom).index())
    }

    /// The sort or token that an antiquotation stands for, if the parser took it as `token`.
    #[cfg(feature = "compile-time")]
    pub fn atom(self, token: TokenId) -> Atom {
        match token.index() % (self.tokens + self.sorts) {
            single if single < self.tokens => Atom::Token(TokenId::new(single)),
            single => Atom::Sort(SortId::new(single - self.tokens)),
        }
    }

    /// How many tokens there are in all.
    pub fn token_count(self) -> usize {
        3 * (self.tokens + self.sorts)
    }
}
