//! Reads the notation of `conctype!`, without attributes, labels or type parameters.

use expr_core::compile_time::declaration::{
    CommentDecl, Declaration, DelimitersDecl, LINE_TOKENS, LimitItem, ProductionDecl, SequenceDecl, SortDecl,
    SymbolDecl, TokenDecl, TypeRef, Word,
};

use expr_core::grammar::{Escapes, Fixity, Layout};
use expr_core::lex::literal;

/// Panics on a mistake. Places are offsets in `source`.
pub fn declaration(source: &str) -> Declaration {
    let mut reader = Reader { source, rest: source, limits: Vec::new() };
    let mut declaration = Declaration::default();
    while reader.eat("#![") {
        reader.option(&mut declaration);
    }
    while !reader.rest.trim().is_empty() {
        let kinds =
            [("rust", Escapes::Rust), ("json", Escapes::Json), ("doubled", Escapes::Doubled), ("none", Escapes::None)];
        let escapes = kinds.iter().find(|(name, _)| reader.eat(&format!("#[escapes({name})]"))).map(|kind| kind.1);
        match reader.name().text.as_str() {
            "sort" => _ = declaration.sorts.push(reader.sort()),
            "token" => {
                let name = reader.name();
                reader.expect("=");
                let (regex, delimiters) = reader.spelling("..");
                declaration.tokens.push(TokenDecl {
                    name,
                    regex: Some(regex),
                    delimiters,
                    escapes,
                    ..TokenDecl::default()
                });
                reader.expect(";");
            }
            "opaque" => {
                declaration.opaques.push(reader.name());
                reader.expect(";");
            }
            other => panic!("`{other}` starts no item"),
        }
    }
    declaration
}

struct Reader<'a> {
    source: &'a str,
    rest: &'a str,
    /// Those of the fields so far, in the current production.
    limits: Vec<Vec<LimitItem>>,
}

