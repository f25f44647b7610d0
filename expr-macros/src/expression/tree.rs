//! Writes the constructors of a quotation.

use super::code::{Code, Type};
use super::constructor::{Constructor, takes_literal};
use super::names::Names;
use crate::quotation::Quotation;
use expr_core::compile_time::quotation::{Content, Filling, HoleKind, Phrase};
use expr_core::grammar::{Atom, FieldType, Grammar, ProductionId, TokenKind};
use expr_core::lex::literal::Literal;

/// The most phrases that a quotation with antiquotations can have, for [`Constructor::Inlined`].
const MAX_INLINED: usize = 16;

struct Writer<'a, 'q> {
    quotation: &'a Quotation,
    grammar: &'a Grammar,
    is_extern: bool,
    names: &'a mut Names<'q>,
    statements: String,
    /// The code of each phrase so far. Its parent takes it out.
    done: Vec<Code>,
}

/// Returns some statements, followed by the expression for the whole tree.
pub fn write(quotation: &Quotation, names: &mut Names) -> String {
    let done = Vec::with_capacity(quotation.phrases.len());
    let is_extern = quotation.dialect.is_extern();
    let mut writer =
        Writer { quotation, grammar: quotation.grammar(), is_extern, names, statements: String::new(), done };
    for phrase in &quotation.phrases {
        let code = match *phrase {
            Phrase::Node(production, ref fillings) => writer.node(production, fillings),
            Phrase::Leaf(token, ref bytes) => Code::new(literal(quotation.literal(token, bytes), is_extern), 1),
            Phrase::Hole(number, kind, atom) => Code::local(format!("__h{number}"), Type::of_hole(kind, atom)),
        };
        writer.done.push(code);
    }
    writer.statements + &writer.done.pop().unwrap_or_default().text + if is_extern { ".0" } else { "" }
}

impl Writer<'_, '_> {
    fn node(&mut self, id: ProductionId, fillings: &[Filling]) -> Code {
        let production = &self.grammar.productions[id];
        let constructor = self.constructor(id, fillings);
        let mut code = Code::new(self.names.sort(production.sort) + "::" + &constructor.name(production) + "(", 1);
        for (index, filling) in fillings.iter().enumerate() {
            code.push(match filling.content {
                Content::One(phrase) if constructor == Constructor::FromText && self.takes_literal(id, index) => {
                    std::mem::take(&mut self.done[phrase])
                }
                Content::One(phrase) if filling.present == 0 && !self.is_hole(phrase, HoleKind::Optional) => {
                    self.value(phrase)
                }
                _ => self.field(id, index, filling),
            });
        }
        code.text.push(')');
        self.within_size(code, Type::One(Atom::Sort(production.sort)))
    }

    fn within_size(&mut self, code: Code, its_type: Type) -> Code {
        if code.is_large() { code.hoist(its_type, self.names, &mut self.statements) } else { code }
    }

    fn constructor(&self, production: ProductionId, fillings: &[Filling]) -> Constructor {
        let Quotation { phrases, holes, .. } = self.quotation;
        let (mut has_quoted_text, mut has_spliced_text) = (false, false);
        for (index, filling) in fillings.iter().enumerate() {
            let Content::One(phrase) = filling.content else { continue };
            match phrases[phrase] {
                Phrase::Node(..) => {}
                Phrase::Leaf(..) => has_quoted_text |= self.takes_literal(production, index),
                Phrase::Hole(..) => has_spliced_text |= self.takes_literal(production, index),
            }
        }
        if has_quoted_text && !has_spliced_text {
            Constructor::FromText
        } else if !holes.is_empty()
            && phrases.len() <= MAX_INLINED
            && Constructor::Inlined.exists(&self.quotation.dialect.resolved, production)
        {
            Constructor::Inlined
        } else {
            Constructor::Plain
        }
    }

    fn takes_literal(&self, production: ProductionId, index: usize) -> bool {
        takes_literal(&self.quotation.dialect.resolved, production, index)
    }

