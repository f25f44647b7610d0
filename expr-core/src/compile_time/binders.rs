//! Checks the marks that say what names mean, and works out what they say of each field.
//!
//! A name gets its namespace from the innermost mark on its way out that has one: by `as`, because the mark's sort has
//! a `#[var]`, or because the language has only one. So the `#[export]` of a pattern may leave that to the `#[bind]`.

use crate::compile_time::declaration::{GrammarError, Resolved, Word};
use crate::compile_time::suggest;
use crate::grammar::binders::{ALL, Namespaces, Role};
use crate::grammar::{Atom, FieldType, Grammar, ProductionId, SortId, TokenId, TokenKind};
use crate::support::ids::IdVec;
use crate::support::wording;

const MAX_NAMESPACES: usize = 60;

/// Among the namespaces of the names that a phrase offers, this stands for those that have none yet.
const UNDECIDED: Namespaces = 1 << 62;

/// The same for what a type parameter offers, which may be anything.
const UNKNOWN: Namespaces = 1 << 63;

/// A kind of mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    /// `#[var]`
    Var,
    /// `#[uses(x)]`
    Uses,
    /// `#[bind(x in body)]`
    Bind,
    /// `#[export(x)]`
    Export,
    /// `#[sequential(items)]`
    Sequential,
}

/// What a mark says of one field. `#[export(a, b)]` is two of these.
#[derive(Clone, Debug)]
pub struct Mark {
    /// Which mark it is.
    pub kind: MarkKind,
    /// The sort that it stands in.
    pub sort: SortId,
    /// The index of its variant there.
    pub variant: usize,
    /// The label or index of the field. For `#[var]`, it is the word `var`.
    pub field: Word,
    /// What follows `as`.
    pub namespace: Option<Word>,
    /// What follows `in`.
    pub scopes: Vec<Word>,
}

/// What all marks of a language say.
#[derive(Debug)]
pub struct Binders {
    /// The sorts with a `#[var]`. The index of each is the number of its namespace.
    pub namespaces: Vec<SortId>,
    /// The tokens that variables are written with.
    pub tokens: Vec<TokenId>,
    /// The fields of each variant of a declared sort; none, if it has no marks.
    pub fields: IdVec<ProductionId, Vec<MarkedField>>,
}

/// What the marks of a variant say of one field.
#[derive(Clone, Debug)]
pub struct MarkedField {
    /// What its names are.
    pub role: Role,
    /// Whether a mark speaks of its names.
    pub has_names: bool,
    /// The namespace of those of its names that have none from a mark further in.
    pub namespace: Option<usize>,
    /// Those of its names that the variant exports.
    pub exported: Namespaces,
    /// Those that each of its elements binds in the later ones.
    pub sequential: Namespaces,
    /// For each field of the variant, those of its names that are bound in this one.
    pub scope: Vec<Namespaces>,
}

/// A mark whose words have been looked up.
struct Placed<'a> {
    mark: &'a Mark,
    production: ProductionId,
    field: usize,
    kind: FieldType,
    namespace: Option<usize>,
    scopes: Vec<usize>,
}

struct Checker<'a> {
    grammar: &'a Grammar,
    binders: Binders,
    marks: Vec<Placed<'a>>,
    /// For each sort and instance, the namespaces of the names that it may export.
    offers: IdVec<SortId, Namespaces>,
}

