//! Parses a quotation, and finds the type arguments of a polymorphic one (thesis III.3.2).
//!
//! A parameter stays open while only antiquotations stand at its places. Text there makes the parse
//! fail, and then each sort and token is tried for it. One that gets further is kept, while the
//! other parameters are tried in the same way.

use super::{Source, hints};
use crate::language::{Instance, Language};
use expr_core::declaration::{TypeRef, Word};
use expr_core::error::{ErrorKind, Fault};
use expr_core::grammar::{Atom, TokenKind};
use expr_core::quotation::{HoleKind, Phrase, PieceKind};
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
    let mut search = Search {
        language,
        source,
        declared: sort,
        tried: Vec::new(),
        found: Vec::new(),
        furthest: (instance, failure),
    };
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
    furthest: (Instance, Failure),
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
                        if failure.progress() > self.furthest.1.progress() {
                            self.furthest = (instance, failure);
                        }
                    }
                    Err(_) => {}
                }
            }
        }
    }

    fn conclude(mut self) -> syn::Result<(Instance, Vec<Phrase>)> {
        let sort = |(dialect, sort): &Instance| dialect.grammar().sorts[*sort].clone();
        // The simplest arguments win, unless an antiquotation states others.
        let simplest = self.found.iter().map(|(instance, _)| complexity(instance)).min();
        let is_stated = |instance: &Instance| {
            let stated =
                self.source.holes.iter().filter_map(|hole| instance.0.resolved.find(&hole.stated.as_ref()?.0, None));
            stated.into_iter().any(|atom| sort(instance).args.contains(&atom))
        };
        match self.found.iter().any(|(instance, _)| is_stated(instance)) {
            true => self.found.retain(|(instance, _)| is_stated(instance)),
            false => self.found.retain(|(instance, _)| Some(complexity(instance)) == simplest),
        }
        let whole = 0..self.source.text.len();
        let cure = "name the instance with a `type` item, and use its macro";
        let fault = match (&self.found[..], &self.furthest.1) {
            _ if self.tried.len() > MAX_ATTEMPTS => {
                Fault::new(ErrorKind::Limit, whole, format!("there are too many type arguments to try; {cure}"))
            }
            ([_], _) => return Ok(self.found.remove(0)),
            ([(a, _), (b, _), ..], _) => {
                let message =
                    format!("this is ambiguous: it can be a `{}` or a `{}`; {cure}", sort(a).name, sort(b).name);
                Fault::new(ErrorKind::Ambiguous, whole, message)
            }
            ([], Failure::Syntax(fault)) => {
                let hint = hints::for_syntax(self.furthest.0.0.grammar(), self.source, fault);
                let hint = hint.or_else(|| self.on_type_arguments(fault, cure));
                let message = format!("{}{}", fault.message, hint.map(|hint| format!("; {hint}")).unwrap_or_default());
                Fault::new(fault.kind, fault.span.clone(), message)
            }
            ([], Failure::UnknownSort(_, hole)) => {
                let hole = &self.source.holes[*hole];
                let (stated, extent) = hole.stated.as_ref().expect("only a stated sort can be unknown");
                return Err(hole.error_at(*extent, hints::unknown_sort(self.language.declared.grammar(), stated)));
            }
        };
        Err(self.source.origin.error(&self.source.text, &fault))
    }

    /// The part that the choice of type arguments has in a syntax error.
    fn on_type_arguments(&self, fault: &Fault, cure: &str) -> Option<String> {
        let (dialect, sort) = &self.furthest.0;
        let (grammar, own) = (dialect.grammar(), &dialect.grammar().sorts[*sort]);
        let mut pieces = self.source.pieces.clone();
        let index = pieces.iter().position(|piece| piece.span == fault.span);
        let fits_there = |&&param: &&Atom| {
            index.is_some_and(|index| {
                pieces[index].kind = PieceKind::Hole(0, HoleKind::Single, Some(param));
                let parsed = dialect.quoter.parse(grammar, *sort, &self.source.text, &pieces[..=index]);
                !parsed.is_err_and(|other| other.span == fault.span)
            })
        };
        match own.args.iter().filter(|&&arg| grammar.is_generic(arg)).find(fits_there) {
            Some(&param) => Some(format!(
                "a `{}` can stand here, but no sort or token of the language starts so; splice a value, or {cure}",
                grammar.name(param)
            )),
            None => (*sort != self.declared).then(|| format!("up to here, this is a `{}`", own.name)),
        }
    }
}

/// How many instances, and how many tokens, there are in the type arguments of an instance.
///
/// With `Leaf = T`, the text of a `Tree<Bit>` is also that of a `Tree<Tree<Bit>>`, which nobody means.
/// And a token is the answer only where no sort is.
fn complexity((dialect, sort): &Instance) -> (usize, usize) {
    let sorts = &dialect.grammar().sorts;
    let (mut todo, mut instances, mut tokens) = (sorts[*sort].args.clone(), 0, 0);
    while let Some(arg) = todo.pop() {
        match arg {
            Atom::Token(_) => tokens += 1,
            Atom::Sort(inner) => {
                instances += usize::from(!sorts[inner].args.is_empty());
                todo.extend(&sorts[inner].args);
            }
        }
    }
    (instances, tokens)
}
