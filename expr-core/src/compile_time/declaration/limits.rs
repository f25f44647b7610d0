//! Limited fields, and the variants that have several productions.

use super::{GrammarError, LimitItem, SortDecl, Word};
use crate::compile_time::suggest;
use crate::grammar::{Atom, Grammar, Limit, Production, ProductionId, SortId, Symbol};
use crate::support::ids::IdVec;

/// The limit that `items` put on a field of the sort `target`.
pub(super) fn resolve(items: &[LimitItem], target: &SortDecl) -> Result<Limit, GrammarError> {
    let mut limit = Limit::CLOSED;
    for item in items {
        let name = item.name();
        if let (LimitItem::UpTo(_), Some(level)) = (item, level_of(&name.text, target)) {
            limit.up_to = limit.up_to.max(Some(level));
            continue;
        }
        let Some(variant) = target.variant_named(&name.text) else { return Err(unknown(name, target)) };
        if limit.named.contains(&variant) || limit.except.contains(&variant) {
            return Err(GrammarError::at(
                name,
                &format!("this limit already has `{}`; remove one of the two", name.text),
            ));
        }
        let list = if matches!(item, LimitItem::Except(_)) { &mut limit.except } else { &mut limit.named };
        list.insert(list.partition_point(|&other| other < variant), variant);
    }
    match items.iter().find(|item| matches!(item, LimitItem::Except(_))) {
        Some(_) if limit.up_to.is_none() && limit.named.is_empty() => limit.up_to = Some(usize::MAX),
        Some(item) if limit.up_to.is_none() => {
            let message =
                "this is left out already; list either the productions that are allowed, or those that are not";
            return Err(GrammarError::at(item.name(), message));
        }
        _ => {}
    }
    Ok(limit)
}

/// The loosest level with a production called `name`, or else with one that has an operator called so.
fn level_of(name: &str, sort: &SortDecl) -> Option<usize> {
    let (mut own, mut as_operator) = (None, None);
    for production in &sort.productions {
        let is_operator = |item: &LimitItem| matches!(item, LimitItem::Only(operator) if operator.text == name);
        if production.name.text == name && !production.is_forgotten() {
            own = own.max(Some(production.level));
        } else if production.limits.iter().any(|items| items.iter().any(is_operator)) {
            as_operator = as_operator.max(Some(production.level));
        }
    }
    own.or(as_operator)
}

fn unknown(name: &Word, target: &SortDecl) -> GrammarError {
    let cure = match suggest::nearest(&name.text, target.variant_names()) {
        _ if name.text == "_" => "brackets always fit a limit, so remove this".to_owned(),
        Some(near) => format!("did you mean `{near}`?"),
        None => "a limit names productions of the field's own sort".to_owned(),
    };
    GrammarError::at(name, &format!("`{}` has no production `{}`; {cure}", target.name.text, name.text))
}

/// Checks the variants of `sort` that have several productions, and adds their [joint](Production::joins) ones.
pub(super) fn join(
    grammar: &mut Grammar,
    origins: &mut IdVec<ProductionId, Word>,
    sort: SortId,
    errors: &mut Vec<GrammarError>,
) {
    for &first in &grammar.sorts[sort].variants.clone() {
        let all = grammar.productions_of_variant(first);
        let mut groups: Vec<Vec<ProductionId>> = Vec::new();
        for (index, &later) in all.iter().enumerate() {
            for &earlier in &all[..index] {
                if let Some(message) = clash(grammar, earlier, later) {
                    let name = &origins[earlier];
                    for error in [
                        GrammarError::at(&origins[later], &message),
                        GrammarError::at(name, &format!("`{}` is first declared here", name.text)),
                    ] {
                        if !errors.contains(&error) {
                            errors.push(error);
                        }
                    }
                    return;
                }
            }
            let reads_alike = |group: &&mut Vec<ProductionId>| {
                text(&grammar.productions[group[0]]) == text(&grammar.productions[later])
            };
            match groups.iter_mut().find(reads_alike) {
                Some(group) => group.push(later),
                None => groups.push(vec![later]),
            }
        }
        for group in &groups {
            if let Some(joint) = joint(grammar, group) {
                grammar.productions.push(joint);
                origins.push(origins[group[0]].clone());
            }
        }
    }
}

/// Why two productions of one name cannot be one variant.
fn clash(grammar: &Grammar, earlier: ProductionId, later: ProductionId) -> Option<String> {
    let (one, other) = (&grammar.productions[earlier], &grammar.productions[later]);
    let name = &one.name;
    if one.labels != other.labels || !one.fields().eq(other.fields()) {
        Some(format!(
            "the productions named `{name}` are one variant, so they need the same fields and labels; rename one of the two"
        ))
    } else if !(0..one.limits.len()).any(|field| are_apart(grammar, one, other, field)) {
        Some(format!(
            "a tree cannot tell the productions named `{name}` apart; rename one of the two, or give a field that is \
             neither optional nor repeated a limit in each, with no production in common"
        ))
    } else {
        None
    }
}

