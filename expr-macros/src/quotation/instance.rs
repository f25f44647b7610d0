//! Parses a quotation, and finds the type arguments of a polymorphic one (thesis III.3.2).
//!
//! A parameter stays open while only antiquotations stand at its places. Text there makes the parse
//! fail, and then each sort and token is tried for it. One that gets further is kept, while the
//! other parameters are tried in the same way.

use super::{Hole, Source};
use crate::language::{Instance, Language};
use expr_core::error::{ErrorKind, Fault};
use expr_core::grammar::{Atom, Grammar, TokenKind, TypeRef, Word};
use expr_core::lex::UNKNOWN;
use expr_core::quotation::{Phrase, PieceKind};
use expr_core::wording;
use proc_macro2::Span;
use std::sync::Arc;

/// Of the choices of type arguments that one quotation may try.
const MAX_ATTEMPTS: usize = 2000;

enum Failure {
    Syntax(Box<Fault>),
    /// The antiquotation at this byte, with this number, states a sort that the grammar lacks.
    UnknownSort(usize, usize),
}

impl Failure {
    fn progress(&self) -> usize {
        match self {
            Self::Syntax(fault) if fault.kind == ErrorKind::Ambiguous => usize::MAX,
            // A token with no value was still the right token.
            Self::Syntax(fault) => fault.span.start + usize::from(fault.kind == ErrorKind::InvalidLiteral),
            Self::UnknownSort(byte, _) => *byte,
        }
    }
}

pub(super) fn parse(
    language: &Language,
    name: &str,
    source: &Source,
    call: Span,
) -> syn::Result<(Instance, Vec<Phrase>)> {
    let resolved = &language.declared.resolved;
    let declared = resolved.declaration.sorts.iter().position(|sort| sort.name.text == name).map(Atom::Sort);
    let alias = || resolved.find(&TypeRef { name: Word { text: name.to_owned(), place: 0 }, args: Vec::new() }, None);
    let Some(Atom::Sort(sort)) = declared.or_else(alias) else {
        return Err(syn::Error::new(call, format!("`{name}` is not a sort of this language")));
    };
    let instance = (Arc::clone(&language.declared), sort);
    let failure = match attempt(&instance, source) {
        Ok(phrases) => return Ok((instance, phrases)),
        Err(failure) => failure,
    };
    let progress = failure.progress();
    let mut search =
        Search { language, source, declared: sort, tried: Vec::new(), found: Vec::new(), furthest: failure };
    search.refine(&resolved.grammar.sorts[sort].args, progress);
    search.conclude()
}

fn attempt((dialect, sort): &Instance, source: &Source) -> Result<Vec<Phrase>, Failure> {
    let parse = |pieces| dialect.quoter.parse(dialect.grammar(), *sort, &source.text, pieces).map_err(Failure::Syntax);
    if source.holes.iter().all(|hole| hole.stated.is_none()) {
        return parse(&source.pieces);
    }
    let mut pieces = source.pieces.clone();
    for piece in &mut pieces {
        let PieceKind::Hole(number, _, atom) = &mut piece.kind else { continue };
        if let Some((stated, _)) = &source.holes[*number].stated {
            let found = dialect.resolved.find(stated, Some(*sort));
            *atom = Some(found.ok_or(Failure::UnknownSort(piece.span.start, *number))?);
        }
    }
    parse(&pieces)
}

struct Search<'a> {
    language: &'a Language,
    source: &'a Source,
    declared: usize,
    tried: Vec<Vec<Atom>>,
    found: Vec<(Instance, Vec<Phrase>)>,
    furthest: Failure,
}

