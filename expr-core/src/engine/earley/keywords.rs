//! Of the derivations of a text, keeps those in which the earliest soft keyword that can be a keyword is one.
//!
//! Two derivations of one entry span the same words, so they can be compared there, once that has been done for all
//! the entries that they are made of. What is left after that differs in more than its keywords, and is ambiguous.

use super::{Chart, Derivation, EntryId, NO_ENTRY, Stuck};
use crate::grammar::Grammar;
use std::cmp::Ordering;

impl Derivation {
    fn parts(self) -> [EntryId; 2] {
        match self {
            Self::Advanced { before, child } => [before, child],
            Self::Finished { last, .. } => [last, NO_ENTRY],
        }
    }
}

impl Chart<'_> {
    /// The end token must have been fed.
    pub fn prefer_keywords(&mut self, grammar: &Grammar) -> Result<(), Stuck> {
        let Some(others) = self.others.take() else { return Ok(()) };
        // For each entry, the index in `others` of one more derivation, which leads to the next in the same way.
        let (mut latest, mut earlier) = (self.entries.table(usize::MAX), Vec::new());
        for (index, &(entry, _)) in others.iter().enumerate() {
            earlier.push(std::mem::replace(&mut latest[entry], index));
        }
        let (mut is_seen, mut todo) = (self.entries.table(false), Vec::new());
        for (found, _) in &self.scanned {
            todo.push((found.entry, false));
        }
        let mut all = Vec::new();
        while let Some((id, are_parts_done)) = todo.pop() {
            if id == NO_ENTRY || (!are_parts_done && std::mem::replace(&mut is_seen[id], true)) {
                continue;
            }
            all.clear();
            all.push((id, self.entries[id].first));
            all.extend(self.entries[id].rival.map(|rival| (id, rival)));
            let mut index = latest[id];
            while index != usize::MAX {
                all.push(others[index]);
                index = earlier[index];
            }
            if !are_parts_done {
                todo.push((id, true));
                for (_, derivation) in &all {
                    let [before, child] = derivation.parts();
                    todo.extend_from_slice(&[(before, false), (child, false)]);
                }
            } else if all.len() > 1 {
                self.keep_best(grammar, &mut all)?;
                (self.entries[id].first, self.entries[id].rival) = (all[0].1, all.get(1).map(|rival| rival.1));
            }
        }
        all.clear();
        for (found, _) in &self.scanned {
            all.push((found.entry, self.entries[found.entry].first));
        }
        self.keep_best(grammar, &mut all)?;
        self.scanned.retain(|(found, _)| all.iter().any(|best| best.0 == found.entry));
        Ok(())
    }

    fn keep_best(&mut self, grammar: &Grammar, all: &mut Vec<(EntryId, Derivation)>) -> Result<(), Stuck> {
        let (mut best, mut kept) = (Vec::new(), 0);
        for index in 0..all.len() {
            let own = self.keywords(grammar, all[index]);
            self.steps += own.len() / 8;
            if self.steps > self.budget {
                return Err(Stuck::OutOfSteps);
            }
            match own.cmp(&best) {
                Ordering::Less => continue,
                Ordering::Greater => (best, kept) = (own, 0),
                Ordering::Equal => {}
            }
            all[kept] = all[index];
            kept += 1;
        }
        all.truncate(kept);
        Ok(())
    }

    /// For each token that a derivation of an entry spans, 1 if it is a soft keyword.
    fn keywords(&self, grammar: &Grammar, root: (EntryId, Derivation)) -> Vec<u8> {
        let (mut flags, mut todo) = (Vec::new(), vec![root]);
        while let Some((id, derivation)) = todo.pop() {
            if let Derivation::Advanced { child: NO_ENTRY, .. } = derivation {
                let token = grammar.tokens.get(self.token_before_dot(self.entries[id].progress));
                flags.push(u8::from(matches!(token, Some(token) if token.is_soft)));
            }
            for part in derivation.parts() {
                if part != NO_ENTRY {
                    todo.push((part, self.entries[part].first));
                }
            }
        }
        flags.reverse();
        flags
    }
}