impl Binders {
    /// Checks `marks`, of which there is at least one.
    ///
    /// # Errors
    /// All the mistakes of the first stage that has any.
    pub fn new(resolved: &Resolved, marks: &[Mark]) -> Result<Self, Vec<GrammarError>> {
        let grammar = &resolved.grammar;
        let fields = grammar.productions.table(Vec::new());
        let binders = Self { namespaces: namespaces(marks).map_err(|error| vec![error])?, tokens: Vec::new(), fields };
        let mut checker = Checker { grammar, binders, marks: Vec::new(), offers: grammar.sorts.table(0) };
        let mut errors = Vec::new();
        for mark in marks {
            match checker.place(mark) {
                Ok(placed) => checker.marks.push(placed),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() {
            checker.choose_namespaces();
            checker.find_offers();
        }
        for stage in [Checker::check_names, Checker::record] {
            if !errors.is_empty() {
                break;
            }
            for (index, mark) in marks.iter().enumerate() {
                if let Err(message) = stage(&mut checker, index) {
                    errors.push(GrammarError::at(&mark.field, &message));
                }
            }
        }
        if errors.is_empty() { Ok(checker.binders) } else { Err(errors) }
    }
}

fn namespaces(marks: &[Mark]) -> Result<Vec<SortId>, GrammarError> {
    let mut sorts = Vec::new();
    for mark in marks {
        if mark.kind == MarkKind::Var && !sorts.contains(&mark.sort) {
            if sorts.len() == MAX_NAMESPACES {
                return Err(GrammarError::at(
                    &mark.field,
                    &format!("at most {MAX_NAMESPACES} sorts can have a `#[var]`"),
                ));
            }
            sorts.push(mark.sort);
        }
    }
    let message = "this language has no variables for a mark to speak of; mark one, as in `#[var] Var = Ident;`";
    if sorts.is_empty() { Err(GrammarError::at(&marks[0].field, message)) } else { Ok(sorts) }
}

impl<'a> Checker<'a> {
    fn place(&self, mark: &'a Mark) -> Result<Placed<'a>, GrammarError> {
        let production = self.grammar.sorts[mark.sort].variants[mark.variant];
        let own = &self.grammar.productions[production];
        let field = if mark.kind == MarkKind::Var { 0 } else { self.field(production, &mark.field)? };
        let kind = match own.fields().nth(field) {
            Some(kind) if mark.kind != MarkKind::Var || (own.fields().count() == 1 && !kind.has_size()) => kind,
            _ => {
                let message = "substitution replaces a whole variable, so its production has one field, the name, \
                    which is neither optional nor repeated; for a name among other fields, write `#[uses(x)]`";
                return Err(GrammarError::at(&mark.field, message));
            }
        };
        let mut placed = Placed { mark, production, field, kind, namespace: None, scopes: Vec::new() };
        if let Some(word) = &mark.namespace {
            placed.namespace = Some(self.namespace(word)?);
        }
        for word in &mark.scopes {
            let scope = self.field(production, word)?;
            if placed.scopes.contains(&scope) {
                return Err(GrammarError::at(word, &format!("this mark already has `{}`; remove one", word.text)));
            }
            placed.scopes.push(scope);
        }
        Ok(placed)
    }

    fn field(&self, production: ProductionId, word: &Word) -> Result<usize, GrammarError> {
        let own = &self.grammar.productions[production];
        let (count, mut labels) = (own.fields().count(), Vec::new());
        for (index, label) in own.labels.iter().enumerate() {
            if *label == word.text {
                return Ok(index);
            }
            labels.push(label.as_str());
        }
        let cure = match (word.text.parse::<usize>(), count) {
            (Ok(index), _) if index < count => return Ok(index),
            (_, 0) => "it has no fields at all, so remove the mark".to_owned(),
            _ if let Some(near) = suggest::nearest(&word.text, labels.iter().copied()) => {
                format!("did you mean `{near}`?")
            }
            (Err(_), _) if labels.is_empty() => "label its fields, as in `x:Ident`, or count them from 0".to_owned(),
            (Err(_), _) => format!("its fields are `{}`", labels.join("`, `")),
            (Ok(_), _) => format!("fields count from 0, and its last is {}", count - 1),
        };
        Err(GrammarError::at(word, &format!("`{}` has no field `{}`; {cure}", own.name, word.text)))
    }

    /// The name of the sort of a namespace, without its type parameters.
    fn name(&self, namespace: usize) -> &'a str {
        let name = &self.grammar.sorts[self.binders.namespaces[namespace]].name;
        name.split('<').next().unwrap_or(name)
    }

    fn namespace(&self, word: &Word) -> Result<usize, GrammarError> {
        for namespace in 0..self.binders.namespaces.len() {
            if self.name(namespace) == word.text {
                return Ok(namespace);
            }
        }
        let message = format!("`{}` is not a sort with a `#[var]`; write {}", word.text, self.choices());
        Err(GrammarError::at(word, &message))
    }

    /// Each way to say a namespace.
    fn choices(&self) -> String {
        let mut choices = Vec::new();
        for namespace in 0..self.binders.namespaces.len() {
            choices.push(format!("`as {}`", self.name(namespace)));
        }
        wording::list(&choices, "or")
    }

    /// Gives each marked field its namespace: the sort's own if a mark has no `as`, and else the first that is stated.
    fn choose_namespaces(&mut self) {
        let namespaces = &self.binders.namespaces;
        for Placed { mark, production, field, namespace, .. } in &self.marks {
            let fields = &mut self.binders.fields[*production];
            let count = self.grammar.productions[*production].fields().count();
            while fields.len() < count {
                let scope = vec![0; count];
                fields.push(MarkedField {
                    role: Role::Plain,
                    has_names: false,
                    namespace: None,
                    exported: 0,
                    sequential: 0,
                    scope,
                });
            }
            let own =
                if namespaces.len() == 1 { Some(0) } else { namespaces.iter().position(|&sort| sort == mark.sort) };
            let field = &mut fields[*field];
            field.namespace =
                if namespace.is_some() { field.namespace.or(*namespace) } else { own.or(field.namespace) };
            field.has_names = true;
        }
    }

    /// The namespaces of the names that a value of this type may offer.
    fn offered_by(&self, atom: Atom) -> Namespaces {
        match atom {
            Atom::Sort(sort) => self.offers[sort],
            Atom::Token(token) => match self.grammar.tokens[token].kind {
                TokenKind::Ident | TokenKind::Declared => UNDECIDED,
                TokenKind::Param => UNKNOWN,
                _ => 0,
            },
        }
    }

    /// The same for a marked field of this type, whose own namespace decides what was undecided.
    fn offered_in(&self, placed: &Placed, atom: Atom) -> Namespaces {
        let offered = self.offered_by(atom);
        match self.binders.fields[placed.production][placed.field].namespace {
            Some(namespace) if offered & (UNDECIDED | UNKNOWN) != 0 => offered & !UNDECIDED | 1 << namespace,
            _ => offered,
        }
    }

    /// The type that the field of a mark has in `instance`, if that is an instance of the mark's sort.
    fn atom_in(&self, placed: &Placed, instance: SortId) -> Option<Atom> {
        let sort = &self.grammar.sorts[instance];
        if sort.declared != placed.mark.sort {
            return None;
        }
        Some(self.grammar.productions[sort.variants[placed.mark.variant]].fields().nth(placed.field)?.atom)
    }

    fn find_offers(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for placed in &self.marks {
                for sort in self.grammar.sorts.ids() {
                    let (MarkKind::Export, Some(atom)) = (placed.mark.kind, self.atom_in(placed, sort)) else {
                        continue;
                    };
                    let exported =
                        self.offered_in(placed, atom) & placed.namespace.map_or(ALL, |namespace| 1 << namespace);
                    changed |= exported & !self.offers[sort] != 0;
                    self.offers[sort] |= exported;
                }
            }
        }
    }

    /// Adds the tokens of the names that a value of this type may offer. Returns whether it always offers just one.
    fn add_tokens(&self, atom: Atom, tokens: &mut Vec<TokenId>) -> bool {
        let (mut atoms, mut done, mut is_single) = (vec![atom], 0, true);
        while let Some(&atom) = atoms.get(done) {
            done += 1;
            let sort = match atom {
                Atom::Sort(sort) => sort,
                Atom::Token(token) => {
                    let is_name = self.offered_by(atom) == UNDECIDED;
                    is_single &= is_name;
                    if is_name && !tokens.contains(&token) {
                        tokens.push(token);
                    }
                    continue;
                }
            };
            let mut counts = vec![0usize; self.grammar.sorts[sort].variants.len()];
            for placed in &self.marks {
                let (MarkKind::Export, Some(inner)) = (placed.mark.kind, self.atom_in(placed, sort)) else { continue };
                counts[placed.mark.variant] += 1 + usize::from(placed.kind.has_size());
                if !atoms.contains(&inner) {
                    atoms.push(inner);
                }
            }
            is_single &= counts.iter().all(|&count| count == 1);
        }
        is_single
    }

    /// The tokens that the variables of these namespaces are written with.
    fn tokens_of(&self, namespaces: Namespaces) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        for placed in &self.marks {
            if matches!(placed.mark.kind, MarkKind::Var | MarkKind::Uses)
                && self.offered_in(placed, placed.kind.atom) & namespaces != 0
            {
                self.add_tokens(placed.kind.atom, &mut tokens);
            }
        }
        tokens
    }

