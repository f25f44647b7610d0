//! Reads the Rust constructs whose patterns have quotations.

use crate::pattern::{Arm, Construct, Part, Quotations, Template};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Expr, Pat, Token};

/// A construct, and the macro of its first quotation.
pub type Found = Option<(Construct, syn::Path)>;

/// The arguments of `matches!`.
pub struct Test {
    pub scrutinee: Expr,
    pub pattern: Pat,
    pub guard: Option<Expr>,
}

impl Test {
    pub fn of(call: &syn::Macro) -> Option<Self> {
        let arguments = |input: ParseStream| {
            let (scrutinee, _) = (input.parse()?, input.parse::<Token![,]>()?);
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok(Self { scrutinee, pattern, guard })
        };
        is_named(&call.path, "matches").then(|| call.parse_body_with(arguments).ok())?
    }
}

/// Whether a path ends with `name`.
pub fn is_named(path: &syn::Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}

impl Quotations {
    pub(super) fn full_match(&self, written: &mut syn::ExprMatch) -> Found {
        let mut first = None;
        let mut parts = Vec::new();
        for arm in &mut written.arms {
            let (pattern, guard) = match &mut arm.pat {
                Pat::Guard(guarded) => (&mut *guarded.pat, Some(&mut *guarded.guard)),
                pattern => (pattern, None),
            };
            first = first.or_else(|| self.first_in(pattern));
            let mut template = Vec::new();
            guard.into_iter().for_each(|guard| self.condition(guard, &mut template, &mut first));
            parts.push((&arm.attrs, pattern, template, &*arm.body));
        }
        let first = first?;
        let arm = |(attributes, pattern, guard, body): (&Vec<_>, &mut Pat, _, &Expr)| Arm {
            attributes: quote!(#(#attributes)*),
            pattern: pattern.to_token_stream(),
            guard,
            body: body.to_token_stream(),
        };
        Some((Construct::Match(written.expr.to_token_stream(), parts.into_iter().map(arm).collect()), first))
    }

    pub(super) fn matches(&self, call: &syn::Macro) -> Found {
        let Test { scrutinee, mut pattern, guard } = Test::of(call)?;
        let (mut first, mut template) = (self.first_in(&mut pattern), Vec::new());
        guard.into_iter().for_each(|mut guard| self.condition(&mut guard, &mut template, &mut first));
        let arm = Arm {
            attributes: TokenStream::new(),
            pattern: pattern.into_token_stream(),
            guard: template,
            body: quote!(true),
        };
        Some((Construct::Matches(quote!((#scrutinee)), vec![arm]), first?))
    }

    pub(super) fn conditional(&self, mut expression: &mut Expr) -> Found {
        if !self.has_quoted_condition(expression) {
            return None;
        }
        let (mut template, mut first) = (Vec::new(), None);
        loop {
            match expression {
                Expr::While(syn::ExprWhile { label, while_token, cond, body, .. }) => {
                    template.push(Part::Verbatim(quote!(#label #while_token)));
                    self.condition(cond, &mut template, &mut first);
                    template.push(Part::Verbatim(body.to_token_stream()));
                    break;
                }
                Expr::If(syn::ExprIf { if_token, cond, then_branch, else_branch, .. }) => {
                    template.push(Part::Verbatim(if_token.to_token_stream()));
                    self.condition(cond, &mut template, &mut first);
                    let else_token = else_branch.as_ref().map(|(token, _)| token);
                    template.push(Part::Verbatim(quote!(#then_branch #else_token)));
                    let Some((_, rest)) = else_branch else { break };
                    expression = rest;
                }
                last => break template.push(Part::Verbatim(last.to_token_stream())),
            }
        }
        Some((Construct::Conditional(template), first?))
    }

    fn has_quoted_condition(&self, expression: &mut Expr) -> bool {
        let (mut todo, mut found) = (vec![expression], false);
        while let Some(expression) = todo.pop() {
            match expression {
                Expr::While(written) => todo.push(&mut written.cond),
                Expr::If(syn::ExprIf { cond, else_branch, .. }) => {
                    todo.push(cond);
                    todo.extend(else_branch.as_mut().map(|(_, rest)| &mut **rest));
                }
                Expr::Binary(syn::ExprBinary { left, right, .. }) => todo.extend([&mut **left, right]),
                Expr::Let(binding) => found |= self.first_in(&mut binding.pat).is_some(),
                _ => {}
            }
        }
        found
    }

    fn condition(&self, condition: &mut Expr, template: &mut Template, first: &mut Option<syn::Path>) {
        let quoted = if let Expr::Let(binding) = condition { self.first_in(&mut binding.pat) } else { None };
        match condition {
            Expr::Binary(syn::ExprBinary { left, op: op @ syn::BinOp::And(_), right, .. }) => {
                self.condition(left, template, first);
                template.push(Part::Verbatim(op.to_token_stream()));
                self.condition(right, template, first);
            }
            Expr::Let(binding) if let Some(path) = quoted => {
                first.get_or_insert(path);
                template.push(Part::Let(binding.pat.to_token_stream(), binding.expr.to_token_stream()));
            }
            other => template.push(Part::Verbatim(other.to_token_stream())),
        }
    }
}
