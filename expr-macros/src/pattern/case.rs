//! One way in which a pattern can match.

use crate::tokens::Extent;
use expr_core::coverage::Pattern;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// Alternatives multiply, and each becomes code of its own.
const MAX_CASES: usize = 256;

/// A part of a pattern, in which `T` stands for its Rust pattern.
#[derive(Clone)]
pub struct Case<T = syn::Pat> {
    pub skeleton: T,
    pub steps: Vec<Step>,
    pub shape: Pattern,
}

#[derive(Clone)]
pub enum Step {
    /// A condition of the guard.
    Test(TokenStream),
    /// A name that a Rust pattern binds.
    Rust(Name),
    /// A name that an antiquotation binds, or that must equal its first binding.
    Hole(Binding),
    /// Says that the case can fail in a way that its shape does not show.
    Unchecked,
    /// Says that the steps which follow come from this side of a `|`.
    Alternative(Alternative),
}

#[derive(Clone)]
pub struct Alternative {
    pub id: usize,
    /// How many others it lies in.
    pub depth: usize,
    pub extent: Extent,
}

#[derive(Clone)]
pub struct Name {
    pub ident: Ident,
    pub is_mut: bool,
    /// Whether it is the `e` of `e @ expr!(…)`.
    pub is_whole: bool,
}

impl Name {
    pub fn new(ident: Ident) -> Self {
        Self { ident, is_mut: false, is_whole: false }
    }
}

#[derive(Clone)]
pub struct Binding {
    pub name: Ident,
    /// The expression, which is a place to borrow unless it is an `Option`.
    pub value: TokenStream,
    pub is_place: bool,
    /// What it binds, in the language's terms, unless that depends on a type parameter.
    pub description: Option<String>,
}

/// A whole case, with its repeated names settled.
pub struct Settled {
    pub skeleton: syn::Pat,
    pub conditions: Vec<TokenStream>,
    pub names: Vec<Name>,
    /// The first antiquotation of each name.
    pub holes: Vec<Binding>,
    /// The names that stand more than once, which is a use of them.
    pub repeated: Vec<Ident>,
    pub alternatives: Vec<Alternative>,
    pub shape: Pattern,
    /// Whether it can fail on a value of its shape.
    pub may_fail: bool,
}

impl<T> Case<T> {
    pub fn new(skeleton: T, steps: Vec<Step>, shape: Pattern) -> Self {
        Self { skeleton, steps, shape }
    }
}

/// Each choice of one case for each part: their skeletons, their shapes, and all their steps.
pub type Choice<T> = (Vec<T>, Vec<Pattern>, Vec<Step>);

pub fn product<T: Clone>(parts: Vec<Vec<Case<T>>>, at: Extent) -> syn::Result<Vec<Choice<T>>> {
    let mut choices: Vec<Choice<T>> = vec![Default::default()];
    for cases in parts {
        within_limit(choices.len() * cases.len(), at)?;
        let count = cases.len();
        choices = choices.into_iter().flat_map(|choice| std::iter::repeat_n(choice, count)).collect();
        for ((skeletons, shapes, steps), case) in choices.iter_mut().zip(cases.iter().cycle().cloned()) {
            skeletons.push(case.skeleton);
            shapes.push(case.shape);
            steps.extend(case.steps);
        }
    }
    Ok(choices)
}

pub fn within_limit(cases: usize, at: Extent) -> syn::Result<()> {
    match cases {
        0..=MAX_CASES => Ok(()),
        _ => Err(
            at.error(format!("the `|` in this pattern make more than {MAX_CASES} cases; split it into nested matches"))
        ),
    }
}

impl Settled {
    pub fn new(skeleton: syn::Pat, shape: Pattern) -> Self {
        let (conditions, names, holes, repeated, alternatives) = Default::default();
        Self { skeleton, conditions, names, holes, repeated, alternatives, shape, may_fail: false }
    }
}

impl Case {
    pub fn settle(self, runtime: &TokenStream) -> syn::Result<Settled> {
        let mut settled = Settled::new(self.skeleton, self.shape);
        for step in self.steps {
            let ident = match &step {
                Step::Test(condition) => {
                    settled.conditions.push(condition.clone());
                    continue;
                }
                Step::Unchecked => {
                    settled.may_fail = true;
                    continue;
                }
                Step::Alternative(alternative) => {
                    settled.alternatives.push(alternative.clone());
                    continue;
                }
                Step::Rust(name) => &name.ident,
                Step::Hole(binding) => &binding.name,
            };
            let is_bound = settled.names.iter().any(|name| name.ident == *ident);
            match (settled.holes.iter().find(|first| first.name == *ident), &step) {
                (Some(first), Step::Hole(again)) => {
                    settled.conditions.push(first.equals(again, runtime)?);
                    settled.repeated.push(ident.clone());
                    settled.may_fail = true;
                }
                _ if is_bound => {
                    let message =
                        format!("`{ident}` is bound more than once; only antiquotations `#{ident}` can repeat a name");
                    return Err(syn::Error::new(ident.span(), message));
                }
                (_, Step::Hole(binding)) => {
                    settled.conditions.push(binding.condition());
                    settled.names.push(Name::new(ident.clone()));
                    settled.holes.push(binding.clone());
                }
                (_, Step::Rust(name)) => settled.names.push(name.clone()),
                _ => {}
            }
        }
        Ok(settled)
    }
}

impl Binding {
    fn condition(&self) -> TokenStream {
        let (Self { name, value, .. }, here) = (self, crate::tokens::generated_at(self.name.span()));
        // With `ref`, the name cannot be taken for a constant.
        let by_reference = self.is_place.then(|| quote_spanned!(name.span()=> ref));
        quote_spanned!(here=> let #by_reference #name = #value)
    }

    /// What each of the two binds, if that is sure not to be the same.
    pub fn differs<'a>(&'a self, other: &'a Self) -> Option<(&'a str, &'a str)> {
        self.description.as_deref().zip(other.description.as_deref()).filter(|(own, other)| own != other)
    }

    fn equals(&self, again: &Self, runtime: &TokenStream) -> syn::Result<TokenStream> {
        if let Some((before, now)) = self.differs(again) {
            let message = format!(
                "a repeated name means equal values, but `{}` is {now} here and {before} before; use two names",
                again.name
            );
            return Err(syn::Error::new(again.name.span(), message));
        }
        let (name, value) = (&again.name, &again.value);
        let first = if self.is_place { quote!(#name) } else { quote!(&#name) };
        Ok(quote_spanned!(crate::tokens::generated_at(name.span())=> #runtime::PartialEq::eq(#first, &#value)))
    }
}
