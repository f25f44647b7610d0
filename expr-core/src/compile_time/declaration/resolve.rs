//! Turns names into indices, and makes the instances of polymorphic sorts.

use super::{Declaration, GrammarError, SymbolDecl, TypeRef, Word, position};
use super::{LimitItem, check, limits, names, tokens};
use crate::grammar::{
    Atom, Grammar, Layout, Limit, Production, ProductionId, Sequence, Sort, SortId, Symbol, Token, TokenId, TokenKind,
};
use crate::support::ids::IdVec;

/// These two limits stop a sort such as `Nest<T> = Nest<Pair<T>>`, which has instances without end.
const MAX_TYPE_NAME: usize = 400;
const MAX_SORTS: usize = 1000;

/// A grammar, together with the declaration that it came from.
#[derive(Clone, Debug)]
pub struct Resolved {
    /// What the author wrote.
    pub declaration: Declaration,
    /// What it means.
    pub grammar: Grammar,
    /// The name of each production, with its place.
    pub origins: IdVec<ProductionId, Word>,
    /// How many sorts have their productions.
    filled: usize,
    errors: Vec<GrammarError>,
}

/// The type parameters of a sort, and what they stand for in one instance.
#[derive(Clone, Copy)]
struct Scope<'a> {
    params: &'a [Word],
    args: &'a [Atom],
}

impl Scope<'_> {
    const EMPTY: Self = Self { params: &[], args: &[] };
}

impl Resolved {
    /// Checks a declaration.
    ///
    /// # Errors
    /// All the mistakes of the first stage that has any, so that none follows from another.
    pub fn new(declaration: Declaration) -> Result<Self, Vec<GrammarError>> {
        let mut errors = names::check(&declaration);
        let grammar = tokens::lexical_grammar(&declaration, &mut errors);
        if !errors.is_empty() {
            return Err(errors);
        }
        let mut resolved = Self { declaration, grammar, origins: IdVec::new(), filled: 0, errors };
        for sort in resolved.declaration.sorts.ids() {
            let tokens = &mut resolved.grammar.tokens;
            let mut params = Vec::new();
            for param in &resolved.declaration.sorts[sort].params {
                params.push(Atom::Token(tokens.push(Token::new(&param.text, TokenKind::Param))));
            }
            resolved.instance(sort, params);
        }
        for alias in &resolved.declaration.aliases.clone() {
            resolved.atom(&alias.target, Scope::EMPTY);
        }
        resolved.finish()
    }

    /// The same language with one more instance of the declared sort `declared`, and that instance.
    ///
    /// # Errors
    /// If the instance has a mistake, such as a cycle, that only these arguments bring about.
    pub fn with_instance(&self, declared: SortId, args: Vec<Atom>) -> Result<(Self, SortId), Vec<GrammarError>> {
        let mut extended = self.clone();
        let sort = extended.instance(declared, args);
        Ok((extended.finish()?, sort))
    }

    /// The sort or token that a type names, if the grammar has it. `scope` gives the names of type
    /// parameters their meaning.
    pub fn find(&self, name: &TypeRef, scope: Option<SortId>) -> Option<Atom> {
        let text = name.name.text.as_str();
        if let Some(sort) = scope
            && let Sort { declared, args, .. } = &self.grammar.sorts[sort]
            && let Some(index) = position(&self.declaration.sorts[*declared].params, text)
        {
            return Some(args[index]);
        }
        if let Some(declared) = self.declaration.sort_named(text) {
            let mut args = Vec::new();
            for arg in &name.args {
                args.push(self.find(arg, scope)?);
            }
            return Some(Atom::Sort(self.known_instance(declared, &args)?));
        }
        match self.declaration.alias_named(text) {
            _ if !name.args.is_empty() => None,
            Some(alias) => self.find(&alias.target, None),
            None => self.named_token(text).or_else(|| {
                let has_flag = |production: &Production| production.fields().any(|field| field.is_flag());
                (text == "bool" && self.grammar.productions.iter().any(has_flag)).then_some(Atom::FLAG)
            }),
        }
    }

    /// Whether a field of a variant is marked `#[indexed]`.
    pub fn is_indexed(&self, production: ProductionId, field: usize) -> bool {
        let own = &self.grammar.productions[production];
        let declared = &self.declaration.sorts[self.grammar.sorts[own.sort].declared];
        declared.productions.iter().any(|written| written.indexed.contains(&field) && written.name.text == own.name)
    }

    fn named_token(&self, name: &str) -> Option<Atom> {
        let is_named = |token: &Token| !matches!(token.kind, TokenKind::Terminal | TokenKind::Param);
        self.grammar.tokens.position(|token| is_named(token) && token.name == name).map(Atom::Token)
    }

