//! One way in which a pattern can match.

use super::name::{Name, find};
use super::syntax;
use crate::tokens::{SpanRange, generated_at};
use expr_core::compile_time::coverage::Pattern;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// The most cases of one pattern. Alternatives multiply, and each case becomes code of its own.
const MAX_CASES: usize = 256;

/// One way in which a part of a pattern can match.
#[derive(Clone)]
pub struct Case {
    /// Its Rust pattern. Inside a quotation this is `_`, and the steps do all the matching.
    pub skeleton: syn::Pat,
    pub steps: Vec<Step>,
    pub outline: Pattern,
}

#[derive(Clone)]
pub enum Step {
    /// A condition of the guard.
    Test(TokenStream),
    /// A name that a Rust pattern binds.
    Rust(Name),
    /// A name that an antiquotation binds, or that must equal its first binding.
    Hole(Binding),
    /// Says that the case can fail in a way that its outline does not show.
    Unchecked,
    /// Says that the steps which follow come from this side of a `|`.
    Alternative(Alternative),
}

#[derive(Clone, Copy)]
pub struct Alternative {
    pub id: usize,
    /// How many others it lies in.
    pub depth: usize,
    pub spans: SpanRange,
}

#[derive(Clone)]
pub struct Binding {
    pub name: Ident,
    /// What is bound. This is a place expression to borrow, or else an `Option`.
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
    pub outline: Pattern,
    /// Whether it can fail on a value of its outline.
    pub may_fail: bool,
}

/// One case for each part of a pattern.
#[derive(Clone, Default)]
pub struct Choice {
    pub skeletons: Vec<syn::Pat>,
    pub outlines: Vec<Pattern>,
    pub steps: Vec<Step>,
}

/// Every choice among the cases of `parts`.
pub fn product(parts: &[Vec<Case>], at: SpanRange) -> syn::Result<Vec<Choice>> {
    let mut choices = vec![Choice::default()];
    for cases in parts {
        within_limit(choices.len() * cases.len(), at)?;
        for mut choice in std::mem::take(&mut choices) {
            let [others @ .., last] = &cases[..] else { break };
            for case in others {
                let mut copy = choice.clone();
                copy.add(case);
                choices.push(copy);
            }
            choice.add(last);
            choices.push(choice);
        }
    }
    Ok(choices)
}

impl Choice {
    fn add(&mut self, case: &Case) {
        self.skeletons.push(case.skeleton.clone());
        self.outlines.push(case.outline.clone());
        for step in &case.steps {
            self.steps.push(step.clone());
        }
    }
}

/// Makes `step` the first of each case.
pub fn prepend(cases: &mut [Case], step: &Step) {
    for case in cases {
        case.steps.insert(0, step.clone());
    }
}

pub fn within_limit(cases: usize, at: SpanRange) -> syn::Result<()> {
    if cases > MAX_CASES {
        let message = format!("the `|` in this pattern make more than {MAX_CASES} cases; split it into nested matches");
        return Err(at.error(&message));
    }
    Ok(())
}

impl Case {
    /// A case inside a quotation.
    pub fn quoted(steps: Vec<Step>, outline: Pattern) -> Self {
        Self { skeleton: syntax::wild(), steps, outline }
    }

    pub fn settle(self, runtime: &TokenStream) -> syn::Result<Settled> {
        let mut settled = Settled::new(self.skeleton, self.outline);
        for step in &self.steps {
            match step {
                Step::Test(condition) => settled.conditions.push(condition.clone()),
                Step::Unchecked => settled.may_fail = true,
                Step::Alternative(alternative) => settled.alternatives.push(*alternative),
                Step::Rust(name) => settled.bind(name.clone())?,
                Step::Hole(again) if let Some(first) = settled.hole(&again.name) => {
                    settled.conditions.push(first.equals(again, runtime)?);
                    settled.repeated.push(again.name.clone());
                    settled.may_fail = true;
                }
                Step::Hole(binding) => {
                    settled.bind(Name::new(binding.name.clone()))?;
                    settled.conditions.push(binding.condition());
                    settled.holes.push(binding.clone());
                }
            }
        }
        Ok(settled)
    }
}

impl Settled {
    pub fn new(skeleton: syn::Pat, outline: Pattern) -> Self {
        Self {
            skeleton,
            conditions: Vec::new(),
            names: Vec::new(),
            holes: Vec::new(),
            repeated: Vec::new(),
            alternatives: Vec::new(),
            outline,
            may_fail: false,
        }
    }

    fn bind(&mut self, name: Name) -> syn::Result<()> {
        if find(&self.names, &name.ident).is_some() {
            let ident = name.ident;
            let message =
                format!("`{ident}` is bound more than once; only antiquotations `#{ident}` can repeat a name");
            return Err(syn::Error::new(ident.span(), message));
        }
        self.names.push(name);
        Ok(())
    }

    pub fn hole(&self, name: &Ident) -> Option<&Binding> {
        self.holes.iter().find(|hole| hole.name == *name)
    }
}

impl Binding {
    fn condition(&self) -> TokenStream {
        let Self { name, value, .. } = self;
        // With `ref`, the name cannot be taken for a constant.
        let by_reference = self.is_place.then(|| quote_spanned!(name.span()=> ref));
        quote_spanned!(generated_at(name.span())=> let #by_reference #name = #value)
    }

    /// If the two are sure to bind different kinds of value, a description of each.
    pub fn differs<'a>(&'a self, other: &'a Self) -> Option<(&'a str, &'a str)> {
        match (&self.description, &other.description) {
            (Some(own), Some(other)) if own != other => Some((own, other)),
            _ => None,
        }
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
        Ok(quote_spanned!(generated_at(name.span())=> #runtime::PartialEq::eq(#first, &#value)))
    }
}
