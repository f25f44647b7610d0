//! Random trees.
//!
//! A tree is drawn as a derivation in the grammar that the parsers use, so it obeys the
//! precedences even in a sort without brackets. `options` lists the choices, `drawing` picks among
//! them, and `spelling` gives the tokens their texts.

mod drawing;
mod options;
mod random;
mod spelling;

use options::Sampler;

use crate::engine::lr::Tables;
use crate::grammar::{Grammar, Layout, SortId, Symbol};
use crate::run_time::entry::Sort;
use crate::run_time::parse::{Build, Builder, Parser, pop};
use crate::run_time::reflection::Language;
use random::Random;
use spelling::Speller;

const MAX_SIZE: usize = 10_000_000;

/// A random tree of about `size` nodes, up to 10,000,000, the same for the same `seed`.
///
/// Every production that text can reach has a chance, and the tree prints and parses back. Where
/// an ambiguous grammar has few such trees, the tree is smaller; where none is found, the tree does
/// not print. A sort that needs an opaque value is refused when the program is built.
pub fn sample<T: Sort>(seed: u64, size: usize) -> T {
    const { assert!(T::__HAS_TEXT, "`sample` cannot make this sort: every tree of it holds an opaque value") };
    draw(T::__home(), T::__ID, seed, size, &|tree| crate::run_time::print::print(tree).is_ok())
}

/// [`sample`], for trees of any type.
pub(crate) fn draw<T: 'static>(
    language: &Language,
    sort: SortId,
    seed: u64,
    size: usize,
    prints: &dyn Fn(&T) -> bool,
) -> T {
    draw_into(language, sort, seed, size, &language.new_build, prints)
}

/// The same, with builders other than the language's own.
pub(crate) fn draw_into<T: 'static>(
    language: &Language,
    sort: SortId,
    seed: u64,
    size: usize,
    new_build: &dyn Fn() -> Box<dyn Build>,
    prints: &dyn Fn(&T) -> bool,
) -> T {
    let (mut parser, mut sampler) = (language.parser(), language.sampler.get(|| Sampler::new(language.parser())));
    let lenient;
    if !sampler.derives(sort) {
        lenient = without_bans(parser.grammar.clone());
        (parser, sampler) = (&lenient.0, &lenient.1);
    }
    let (mut random, mut speller) = (Random::new(seed), Speller::new(parser));
    let mut draw = |size: usize| -> T {
        let events = drawing::derivation(sampler, sort, size, &mut random);
        let (text, lexemes) = speller.spell(&events, &mut random);
        let mut build = new_build();
        parser
            .replay(&events, &lexemes, &mut Builder::new(&parser.grammar, &text, &mut *build))
            .expect("its tokens have values");
        pop(build.typed(sort))
    };
    let mut trees = sizes(size.min(MAX_SIZE)).map(&mut draw);
    trees.find(prints).unwrap_or_else(|| draw(0))
}

/// The sizes to try. Small trees are the likeliest to have a text, and the cheapest to check.
#[inline]
fn sizes(wanted: usize) -> impl Iterator<Item = usize> {
    let halves = std::iter::successors(Some(wanted), |&size| (size > 1).then_some(size / 2));
    let repeated = halves.flat_map(|size| std::iter::repeat_n(size, if size > 100 { 1 } else { 4 }));
    repeated.chain((0..16).cycle().take(320))
}

/// The same grammar without its `!"x"` and limits. It serves a sort that has trees, but whose every text breaks one.
#[inline]
fn without_bans(mut grammar: Grammar) -> (Parser, Sampler) {
    #[inline]
    fn lift(symbols: &mut [Symbol]) {
        for symbol in symbols {
            match symbol {
                Symbol::Not(_) => *symbol = Symbol::Layout(Layout::Blank),
                Symbol::Optional(inner) | Symbol::Flag(inner) => lift(inner),
                Symbol::Sequence(group) => {
                    lift(&mut group.before);
                    lift(&mut group.after);
                }
                Symbol::Terminal(..) | Symbol::Choice(_) | Symbol::Field(_) | Symbol::Layout(_) => {}
            }
        }
    }
    for production in &mut grammar.productions {
        lift(&mut production.symbols);
        production.limits.clear();
    }
    let tables = Tables::new(&grammar).expect("it has about the rules that it had with its bans");
    let parser = Parser::new(grammar, tables);
    let sampler = Sampler::new(&parser);
    (parser, sampler)
}