    fn finish(mut self) -> Result<Self, Vec<GrammarError>> {
        let first_new = self.filled;
        while self.filled < self.grammar.sorts.len() && self.errors.is_empty() {
            self.fill(SortId::new(self.filled));
            self.filled += 1;
        }
        for sort in first_new..if self.errors.is_empty() { self.filled } else { 0 } {
            limits::join(&mut self.grammar, &mut self.origins, SortId::new(sort), &mut self.errors);
        }
        if self.errors.is_empty() {
            tokens::mark_soft_keywords(&self.declaration, &mut self.grammar, &mut self.errors);
        }
        if self.errors.is_empty() {
            self.errors = check::check(&self);
        }
        if self.errors.is_empty() { Ok(self) } else { Err(self.errors) }
    }

    fn known_instance(&self, declared: SortId, args: &[Atom]) -> Option<SortId> {
        self.grammar.sorts.position(|sort| sort.declared == declared && sort.args == args)
    }

    fn instance(&mut self, declared: SortId, args: Vec<Atom>) -> SortId {
        if let Some(known) = self.known_instance(declared, &args) {
            return known;
        }
        let grammar = &mut self.grammar;
        let decl = &self.declaration.sorts[declared];
        let mut name = decl.name.text.clone();
        let mut generic = false;
        if !args.is_empty() {
            let mut names = Vec::new();
            for &arg in &args {
                names.push(grammar.name(arg).to_owned());
                generic |= grammar.is_generic(arg);
            }
            name = format!("{name}<{}>", names.join(", "));
            if (name.len() > MAX_TYPE_NAME || grammar.sorts.len() > MAX_SORTS) && self.errors.is_empty() {
                let message = format!(
                    "`{}` has instances without end, because it holds itself with a larger type argument",
                    decl.name.text
                );
                self.errors.push(GrammarError::at(&decl.name, &message));
            }
        }
        grammar.sorts.push(Sort {
            name,
            declared,
            args,
            generic,
            levels: decl.levels.clone(),
            variants: Vec::new(),
            brackets: Vec::new(),
            description: decl.description.clone(),
            is_complete: decl.is_complete || !self.declaration.is_extern,
            has_data: decl.has_data,
        })
    }

    fn fill(&mut self, sort: SortId) {
        let decl = self.declaration.sorts[self.grammar.sorts[sort].declared].clone();
        let args = self.grammar.sorts[sort].args.clone();
        let names = decl.variant_names();
        for production in &decl.productions {
            let (mut symbols, mut labels) = (Vec::new(), Vec::new());
            self.symbols(&production.symbols, Scope { params: &decl.params, args: &args }, &mut symbols);
            for label in &production.labels {
                let Some(label) = label else { continue };
                labels.push(label.text.clone());
            }
            let (id, owner) = (self.grammar.productions.next_id(), &mut self.grammar.sorts[sort]);
            let variant = names.iter().position(|name| *name == production.name.text);
            match variant {
                None => owner.brackets.push(id),
                Some(variant) if variant == owner.variants.len() => owner.variants.push(id),
                Some(_) => {}
            }
            let mut resolved = Production::new(production.name.text.clone(), sort, variant, symbols);
            (resolved.level, resolved.labels) = (production.level, labels);
            resolved.is_rust_variant = !production.has_template;
            resolved.limits = self.limits(&resolved, &production.limits);
            self.origins.push(production.name.clone());
            self.grammar.productions.push(resolved);
        }
    }

    /// The limit of each field of `production`; an empty list if none has one.
    fn limits(&mut self, production: &Production, written: &[Vec<LimitItem>]) -> Vec<Option<Limit>> {
        let mut resolved = Vec::new();
        if written.iter().all(Vec::is_empty) {
            return resolved;
        }
        for (field, items) in production.fields().zip(written) {
            let limit = match (items.first(), field.atom) {
                (None, _) => Ok(None),
                (Some(item), _) if production.is_forgotten() => Err(GrammarError::at(
                    item.name(),
                    "brackets can enclose any phrase of their sort; remove this limit",
                )),
                (Some(_), Atom::Sort(sort)) => {
                    limits::resolve(items, &self.declaration.sorts[self.grammar.sorts[sort].declared]).map(Some)
                }
                (Some(item), token) => {
                    let message = format!(
                        "`{}` is not a sort, so it has no productions to limit it to",
                        self.grammar.name(token)
                    );
                    Err(GrammarError::at(item.name(), &message))
                }
            };
            resolved.push(limit.unwrap_or_else(|error| {
                // Each instance of a polymorphic sort repeats its mistakes.
                if !self.errors.contains(&error) {
                    self.errors.push(error);
                }
                None
            }));
        }
        resolved
    }

