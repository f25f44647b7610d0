//! A language as its author wrote it: names are still text, and nothing is checked.
//!
//! It becomes a grammar in three steps: `names` finds the mistakes that can be seen in the text,
//! `resolve` builds the model, and `check` finds those that need the model.

mod check;
mod limits;
mod names;
mod resolve;
mod tokens;

pub use resolve::Resolved;
pub use tokens::{LINE_TOKENS, is_built_in};

use crate::grammar::{Escapes, Fixity, Layout, SortId};
use crate::support::ids::IdVec;
use crate::support::wire::wire;
use std::fmt;

/// A word of the declaration, and where it stands.
#[derive(Clone, Debug, Default)]
pub struct Word {
    /// The name, or the contents of the string literal.
    pub text: String,
    /// A number that the caller can turn back into a source position.
    pub place: usize,
}

/// All that one `conctype!` call says about its language.
#[derive(Clone, Debug, Default)]
pub struct Declaration {
    /// What the lexer skips between tokens.
    pub comments: Vec<CommentDecl>,
    /// The regular expression of `#![whitespace]`.
    pub whitespace: Option<Word>,
    /// Whether terminals match in any letter case.
    pub ignore_case: bool,
    /// Whether the lexer takes a shorter token where the longest cannot continue the text.
    pub contextual: bool,
    /// The terminals that may also be an `Ident`.
    pub soft_keywords: Vec<Word>,
    /// Under `#![lines]`, whether it is `strict`.
    pub lines: Option<bool>,
    /// The mark of `#![line_continuation]`.
    pub line_continuation: Option<Word>,
    /// Whether every variant ends with a span.
    pub spans: bool,
    /// Whether the sorts are extern, so that the trees have the user's own types.
    pub is_extern: bool,
    /// The `token` items.
    pub tokens: Vec<TokenDecl>,
    /// The names of the `opaque` items.
    pub opaques: Vec<Word>,
    /// The `sort` items. Each keeps its id in the grammar.
    pub sorts: IdVec<SortId, SortDecl>,
    /// The `type` items.
    pub aliases: Vec<AliasDecl>,
}

/// One kind of comment.
#[derive(Clone, Debug, Default)]
pub struct CommentDecl {
    /// What starts it.
    pub open: Word,
    /// What ends it; `None` for the end of the line.
    pub close: Option<Word>,
    /// Whether it can hold another of its kind.
    pub nests: bool,
    /// Its opener and closer, if they have a tag. Then `open` and `close` give only their places.
    pub delimiters: Option<DelimitersDecl>,
}

/// `"[" tag("=*") "["` and `"]" tag "]"`
#[derive(Clone, Debug, Default)]
pub struct DelimitersDecl {
    /// The fixed texts of the opener, which has the tag between them.
    pub open: Vec<String>,
    /// Those of the closer.
    pub close: Vec<String>,
    /// The regular expression of the tag, unless there is none.
    pub tag: Option<Word>,
}

/// `token Name = r"…";`
#[derive(Clone, Debug, Default)]
pub struct TokenDecl {
    /// A new name, or that of a built-in token.
    pub name: Word,
    /// Its spelling. A built-in token may keep its own.
    pub regex: Option<Word>,
    /// Its opener and closer, if it has them. Then `regex` has the notation for those.
    pub delimiters: Option<DelimitersDecl>,
    /// What `#[describe]` says.
    pub description: Option<String>,
    /// The primitive type of an `Int` or `Float` in extern sorts, unless it is the default.
    pub primitive: Option<String>,
    /// Whether `#[via]` converts its values.
    pub has_via: bool,
    /// What `#[escapes]` says.
    pub escapes: Option<Escapes>,
}

/// `type Name = Sort<…>;`
#[derive(Clone, Debug)]
pub struct AliasDecl {
    /// The new name.
    pub name: Word,
    /// The instance that it stands for.
    pub target: TypeRef,
}

