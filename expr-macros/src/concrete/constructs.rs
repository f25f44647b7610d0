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
            let scrutinee = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = if input.parse::<Option<Token![if]>>()?.is_some() { Some(input.parse()?) } else { None };
            input.parse::<Option<Token![,]>>()?;
            Ok(Self { scrutinee, pattern, guard })
        };
        if is_named(&call.path, "matches") && super::depth::check(&call.tokens).is_ok() {
            call.parse_body_with(arguments).ok()
        } else {
            None
        }
    }
}

/// Whether a path ends with `name`.
pub fn is_named(path: &syn::Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}

impl Quotations {
    pub(super) fn full_match(&self, written: &mut syn::ExprMatch) -> Found {
        let mut first = None;
        let mut arms = Vec::new();
        for arm in &mut written.arms {
            arms.push(match &mut arm.pat {
                Pat::Guard(guarded) => self.arm(&mut guarded.pat, Some(&mut guarded.guard), &mut first),
                pattern => self.arm(pattern, None, &mut first),
            });
        }
        let first = first?;
        // Bodies are large, so they are copied only now.
        for (index, syn::Arm { attrs, body, .. }) in written.arms.iter().enumerate() {
            arms[index].attributes = quote!(#(#attrs)*);
            arms[index].body = body.to_token_stream();
        }
        Some((Construct::Match(written.expr.to_token_stream(), arms), first))
    }

    /// Reads an arm, and gives it the body `true`. If `first` is still empty, it gets the arm's first
    /// quotation.
    fn arm(&self, pattern: &mut Pat, condition: Option<&mut Expr>, first: &mut Option<syn::Path>) -> Arm {
        if first.is_none() {
            *first = self.first_in(pattern);
        }
        let mut guard = Vec::new();
        if let Some(condition) = condition {
            self.condition(condition, &mut guard, first);
        }
        Arm { attributes: TokenStream::new(), pattern: pattern.to_token_stream(), guard, body: quote!(true) }
    }

    pub(super) fn matches(&self, call: &syn::Macro) -> Found {
        let Test { scrutinee, mut pattern, mut guard } = Test::of(call)?;
        let mut first = None;
        let arm = self.arm(&mut pattern, guard.as_mut(), &mut first);
        Some((Construct::Matches(quote!((#scrutinee)), vec![arm]), first?))
    }

    pub(super) fn conditional(&self, mut expression: &mut Expr) -> Found {
        if !self.has_quoted_condition(expression) {
            return None;
        }
        let mut template = Vec::new();
        let mut first = None;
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
        let mut todo = vec![expression];
        let mut found = false;
        while let Some(expression) = todo.pop() {
            match expression {
                Expr::While(syn::ExprWhile { cond, .. }) | Expr::If(syn::ExprIf { cond, else_branch: None, .. }) => {
                    todo.push(cond)
                }
                Expr::If(syn::ExprIf { cond: left, else_branch: Some((_, right)), .. })
                | Expr::Binary(syn::ExprBinary { left, right, .. }) => {
                    todo.push(left);
                    todo.push(right);
                }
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
