//! Finds duplicate and unknown names, and other mistakes that show in the text of a declaration.

use super::tokens::BUILT_IN;
use super::{Declaration, GrammarError, ProductionDecl, SortDecl, SymbolDecl, TypeRef, Word};
use crate::wording;

pub(super) fn check(declaration: &Declaration) -> Vec<GrammarError> {
    let mut names = Names { declaration, errors: Vec::new(), unknown: Vec::new() };
    let mut items: Vec<&Word> = declaration.item_names().collect();
    items.sort_by_key(|name| name.place);
    names.distinct(items, "name");
    for sort in &declaration.sorts {
        names.sort(sort);
    }
    for (index, alias) in declaration.aliases.iter().enumerate() {
        names.type_ref(&alias.target, &[]);
        names.alias_target(&alias.target, index);
    }
    names.errors
}

impl Declaration {
    fn item_names(&self) -> impl Iterator<Item = &Word> {
        let sorts = self.sorts.iter().map(|sort| &sort.name);
        let aliases = self.aliases.iter().map(|alias| &alias.name);
        sorts.chain(aliases).chain(self.tokens.iter().map(|token| &token.name)).chain(&self.opaques)
    }
}

struct Names<'a> {
    declaration: &'a Declaration,
    errors: Vec<GrammarError>,
    /// Each is reported once, however often it is used.
    unknown: Vec<&'a str>,
}

impl<'a> Names<'a> {
    fn error(&mut self, word: &Word, message: impl Into<String>) {
        self.errors.push(GrammarError::at(word, message));
    }

    fn distinct(&mut self, words: impl IntoIterator<Item = &'a Word>, what: &str) {
        let mut seen: Vec<&Word> = Vec::new();
        for word in words {
            match seen.iter().find(|earlier| earlier.text == word.text) {
                Some(earlier) => {
                    self.error(word, format!("duplicate {what} `{}`; rename one of the two", word.text));
                    self.error(earlier, format!("`{}` is first declared here", word.text));
                }
                None => seen.push(word),
            }
        }
    }

    fn sort(&mut self, sort: &'a SortDecl) {
        self.distinct(&sort.params, "type parameter");
        self.distinct(sort.productions.iter().filter(|p| !p.is_forgotten()).map(|p| &p.name), "production");
        let mut used = Vec::new();
        for production in &sort.productions {
            self.labels(production);
            self.symbols(&production.symbols);
            for symbol in &production.symbols {
                symbol.each_type(&mut |field| used.push(field));
            }
        }
        let mistakes = self.errors.len();
        for field in &used {
            self.type_ref(field, &sort.params);
        }
        if self.errors.len() > mistakes {
            return;
        }
        for param in &sort.params {
            if !used.iter().any(|field| field.mention(&param.text, Some(&sort.name.text)).is_some()) {
                self.error(param, format!("no field holds a `{}`; use the parameter or remove it", param.text));
            }
        }
    }

    fn labels(&mut self, production: &'a ProductionDecl) {
        let named: Vec<&Word> = production.labels.iter().flatten().collect();
        if let Some(first) = named.first()
            && named.len() < production.labels.len()
        {
            self.error(first, format!("name all the fields of `{}`, or none of them", production.name.text));
        }
        if let Some(span) = named.iter().find(|label| self.declaration.spans && label.text == "span") {
            self.error(span, "`#![spans]` already gives this variant a field called `span`; rename this one");
        }
        self.distinct(named, "field");
    }

    fn symbols(&mut self, symbols: &[SymbolDecl]) {
        for symbol in symbols {
            match symbol {
                SymbolDecl::Text(text) if text.text.is_empty() => {
                    self.error(text, "a terminal cannot be empty; write `Name = ;` for an empty production");
                }
                SymbolDecl::Not(text) if text.text.split_whitespace().count() != 1 => {
                    self.error(text, "`!` looks at one token, so it takes exactly one terminal");
                }
                SymbolDecl::Optional(inner) | SymbolDecl::Indented(inner) => self.symbols(inner),
                _ => {}
            }
        }
    }

    fn type_ref(&mut self, used: &'a TypeRef, params: &'a [Word]) {
        let declaration = self.declaration;
        let name = used.name.text.as_str();
        let known = || {
            let declared = params.iter().chain(declaration.item_names()).map(|word| word.text.as_str());
            declared.chain(BUILT_IN.iter().map(|(name, _)| *name))
        };
        if !known().any(|candidate| candidate == name) {
            if !self.unknown.contains(&name) {
                self.unknown.push(name);
                let cure = match (for_rust_type(name), wording::nearest(name, known())) {
                    (Some(cure), _) => cure.to_owned(),
                    (None, Some(near)) => format!("did you mean `{near}`?"),
                    (None, None) => {
                        format!("declare it with `sort`, `token` or `opaque`, or write \"{name}\" for a terminal")
                    }
                };
                self.error(&used.name, format!("unknown sort or token `{name}`; {cure}"));
            }
            return;
        }
        let is_param = params.iter().any(|param| param.text == name);
        let sort = declaration.sorts.iter().find(|sort| !is_param && sort.name.text == name);
        let wanted: Vec<&str> = sort.iter().flat_map(|sort| &sort.params).map(|param| param.text.as_str()).collect();
        if wanted.len() != used.args.len() {
            let message = match wanted.len() {
                0 => format!("`{name}` takes no type arguments"),
                1 => format!("`{name}` takes one type argument, as in `{name}<{}>`", wanted[0]),
                n => format!("`{name}` takes {n} type arguments, as in `{name}<{}>`", wanted.join(", ")),
            };
            self.error(&used.name, message);
        }
        for arg in &used.args {
            self.type_ref(arg, params);
        }
    }

    fn alias_target(&mut self, target: &TypeRef, index: usize) {
        let declaration = self.declaration;
        if let Some(later) =
            declaration.aliases[index..].iter().find_map(|alias| target.mention(&alias.name.text, None))
        {
            self.error(later, format!("a `type` can use only those before it, and not `{}`", later.text));
        } else if !self.unknown.contains(&target.name.text.as_str())
            && !declaration.sorts.iter().any(|sort| sort.name.text == target.name.text)
        {
            let message = format!("`type` names an instance of a sort, and `{}` is not a sort", target.name.text);
            self.error(&target.name, message);
        }
    }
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

impl TypeRef {
    /// Where `name` occurs in the type, not counting inside the arguments of `except`.
    pub(super) fn mention(&self, name: &str, except: Option<&str>) -> Option<&Word> {
        match self.name.text.as_str() {
            own if own == name => Some(&self.name),
            own if Some(own) == except => None,
            _ => self.args.iter().find_map(|arg| arg.mention(name, except)),
        }
    }
}