    /// Checks that the field of a mark has names, and that each has a namespace where it needs one.
    fn check_names(&mut self, index: usize) -> Result<(), String> {
        let placed @ Placed { mark, kind, .. } = &self.marks[index];
        let (offered, name, field) =
            (self.offered_in(placed, kind.atom), self.grammar.name(kind.atom), &mark.field.text);
        let own = self.binders.fields[placed.production][placed.field].namespace;
        Err(match mark.kind {
            MarkKind::Sequential if !kind.sequence => format!(
                "`{field}` is not a sequence; to bind the names of one field in another, write `#[bind({field} in …)]`"
            ),
            _ if offered == 0 && kind.atom.sort().is_some() => {
                format!("`{name}` exports no names; mark those that it offers, as in `#[export(0)] Name = Ident;`")
            }
            _ if offered == 0 => format!("`{name}` is not a name; a name is an `Ident`, or a declared token"),
            MarkKind::Var if !self.add_tokens(kind.atom, &mut Vec::new()) => format!(
                "a variable has exactly one name, and `{name}` may have none or several; \
                 use a token, or a sort whose every production exports one"
            ),
            MarkKind::Var if Some(offered) != own.map(|namespace| 1 << namespace) => {
                format!("`{name}` exports a name of another namespace; remove the `as` from its `#[export]`")
            }
            MarkKind::Uses | MarkKind::Bind | MarkKind::Sequential
                if own.is_none() && offered & (UNDECIDED | UNKNOWN) != 0 =>
            {
                format!("several sorts have variables, so say which `{field}` is: write {} after it", self.choices())
            }
            _ if let Some(stated) = placed.namespace
                && offered & (1 << stated | UNKNOWN) == 0 =>
            {
                format!(
                    "other marks put the names of `{field}` in another namespace than `{}`, and a name is in only one",
                    self.name(stated)
                )
            }
            _ => return Ok(()),
        })
    }

