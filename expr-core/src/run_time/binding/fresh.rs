//! New names, in the language's own spelling.

use super::listing::Listing;
use crate::grammar::TokenId;
use crate::run_time::reflection::Language;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// After this many texts in a row that are not names, a prefix counts as used up.
const MAX_MISSES: usize = 500;

/// Gives names that differ from all texts of some trees, and from each other.
///
/// No counter ever goes back, so the work for all names together is linear.
pub(super) struct Supply<'a> {
    taken: HashSet<Cow<'a, str>>,
    /// The last number that was tried as a suffix.
    suffix: usize,
    /// For a token and a prefix, how many of the texts that start so were tried; `None` if none is left.
    tried: HashMap<(TokenId, String), Option<usize>>,
}

impl<'a> Supply<'a> {
    #[inline]
    pub fn avoiding(trees: &[&Listing<'a>]) -> Self {
        let taken = trees.iter().flat_map(|tree| tree.texts()).map(Cow::Borrowed).collect();
        Self { taken, suffix: 0, tried: HashMap::new() }
    }

    /// `wish` if it is a new name, and otherwise a new name that resembles it.
    #[inline]
    pub fn like(&mut self, wish: &str, language: &Language, tokens: &[TokenId]) -> String {
        let reads_as = |text: &str, token| language.parser().lexer.reads_as(text, token);
        let token = match tokens.iter().find(|&&token| reads_as(wish, token)) {
            Some(_) if !self.taken.contains(wish) => return wish.to_owned(),
            Some(&token) => token,
            None => tokens[0],
        };
        let name = self.spelt(wish, language, token).or_else(|| self.spelt("x", language, token));
        name.unwrap_or_else(|| self.unspelt(wish))
    }

    /// A new name for a binder. If the language does not read the old one, it need not read the new one.
    #[inline]
    pub fn instead_of(&mut self, old: &str, language: &Language, token: TokenId) -> String {
        let name = language.parser().lexer.reads_as(old, token).then(|| self.spelt(old, language, token));
        name.flatten().unwrap_or_else(|| self.unspelt(old))
    }

    /// A new name that is read as `token`: with a number after `stem`, or else with as much of `stem` as can be.
    #[inline]
    fn spelt(&mut self, stem: &str, language: &Language, token: TokenId) -> Option<String> {
        let parser = language.parser();
        let is_name = |text: &String| parser.lexer.reads_as(text, token);
        loop {
            self.suffix += 1;
            let Some(name) = ["_", ""].into_iter().map(|gap| format!("{stem}{gap}{}", self.suffix)).find(is_name)
            else {
                break;
            };
            if self.taken.insert(name.clone().into()) {
                return Some(name);
            }
        }
        let spelling = parser.grammar.tokens[token].spelling.as_ref()?;
        for prefix in (0..=stem.len()).rev().filter_map(|end| stem.get(..end)) {
            let (tried, mut misses) = (self.tried.entry((token, prefix.to_owned())).or_insert(Some(0)), 0);
            while let Some(count) = *tried {
                let name = spelling.nth_match(prefix, count).filter(is_name);
                misses = if name.is_some() { 0 } else { misses + 1 };
                *tried = (misses < MAX_MISSES).then_some(count + 1);
                if let Some(name) = name.filter(|name| self.taken.insert(name.clone().into())) {
                    return Some(name);
                }
            }
        }
        None
    }

    /// A new name, which the language may not read.
    #[inline]
    fn unspelt(&mut self, stem: &str) -> String {
        loop {
            self.suffix += 1;
            let name = format!("{stem}_{}", self.suffix);
            if self.taken.insert(name.clone().into()) {
                return name;
            }
        }
    }
}
