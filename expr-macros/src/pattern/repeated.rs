//! Settles what a name stands for when a quotation repeats it at two sorts.

use crate::quotation::Quotation;
use expr_core::compile_time::quotation::{Content, Filling, HoleKind, Phrase};
use expr_core::grammar::Atom;

/// An antiquotation that is just a name.
struct Named {
    name: String,
    phrase: usize,
    hole: usize,
    atom: Atom,
}

/// Makes a repeated name stand for the narrowest of what it stands for anywhere, so that the second
/// `#x` of `let #x = 1 in #x` is a variable with that name. New phrases go last.
pub fn narrow_names(quotation: &mut Quotation) {
    let named = named_holes(quotation);
    for own in &named {
        let (Atom::Sort(sort), None) = (own.atom, &quotation.holes[own.hole].stated) else { continue };
        let mut others = Vec::new();
        for other in &named {
            if other.name == own.name && other.atom != own.atom {
                others.push(other.atom);
            }
        }
        if others.is_empty() {
            continue;
        }
        let chains = quotation.grammar().chains(sort);
        let (mut narrowest, mut longest) = (own.atom, &[][..]);
        for (inner, chain) in &chains {
            if others.contains(inner) && chain.len() >= longest.len() {
                (narrowest, longest) = (*inner, chain);
            }
        }
        let mut phrase = Phrase::Hole(own.hole, HoleKind::Single, narrowest);
        for &production in longest.iter().rev() {
            let content = Content::One(quotation.phrases.len());
            quotation.phrases.push(phrase);
            phrase = Phrase::Node(production, vec![Filling { present: 0, content }]);
        }
        quotation.phrases[own.phrase] = phrase;
    }
}

fn named_holes(quotation: &Quotation) -> Vec<Named> {
    let mut named = Vec::new();
    for phrase in 0..quotation.phrases.len() {
        let Phrase::Hole(hole, HoleKind::Single, atom) = quotation.phrases[phrase] else { continue };
        match quotation.holes[hole].name() {
            Some(name) if name != "_" => named.push(Named { name: name.to_string(), phrase, hole, atom }),
            _ => {}
        }
    }
    named
}
