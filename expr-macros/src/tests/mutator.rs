//! Seeded random changes to tokens.

use crate::tokens;
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};

/// Tokens that the sources lack.
const ODD: &str = r####"_ Self self crate r#fn fn ref mut é İ π $ # ! ? * + . , ; : < > = | @ & 'a' b"b" c"c" 0 1.5e999
    99999999999999999999 "" " " "\n" "\r" "#" "\u{feff}" "`" r"" r"#" r"##(" r"#r#" r"#é" r"(" r"a*" "x"suffix () [] {}"####;
const LETTERS: [&str; 16] = ["#", "##", "#(", "#..", "#?", "(", ")", "[", "\\", "\n", " ", "'", "é", "r#", "*", "\0"];
const DELIMITERS: [Delimiter; 4] = [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace, Delimiter::None];

/// A linear congruential generator, of which only the high bits are used.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

pub struct Mutator {
    familiar: Vec<TokenTree>,
    odd: Vec<TokenTree>,
}

impl Mutator {
    pub fn new(sources: &[&str]) -> Self {
        let familiar = sources.iter().flat_map(|source| tokens::deep(super::lex(source))).collect();
        Self { familiar, odd: super::lex(ODD).into_iter().collect() }
    }

    pub fn mutant(&self, mut code: TokenStream, seed: u64) -> TokenStream {
        let random = &mut Random(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        for _ in 0..random.pick(&[1, 1, 1, 2, 4]) {
            let target = random.below(tokens::deep(code.clone()).count().max(1));
            code = self.change_within(code, target, random);
        }
        code
    }

    /// Changes the token whose index in [`tokens::deep`] is `target`.
    fn change_within(&self, code: TokenStream, mut target: usize, random: &mut Random) -> TokenStream {
        let mut level = Vec::from_iter(code);
        for index in 0..level.len() {
            let size = tokens::deep(level[index].clone().into()).count();
            match &level[index] {
                _ if target == 0 => self.change(&mut level, index, random),
                TokenTree::Group(group) if target < size => {
                    let inner = self.change_within(group.stream(), target - 1, random);
                    level[index] = tokens::group(group.delimiter(), inner, group.span());
                }
                _ => {
                    target -= size;
                    continue;
                }
            }
            break;
        }
        level.into_iter().collect()
    }

    fn change(&self, level: &mut Vec<TokenTree>, index: usize, random: &mut Random) {
        let (token, end) = (level[index].clone(), level.len().min(index + 1 + random.below(6)));
        let is_alike = |other: &&TokenTree| std::mem::discriminant(*other) == std::mem::discriminant(&token);
        match (random.below(12), &token) {
            (0, _) => drop(level.remove(index)),
            (1, _) => drop(level.drain(index..end)),
            (2, _) => level.truncate(index),
            (3, _) => level.swap(index, end - 1),
            (4, _) => drop(level.splice(index..index, level[index..end].to_vec())),
            (5, _) => level.insert(index, random.pick(&self.familiar)),
            (6, _) => level[index] = random.pick(&self.odd),
            (7, _) => {
                let inner = level.drain(index..end).collect();
                level.insert(index, tokens::group(random.pick(&DELIMITERS), inner, token.span()));
            }
            (8..=10, TokenTree::Literal(literal)) => level[index] = retyped(literal, random).unwrap_or(token),
            (8, TokenTree::Ident(_)) => level[index] = Ident::new_raw("type", token.span()).into(),
            _ => {
                level[index] =
                    random.pick(&Vec::from_iter(self.familiar.iter().filter(is_alike).chain([&token]))).clone()
            }
        }
    }
}

/// The literal with some of its letters changed, if that is still a literal.
fn retyped(literal: &Literal, random: &mut Random) -> Option<TokenTree> {
    let mut letters = Vec::from_iter(literal.to_string().chars());
    let start = random.below(letters.len());
    let end = letters.len().min(start + random.below(3));
    letters.splice(start..end, random.pick(&LETTERS).chars().take(random.below(4)));
    String::from_iter(letters).parse::<Literal>().ok().map(TokenTree::from)
}

/// As an editor hands them over.
pub fn without_positions(code: TokenStream) -> TokenStream {
    let strip = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            return tokens::group(group.delimiter(), without_positions(group.stream()), Span::call_site());
        }
        token.set_span(Span::call_site());
        token
    };
    code.into_iter().map(strip).collect()
}
