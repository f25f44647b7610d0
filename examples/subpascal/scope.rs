//! What names mean. As in Pascal, their letter case does not matter.

use crate::memory::Place;
use crate::syntax::Routine;
use std::collections::HashMap;

#[derive(Clone)]
pub enum Meaning<'p> {
    Variable(Place),
    Routine(&'p Routine),
    /// A function's name in its own body: to assign it sets the result, and any other use is a call.
    Running(&'p Routine, Place),
    Read,
    Write,
}

/// The names that one routine declares, or the program.
#[derive(Default)]
pub struct Scope<'p>(HashMap<String, Meaning<'p>>);

impl<'p> Scope<'p> {
    pub fn declare(&mut self, name: &str, meaning: Meaning<'p>) -> Result<(), String> {
        match self.0.insert(name.to_lowercase(), meaning) {
            Some(_) => Err(format!("`{name}` is declared twice")),
            None => Ok(()),
        }
    }

    /// Routines do not nest, so a name is local, global or built in.
    pub fn look_up(&self, name: &str, globals: &Self) -> Result<Meaning<'p>, String> {
        let key = name.to_lowercase();
        match (self.0.get(&key).or_else(|| globals.0.get(&key)), key.as_str()) {
            (Some(meaning), _) => Ok(meaning.clone()),
            (None, "read") => Ok(Meaning::Read),
            (None, "write") => Ok(Meaning::Write),
            (None, _) => Err(format!("`{name}` is not declared")),
        }
    }
}
