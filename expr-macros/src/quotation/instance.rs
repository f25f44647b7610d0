//! Parses a quotation, and finds the type arguments of a polymorphic one (thesis III.3.2).
//!
//! A parameter stays open while only antiquotations stand at its places. Text there makes the parse
//! fail, and then each sort and token is tried for it. One that gets further is kept, while the
//! other parameters are tried in the same way.

use super::{Parsed, Refusal, Source, hints};
use crate::language::{Instance, Language};
use expr_core::compile_time::declaration::TypeRef;
use expr_core::compile_time::quotation::{HoleKind, Phrase, PieceKind};
use expr_core::grammar::{Atom, Grammar, Sort, SortId, TokenKind};
use expr_core::support::error::{ErrorKind, Fault};
use proc_macro2::Span;
use std::sync::Arc;

/// How many choices of type arguments one quotation may try.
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
            // A literal that is out of range was still the right kind of token.
            Self::Syntax(fault) => fault.span.start + usize::from(fault.kind == ErrorKind::InvalidLiteral),
            Self::UnknownSort(byte, _) => *byte,
        }
    }
}

pub(super) fn parse(language: &Language, name: &str, source: &Source, call: Span) -> Result<Parsed, Refusal> {
    let resolved = &language.declared.resolved;
    let named = match resolved.declaration.sort_named(name) {
        Some(sort) => Some(Atom::Sort(sort)),
        None => resolved.find(&TypeRef::plain(name.to_owned()), None),
    };
    let Some(Atom::Sort(sort)) = named else {
        return Err(Refusal {
            progress: 0,
            error: syn::Error::new(call, format!("`{name}` is not a sort of this language")),
        });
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
    let parse = |pieces| {
        dialect
            .quoter
            .parse_with_fragments(dialect.grammar(), *sort, &source.text, pieces, &source.fragments)
            .map_err(Failure::Syntax)
    };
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
    declared: SortId,
    tried: Vec<Vec<Atom>>,
    found: Vec<Parsed>,
    furthest: (Instance, Failure),
}

impl Search<'_> {
    fn refine(&mut self, args: &[Atom], progress: usize) {
        let grammar = self.language.declared.grammar();
        let candidates = candidates(grammar);
        for open in 0..args.len() {
            if !grammar.is_generic(args[open]) {
                continue;
            }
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

    /// Whether an antiquotation states one of the arguments of an instance.
    fn is_stated(&self, instance: &Instance) -> bool {
        self.source.holes.iter().any(|hole| {
            let Some((stated, _)) = &hole.stated else { return false };
            matches!(instance.0.resolved.find(stated, None), Some(atom) if sort(instance).args.contains(&atom))
        })
    }

    /// The best of what was found: the simplest arguments win, unless an antiquotation states others.
    fn winners(&self) -> Vec<usize> {
        let mut winners = Vec::new();
        let mut best = (usize::MAX, 0);
        for index in 0..self.found.len() {
            let (instance, _) = &self.found[index];
            let rank = if self.is_stated(instance) { (0, 0) } else { complexity(instance) };
            if rank < best {
                best = rank;
                winners.clear();
            }
            if rank == best {
                winners.push(index);
            }
        }
        winners
    }

    fn conclude(mut self) -> Result<Parsed, Refusal> {
        let progress = if self.found.is_empty() { self.furthest.1.progress() } else { usize::MAX };
        let whole = 0..self.source.text.len();
        let cure = "name the instance with a `type` item, and use its macro";
        let fault = match (&self.winners()[..], &self.furthest.1) {
            _ if self.tried.len() > MAX_ATTEMPTS => {
                Fault::new(ErrorKind::Limit, whole, format!("there are too many type arguments to try; {cure}"))
            }
            (&[only], _) => return Ok(self.found.swap_remove(only)),
            (&[a, b, ..], _) => {
                let (a, b) = (&sort(&self.found[a].0).name, &sort(&self.found[b].0).name);
                let message = format!("this is ambiguous: it can be a `{a}` or a `{b}`; {cure}");
                Fault::new(ErrorKind::Ambiguous, whole, message)
            }
            ([], Failure::Syntax(fault)) => {
                let hint = hints::for_syntax(self.furthest.0.0.grammar(), self.source, fault);
                let hint = hint.or_else(|| self.on_type_arguments(fault, cure));
                let message = if let Some(hint) = hint {
                    format!("{}; {hint}", fault.message)
                } else {
                    fault.message.to_string()
                };
                Fault::new(fault.kind, fault.span.clone(), message)
            }
            ([], Failure::UnknownSort(_, hole)) => {
                let hole = &self.source.holes[*hole];
                let (stated, spans) = hole.stated.as_ref().expect("only a stated sort can be unknown");
                let error = hole.error_at(*spans, &hints::unknown_sort(self.language.declared.grammar(), stated));
                return Err(Refusal { progress, error });
            }
        };
        Err(Refusal { progress, ..self.source.refusal(&fault) })
    }

    /// A hint for a syntax error that the choice of type arguments has a part in.
    fn on_type_arguments(&self, fault: &Fault, cure: &str) -> Option<String> {
        let (dialect, sort) = &self.furthest.0;
        let grammar = dialect.grammar();
        let own = &grammar.sorts[*sort];
        let mut pieces = self.source.pieces.clone();
        let index = pieces.iter().position(|piece| piece.span == fault.span);
        for &param in &own.args {
            let (Some(index), true) = (index, grammar.is_generic(param)) else { continue };
            pieces[index].kind = PieceKind::Hole(0, HoleKind::Single, Some(param));
            let parsed = dialect.quoter.parse(grammar, *sort, &self.source.text, &pieces[..index + 1]);
            if !matches!(parsed, Err(other) if other.span == fault.span) {
                return Some(format!(
                    "a `{}` can stand here, but no sort or token of the language starts so; splice a value, or {cure}",
                    grammar.name(param)
                ));
            }
        }
        (*sort != self.declared).then(|| format!("up to here, this is a `{}`", own.name))
    }
}

fn sort((dialect, sort): &Instance) -> &Sort {
    &dialect.grammar().sorts[*sort]
}

/// The sorts and tokens that can be a type argument.
fn candidates(grammar: &Grammar) -> Vec<Atom> {
    let mut candidates = Vec::new();
    for sort in grammar.sorts.ids() {
        if !grammar.is_generic(Atom::Sort(sort)) {
            candidates.push(Atom::Sort(sort));
        }
    }
    for token in grammar.tokens.ids() {
        if grammar.tokens[token].kind != TokenKind::Terminal && !grammar.is_generic(Atom::Token(token)) {
            candidates.push(Atom::Token(token));
        }
    }
    candidates
}

/// How many instances, and how many tokens, there are in an instance and its type arguments.
///
/// With `Leaf = T`, the text of a `Tree<Bit>` is also that of a `Tree<Tree<Bit>>`, which nobody means.
/// And a token is the answer only where no sort is.
fn complexity((dialect, sort): &Instance) -> (usize, usize) {
    let sorts = &dialect.grammar().sorts;
    let mut todo = vec![Atom::Sort(*sort)];
    let (mut instances, mut tokens) = (0, 0);
    while let Some(arg) = todo.pop() {
        match arg {
            Atom::Token(_) => tokens += 1,
            Atom::Sort(inner) => {
                instances += usize::from(!sorts[inner].args.is_empty());
                todo.extend_from_slice(&sorts[inner].args);
            }
        }
    }
    (instances, tokens)
}
