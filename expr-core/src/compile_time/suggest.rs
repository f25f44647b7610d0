//! Finds the name that a misspelt one was meant to be.

/// The candidate that `name` most probably misspells.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let mut best = None;
    for candidate in candidates {
        if let Some(distance) = misspelling(name, candidate)
            && best.is_none_or(|(least, _)| distance < least)
        {
            best = Some((distance, candidate));
        }
    }
    Some(best?.1)
}

/// How far `name` is from `candidate`, if it is near enough to be meant for it.
fn misspelling(name: &str, candidate: &str) -> Option<usize> {
    let (wanted, known) = (letters(name), letters(candidate));
    let distance = edit_distance(&wanted, &known);
    let abbreviates = known.len().min(wanted.len()) >= 3 && (wanted.starts_with(&known) || known.starts_with(&wanted));
    (distance <= wanted.len().div_ceil(3) && distance < wanted.len() || abbreviates).then_some(distance)
}

/// Counts insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut cost = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..a.len() + 1 {
        for j in 0..b.len() + 1 {
            if i == 0 || j == 0 {
                cost[i][j] = i + j;
                continue;
            }
            let replace = cost[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            cost[i][j] = replace.min(cost[i - 1][j] + 1).min(cost[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost[i][j] = cost[i][j].min(cost[i - 2][j - 2] + 1);
            }
        }
    }
    cost[a.len()][b.len()]
}

fn letters(name: &str) -> Vec<char> {
    name.to_lowercase().chars().collect()
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn only_near_names_are_suggested() {
        let known = ["Expr", "Stmt", "Int", "E"];
        assert_eq!(
            ["Exrp", "Integer", "stmt", "Pattern", "F"].map(|name| nearest(name, known)),
            [Some("Expr"), Some("Int"), Some("Stmt"), None, None]
        );
    }
}