    fn symbols(&mut self, symbols: &[SymbolDecl], scope: Scope, out: &mut Vec<Symbol>) {
        for symbol in symbols {
            match symbol {
                SymbolDecl::Text(text) => self.text(text, out),
                SymbolDecl::Line(name) => {
                    out.push(Symbol::Terminal(tokens::line_token(&mut self.grammar, name), String::new()))
                }
                SymbolDecl::Mark(layout) => out.push(Symbol::Layout(*layout)),
                SymbolDecl::Choice(alternatives) => {
                    let mut runs = Vec::new();
                    for alternative in alternatives {
                        self.symbols(std::slice::from_ref(alternative), scope, runs.push_mut(Vec::new()));
                    }
                    out.push(Symbol::Choice(runs));
                }
                SymbolDecl::Not(text) => out.push(Symbol::Not(self.terminal(text.text.trim(), text))),
                SymbolDecl::Field(field) => out.push(Symbol::Field(self.atom(field, scope))),
                SymbolDecl::Sequence(sequence) => {
                    let mut separator = Vec::new();
                    self.symbols(&sequence.separator, scope, &mut separator);
                    let trailing = sequence.trailing && separator.iter().any(Symbol::is_part);
                    let element = self.atom(&sequence.element, scope);
                    out.push(Symbol::Sequence(Sequence {
                        element,
                        separator,
                        before: Vec::new(),
                        after: Vec::new(),
                        non_empty: sequence.non_empty,
                        trailing,
                        trails_if_broken: trailing && sequence.trails_if_broken,
                    }));
                }
                SymbolDecl::Group(inner, non_empty) => {
                    let mut before = Vec::new();
                    self.symbols(inner, scope, &mut before);
                    let after = before.split_off(
                        before.iter().rposition(|symbol| symbol.field().is_some()).map_or(0, |field| field + 1),
                    );
                    let Some(Symbol::Field(element)) = before.pop() else {
                        unreachable!("a group has one plain field")
                    };
                    let (separator, non_empty) = (Vec::new(), *non_empty);
                    out.push(Symbol::Sequence(Sequence {
                        element,
                        before,
                        after,
                        separator,
                        non_empty,
                        trailing: false,
                        trails_if_broken: false,
                    }));
                }
                SymbolDecl::Optional(inner) => {
                    let mut optional = Vec::new();
                    self.symbols(inner, scope, &mut optional);
                    let has_field = optional.iter().any(|symbol| symbol.field().is_some());
                    out.push(if has_field { Symbol::Optional(optional) } else { Symbol::Flag(optional) });
                }
                SymbolDecl::Indented(inner) => {
                    out.push(Symbol::Layout(Layout::Indent));
                    self.symbols(inner, scope, out);
                    out.push(Symbol::Layout(Layout::Dedent));
                }
            }
        }
    }

    /// Splits a string into terminals, blanks and line breaks.
    fn text(&mut self, text: &Word, out: &mut Vec<Symbol>) {
        for piece in text.text.split_inclusive(char::is_whitespace) {
            let word = piece.trim_end();
            if !word.is_empty() {
                out.push(Symbol::Terminal(self.terminal(word, text), word.to_owned()));
            }
            match &piece[word.len()..] {
                "" | "\r" => {}
                "\n" => out.push(Symbol::Layout(Layout::Break)),
                _ => out.push(Symbol::Layout(Layout::Blank)),
            }
        }
    }

    fn terminal(&mut self, word: &str, origin: &Word) -> TokenId {
        let new = self.grammar.tokens.next_id();
        let token = self.grammar.terminal(word);
        if token == new && self.grammar.comments.iter().any(|comment| comment.open == word) {
            let message = format!("`{word}` starts a comment, so it cannot be a terminal");
            self.errors.push(GrammarError::at(origin, &message));
        }
        token
    }

    fn atom(&mut self, used: &TypeRef, scope: Scope) -> Atom {
        let name = used.name.text.as_str();
        if let Some(index) = position(scope.params, name) {
            return scope.args[index];
        }
        if let Some(declared) = self.declaration.sort_named(name) {
            let mut args = Vec::new();
            for arg in &used.args {
                args.push(self.atom(arg, scope));
            }
            return Atom::Sort(self.instance(declared, args));
        }
        if let Some(alias) = self.declaration.alias_named(name) {
            return self.atom(&alias.target.clone(), Scope::EMPTY);
        }
        self.named_token(name).expect("unknown names were reported")
    }
}
