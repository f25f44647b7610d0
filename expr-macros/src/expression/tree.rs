//! Writes the constructors as Rust source, which the compiler reads faster than single tokens.

use super::{constructor_name, is_plain_text};
use crate::quotation::Quotation;
use expr_core::grammar::{Atom, FieldType, Grammar, TokenKind};
use expr_core::lex::literal::Literal;
use expr_core::quotation::{Content, Filling, HoleKind, Phrase};

/// A larger subtree goes in a local of its own, since the compiler recurses on a deep expression.
const MAX_INLINE: usize = 64;

/// An expression, and how many phrases are written out in it.
#[derive(Default)]
struct Code {
    text: String,
    size: usize,
}

pub struct Writer<'a> {
    quotation: &'a Quotation,
    grammar: &'a Grammar,
    /// The sort or `type` item that the macro quotes.
    root: &'a str,
    by_import: bool,
    /// What to take from the language's module, under names that hide none of the user's.
    pub imports: String,
    /// Whether the code needs `__p`, the hidden module of `conctype`.
    pub uses_runtime: bool,
    hoisted: String,
    done: Vec<Code>,
}

impl<'a> Writer<'a> {
    pub fn new(quotation: &'a Quotation, root: &'a str, by_import: bool) -> Self {
        let (grammar, done) = (quotation.grammar(), Vec::with_capacity(quotation.phrases.len()));
        let (imports, hoisted) = Default::default();
        Self { quotation, grammar, root, by_import, imports, uses_runtime: false, hoisted, done }
    }

    /// Statements, and then the expression of the whole tree.
    pub fn tree(&mut self) -> String {
        for phrase in &self.quotation.phrases {
            let code = match phrase {
                Phrase::Node(production, fillings) => self.node(*production, fillings),
                Phrase::Leaf(token, bytes) => Code { text: literal(self.quotation.literal(*token, bytes)), size: 0 },
                Phrase::Hole(number, ..) => Code { text: format!("__h{number}"), size: 0 },
            };
            let code = if code.size > MAX_INLINE { self.hoist(&code.text) } else { code };
            self.done.push(code);
        }
        std::mem::take(&mut self.hoisted) + &self.done.pop().unwrap_or_default().text
    }

    fn hoist(&mut self, text: &str) -> Code {
        let local = format!("__t{}", self.hoisted.len());
        self.hoisted += &format!("let {local}={text};");
        Code { text: local, size: 1 }
    }

    fn node(&mut self, id: usize, fillings: &[Filling]) -> Code {
        let (grammar, production) = (self.grammar, &self.grammar.productions[id]);
        let is_text = |index: usize| match fillings[index].content {
            Content::One(phrase) => {
                !matches!(self.quotation.phrases[phrase], Phrase::Node(..)) && is_plain_text(grammar, id, index)
            }
            _ => false,
        };
        let is_leaf = |index: &usize| matches!(fillings[*index].content, Content::One(phrase) if matches!(self.quotation.phrases[phrase], Phrase::Leaf(..)));
        let texts: Vec<usize> = (0..fillings.len()).filter(|&index| is_text(index)).collect();
        let from_text = !texts.is_empty() && texts.iter().all(is_leaf);

        let mut code = Code { text: self.sort_path(production.sort), size: 1 };
        code.text += "::";
        code.text += &constructor_name(production, from_text);
        code.text.push('(');
        for (index, filling) in fillings.iter().enumerate() {
            let argument = match filling.content {
                Content::One(phrase) if from_text && texts.contains(&index) => std::mem::take(&mut self.done[phrase]),
                Content::One(phrase) if filling.present == 0 && !self.is_hole(phrase, HoleKind::Optional) => {
                    self.value(phrase)
                }
                _ => self.field(id, index, filling),
            };
            code.text += &argument.text;
            code.text.push(',');
            code.size += argument.size;
        }
        code.text.push(')');
        code
    }

    fn is_hole(&self, phrase: usize, wanted: HoleKind) -> bool {
        matches!(self.quotation.phrases[phrase], Phrase::Hole(_, kind, _) if kind == wanted)
    }

    /// A phrase as a value of its sort or token.
    fn value(&mut self, phrase: usize) -> Code {
        let mut code = std::mem::take(&mut self.done[phrase]);
        if let Phrase::Leaf(token, _) = self.quotation.phrases[phrase] {
            match self.grammar.tokens[token].kind {
                TokenKind::Int | TokenKind::Bool => {}
                TokenKind::Float => code.text = format!("{}({})", self.runtime("float"), code.text),
                // A token that is no type argument is known from its place, and need not be in scope.
                _ if self.is_type_argument(Atom::Token(token)) => {
                    code.text =
                        format!("{}::<{}>({})", self.runtime("leaf"), self.rust_type(Atom::Token(token)), code.text);
                }
                _ => code.text = format!("{}({})", self.runtime("leaf"), code.text),
            }
        }
        code
    }

