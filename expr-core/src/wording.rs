//! Small pieces of English that messages share.

/// `a`, `a or b`, `a, b or c`.
pub fn list<S: AsRef<str>>(items: &[S], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match &items[..] {
        [] => String::new(),
        [only] => (*only).to_owned(),
        [rest @ .., last] => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// `TypeName` as `type_name`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut out = String::new();
    for (i, letter) in letters.iter().enumerate() {
        let ends_acronym = letters.get(i + 1).is_some_and(|next| next.is_lowercase());
        if i > 0 && letter.is_uppercase() && letters[i - 1] != '_' && (!letters[i - 1].is_uppercase() || ends_acronym) {
            out.push('_');
        }
        out.extend(letter.to_lowercase());
    }
    out
}

/// A sort or token as a reader would say it: `Expr` is "an expression".
pub(crate) fn noun(name: &str) -> String {
    let name = name.split('<').next().unwrap_or(name);
    let snake = snake_case(name);
    let words = snake.split('_').map(spelt_out).collect::<Vec<_>>().join(" ");
    if words.chars().count() < 3 {
        let article = if name.starts_with(|c| "AEFHILMNORSX".contains(c)) { "an" } else { "a" };
        return format!("{article} {name}");
    }
    let vowel = words.starts_with(['a', 'e', 'i', 'o', 'u']) && !words.starts_with("uni") && !words.starts_with("us");
    format!("{} {words}", if vowel { "an" } else { "a" })
}

fn spelt_out(word: &str) -> &str {
    match word {
        "arg" => "argument",
        "bool" => "Boolean",
        "cmd" => "command",
        "dec" | "decl" => "declaration",
        "def" => "definition",
        "exp" | "expr" => "expression",
        "float" => "decimal number",
        "id" | "ident" => "name",
        "int" => "integer",
        "op" => "operator",
        "param" => "parameter",
        "pat" => "pattern",
        "stm" | "stmt" => "statement",
        "str" => "string",
        "ty" => "type",
        other => other,
    }
}

/// Text as it is shown in a message: in backticks, on one line, and not too long.
pub fn quoted(text: &str) -> String {
    let mut out = String::from("`");
    for c in shorten(text, 60).chars() {
        if c.is_control() || (c != ' ' && c.is_whitespace()) || unicode_width::UnicodeWidthChar::width(c) == Some(0) {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out + "`"
}

/// Replaces the middle of a text of more than `most` characters by an ellipsis.
pub(crate) fn shorten(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    let head = text.char_indices().nth(most / 2 - 1).map_or(0, |(i, _)| i);
    let tail = text.char_indices().nth_back(most / 2 - 2).map_or(0, |(i, _)| i);
    format!("{}…{}", &text[..head], &text[tail..])
}

/// The candidate that `name` most probably misspells.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let wanted = letters(name);
    let scored = candidates.into_iter().filter_map(|candidate| {
        let known = letters(candidate);
        let distance = edit_distance(&wanted, &known);
        let abbreviates =
            known.len().min(wanted.len()) >= 3 && (wanted.starts_with(&known) || known.starts_with(&wanted));
        (distance <= wanted.len().div_ceil(3) && distance < wanted.len() || abbreviates)
            .then_some((distance, candidate))
    });
    scored.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// Counts insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut cost: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let replace = cost[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            cost[i][j] = replace.min(cost[i - 1][j] + 1).min(cost[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost[i][j] = cost[i][j].min(cost[i - 2][j - 2] + 1);
            }
        }
    }
    cost[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_words() {
        assert_eq!(
            ["BinTree", "JSONValue", "E", "Utf8Text"].map(snake_case),
            ["bin_tree", "json_value", "e", "utf8_text"]
        );
        assert_eq!(
            ["Expr", "VarDecl", "E", "Tree<Bin>"].map(noun),
            ["an expression", "a var declaration", "an E", "a tree"]
        );
    }

    #[test]
    fn only_near_names_are_suggested() {
        let known = ["Expr", "Stmt", "Int", "E"];
        assert_eq!(
            ["Exrp", "Integer", "stmt", "Pattern", "F"].map(|name| nearest(name, known)),
            [Some("Expr"), Some("Int"), Some("Stmt"), None, None]
        );
    }
}