/// Whether the value in `field` tells which of two productions a node is.
fn are_apart(grammar: &Grammar, one: &Production, other: &Production, field: usize) -> bool {
    let (Some(own), Some(theirs), Some(kind)) = (one.limit(field), other.limit(field), one.fields().nth(field)) else {
        return false;
    };
    let (Atom::Sort(sort), false) = (kind.atom, kind.has_size()) else { return false };
    let is_shared =
        |&variant: &ProductionId| grammar.allows_variant(own, variant) && grammar.allows_variant(theirs, variant);
    !grammar.sorts[sort].variants.iter().any(is_shared)
}

/// What a production reads, whatever its limits and layout.
fn text(production: &Production) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for symbol in &production.symbols {
        if let Some(token) = symbol.terminal() {
            symbols.push(Symbol::Terminal(token, String::new()));
        } else if !matches!(symbol, Symbol::Layout(_)) {
            symbols.push(symbol.clone());
        }
    }
    symbols
}

/// The joint production of `group`, which takes over their brackets and antiquotations in the field that keeps
/// them apart.
fn joint(grammar: &mut Grammar, group: &[ProductionId]) -> Option<Production> {
    let [first, _, ..] = *group else { return None };
    let mut joint = Production { joins: group.to_vec(), ..grammar.productions[first].clone() };
    let keeps_apart = |&field: &usize| {
        let is_apart = |a: usize, b: usize| {
            are_apart(grammar, &grammar.productions[group[a]], &grammar.productions[group[b]], field)
        };
        (0..group.len()).all(|a| (0..a).all(|b| is_apart(a, b)))
    };
    let key = (0..joint.limits.len()).find(keeps_apart)?;
    for (field, kind) in grammar.productions[first].fields().enumerate() {
        if let Atom::Sort(sort) = kind.atom {
            joint.limits[field] = if field == key { Some(Limit::CLOSED) } else { common(grammar, group, field, sort) };
        }
    }
    for &id in group {
        let production = &mut grammar.productions[id];
        joint.level = joint.level.max(production.level);
        production.limits[key].as_mut()?.takes_closed = false;
    }
    Some(joint)
}

/// What all of `group` allow in `field`. If that is nothing, the field too tells them apart, and gets no limit.
fn common(grammar: &Grammar, group: &[ProductionId], field: usize, sort: SortId) -> Option<Limit> {
    let mut limits = Vec::new();
    for &id in group {
        limits.extend(grammar.productions[id].limit(field));
    }
    let mut common = Limit { up_to: limits.first()?.up_to, ..Limit::CLOSED };
    for limit in &limits {
        common.up_to = common.up_to.min(limit.up_to);
    }
    for (variant, &first) in grammar.sorts[sort].variants.iter().enumerate() {
        let is_allowed = |&id: &ProductionId| limits.iter().all(|limit| limit.allows(&grammar.productions[id]));
        if limits.iter().any(|limit| limit.except.contains(&variant)) {
            common.except.push(variant);
        } else if grammar.productions_of_variant(first).iter().all(is_allowed) {
            common.named.push(variant);
        }
    }
    (common.up_to.is_some() || !common.named.is_empty()).then_some(common)
}

/// The productions that have no finite tree, because no phrase fits one of their limits.
pub(super) fn barren(grammar: &Grammar) -> Vec<ProductionId> {
    let mut barren: Vec<ProductionId> = grammar.productions.ids().collect();
    loop {
        let fits = |sort: SortId, limit: Option<&Limit>| {
            grammar.productions.entries().any(|(id, production)| {
                production.sort == sort
                    && limit.is_none_or(|limit| limit.allows(production))
                    && barren.binary_search(&id).is_err()
            })
        };
        let mut left = Vec::new();
        for &id in &barren {
            let production = &grammar.productions[id];
            for (index, field) in production.fields().enumerate() {
                if matches!(field.atom, Atom::Sort(sort) if !field.may_hold_nothing() && !fits(sort, production.limit(index)))
                {
                    left.push(id);
                    break;
                }
            }
        }
        if left.len() == barren.len() {
            left.retain(|&id| {
                grammar.productions[id].joins.is_empty() && grammar.productions[id].limits.iter().any(Option::is_some)
            });
            return left;
        }
        barren = left;
    }
}