impl Reader<'_> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, text: &str) {
        assert!(self.eat(text), "expected `{text}` at: {}", self.rest);
    }

    fn take(&mut self, length: usize) -> Word {
        let word = Word { text: self.rest[..length].to_owned(), place: self.source.len() - self.rest.len() };
        self.rest = &self.rest[length..];
        word
    }

    fn name(&mut self) -> Word {
        self.rest = self.rest.trim_start();
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        assert!(length > 0, "expected a name at: {}", self.rest);
        self.take(length)
    }

    fn string(&mut self) -> Option<Word> {
        for (open, close) in [("r#\"", "\"#"), ("r\"", "\"")] {
            if self.eat(open) {
                let word = self.take(self.rest.find(close).expect("a closing quote"));
                self.expect(close);
                return Some(word);
            }
        }
        let bytes = self.rest.strip_prefix('"')?.as_bytes();
        let mut length = 0;
        while bytes[length] != b'"' {
            length += if bytes[length] == b'\\' { 2 } else { 1 };
        }
        let quoted = self.take(length + 2);
        Some(Word { text: literal::string(&quoted.text, Escapes::Rust).unwrap().into_owned(), ..quoted })
    }

    /// Reads a string, or else an opener and a closer with `between` them.
    fn spelling(&mut self, between: &str) -> (Word, Option<DelimitersDecl>) {
        let (mut written, mut first) = (DelimitersDecl::default(), None);
        for is_opener in [true, false] {
            let texts = if is_opener { &mut written.open } else { &mut written.close };
            texts.push(String::new());
            loop {
                if self.eat("tag") {
                    texts.push(String::new());
                    if self.eat("(") {
                        written.tag = self.string();
                        self.expect(")");
                    }
                } else if let Some(text) = self.string() {
                    *texts.last_mut().unwrap() += &text.text;
                    first.get_or_insert(text);
                } else {
                    break;
                }
            }
            if is_opener && !self.eat(between) {
                return (first.expect("a string"), None);
            }
        }
        (first.expect("a string"), Some(written))
    }

    fn option(&mut self, declaration: &mut Declaration) {
        let name = self.name().text;
        if self.eat("(strict)]") {
            return declaration.lines = Some(true);
        } else if name == "block_comment" && self.rest.split(")]").next().is_some_and(|own| own.contains("tag")) {
            self.expect("(");
            let (open, delimiters) = self.spelling(",");
            declaration.comments.push(CommentDecl { open, delimiters, ..CommentDecl::default() });
            return self.expect(")]");
        }
        let mut args = Vec::new();
        while self.eat("(") || self.eat(",") {
            args.extend(self.string());
        }
        self.expect(if args.is_empty() { "]" } else { ")]" });
        match name.as_str() {
            "ignore_case" => declaration.ignore_case = true,
            "spans" => declaration.spans = true,
            "contextual" => declaration.contextual = true,
            "lines" => declaration.lines = Some(false),
            "line_continuation" => declaration.line_continuation = args.pop(),
            "soft_keywords" => declaration.soft_keywords.append(&mut args),
            "whitespace" => declaration.whitespace = args.pop(),
            "line_comment" | "block_comment" | "nested_comment" => declaration.comments.push(CommentDecl {
                open: args.remove(0),
                close: args.pop(),
                nests: name == "nested_comment",
                delimiters: None,
            }),
            other => panic!("`{other}` is no option"),
        }
    }

    fn sort(&mut self) -> SortDecl {
        use Fixity::{Left, NonAssoc, Postfix, Prefix, Right};
        let mut sort = SortDecl { name: self.name(), ..SortDecl::default() };
        self.expect("{");
        while !self.eat("}") {
            let name = self.name();
            if self.eat("{") {
                let fixity = [Left, Right, NonAssoc, Prefix, Postfix].into_iter().find(|f| f.keyword() == name.text);
                sort.levels.push(fixity.expect("a kind of level"));
                while !self.eat("}") {
                    let name = self.name();
                    sort.productions.push(self.production(name, sort.levels.len()));
                }
            } else {
                sort.productions.push(self.production(name, 0));
            }
        }
        sort
    }

    fn production(&mut self, name: Word, level: usize) -> ProductionDecl {
        self.expect("=");
        let symbols = self.symbols(";");
        ProductionDecl { name, level, symbols, limits: std::mem::take(&mut self.limits), ..ProductionDecl::default() }
    }

    fn symbols(&mut self, end: &str) -> Vec<SymbolDecl> {
        std::iter::from_fn(|| (!self.eat(end)).then(|| self.symbol())).collect()
    }

    /// Reads the rest of `( … )`, and its mark.
    fn group(&mut self) -> SymbolDecl {
        let (fields, mut symbols) = (self.limits.len(), vec![self.symbol()]);
        if self.eat("|") {
            while symbols.len() == 1 || self.eat("|") {
                symbols.push(self.symbol());
            }
            self.expect(")");
            return SymbolDecl::Choice(symbols);
        }
        symbols.append(&mut self.symbols(")"));
        let non_empty = self.eat("+");
        if non_empty || self.eat("*") {
            return SymbolDecl::Group(symbols, non_empty);
        }
        self.expect("?");
        // A flag is a field too.
        self.limits.resize(fields + 1, Vec::new());
        SymbolDecl::Optional(symbols)
    }

    fn limit(&mut self) -> Vec<LimitItem> {
        let mut items = Vec::new();
        while self.eat(if items.is_empty() { "::{" } else { "," }) {
            let kind = if self.eat("!") {
                LimitItem::Except
            } else if self.eat("..=") {
                LimitItem::UpTo
            } else {
                LimitItem::Only
            };
            items.push(kind(self.name()));
        }
        self.expect(if items.is_empty() { "" } else { "}" });
        items
    }

    fn symbol(&mut self) -> SymbolDecl {
        if let Some(text) = self.string() {
            return SymbolDecl::Text(text);
        } else if LINE_TOKENS.iter().any(|name| self.rest.trim_start().starts_with(name)) {
            return SymbolDecl::Line(self.name());
        } else if self.eat("@") {
            return SymbolDecl::Mark(if self.name().text == "soft" { Layout::Soft } else { Layout::Hard });
        } else if self.eat("!") {
            return SymbolDecl::Not(self.string().expect("a terminal"));
        } else if self.eat("(") {
            return self.group();
        } else if self.eat("[") {
            return SymbolDecl::Indented(self.symbols("]"));
        }
        let is_separated = self.eat("{");
        let element = TypeRef { name: self.name(), args: Vec::new() };
        let limit = self.limit();
        self.limits.push(limit);
        let (mut separator, mut trailing, mut trails_if_broken) = (Vec::new(), false, false);
        while is_separated && !self.eat("}") {
            trailing = self.eat("trailing");
            trails_if_broken = self.eat("(broken)");
            separator.extend((!trailing).then(|| self.symbol()));
        }
        let non_empty = self.eat("+");
        if non_empty || self.eat("*") {
            SymbolDecl::Sequence(SequenceDecl { element, separator, non_empty, trailing, trails_if_broken })
        } else if self.eat("?") {
            SymbolDecl::Optional(vec![SymbolDecl::Field(element)])
        } else {
            SymbolDecl::Field(element)
        }
    }
}
