//! Keeps a macro fragment such as `$e:expr` together.
//!
//! With `1 + 3` for `$e`, `expr!($e * 2)` means `(1 + 3) * 2`. So the fragment is first parsed alone, as
//! every sort, and then stands in the quotation as an antiquotation would. Where no such phrase fits,
//! the fragment is *spread*: its tokens are read like any others.

use super::{Content, Job, Phrase, Piece, PieceKind, Quoter};
use crate::grammar::{Atom, Grammar, SortId};
use crate::support::error::{ErrorKind, Fault};
use std::ops::Range;

/// Each fragment that has to be spread costs further parses of the whole quotation.
const MAX_FRAGMENT_WORK: usize = 1_000_000;

type Parsed = Result<Vec<Phrase>, Box<Fault>>;

pub(super) struct Fragment {
    /// Which pieces it spans.
    pieces: Range<usize>,
    /// Each sort that it can be read as, with its tree or its ambiguity.
    readings: Vec<(SortId, Parsed)>,
}

impl Fragment {
    pub fn sorts(&self) -> Vec<Atom> {
        self.readings.iter().map(|(sort, _)| Atom::Sort(*sort)).collect()
    }

    /// Appends the phrases of its reading as `sort`, except for the root, which is returned.
    pub fn graft(&self, sort: Atom, phrases: &mut Vec<Phrase>) -> Result<Phrase, Box<Fault>> {
        let reading = self.readings.iter().find(|(own, _)| Atom::Sort(*own) == sort);
        let offset = phrases.len();
        for mut phrase in reading.expect("the parser chose among its sorts").1.clone()? {
            if let Phrase::Node(_, fillings) = &mut phrase {
                for filling in fillings {
                    match &mut filling.content {
                        Content::Absent | Content::Flag(_) => {}
                        Content::One(child) => *child += offset,
                        Content::Many(children) => children.iter_mut().for_each(|child| *child += offset),
                    }
                }
            }
            phrases.push(phrase);
        }
        Ok(phrases.pop().expect("a reading has a root"))
    }
}

impl Quoter {
    /// As [`Quoter::parse`]. `fragments` has the bytes of each macro fragment, inner ones before outer ones.
    ///
    /// # Errors
    /// With a span in `text`, which is empty if the quotation ends too early.
    pub fn parse_with_fragments(
        &self,
        grammar: &Grammar,
        sort: SortId,
        text: &str,
        pieces: &[Piece],
        fragments: &[Range<usize>],
    ) -> Parsed {
        if fragments.is_empty() {
            return self.parse(grammar, sort, text, pieces);
        }
        let job = Job { grammar, sort, text, fragments: &[], explains: false };
        let mut search = Search { quoter: self, pieces, work: 0 };
        let mut read: Vec<Fragment> = Vec::new();
        for bytes in fragments {
            let start = pieces.partition_point(|piece| piece.span.start < bytes.start);
            // An `EOL` is empty, and stands at the end of the last token.
            let own =
                start..pieces.partition_point(|piece| piece.span.end <= bytes.end && piece.span.start < bytes.end);
            if own.len() < 2 || read.last().is_some_and(|inner| inner.pieces == own) {
                continue;
            }
            let mut readings = Vec::new();
            for sort in grammar.sorts.ids() {
                match search.parse(Job { sort, fragments: &read, ..job }, own.clone()) {
                    Err(fault) if fault.kind == ErrorKind::Limit => return Err(fault),
                    Err(fault) if fault.kind != ErrorKind::Ambiguous => {}
                    parsed => readings.push((sort, parsed)),
                }
            }
            if !readings.is_empty() {
                read.push(Fragment { pieces: own, readings });
            }
        }
        search.parse(Job { fragments: &read, explains: true, ..job }, 0..pieces.len())
    }
}

struct Search<'a> {
    quoter: &'a Quoter,
    pieces: &'a [Piece],
    /// How many pieces have been handed to the parser.
    work: usize,
}

impl Search<'_> {
    /// Parses the pieces `range`, spreading no fragment that can stay together.
    fn parse(&mut self, job: Job, range: Range<usize>) -> Parsed {
        let quiet = Job { explains: false, ..job };
        let mut is_spread = vec![false; job.fragments.len()];
        let mut furthest = (0, is_spread.clone());
        let mut parsed = loop {
            let pieces = self.folded(job, range.clone(), &is_spread)?;
            let stop = match self.quoter.run(quiet, &pieces) {
                Err(fault) if fault.kind == ErrorKind::UnexpectedToken => fault.span.start,
                decided => break decided,
            };
            if stop > furthest.0 {
                furthest = (stop, is_spread.clone());
            }
            match pieces
                .iter()
                .rev()
                .find(|piece| piece.span.start <= stop && matches!(piece.kind, PieceKind::Fragment(_)))
            {
                Some(&Piece { kind: PieceKind::Fragment(suspect), .. }) => is_spread[suspect] = true,
                _ if job.explains => return self.quoter.run(job, &self.folded(job, range, &furthest.1)?),
                _ => return Err(Fault::new(ErrorKind::UnexpectedToken, stop..stop, "")),
            }
        };
        // The search has also spread the fragments between the one at fault and the place where that showed.
        let spread: Vec<usize> = (0..is_spread.len()).filter(|&fragment| is_spread[fragment]).collect();
        for &fragment in if spread.len() > 1 { &spread[..] } else { &[] } {
            is_spread[fragment] = false;
            match self.quoter.run(quiet, &self.folded(job, range.clone(), &is_spread)?) {
                Ok(phrases) => parsed = Ok(phrases),
                Err(_) => is_spread[fragment] = true,
            }
        }
        parsed
    }

    /// The pieces `range`, with one piece for each outermost fragment that is not spread.
    fn folded(&mut self, job: Job, range: Range<usize>, is_spread: &[bool]) -> Result<Vec<Piece>, Box<Fault>> {
        self.work += range.len() + job.fragments.len() / 16;
        if self.work > MAX_FRAGMENT_WORK {
            let message = "this quotation has too many macro fragments to try; splice them with `#`";
            return Err(Fault::new(ErrorKind::Limit, 0..job.text.len(), message));
        }
        let mut starting = vec![None; range.len()];
        for (number, Fragment { pieces, .. }) in job.fragments.iter().enumerate() {
            if !is_spread[number] && range.start <= pieces.start && pieces.end <= range.end {
                starting[pieces.start - range.start] = Some(number);
            }
        }
        let (mut folded, mut next) = (Vec::new(), range.start);
        while next < range.end {
            let mut piece = self.pieces[next].clone();
            if let Some(number) = starting[next - range.start] {
                next = job.fragments[number].pieces.end - 1;
                piece = Piece { kind: PieceKind::Fragment(number), span: piece.span.start..self.pieces[next].span.end };
            }
            folded.push(piece);
            next += 1;
        }
        Ok(folded)
    }
}
