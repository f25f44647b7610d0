//! Writes the Rust arms for one arm that has quotations.

use super::case::Settled;
use super::lowered::Lowered;
use super::name::{Name, find};
use super::{Lowering, syntax};
use crate::{editor, tokens};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

/// The user's guard.
struct Guard<'a> {
    code: &'a TokenStream,
    has_let: bool,
}

impl Lowering<'_> {
    /// The arms, to be tried in order. Cases with one skeleton share one copy of `body`, unless the
    /// guard binds names of its own.
    pub(super) fn arms(
        &self,
        lowered: &Lowered,
        attributes: &TokenStream,
        guard: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let has_let = tokens::trees(guard.clone()).iter().any(|token| tokens::is_word(Some(token), "let"));
        let guard = Guard { code: guard, has_let };
        let text = |case: &Settled| case.skeleton.to_token_stream().to_string();
        let mut arms = TokenStream::new();
        for cases in lowered.cases.chunk_by(|a, b| !has_let && text(a) == text(b)) {
            let skeleton = &cases[0].skeleton;
            let mut condition = if let [only] = cases { guard.after(only) } else { self.first_of(cases, &guard) };
            if editor::is_running() && lowered.cases.len() > 1 {
                // Each alternative binds a variable of its own. An editor renames them together only if
                // every one of them is used with the span of every mention.
                let uses = cases[0].names.iter().flat_map(|name| mentions_of(&name.ident, lowered));
                let keyword = if condition.is_empty() { quote!(if) } else { quote!(&&) };
                let guard = if cases.len() > 1 && !guard.code.is_empty() { Some(guard.code) } else { None }.into_iter();
                condition.extend(quote!(#keyword let _ = (#(&#uses,)*) #(&& (#guard))*));
            }
            arms.extend(quote_spanned!(Span::mixed_site()=> #attributes #skeleton #condition => #body,));
        }
        arms
    }

    /// A guard that binds the names of the first of `cases` to match. They have one skeleton.
    fn first_of(&self, cases: &[Settled], guard: &Guard) -> TokenStream {
        let runtime = &self.runtime;
        let here = Span::mixed_site();
        let in_skeleton = syntax::names(&mut cases[0].skeleton.clone());
        let mut names = Vec::new();
        // A name that its case repeats or the guard mentions must not be reported as unused in the body.
        let mut uses = TokenStream::new();
        for name in &cases[0].names {
            let ident = &name.ident;
            if find(&in_skeleton, ident).is_none() {
                names.push(name.clone());
                if is_repeated(ident, cases) || mentions(guard.code, ident) {
                    uses.extend(quote!(&& let _ = &#ident));
                }
            }
        }
        let allowance = allowance(&names);
        let mut tries = TokenStream::new();
        for case in cases {
            // Each case has its own token for a name.
            let mut values = Vec::new();
            for name in &names {
                values.push(find(&case.names, &name.ident).unwrap_or(name).ident.clone());
            }
            let condition = guard.after(case);
            tries.extend(quote_spanned!(here=> #allowance () #condition => #runtime::Some((#(#values,)*)),));
        }
        quote_spanned!(here=> if let #runtime::Some((#(#names,)*)) = match () { #tries _ => #runtime::None } #uses)
    }
}

impl Guard<'_> {
    /// The `if` with the conditions of `case` and then this guard, or nothing if there are none.
    fn after(&self, case: &Settled) -> TokenStream {
        let here = Span::mixed_site();
        let guard = self.code;
        let mut conditions = case.conditions.clone();
        if !guard.is_empty() {
            let is_bare = self.has_let || conditions.is_empty();
            conditions.push(if is_bare { guard.clone() } else { quote_spanned!(here=> (#guard)) });
        }
        if conditions.is_empty() { TokenStream::new() } else { quote_spanned!(here=> if #(#conditions)&&*) }
    }
}

/// Every token by which a pattern mentions `name`.
pub fn mentions_of<'a>(name: &'a Ident, lowered: &'a Lowered) -> impl Iterator<Item = &'a Ident> {
    let all = lowered.cases.iter().flat_map(|case| case.names.iter().map(|name| &name.ident).chain(&case.repeated));
    all.filter(move |own| *own == name)
}

pub fn is_repeated(name: &Ident, cases: &[Settled]) -> bool {
    cases.iter().any(|case| case.repeated.contains(name))
}

pub fn mentions(code: &TokenStream, name: &Ident) -> bool {
    tokens::any(code, &mut |token| match token {
        TokenTree::Ident(word) => word == name,
        TokenTree::Literal(literal) => {
            let text = literal.to_string();
            // As in `format!("{x}")`, or in the text form of a quotation.
            ["{", "#", "#(", "#..", "#?"].iter().any(|before| text.contains(format!("{before}{name}").as_str()))
        }
        _ => false,
    })
}

/// For an arm that only hands `names` on, to be bound again.
pub fn allowance(names: &[Name]) -> TokenStream {
    let mut attributes = TokenStream::new();
    if names.iter().any(|name| name.is_mut) {
        attributes.extend(quote!(#[allow(unused_mut)]));
    }
    if names.iter().any(Name::is_marked_unused) {
        attributes.extend(quote!(#[allow(clippy::used_underscore_binding)]));
    }
    attributes
}
