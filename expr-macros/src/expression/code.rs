//! A piece of an expansion. A large one is moved into a statement of its own.

use super::names::Names;
use expr_core::compile_time::quotation::HoleKind;
use expr_core::grammar::Atom;

/// The most phrases in one expression. The compiler recurses on a deep expression, and takes more than linear
/// time on a long function.
const MAX_SIZE: usize = 64;

/// A Rust expression as source, which the compiler reads faster than single tokens.
#[derive(Default)]
pub struct Code {
    pub text: String,
    /// How many phrases are written out in it.
    pub size: usize,
    /// The locals that it uses.
    locals: Vec<(String, Type)>,
}

#[derive(Clone, Copy)]
pub enum Type {
    One(Atom),
    /// A `Vec` of some of the elements of a sequence.
    Run(Atom),
    Inferred,
}

impl Code {
    pub fn new(text: String, size: usize) -> Self {
        Self { text, size, locals: Vec::new() }
    }

    pub fn local(name: String, its_type: Type) -> Self {
        Self { text: name.clone(), size: 1, locals: vec![(name, its_type)] }
    }

    pub fn is_large(&self) -> bool {
        self.size > MAX_SIZE
    }

    /// Adds an item to a list.
    pub fn push(&mut self, mut item: Self) {
        self.text += &item.text;
        self.text.push(',');
        self.size += item.size;
        self.locals.append(&mut item.locals);
    }

    pub fn between(mut self, before: &str, after: &str) -> Self {
        self.text.insert_str(0, before);
        self.text += after;
        self
    }

    /// Adds a statement that puts the value into a local, and returns that local.
    ///
    /// Where all types can be spelt, it is built in a function of its own. A closure would need no
    /// types, but incremental compilation hashes the whole enclosing function again for each.
    pub fn hoist(self, its_type: Type, names: &mut Names, statements: &mut String) -> Self {
        let name = format!("__t{}", statements.len());
        let text = &self.text;
        if its_type.can_be_spelt(names) && self.locals.iter().all(|(_, local)| local.can_be_spelt(names)) {
            let (mut parameters, mut arguments) = (String::new(), String::new());
            for (local, local_type) in &self.locals {
                parameters += &format!("{local}:{},", local_type.spell(names));
                arguments += &format!("{local},");
            }
            let result = its_type.spell(names);
            *statements += &format!(
                "#[inline(never)]#[allow(clippy::too_many_arguments)]fn {name}_of({parameters})->{result}{{{text}}}"
            );
            *statements += &format!("let {name}={name}_of({arguments});");
        } else {
            *statements += &format!("let {name}={text};");
        }
        Self::local(name, its_type)
    }
}

impl Type {
    fn can_be_spelt(self, names: &Names) -> bool {
        matches!(self, Self::One(atom) | Self::Run(atom) if names.can_spell(atom))
    }

    pub fn spell(self, names: &mut Names) -> String {
        match self {
            Self::One(atom) => names.rust_type(atom),
            Self::Run(atom) => format!("{}<{}>", names.runtime("Vec"), names.rust_type(atom)),
            Self::Inferred => "_".to_owned(),
        }
    }

    /// The type of the local that holds an antiquotation.
    pub fn of_hole(kind: HoleKind, atom: Atom) -> Self {
        match kind {
            HoleKind::Single => Self::One(atom),
            HoleKind::Elements => Self::Run(atom),
            HoleKind::Optional => Self::Inferred,
        }
    }
}