impl Search<'_> {
    fn refine(&mut self, args: &[Atom], progress: usize) {
        let grammar = self.language.declared.grammar();
        let has_value = |&token: &usize| grammar.tokens[token].kind != TokenKind::Terminal;
        let atoms = (0..grammar.sorts.len())
            .map(Atom::Sort)
            .chain((0..grammar.tokens.len()).filter(has_value).map(Atom::Token));
        let candidates: Vec<Atom> = atoms.filter(|&atom| !grammar.is_generic(atom)).collect();
        for open in (0..args.len()).filter(|&index| grammar.is_generic(args[index])) {
            for &candidate in &candidates {
                let mut args = args.to_vec();
                args[open] = candidate;
                if self.tried.contains(&args) || self.tried.len() > MAX_ATTEMPTS {
                    continue;
                }
                self.tried.push(args.clone());
                let Some(instance) = self.language.instance(self.declared, &args) else { continue };
                match attempt(&instance, self.source) {
                    Ok(phrases) => self.found.push((instance, phrases)),
                    Err(failure) if failure.progress() > progress => {
                        self.refine(&args, failure.progress());
                        if failure.progress() > self.furthest.progress() {
                            self.furthest = failure;
                        }
                    }
                    Err(_) => {}
                }
            }
        }
    }

    fn conclude(mut self) -> syn::Result<(Instance, Vec<Phrase>)> {
        let sort = |(dialect, sort): &Instance| dialect.grammar().sorts[*sort].clone();
        // A token is the answer only where no sort is, unless an antiquotation states it.
        let tokens =
            |instance: &Instance| sort(instance).args.iter().filter(|arg| matches!(arg, Atom::Token(_))).count();
        let fewest = self.found.iter().map(|(instance, _)| tokens(instance)).min();
        let is_stated = |instance: &Instance| {
            let stated =
                self.source.holes.iter().filter_map(|hole| instance.0.resolved.find(&hole.stated.as_ref()?.0, None));
            stated.into_iter().any(|atom| sort(instance).args.contains(&atom))
        };
        match self.found.iter().any(|(instance, _)| is_stated(instance)) {
            true => self.found.retain(|(instance, _)| is_stated(instance)),
            false => self.found.retain(|(instance, _)| Some(tokens(instance)) == fewest),
        }
        let whole = 0..self.source.text.len();
        let cure = "name the instance with a `type` item, and use its macro";
        let fault = match (&self.found[..], self.furthest) {
            _ if self.tried.len() > MAX_ATTEMPTS => {
                Fault::new(ErrorKind::Limit, whole, format!("there are too many type arguments to try; {cure}"))
            }
            ([_], _) => return Ok(self.found.remove(0)),
            ([(a, _), (b, _), ..], _) => {
                let message =
                    format!("this is ambiguous: it can be a `{}` or a `{}`; {cure}", sort(a).name, sort(b).name);
                Fault::new(ErrorKind::Ambiguous, whole, message)
            }
            ([], Failure::Syntax(fault)) => with_hint(self.source, fault),
            ([], Failure::UnknownSort(_, hole)) => {
                return Err(unknown_sort(self.language.declared.grammar(), &self.source.holes[hole]));
            }
        };
        Err(self.source.origin.error(&self.source.text, &fault))
    }
}

fn with_hint(source: &Source, mut fault: Box<Fault>) -> Box<Fault> {
    let is_unknown = |piece: &expr_core::quotation::Piece| {
        piece.span == fault.span && matches!(piece.kind, PieceKind::Token(UNKNOWN))
    };
    if source.pieces.iter().any(is_unknown) {
        fault.message += match &source.text[fault.span.clone()] {
            "#" => "; an antiquotation is `#x`, `#(…)`, `#..xs` or `#?x`",
            "$" => "; to splice a Rust value, write `#x`",
            "\"" if source.text.starts_with('"') && source.text.ends_with('"') => {
                "; to quote text, use a raw string: r\"…\""
            }
            _ => "",
        };
    }
    fault
}

fn unknown_sort(grammar: &Grammar, hole: &Hole) -> syn::Error {
    let (stated, extent) = hole.stated.as_ref().expect("only a stated sort can be unknown");
    let name = stated.name.text.as_str();
    let tokens =
        grammar.tokens.iter().filter(|token| token.kind != TokenKind::Terminal).map(|token| token.name.as_str());
    let known: Vec<&str> = grammar.sorts.iter().map(|sort| sort.name.as_str()).chain(tokens).collect();
    let cure = match wording::nearest(name, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!(
            "it has {}",
            wording::list(&known.iter().map(|name| wording::quoted(name)).collect::<Vec<_>>(), "and")
        ),
    };
    let arguments = if stated.args.is_empty() { "" } else { " with these type arguments" };
    extent.error(format!("the language has no sort or token `{name}`{arguments}; {cure}"))
}
