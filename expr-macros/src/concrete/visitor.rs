//! Replaces each construct whose patterns have quotations by a request to a quotation macro.

use super::angle;
use crate::pattern::{Arm, Construct, Part, Quotations, Request, Statement, Template, parse_pattern};
use crate::tokens::{Extent, generated_at};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, Stmt, Token};

pub struct Visitor {
    quotations: Quotations,
    /// How many constructs have been replaced.
    pub(super) rewritten: usize,
}

/// A construct, and the macro of its first quotation.
type Found = Option<(Construct, syn::Path)>;

impl VisitMut for Visitor {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        match expression {
            // The branches of an `else if` chain make one request, so that its length costs no recursion.
            Expr::If(chain) => self.visit_chain(chain),
            _ => visit_mut::visit_expr_mut(self, expression),
        }
        let found = match expression {
            Expr::Match(written) => self.full_match(written),
            Expr::Macro(call) => self.matches(&call.mac),
            Expr::If(_) | Expr::While(_) => self.conditional(expression),
            Expr::Group(group) => return *expression = visible(group),
            _ => None,
        };
        let Some(mac) = self.request(found) else { return };
        let call = Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac });
        *expression = match expression {
            // Lint levels mean nothing on a macro call.
            Expr::Match(syn::ExprMatch { attrs, .. })
            | Expr::If(syn::ExprIf { attrs, .. })
            | Expr::While(syn::ExprWhile { attrs, .. })
            | Expr::Macro(syn::ExprMacro { attrs, .. })
                if !attrs.is_empty() =>
            {
                attrs.iter_mut().for_each(|attribute| attribute.style = syn::AttrStyle::Outer);
                Expr::Verbatim(quote!(#(#attrs)* { #call }))
            }
            _ => call,
        };
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        visit_mut::visit_stmt_mut(self, statement);
        let (found, attrs, semi_token) = match statement {
            Stmt::Local(local) => (self.local(local), Vec::new(), None),
            Stmt::Macro(call) => (self.matches(&call.mac), call.attrs.clone(), call.semi_token),
            _ => return,
        };
        if let Some(mac) = self.request(found) {
            *statement = Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token });
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Macro(call) if call.mac.path.segments.last().is_some_and(|last| last.ident == "quoted") => {
                if let Ok(inner) = angle::rewrite(call.mac.tokens.clone()).and_then(|inner| parse_pattern(&inner)) {
                    *pattern = inner;
                }
            }
            Pat::Macro(_) => {}
            _ => visit_mut::visit_pat_mut(self, pattern),
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        if !is_matches(call) {
            self.visit_arguments(call);
        } else if let Ok((mut scrutinee, mut pattern, mut guard)) = call.parse_body_with(matches_arguments) {
            let before = self.rewritten;
            self.visit_expr_mut(&mut scrutinee);
            self.visit_pat_mut(&mut pattern);
            guard.iter_mut().for_each(|guard| self.visit_expr_mut(guard));
            if self.rewritten > before || self.quotations.first_in(&mut pattern).is_some() {
                let guard = guard.iter();
                call.tokens = quote!(#scrutinee, #pattern #(if #guard)*);
            }
        }
    }

    fn visit_expr_for_loop_mut(&mut self, written: &mut syn::ExprForLoop) {
        written.body.stmts.splice(0..0, self.unpack([&mut *written.pat]));
        visit_mut::visit_expr_for_loop_mut(self, written);
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        let (statements, body) = (self.unpack(&mut closure.inputs), &closure.body);
        if !statements.is_empty() {
            *closure.body = syn::parse_quote!({ #(#statements)* #body });
        }
        visit_mut::visit_expr_closure_mut(self, closure);
    }

    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.unpack_parameters(&mut function.sig, &mut function.block);
        visit_mut::visit_item_fn_mut(self, function);
    }

    fn visit_impl_item_fn_mut(&mut self, function: &mut syn::ImplItemFn) {
        self.unpack_parameters(&mut function.sig, &mut function.block);
        visit_mut::visit_impl_item_fn_mut(self, function);
    }
}

impl Visitor {
    pub fn new(quotations: Quotations) -> Self {
        Self { quotations, rewritten: 0 }
    }

    fn request(&mut self, found: Found) -> Option<syn::Macro> {
        let (construct, path) = found?;
        self.rewritten += 1;
        Some(Request { quotations: self.quotations.clone(), known: Vec::new(), construct }.send(&path))
    }

    fn visit_chain(&mut self, mut branch: &mut syn::ExprIf) {
        loop {
            self.visit_expr_mut(&mut branch.cond);
            self.visit_block_mut(&mut branch.then_branch);
            match branch.else_branch.as_mut().map(|(_, rest)| &mut **rest) {
                Some(Expr::If(next)) => branch = next,
                Some(last) => return self.visit_expr_mut(last),
                None => return,
            }
        }
    }

    fn unpack_parameters(&mut self, signature: &mut syn::Signature, body: &mut syn::Block) {
        let typed = signature.inputs.iter_mut().filter_map(|input| match input {
            syn::FnArg::Typed(typed) => Some(&mut *typed.pat),
            syn::FnArg::Receiver(_) => None,
        });
        body.stmts.splice(0..0, self.unpack(typed));
    }

    /// Puts a name in the place of each irrefutable pattern that has quotations, and gives a `let` for it.
    fn unpack<'a>(&mut self, patterns: impl IntoIterator<Item = &'a mut Pat>) -> Vec<Stmt> {
        let unpack = |(index, pattern): (usize, &mut Pat)| {
            let pattern = if let Pat::Type(typed) = pattern { &mut *typed.pat } else { pattern };
            self.quotations.first_in(pattern)?;
            let name = Ident::new(&format!("__argument_{index}"), generated_at(Extent::of(&pattern).first));
            let written = std::mem::replace(pattern, syn::parse_quote!(#name));
            Some(syn::parse_quote!(let (#written) = #name;))
        };
        patterns.into_iter().enumerate().filter_map(unpack).collect()
    }

    fn full_match(&self, written: &mut syn::ExprMatch) -> Found {
        let mut first = None;
        let mut parts = Vec::new();
        for arm in &mut written.arms {
            let (pattern, guard) = match &mut arm.pat {
                Pat::Guard(guarded) => (&mut *guarded.pat, Some(&mut *guarded.guard)),
                pattern => (pattern, None),
            };
            first = first.or_else(|| self.quotations.first_in(pattern));
            let mut template = Vec::new();
            guard.into_iter().for_each(|guard| self.condition(guard, &mut template, &mut first));
            parts.push((&arm.attrs, pattern, template, &arm.body));
        }
        let first = first?;
        let arm = |(attributes, pattern, guard, body): (&Vec<_>, &mut Pat, _, &Box<Expr>)| Arm {
            attributes: quote!(#(#attributes)*),
            pattern: pattern.to_token_stream(),
            guard,
            body: body.to_token_stream(),
        };
        Some((Construct::Match(written.expr.to_token_stream(), parts.into_iter().map(arm).collect()), first))
    }

    fn matches(&self, call: &syn::Macro) -> Found {
        let (scrutinee, mut pattern, guard) =
            is_matches(call).then(|| call.parse_body_with(matches_arguments).ok())??;
        let (mut first, mut template) = (self.quotations.first_in(&mut pattern), Vec::new());
        guard.into_iter().for_each(|mut guard| self.condition(&mut guard, &mut template, &mut first));
        let arm = Arm {
            attributes: TokenStream::new(),
            pattern: pattern.into_token_stream(),
            guard: template,
            body: TokenStream::new(),
        };
        Some((Construct::Matches(quote!((#scrutinee)), vec![arm]), first?))
    }

    fn conditional(&self, mut expression: &mut Expr) -> Found {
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
        match expression {
            Expr::While(written) => self.has_quoted_condition(&mut written.cond),
            Expr::If(written) => {
                self.has_quoted_condition(&mut written.cond)
                    || written.else_branch.as_mut().is_some_and(|(_, rest)| self.has_quoted_condition(rest))
            }
            Expr::Binary(chain) => {
                self.has_quoted_condition(&mut chain.left) || self.has_quoted_condition(&mut chain.right)
            }
            Expr::Let(binding) => self.quotations.first_in(&mut binding.pat).is_some(),
            _ => false,
        }
    }

    fn condition(&self, condition: &mut Expr, template: &mut Template, first: &mut Option<syn::Path>) {
        let quoted = if let Expr::Let(binding) = condition { self.quotations.first_in(&mut binding.pat) } else { None };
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

    fn local(&self, local: &mut syn::Local) -> Found {
        let (pattern, annotation) = match &mut local.pat {
            Pat::Type(syn::PatType { pat, colon_token, ty, .. }) => (&mut **pat, quote!(#colon_token #ty)),
            pattern => (pattern, TokenStream::new()),
        };
        let (first, init, attributes) = (self.quotations.first_in(pattern)?, local.init.as_ref()?, &local.attrs);
        let otherwise = init.diverge.as_ref().map(|(_, block)| block).into_token_stream();
        let (attributes, pattern) = (quote!(#(#attributes)*), pattern.to_token_stream());
        let (value, is_place) = (&init.expr, is_place(&init.expr));
        // A part of a temporary cannot always be moved out, but a borrow keeps all of it alive.
        let value = if !is_place && owner(value).is_some() { quote!(&#value) } else { quote!(#value) };
        Some((Construct::Let(Statement { attributes, pattern, annotation, value, is_place, otherwise }), first))
    }
}

fn is_matches(call: &syn::Macro) -> bool {
    call.path.segments.last().is_some_and(|last| last.ident == "matches")
}

fn matches_arguments(input: ParseStream) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let (scrutinee, _, pattern) =
        (input.parse()?, input.parse::<Token![,]>()?, Pat::parse_multi_with_leading_vert(input)?);
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((scrutinee, pattern, guard))
}

/// Whether the expression names a place that outlives its statement.
fn is_place(expression: &Expr) -> bool {
    match expression {
        Expr::Path(path) => {
            path.path.segments.last().is_some_and(|last| !last.ident.to_string().starts_with(char::is_uppercase))
        }
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => is_place(expr),
        other => owner(other).is_some_and(is_place),
    }
}

/// What a field, index or dereference is taken from.
fn owner(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr, .. })
        | Expr::Field(syn::ExprField { base: expr, .. })
        | Expr::Index(syn::ExprIndex { expr, .. }) => Some(expr),
        _ => None,
    }
}

/// The compiler ignores an invisible group that comes back from a macro, and with it the grouping.
fn visible(group: &syn::ExprGroup) -> Expr {
    match *group.expr {
        Expr::Assign(_)
        | Expr::Binary(_)
        | Expr::Cast(_)
        | Expr::Closure(_)
        | Expr::Range(_)
        | Expr::Reference(_)
        | Expr::Unary(_) => {
            let paren_token = syn::token::Paren(generated_at(group.group_token.span));
            Expr::Paren(syn::ExprParen { attrs: group.attrs.clone(), paren_token, expr: group.expr.clone() })
        }
        _ => Expr::Group(group.clone()),
    }
}