/// `sort Name<…> { … }`
#[derive(Clone, Debug, Default)]
pub struct SortDecl {
    /// The name of the enum.
    pub name: Word,
    /// Its type parameters.
    pub params: Vec<Word>,
    /// Its levels, tightest first.
    pub levels: Vec<Fixity>,
    /// Its productions, in order.
    pub productions: Vec<ProductionDecl>,
    /// What `#[describe]` says.
    pub description: Option<String>,
    /// Whether an extern sort is marked `#[complete]`.
    pub is_complete: bool,
    /// Whether it is marked `#[data]`.
    pub has_data: bool,
}

/// `Name = symbols;`
#[derive(Clone, Debug, Default)]
pub struct ProductionDecl {
    /// The name of the variant, or `_`.
    pub name: Word,
    /// 0 outside all levels; otherwise the number of its level, from 1.
    pub level: usize,
    /// The right-hand side.
    pub symbols: Vec<SymbolDecl>,
    /// The name of each field, where it has one.
    pub labels: Vec<Option<Word>>,
    /// The limit of each field: what stands in its `::{…}`. That is nothing for a field with no limit.
    pub limits: Vec<Vec<LimitItem>>,
    /// Whether a template, `#[wrap]` or `#[via]` says what its value is.
    pub has_template: bool,
    /// The indices of the fields that are marked `#[indexed]`.
    pub indexed: Vec<usize>,
}

/// One item of a limit, with the name of a production.
#[derive(Clone, Debug)]
pub enum LimitItem {
    /// `Name`
    Only(Word),
    /// `!Name`
    Except(Word),
    /// `..=Name`
    UpTo(Word),
}

impl LimitItem {
    /// The name in it.
    pub fn name(&self) -> &Word {
        let (Self::Only(name) | Self::Except(name) | Self::UpTo(name)) = self;
        name
    }
}

impl ProductionDecl {
    /// Whether the production only groups, and leaves no node.
    pub fn is_forgotten(&self) -> bool {
        self.name.text == "_"
    }
}

/// One symbol of a right-hand side.
#[derive(Clone, Debug)]
pub enum SymbolDecl {
    /// `"text"`: any number of terminals, blanks and line breaks.
    Text(Word),
    /// `EOL`, `INDENT` or `DEDENT`.
    Line(Word),
    /// `@soft` or `@hard`.
    Mark(Layout),
    /// `("<>" | "!=")`. Each alternative is a text or a line token.
    Choice(Vec<SymbolDecl>),
    /// `!"text"`
    Not(Word),
    /// A sort, token, opaque type or type parameter.
    Field(TypeRef),
    /// `Item*`, `{Item ","}+` and the like.
    Sequence(SequenceDecl),
    /// `("elif" Item)*`, which holds exactly one plain field. It tells whether the mark was `+`.
    Group(Vec<SymbolDecl>, bool),
    /// `Item?` or `("else" Item)?`, which holds one field, or a flag such as `"pub"?`, which holds none.
    Optional(Vec<SymbolDecl>),
    /// `[ … ]`
    Indented(Vec<SymbolDecl>),
}

/// A repeated field.
#[derive(Clone, Debug)]
pub struct SequenceDecl {
    /// What is repeated.
    pub element: TypeRef,
    /// The symbols between elements, which have no field.
    pub separator: Vec<SymbolDecl>,
    /// Whether it was written with `+`.
    pub non_empty: bool,
    /// Whether a last separator is allowed.
    pub trailing: bool,
    /// Whether it was written `trailing(broken)`.
    pub trails_if_broken: bool,
}

/// A name with its type arguments.
#[derive(Clone, Debug)]
pub struct TypeRef {
    /// The name.
    pub name: Word,
    /// What stands in `<…>`.
    pub args: Vec<TypeRef>,
}

impl Declaration {
    /// The `sort` item with this name.
    pub fn sort_named(&self, name: &str) -> Option<SortId> {
        self.sorts.position(|sort| sort.name.text == name)
    }

    /// The `token` item with this name.
    pub fn token_named(&self, name: &str) -> Option<&TokenDecl> {
        self.tokens.iter().find(|token| token.name.text == name)
    }

