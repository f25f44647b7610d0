//! Finds duplicate and unknown names, and other mistakes that show in the text of a declaration.

use super::tokens::{BUILT_IN, LINE_TOKENS};
use super::{AliasDecl, Declaration, GrammarError, ProductionDecl, SortDecl, SymbolDecl, TypeRef, Word, position};
use crate::compile_time::suggest;

pub(super) fn check(declaration: &Declaration) -> Vec<GrammarError> {
    let items = declaration.item_names();
    let mut names = Names { declaration, items: &items, errors: Vec::new(), unknown: Vec::new() };
    let mut as_written: Vec<&Word> = Vec::new();
    for &item in &items {
        as_written.insert(as_written.partition_point(|earlier| earlier.place <= item.place), item);
    }
    names.distinct(&as_written, "name");
    for sort in &declaration.sorts {
        names.sort(sort);
    }
    for alias in &declaration.aliases {
        names.type_ref(&alias.target, &[]);
        names.alias_target(&alias.target);
    }
    names.alias_order();
    names.errors
}

impl Declaration {
    fn item_names(&self) -> Vec<&Word> {
        let mut names = Vec::new();
        for sort in &self.sorts {
            names.push(&sort.name);
        }
        for alias in &self.aliases {
            names.push(&alias.name);
        }
        for token in &self.tokens {
            names.push(&token.name);
        }
        for opaque in &self.opaques {
            names.push(opaque);
        }
        names
    }
}

struct Names<'a> {
    declaration: &'a Declaration,
    items: &'a [&'a Word],
    errors: Vec<GrammarError>,
    /// The unknown names so far. Each is reported once, however often it is used.
    unknown: Vec<&'a str>,
}

impl<'a> Names<'a> {
    fn error(&mut self, word: &Word, message: &str) {
        self.errors.push(GrammarError::at(word, message));
    }

    fn distinct(&mut self, words: &[&Word], what: &str) {
        let mut seen: Vec<&Word> = Vec::new();
        for &word in words {
            match seen.iter().find(|earlier| earlier.text == word.text) {
                Some(earlier) => {
                    self.error(word, &format!("duplicate {what} `{}`; rename one of the two", word.text));
                    self.error(earlier, &format!("`{}` is first declared here", word.text));
                }
                None => seen.push(word),
            }
        }
    }

    fn sort(&mut self, sort: &'a SortDecl) {
        let (mut params, mut variants) = (Vec::new(), Vec::new());
        for param in &sort.params {
            params.push(param);
        }
        for production in &sort.productions {
            // A name can be repeated where limits keep its productions apart, which is checked later.
            if !production.is_forgotten() && production.limits.iter().all(Vec::is_empty) {
                variants.push(&production.name);
            }
        }
        self.distinct(&params, "type parameter");
        self.distinct(&variants, "production");
        for production in &sort.productions {
            self.labels(production, sort.has_data);
            self.symbols(&production.symbols);
        }
        let used = sort.field_types();
        let mistakes = self.errors.len();
        for field in &used {
            self.type_ref(field, &sort.params);
        }
        if self.errors.len() > mistakes {
            return;
        }
        for param in &sort.params {
            if !used.iter().any(|field| field.mention(&param.text, Some(&sort.name.text)).is_some()) {
                self.error(param, &format!("no field holds a `{}`; use the parameter or remove it", param.text));
            }
        }
    }

    fn labels(&mut self, production: &'a ProductionDecl, has_data: bool) {
        let mut named = Vec::new();
        for label in &production.labels {
            let Some(label) = label else { continue };
            named.push(label);
        }
        if let Some(first) = named.first()
            && named.len() < production.labels.len()
        {
            self.error(first, &format!("name all the fields of `{}`, or none of them", production.name.text));
        }
        if let Some(span) =
            named.iter().find(|label| self.declaration.spans && !self.declaration.is_extern && label.text == "span")
        {
            self.error(span, "`#![spans]` already gives this variant a field called `span`; rename this one");
        }
        if let Some(data) = named.iter().find(|label| has_data && label.text == "data") {
            self.error(data, "`#[data]` already gives this variant a field called `data`; rename this one");
        }
        self.distinct(&named, "field");
    }

    fn symbols(&mut self, symbols: &[SymbolDecl]) {
        for symbol in symbols {
            match symbol {
                SymbolDecl::Text(text) if text.text.is_empty() => {
                    self.error(text, "a terminal cannot be empty; write `Name = ;` for an empty production");
                }
                SymbolDecl::Not(text) if !is_one_word(&text.text) => {
                    self.error(text, "`!` looks at one token, so it takes exactly one terminal");
                }
                SymbolDecl::Choice(alternatives) => self.alternatives(alternatives),
                SymbolDecl::Optional(inner) | SymbolDecl::Group(inner, _) | SymbolDecl::Indented(inner) => {
                    self.symbols(inner)
                }
                // An empty separator is allowed.
                SymbolDecl::Sequence(sequence) => {
                    for symbol in &sequence.separator {
                        if matches!(symbol, SymbolDecl::Choice(_)) {
                            self.symbols(std::slice::from_ref(symbol));
                        }
                    }
                }
                SymbolDecl::Text(_)
                | SymbolDecl::Line(_)
                | SymbolDecl::Mark(_)
                | SymbolDecl::Not(_)
                | SymbolDecl::Field(_) => {}
            }
        }
    }