    /// A sequence or optional field.
    fn field(&mut self, production: usize, index: usize, filling: &Filling) -> Code {
        let field = self.grammar.productions[production].fields().nth(index).expect("each filling has its field");
        let is_node = self.grammar.is_node(production, index);
        let mut code = match filling.content {
            Content::Absent => Code { text: self.runtime("None"), size: 1 },
            Content::Many(ref elements) => self.sequence(production, field, elements),
            Content::One(phrase) => {
                let mut code = self.value(phrase);
                let layers = field.options - filling.present;
                if is_node && layers <= 1 {
                    code.text = format!(
                        "{}({})",
                        self.runtime(if layers == 0 { "Node::new" } else { "optional_node" }),
                        code.text
                    );
                } else if field.non_empty {
                    code.text = format!("{}({},{})", self.runtime("non_empty"), code.text, self.name(production));
                }
                code
            }
        };
        for _ in 0..filling.present {
            code.text = format!("{}({})", self.runtime("Some"), code.text);
        }
        code
    }

    fn sequence(&mut self, production: usize, field: FieldType, elements: &[usize]) -> Code {
        let (mut runs, mut run) = (Vec::new(), Code::default());
        for (index, &element) in elements.iter().enumerate() {
            let (value, is_splice) = (self.value(element), self.is_hole(element, HoleKind::Elements));
            if is_splice {
                runs.push(value);
                continue;
            }
            run.text += &value.text;
            run.text.push(',');
            run.size += value.size.max(1);
            if run.size > MAX_INLINE
                || elements.get(index + 1).is_none_or(|&next| self.is_hole(next, HoleKind::Elements))
            {
                let Code { text, size } = std::mem::take(&mut run);
                if runs.is_empty() && index + 1 == elements.len() {
                    return Code { text: format!("{}([{text}])", self.runtime("seq")), size };
                }
                let text = format!("{}([{text}])", self.runtime("run"));
                runs.push(if size > MAX_INLINE { self.hoist(&text) } else { Code { text, size } });
            }
        }
        let may_be_empty = field.non_empty && elements.iter().all(|&element| self.is_hole(element, HoleKind::Elements));
        let needs_one = match may_be_empty {
            true => format!("__p::Some({})", self.name(production)),
            false => "__p::None".to_owned(),
        };
        let list: Vec<&str> = runs.iter().map(|run| run.text.as_str()).collect();
        let text = format!("{}([{}],{needs_one})", self.runtime("sequence"), list.join(","));
        Code { text, size: runs.iter().map(|run| run.size).sum::<usize>() + 1 }
    }

    /// A string literal, for a panic.
    fn name(&self, production: usize) -> String {
        let production = &self.grammar.productions[production];
        format!("\"{}::{}\"", self.grammar.sorts[production.sort].name, production.name)
    }

    fn runtime(&mut self, item: &str) -> String {
        self.uses_runtime = true;
        format!("__p::{item}")
    }

    /// Whether a value of this type can stand where no constructor says which type it is.
    pub fn is_type_argument(&self, atom: Atom) -> bool {
        self.grammar.sorts.iter().any(|sort| sort.args.contains(&atom))
    }

    /// The name by which the expansion reaches a sort, leaving its type arguments to inference.
    fn sort_path(&mut self, sort: usize) -> String {
        let declared = &self.quotation.dialect.resolved.declaration.sorts[self.grammar.sorts[sort].declared];
        self.item(if sort == self.quotation.sort { self.root } else { &declared.name.text })
    }

    fn item(&mut self, name: &str) -> String {
        let written = if crate::tokens::is_keyword(name) { format!("r#{name}") } else { name.to_owned() };
        if !self.by_import {
            return written;
        }
        let import = format!(" {written} as __{name},");
        if !self.imports.contains(&import) {
            self.imports += &import;
        }
        format!("__{name}")
    }

    pub fn rust_type(&mut self, atom: Atom) -> String {
        let grammar = self.grammar;
        match atom {
            Atom::Sort(sort) => {
                let own = &grammar.sorts[sort];
                let is_alias = sort == self.quotation.sort && !own.name.starts_with(&format!("{}<", self.root));
                let args = own.args.iter().filter(|_| !is_alias).map(|&arg| self.rust_type(arg));
                let args = args.collect::<Vec<_>>().join(",");
                format!("{}<{args}>", self.sort_path(sort))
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
}

fn literal(value: Literal) -> String {
    match value {
        Literal::Int(value) => format!("{value}i64"),
        Literal::Bool(value) => value.to_string(),
        Literal::Float(value) => format!("{}", value.to_bits()),
        Literal::Text(text) => format!("{text:?}"),
    }
}