    fn alias_named(&self, name: &str) -> Option<&AliasDecl> {
        self.aliases.iter().find(|alias| alias.name.text == name)
    }
}

impl SortDecl {
    /// The index of the variant with this name.
    pub fn variant_named(&self, name: &str) -> Option<usize> {
        self.variant_names().iter().position(|known| *known == name)
    }

    /// The names of its productions, each once, without `_`.
    fn variant_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for production in &self.productions {
            if !production.is_forgotten() && !names.contains(&production.name.text.as_str()) {
                names.push(&production.name.text);
            }
        }
        names
    }
    /// The types of the fields of all its productions.
    pub(crate) fn field_types(&self) -> Vec<&TypeRef> {
        let mut types = Vec::new();
        for production in &self.productions {
            add_field_types(&production.symbols, &mut types);
        }
        types
    }
}

fn add_field_types<'a>(symbols: &'a [SymbolDecl], types: &mut Vec<&'a TypeRef>) {
    for symbol in symbols {
        match symbol {
            SymbolDecl::Text(_)
            | SymbolDecl::Line(_)
            | SymbolDecl::Mark(_)
            | SymbolDecl::Choice(_)
            | SymbolDecl::Not(_) => {}
            SymbolDecl::Field(field) => types.push(field),
            SymbolDecl::Sequence(sequence) => types.push(&sequence.element),
            SymbolDecl::Optional(inner) | SymbolDecl::Group(inner, _) | SymbolDecl::Indented(inner) => {
                add_field_types(inner, types)
            }
        }
    }
}

/// The index of the word with this text.
fn position(words: &[Word], text: &str) -> Option<usize> {
    words.iter().position(|word| word.text == text)
}

impl TypeRef {
    /// A name with no arguments and no place.
    pub fn plain(text: String) -> Self {
        Self { name: Word { text, place: 0 }, args: Vec::new() }
    }

    /// Where `name` occurs in the type, not counting inside the arguments of `except`.
    fn mention(&self, name: &str, except: Option<&str>) -> Option<&Word> {
        match self.name.text.as_str() {
            own if own == name => Some(&self.name),
            own if Some(own) == except => None,
            _ => self.args.iter().find_map(|arg| arg.mention(name, except)),
        }
    }
}

impl fmt::Display for TypeRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name.text)?;
        let mut before = "<";
        for arg in &self.args {
            write!(f, "{before}{arg}")?;
            before = ", ";
        }
        f.write_str(if self.args.is_empty() { "" } else { ">" })
    }
}

/// A mistake in a declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    /// The [`Word::place`] at fault.
    pub place: usize,
    /// What is wrong, and the cure where there is one.
    pub message: String,
}

impl GrammarError {
    /// An error on `word`.
    pub fn at(word: &Word, message: &str) -> Self {
        Self { place: word.place, message: message.to_owned() }
    }
}

wire!(struct Word { text, place });
wire!(struct Declaration { comments, whitespace, ignore_case, contextual, soft_keywords, lines, line_continuation, spans, is_extern, tokens, opaques, sorts, aliases });
wire!(struct CommentDecl { open, close, nests, delimiters });
wire!(struct DelimitersDecl { open, close, tag });
wire!(struct TokenDecl { name, regex, delimiters, description, primitive, has_via, escapes });
wire!(struct AliasDecl { name, target });
wire!(struct SortDecl { name, params, levels, productions, description, is_complete, has_data });
wire!(struct ProductionDecl { name, level, symbols, labels, limits, has_template, indexed });
wire!(enum LimitItem { 0 Only(a), 1 Except(a), 2 UpTo(a) });
wire!(enum SymbolDecl { 0 Text(a), 1 Not(a), 2 Field(a), 3 Sequence(a), 4 Optional(a), 5 Indented(a), 6 Choice(a), 7 Group(a, b), 8 Line(a), 9 Mark(a) });
wire!(struct SequenceDecl { element, separator, non_empty, trailing, trails_if_broken });
wire!(struct TypeRef { name, args });