    fn alternatives(&mut self, alternatives: &[SymbolDecl]) {
        let mut seen = Vec::new();
        for alternative in alternatives {
            let (SymbolDecl::Text(word) | SymbolDecl::Line(word)) = alternative else { continue };
            let text = if self.declaration.ignore_case { word.text.to_lowercase() } else { word.text.clone() };
            let mut spelling = if matches!(alternative, SymbolDecl::Line(_)) { "\n".to_owned() } else { String::new() };
            for terminal in text.split_whitespace() {
                spelling = spelling + " " + terminal;
            }
            if spelling.is_empty() {
                self.error(word, "each alternative needs a terminal; for one that may be left out, write `\"…\"?`");
            } else if seen.contains(&spelling) {
                self.error(word, "duplicate alternative; remove it");
            }
            seen.push(spelling);
        }
    }

    fn type_ref(&mut self, used: &'a TypeRef, params: &'a [Word]) {
        let name = used.name.text.as_str();
        let wanted: &[Word] = match self.declaration.sort_named(name) {
            _ if position(params, name).is_some() => &[],
            Some(sort) => &self.declaration.sorts[sort].params,
            None if self.known(params).contains(&name) => &[],
            None => return self.unknown_name(&used.name, params),
        };
        if wanted.len() != used.args.len() {
            let mut example = TypeRef::plain(name.to_owned());
            for param in wanted {
                example.args.push(TypeRef::plain(param.text.clone()));
            }
            let message = match wanted.len() {
                0 => format!("`{name}` takes no type arguments"),
                1 => format!("`{name}` takes one type argument, as in `{example}`"),
                n => format!("`{name}` takes {n} type arguments, as in `{example}`"),
            };
            self.error(&used.name, &message);
        }
        for arg in &used.args {
            self.type_ref(arg, params);
        }
    }

    /// All the names that a field can use, in a sort with these parameters.
    fn known(&self, params: &'a [Word]) -> Vec<&'a str> {
        let mut known = Vec::new();
        for param in params {
            known.push(param.text.as_str());
        }
        for item in self.items {
            known.push(&item.text);
        }
        for (name, _) in &BUILT_IN {
            known.push(name);
        }
        known
    }

    fn unknown_name(&mut self, word: &'a Word, params: &'a [Word]) {
        let name = word.text.as_str();
        if self.unknown.contains(&name) {
            return;
        }
        self.unknown.push(name);
        let cure = match (for_rust_type(name), suggest::nearest(name, self.known(params))) {
            _ if LINE_TOKENS.contains(&name) => "it is a terminal only under the option `#![lines]`".to_owned(),
            (Some(cure), _) => cure.to_owned(),
            (None, Some(near)) => format!("did you mean `{near}`?"),
            (None, None) => format!("declare it with `sort`, `token` or `opaque`, or write \"{name}\" for a terminal"),
        };
        self.error(word, &format!("unknown sort or token `{name}`; {cure}"));
    }

    /// `type` items may come in any order, but each must lead to sorts and tokens in the end.
    fn alias_order(&mut self) {
        let mut waiting: Vec<&AliasDecl> = self.declaration.aliases.iter().collect();
        while let Some(settled) = waiting.iter().position(|alias| needed(alias, &waiting).is_none()) {
            waiting.remove(settled);
        }
        if let Some(used) = waiting.first().and_then(|alias| needed(alias, &waiting)) {
            self.error(used, &format!("`{}` leads to a cycle of `type` items; use a sort to end it", used.text));
        }
    }

    fn alias_target(&mut self, target: &TypeRef) {
        let name = target.name.text.as_str();
        if !self.unknown.contains(&name) && self.declaration.sort_named(name).is_none() {
            self.error(&target.name, &format!("`type` names an instance of a sort, and `{name}` is not a sort"));
        }
    }
}

/// Where `alias` uses one of `others`.
fn needed<'a>(alias: &'a AliasDecl, others: &[&AliasDecl]) -> Option<&'a Word> {
    others.iter().find_map(|other| alias.target.mention(&other.name.text, None))
}

/// What to write in a production, where an enum would have this Rust type.
fn for_rust_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "i8" | "i16" | "i32" | "i64" | "i128" | "isize" | "u8" | "u16" | "u32" | "u64" | "u128" | "usize" => {
            "an integer is written `Int`"
        }
        "f32" | "f64" => "a decimal number is written `Float`",
        "String" | "str" => "a name is written `Ident`, and a string in quotes `Str`",
        "Vec" | "Seq" => "a sequence is written `Item*` or `{Item \",\"}*`",
        "Option" => "an optional part is written `Item?`",
        "Box" | "Rc" | "Arc" => "write the sort alone, as its field is already a `Node`",
        "Self" => "write the name of the sort",
        _ => return None,
    })
}

fn is_one_word(text: &str) -> bool {
    let word = text.trim();
    !word.is_empty() && !word.contains(char::is_whitespace)
}