    fn is_hole(&self, phrase: usize, wanted: HoleKind) -> bool {
        matches!(self.quotation.phrases[phrase], Phrase::Hole(_, kind, _) if kind == wanted)
    }

    /// A call of `function` of the hidden module.
    fn call(&mut self, function: &str, arguments: Code) -> Code {
        arguments.between(&(self.names.runtime(function) + "("), ")")
    }

    /// A phrase as a value of its sort or token.
    fn value(&mut self, phrase: usize) -> Code {
        let code = std::mem::take(&mut self.done[phrase]);
        let Phrase::Leaf(token, _) = self.quotation.phrases[phrase] else { return code };
        match self.grammar.tokens[token].kind {
            _ if self.is_extern => self.call("own::quoted", code),
            TokenKind::Int | TokenKind::Bool => code,
            TokenKind::Float => self.call("float", code),
            // Any other token is known from its place, and need not be in scope.
            _ if self.names.is_type_argument(Atom::Token(token)) => {
                let function = format!("leaf::<{}>", self.names.rust_type(Atom::Token(token)));
                self.call(&function, code)
            }
            _ => self.call("leaf", code),
        }
    }

    /// A sequence or optional field.
    fn field(&mut self, production: ProductionId, index: usize, filling: &Filling) -> Code {
        let field = self.grammar.productions[production].fields().nth(index).expect("each filling has its field");
        let mut code = match filling.content {
            Content::Absent => Code::new(self.names.runtime("None"), 1),
            Content::Flag(is_set) => Code::new(is_set.to_string(), 1),
            Content::Many(ref elements) => self.sequence(production, field, elements),
            Content::One(phrase) => {
                let value = self.value(phrase);
                match (!self.is_extern && self.grammar.is_node(production, index), field.options - filling.present) {
                    (true, 0) => self.call("Node::new", value),
                    (true, 1) => self.call("optional_node", value),
                    _ if field.non_empty => {
                        self.call("non_empty", value.between("", &format!(",{}", self.name(production))))
                    }
                    _ => value,
                }
            }
        };
        for _ in 0..filling.present {
            code = self.call("Some", code);
        }
        code
    }

    fn sequence(&mut self, production: ProductionId, field: FieldType, elements: &[usize]) -> Code {
        let (mut runs, mut run) = (Code::default(), Code::default());
        for (index, &element) in elements.iter().enumerate() {
            if self.is_hole(element, HoleKind::Elements) {
                runs.push(self.value(element));
                continue;
            }
            run.push(self.value(element));
            let next = elements.get(index + 1);
            if next.is_none() && runs.text.is_empty() {
                return self.call(if self.is_extern { "run" } else { "seq" }, run.between("[", "]"));
            } else if run.is_large() || next.is_none_or(|&next| self.is_hole(next, HoleKind::Elements)) {
                let code = self.call("run", std::mem::take(&mut run).between("[", "]"));
                runs.push(self.within_size(code, Type::Run(field.atom)));
            }
        }
        let needs_one =
            match field.non_empty && elements.iter().all(|&element| self.is_hole(element, HoleKind::Elements)) {
                true => format!("],__p::Some({})", self.name(production)),
                false => "],__p::None".to_owned(),
            };
        self.call(if self.is_extern { "joined" } else { "sequence" }, runs.between("[", &needs_one))
    }

    /// The name of a production as a string literal, for the message of a panic.
    fn name(&self, production: ProductionId) -> String {
        let production = &self.grammar.productions[production];
        format!("\"{}::{}\"", self.grammar.sorts[production.sort].name, production.name)
    }
}

fn literal(value: Literal, is_extern: bool) -> String {
    match value {
        Literal::Int(value) if is_extern => format!("{value}i128"),
        Literal::Float(value) if is_extern => format!("{}u64", value.to_bits()),
        Literal::Int(value) => format!("{value}i64"),
        Literal::Bool(value) => value.to_string(),
        Literal::Float(value) => value.to_bits().to_string(),
        Literal::Text(text) => format!("{text:?}"),
    }
}