    /// Checks a mark against the others, and adds what it says.
    fn record(&mut self, index: usize) -> Result<(), String> {
        let placed @ &Placed { mark, production, field, kind, .. } = &self.marks[index];
        let refers = |mark: &Mark| matches!(mark.kind, MarkKind::Var | MarkKind::Uses);
        for earlier in &self.marks[..index] {
            if (earlier.production, earlier.field) != (production, field) {
                continue;
            } else if refers(earlier.mark) != refers(mark) {
                return Err(
                    "a name either refers to a variable or declares one; remove one of the two marks".to_owned()
                );
            } else if refers(mark)
                || (earlier.mark.kind, earlier.namespace, &earlier.scopes)
                    == (mark.kind, placed.namespace, &placed.scopes)
            {
                return Err("an earlier mark says this of the field already; remove one of the two".to_owned());
            }
        }
        let offered = self.offered_in(placed, kind.atom);
        if let Atom::Token(token) = kind.atom
            && offered & (UNDECIDED | UNKNOWN) == 0
            && !self.tokens_of(offered).contains(&token)
        {
            return Err(format!(
                "no variable of `{}` is written as `{}`, so nothing could refer to this name; \
                 use the token of its `#[var]`, or give another namespace with `as`",
                self.name(offered.trailing_zeros() as usize),
                self.grammar.tokens[token].name
            ));
        }
        // An `as` that leaves no name out selects them all, which is the faster case at run time.
        let selected = placed.namespace.map(|namespace| 1 << namespace).filter(|&only| only != offered).unwrap_or(ALL);
        if refers(mark) {
            if selected != ALL && offered & !UNKNOWN != selected {
                return Err("`#[uses]` takes all the names of a field, in each namespace; remove the `as`".to_owned());
            }
            self.binders.tokens = self.tokens_of(ALL);
        }
        let fields = &mut self.binders.fields[production];
        match mark.kind {
            MarkKind::Var => fields[field].role = Role::Var,
            MarkKind::Uses => fields[field].role = Role::Uses,
            MarkKind::Export => fields[field].exported |= selected,
            MarkKind::Sequential => fields[field].sequential |= selected,
            MarkKind::Bind => {
                for &scope in &placed.scopes {
                    fields[scope].scope[field] |= selected;
                }
            }
        }
        Ok(())
    }
}
