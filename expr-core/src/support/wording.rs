//! Small pieces of English that messages share.

/// Joins `items` as a sentence would: `a`, `a or b`, or `a, b or c`.
pub fn list<S: AsRef<str>>(items: &[S], conjunction: &str) -> String {
    let mut out = String::new();
    for i in 0..items.len() {
        match i {
            0 => {}
            _ if i + 1 < items.len() => out += ", ",
            _ => out += &format!(" {conjunction} "),
        }
        out += items[i].as_ref();
    }
    out
}

/// Turns `TypeName` into `type_name`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut out = String::new();
    for i in 0..letters.len() {
        let letter = letters[i];
        let ends_acronym = i + 1 < letters.len() && letters[i + 1].is_lowercase();
        if i > 0 && letter.is_uppercase() && letters[i - 1] != '_' && (!letters[i - 1].is_uppercase() || ends_acronym) {
            out.push('_');
        }
        out += &letter.to_lowercase().to_string();
    }
    out
}

/// A sort or token as a reader would say it: `Expr` is "an expression", and `Args` is "arguments".
pub(crate) fn noun(name: &str) -> String {
    let name = name.split('<').next().unwrap_or(name);
    let starts_with_one_of = |text: &str, initials: &str| text.chars().next().is_some_and(|c| initials.contains(c));
    let singular = name.strip_suffix('s').filter(|stem| stem.len() > 1 && !stem.ends_with(['s', 'u', 'i', 'a']));
    let mut words = Vec::new();
    for word in snake_case(singular.unwrap_or(name)).split('_') {
        words.push(spelt_out(word).to_owned());
    }
    let words = words.join(" ");
    if singular.is_some() {
        return words + "s";
    } else if words.chars().count() < 3 {
        let article = if starts_with_one_of(name, "AEFHILMNORSX") { "an" } else { "a" };
        return format!("{article} {name}");
    }
    format!("{} {words}", if starts_with_vowel_sound(&words) { "an" } else { "a" })
}

/// A guess from the spelling of lower-case words, which decides between "a" and "an".
fn starts_with_vowel_sound(words: &str) -> bool {
    let first = words.split(' ').next().unwrap_or(words);
    let starts_with_any = |starts: &str| starts.split(' ').any(|start| first.starts_with(start));
    let is_spelt_out = first.len() == 1 || !first.contains(['a', 'e', 'i', 'o', 'u', 'y']);
    if is_spelt_out || starts_with_any("lval rval sexp") {
        first.starts_with(['a', 'e', 'f', 'h', 'i', 'l', 'm', 'n', 'o', 'r', 's', 'x'])
    } else if starts_with_any("hour honest honor heir unid unim unin") {
        true
    } else {
        first.starts_with(['a', 'e', 'i', 'o', 'u'])
            && !starts_with_any("eu once one ubi ufc ui unanim unary uni ura uri url usa use usi usu ut uu")
    }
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
    format!("`{}`", visible(&shorten(text, 60)))
}

/// `text` with an escape for each character that would be invisible, or would disturb the line.
pub(crate) fn visible(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        if is_unsafe_to_show(c)
            || (c != ' ' && c.is_whitespace())
            || unicode_width::UnicodeWidthChar::width(c) == Some(0)
        {
            out += &c.escape_default().to_string();
        } else {
            out.push(c);
        }
    }
    out
}

/// Whether a terminal would act on `c`, and not just show it.
pub(crate) fn is_unsafe_to_show(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') || changes_direction(c)
}

/// Whether `c` is one of Unicode's bidirectional controls, which can reorder the text around them.
pub(crate) fn changes_direction(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Replaces the middle of a text of more than `most` characters by an ellipsis.
pub(crate) fn shorten(text: &str, most: usize) -> String {
    if text.len() <= most || text.chars().count() <= most {
        return text.to_owned();
    }
    let mut middle = text.chars();
    for _ in 1..most / 2 {
        middle.next();
    }
    let head = text.len() - middle.as_str().len();
    for _ in 1..most / 2 {
        middle.next_back();
    }
    format!("{}…{}", &text[..head], &text[head + middle.as_str().len()..])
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
        assert_eq!(
            ["Args", "VarDecls", "Class", "Alias"].map(noun),
            ["arguments", "var declarations", "a class", "an alias"]
        );
    }

    #[test]
    fn the_article_follows_the_sound() {
        for name in ["Unary", "UnaryOp", "Unit", "Union", "Url", "UseDecl", "Uuid", "Utility", "OneOf", "CssRule"] {
            assert!(noun(name).starts_with("a "), "{}", noun(name));
        }
        for name in ["UnOp", "Update", "Uninit", "Hour", "HtmlTag", "LValue", "Lvalue", "SExpr", "XmlNode"] {
            assert!(noun(name).starts_with("an "), "{}", noun(name));
        }
    }
}
