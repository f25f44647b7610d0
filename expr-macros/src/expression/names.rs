//! How an expansion names sorts, tokens and the hidden module of `conctype`.

use crate::language::Header;
use crate::quotation::Quotation;
use crate::tokens::{self, lex_generated};
use expr_core::compile_time::quotation::Phrase;
use expr_core::grammar::{Atom, SortId, TokenKind};
use proc_macro2::TokenStream;
use quote::quote;

pub struct Names<'a> {
    quotation: &'a Quotation,
    header: &'a Header,
    /// The path of `#![module]`. Without that option, names are looked up where the quotation stands.
    module: Option<TokenStream>,
    /// What to take from that module, under names that hide none of the user's.
    imports: String,
    /// Whether the code needs `__p`, the hidden module.
    pub uses_runtime: bool,
}

impl<'a> Names<'a> {
    pub fn new(quotation: &'a Quotation, header: &'a Header) -> Self {
        let module = Some(header.module()).filter(|module| !module.is_empty());
        Self { quotation, header, module, imports: String::new(), uses_runtime: false }
    }

    /// The `use` items for all that has been named.
    pub fn imports(self) -> TokenStream {
        let mut items = TokenStream::new();
        if self.uses_runtime {
            let krate = self.header.krate();
            items.extend(quote!(use #krate::__private as __p;));
        }
        if let (Some(module), false) = (self.module, self.imports.is_empty()) {
            let imports = lex_generated(&self.imports);
            items.extend(quote!(use #module{#imports};));
        }
        items
    }

    pub fn runtime(&mut self, item: &str) -> String {
        self.uses_runtime = true;
        format!("__p::{item}")
    }

    /// The name of a sort, without its type arguments, which are left to inference.
    pub fn sort(&mut self, sort: SortId) -> String {
        self.item(&self.quotation.type_name(sort, &self.header.name))
    }

    fn item(&mut self, name: &str) -> String {
        let written = if tokens::is_keyword(name) { format!("r#{name}") } else { name.to_owned() };
        if self.module.is_none() {
            return written;
        }
        let import = format!(" {written} as __{name},");
        if !self.imports.contains(import.as_str()) {
            self.imports += &import;
        }
        format!("__{name}")
    }

    /// The Rust type of a sort or token, with `_` for a type parameter or an opaque type.
    pub fn rust_type(&mut self, atom: Atom) -> String {
        let grammar = self.quotation.grammar();
        match atom {
            Atom::FLAG => self.runtime("bool"),
            Atom::Sort(sort) if self.quotation.dialect.is_extern() => self.sort(sort),
            // The wrapper of a token has no name that could be written here.
            Atom::Token(_) if self.quotation.dialect.is_extern() => "_".to_owned(),
            Atom::Sort(sort) => {
                let own = &grammar.sorts[sort];
                let is_alias =
                    self.quotation.type_name(sort, &self.header.name) != self.quotation.dialect.item_name(sort);
                let mut text = self.sort(sort) + "<";
                for &arg in if is_alias { &[] } else { &own.args[..] } {
                    text += &(self.rust_type(arg) + ",");
                }
                text + ">"
            }
            Atom::Token(token) => match grammar.tokens[token].kind {
                TokenKind::Int => self.runtime("i64"),
                TokenKind::Bool => self.runtime("bool"),
                TokenKind::Ident | TokenKind::Str | TokenKind::Float => self.runtime(grammar.name(atom)),
                TokenKind::Declared => self.item(grammar.name(atom)),
                _ => "_".to_owned(),
            },
        }
    }

    /// Whether [`Names::rust_type`] has no `_`, and needs no more in scope than the constructors do.
    pub fn can_spell(&self, atom: Atom) -> bool {
        let grammar = self.quotation.grammar();
        match atom {
            Atom::Sort(sort) => {
                let builds =
                    |phrase: &Phrase| matches!(phrase, Phrase::Node(id, _) if grammar.productions[*id].sort == sort);
                (self.module.is_some() || sort == self.quotation.sort || self.quotation.phrases.iter().any(builds))
                    && grammar.sorts[sort].args.iter().all(|&arg| self.can_spell(arg))
            }
            Atom::Token(_) if self.quotation.dialect.is_extern() => false,
            Atom::Token(token) => match grammar.tokens[token].kind {
                TokenKind::Declared => self.module.is_some(),
                kind => kind.has_text(),
            },
        }
    }

    /// Whether a value of this type can stand where no constructor says which type it is.
    pub fn is_type_argument(&self, atom: Atom) -> bool {
        self.quotation.grammar().sorts.iter().any(|sort| sort.args.contains(&atom))
    }
}
