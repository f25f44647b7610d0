//! Replaces each construct whose patterns have quotations by a request to a quotation macro.

use super::constructs::{Found, Test, is_named};
use super::{angle, unparsed};
use crate::pattern::{Quotations, Request, binding, parse_pattern};
use crate::tokens::{SpanRange, generated_at};
use proc_macro2::Ident;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, Stmt};

pub struct Visitor {
    quotations: Quotations,
    /// How many constructs have been replaced.
    pub(super) rewritten: usize,
    /// Whether the code has a syntax error.
    pub(super) is_salvaging: bool,
}

impl VisitMut for Visitor {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        match expression {
            // The branches of an `else if` chain make one request, so that its length costs no recursion.
            Expr::If(chain) => self.visit_chain(chain),
            Expr::Macro(call) if unparsed::is_placeholder(&call.mac) => {
                return *expression = Expr::Verbatim(self.salvage(call.mac.tokens.clone()));
            }
            _ => visit_mut::visit_expr_mut(self, expression),
        }
        let found = match expression {
            Expr::Match(written) => self.quotations.full_match(written),
            Expr::Macro(call) => self.quotations.matches(&call.mac),
            Expr::If(_) | Expr::While(_) => self.quotations.conditional(expression),
            Expr::Group(group) => return *expression = visible(group),
            _ => None,
        };
        let Some(mac) = self.request(found) else { return };
        let call = Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac });
        *expression = match expression {
            Expr::Macro(written) if written.attrs.is_empty() => call,
            // The call goes into a block, since lint levels mean nothing on a macro call, and Clippy would ask
            // for a `;` after one.
            Expr::Match(syn::ExprMatch { attrs, .. })
            | Expr::If(syn::ExprIf { attrs, .. })
            | Expr::While(syn::ExprWhile { attrs, .. })
            | Expr::Macro(syn::ExprMacro { attrs, .. }) => {
                for attribute in &mut *attrs {
                    attribute.style = syn::AttrStyle::Outer;
                }
                block(std::mem::take(attrs), Vec::new(), call)
            }
            _ => call,
        };
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Macro(call) if unparsed::is_placeholder(&call.mac) => {
                return *statement = Stmt::Expr(Expr::Verbatim(self.salvage(call.mac.tokens.clone())), None);
            }
            _ => visit_mut::visit_stmt_mut(self, statement),
        }
        match statement {
            Stmt::Local(local) => {
                let Some((before, found)) = self.quotations.local(local) else { return };
                let call = self.request(found);
                *statement = Stmt::Item(syn::Item::Verbatim(quote!(#before #call)));
            }
            Stmt::Macro(call) if let Some(mac) = self.request(self.quotations.matches(&call.mac)) => call.mac = mac,
            _ => {}
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Macro(call) if is_named(&call.mac.path, "quoted") => {
                if let Ok(inner) = angle::rewrite(call.mac.tokens.clone()).and_then(|inner| parse_pattern(&inner)) {
                    *pattern = inner;
                }
            }
            Pat::Macro(_) => {}
            _ => visit_mut::visit_pat_mut(self, pattern),
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let Some(Test { mut scrutinee, mut pattern, mut guard }) = Test::of(call) else {
            return self.visit_arguments(call);
        };
        let before = self.rewritten;
        self.visit_expr_mut(&mut scrutinee);
        self.visit_pat_mut(&mut pattern);
        if let Some(guard) = &mut guard {
            self.visit_expr_mut(guard);
        }
        if self.rewritten > before || self.quotations.first_in(&mut pattern).is_some() {
            let guard = guard.map(|guard| quote!(if #guard));
            call.tokens = quote!(#scrutinee, #pattern #guard);
        }
    }

    fn visit_expr_for_loop_mut(&mut self, written: &mut syn::ExprForLoop) {
        let mut statements = Vec::new();
        self.unpack(&mut written.pat, &mut statements);
        prepend(statements, &mut written.body);
        visit_mut::visit_expr_for_loop_mut(self, written);
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        let mut statements = Vec::new();
        for input in &mut closure.inputs {
            self.unpack(input, &mut statements);
        }
        match &mut *closure.body {
            _ if statements.is_empty() => {}
            Expr::Block(body) => prepend(statements, &mut body.block),
            body => *body = block(Vec::new(), statements, std::mem::replace(body, Expr::PLACEHOLDER)),
        }
        visit_mut::visit_expr_closure_mut(self, closure);
    }

    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        match item {
            syn::Item::Fn(syn::ItemFn { attrs, .. })
            | syn::Item::Impl(syn::ItemImpl { attrs, .. })
            | syn::Item::Mod(syn::ItemMod { attrs, .. })
            | syn::Item::Trait(syn::ItemTrait { attrs, .. })
                if is_concrete(attrs) => {}
            _ => visit_mut::visit_item_mut(self, item),
        }
    }

    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.unpack_parameters(&mut function.sig, &mut function.block);
        visit_mut::visit_item_fn_mut(self, function);
    }

    fn visit_impl_item_fn_mut(&mut self, function: &mut syn::ImplItemFn) {
        if !is_concrete(&function.attrs) {
            self.unpack_parameters(&mut function.sig, &mut function.block);
            visit_mut::visit_impl_item_fn_mut(self, function);
        }
    }

    fn visit_trait_item_fn_mut(&mut self, function: &mut syn::TraitItemFn) {
        if let (Some(body), false) = (&mut function.default, is_concrete(&function.attrs)) {
            self.unpack_parameters(&mut function.sig, body);
            visit_mut::visit_trait_item_fn_mut(self, function);
        }
    }
}

impl Visitor {
    pub fn new(quotations: Quotations) -> Self {
        Self { quotations, rewritten: 0, is_salvaging: false }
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
        let mut statements = Vec::new();
        for input in &mut signature.inputs {
            if let syn::FnArg::Typed(typed) = input {
                self.unpack(&mut typed.pat, &mut statements);
            }
        }
        prepend(statements, body);
    }

    /// Puts a name in the place of an irrefutable pattern that has quotations, and adds a `let` for it.
    fn unpack(&mut self, pattern: &mut Pat, statements: &mut Vec<Stmt>) {
        let pattern = if let Pat::Type(typed) = pattern { &mut *typed.pat } else { pattern };
        if self.quotations.first_in(pattern).is_none() {
            return;
        }
        let here = generated_at(SpanRange::of(pattern).first);
        let name = Ident::new(&format!("__argument_{}", statements.len()), here);
        let mut statement = syn::parse_quote!(let _ = #name;);
        let name = Pat::Ident(syn::PatIdent { mutability: Some(syn::Token![mut](here)), ..binding(name) });
        if let Stmt::Local(local) = &mut statement {
            local.pat = std::mem::replace(pattern, name);
        }
        statements.push(statement);
    }
}

fn block(attrs: Vec<syn::Attribute>, mut stmts: Vec<Stmt>, value: Expr) -> Expr {
    stmts.push(Stmt::Expr(value, None));
    Expr::Block(syn::ExprBlock { attrs, label: None, block: syn::Block { brace_token: Default::default(), stmts } })
}

fn prepend(mut statements: Vec<Stmt>, block: &mut syn::Block) {
    statements.append(&mut block.stmts);
    block.stmts = statements;
}

/// Whether an item has its own `#[concrete]`. It is left alone, since that attribute may name other quotations.
fn is_concrete(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| is_named(attribute.path(), "concrete"))
}

/// Puts real parentheses around a macro fragment. The compiler ignores an invisible group that comes back from
/// a macro, which would lose the grouping.
fn visible(group: &syn::ExprGroup) -> Expr {
    match *group.expr {
        Expr::Path(_) | Expr::Lit(_) | Expr::Paren(_) | Expr::Let(_) => Expr::Group(group.clone()),
        _ => {
            let paren_token = syn::token::Paren(generated_at(group.group_token.span));
            Expr::Paren(syn::ExprParen { attrs: group.attrs.clone(), paren_token, expr: group.expr.clone() })
        }
    }
}
